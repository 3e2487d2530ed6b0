//! Splices collections that are written with brackets and commas: all of JSON, and inline YAML and TOML.

use super::align::Origin;
use super::comments::is_comment;
use super::job::{Goal, Job};
use super::layout::{Entry, Layout, Shape, has_lines, indent_at, line_end};
use super::moves::Source;
use crate::matter::data::value::Value;
use crate::matter::errors::{Refusal, Within};

/// How one language writes a value on one line.
pub trait Notation {
    /// Between a key and its value.
    const ASSIGN: &'static str;
    /// Line breaks are never part of a value, so moved text can be indented anew.
    const REINDENTS: bool = false;
    /// `like` is the text of the key that it replaces, whose quotes it takes.
    fn key(&self, key: &str, like: &str) -> String;
    /// `like` is the text of the value that it replaces or stands beside, whose quotes it takes.
    fn scalar(&self, value: &Value, like: &str) -> Result<String, Refusal>;
    /// Whether a string's quotes are a matter of style, which its new neighbours follow.
    fn is_styled(&self, _text: &str) -> bool {
        true
    }
    /// Whether a moved value can keep this text between brackets.
    fn can_hold(&self, _source: &Source, _text: &str) -> bool {
        true
    }
    /// The string `own`, which has several lines and reads as `old`, with its line breaks kept.
    fn rewrap(&self, _own: &str, _old: &str, _new: &str) -> Option<String> {
        None
    }
    /// Whether `new` reads back under the tag that `old` has.
    fn fits_tag(&self, _tag: &str, _old: &Value, _new: &Value) -> bool {
        true
    }
}

pub struct Flow<'a, N> {
    pub job: &'a Job<'a>,
    pub notation: N,
}

/// The blanks and comments around an entry.
#[derive(Clone, Copy, Default)]
struct Spacing<'a> {
    before: &'a str,
    before_comma: &'a str,
    /// The rest of its line, if it ends one.
    after: &'a str,
}

/// Splits at the first line break, and gives all to the second part if there is none.
fn split_line(gap: &str) -> (&str, &str) {
    gap.split_at(gap.find(['\n', '\r']).unwrap_or(0))
}

/// Splits before the last line break, and gives all to the second part if there is none.
fn split_last_line(gap: &str) -> (&str, &str) {
    let at = gap.rfind(['\n', '\r']).unwrap_or(0);
    gap.split_at(at - usize::from(gap[..at].ends_with('\r') && gap[at..].starts_with('\n')))
}

/// Splits before the comment lines at its end, which belong to the entry below them.
fn split_own_comments(lines: &str) -> (&str, &str) {
    let mut gap = lines;
    while has_lines(gap) && is_comment(split_last_line(gap).1.trim_start_matches(['\n', '\r'])) {
        gap = split_last_line(gap).0;
    }
    lines.split_at(gap.len())
}

fn breaks_line(gap: &str) -> bool {
    gap.starts_with(['\n', '\r'])
}

fn find_comma(gap: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += gap[at..].find([',', '#'])?;
        if gap[at..].starts_with(',') {
            return Some(at);
        }
        at = line_end(gap, at);
    }
}

impl<N: Notation> Flow<'_, N> {
    /// The text that a moved value had, with any anchor and tag, if it can keep that here.
    pub fn moved_text(&self, value: &Value) -> Option<String> {
        let source = self.job.moves.source_of(value)?;
        let Entry { start, value: Layout { range, shape, properties_start, .. }, .. } =
            source.entry();
        let text = &self.job.text[properties_start.unwrap_or(range.start)..range.end];
        let is_inline = matches!(shape, Shape::Atom | Shape::Flow) && !range.is_empty();
        (is_inline && self.notation.can_hold(&source, text)).then(|| {
            match N::REINDENTS && has_lines(text) {
                true => text.replace(
                    &[self.job.line_end, indent_at(self.job.text, *start)].concat(),
                    self.job.line_end,
                ),
                false => text.into(),
            }
        })
    }

    /// Indents the further lines of what `print` gave.
    fn indented<'i>(&self, text: String, indent: impl FnOnce() -> &'i str) -> String {
        match N::REINDENTS && has_lines(&text) {
            true => text.replace(self.job.line_end, &[self.job.line_end, indent()].concat()),
            false => text,
        }
    }

    /// A value that has moved under its own key keeps that key's text, so a `<<` gets no quotes.
    pub fn key(&self, key: &str, value: &Value) -> String {
        let entry = self.job.moves.source_of(value).map(|it| it.entry());
        let was_bare =
            entry.is_some_and(|it| it.key == key && self.job.text[it.key_range.clone()] == *key);
        if was_bare && !key.is_empty() { key.into() } else { self.notation.key(key, "") }
    }

    /// Whether the tag of `layout` has to go.
    pub fn drops_tag(&self, layout: &Layout, old: &Value, new: &Value) -> bool {
        layout.tag.clone().is_some_and(|tag| {
            self.job.moves.source_of(new).is_some_and(|it| it.entry().value.tag.is_some())
                || !self.notation.fits_tag(&self.job.text[tag], old, new)
        })
    }

    pub fn print(&self, value: &Value, like: &str) -> Result<String, Refusal> {
        if let Some(text) = self.moved_text(value) {
            return Ok(text);
        }
        if value.len().is_none() {
            return self.notation.scalar(value, like);
        }
        let children = value.children().into_iter().enumerate().map(|(at, (key, child))| {
            let lead = key.map_or(String::new(), |key| self.key(key, child) + N::ASSIGN);
            Ok(lead + &self.print(child, "").within(key.map_or(at.to_string(), String::from))?)
        });
        let inside = children.collect::<Result<Vec<_>, Refusal>>()?.join(", ");
        Ok(match value {
            Value::List(_) => format!("[{inside}]"),
            _ if inside.is_empty() => "{}".into(),
            _ => format!("{{ {inside} }}"),
        })
    }

    /// The text of an item whose quotes all the strings of the list share.
    pub fn model_item(&self, list: &Layout) -> &str {
        let mut texts = list.entries.iter().map(|entry| &self.job.text[entry.value.range.clone()]);
        let quote = texts
            .clone()
            .next()
            .and_then(|text| text.get(..1))
            .filter(|it| matches!(*it, "'" | "\""));
        let is_shared = !list.is_map
            && quote.is_some_and(|quote| texts.clone().all(|text| text.starts_with(quote)));
        texts.find(|text| is_shared && self.notation.is_styled(text)).unwrap_or_default()
    }

    /// The new text for `layout.range`. An unchanged entry keeps its text, and a new one copies the
    /// spacing of its neighbours, so a diff shows only the edit. A comment is always followed by a line
    /// break, since it would swallow what comes after it.
    pub fn splice(&self, layout: &Layout, old: &Value, new: &Value) -> Result<String, Refusal> {
        let own = &self.job.text[layout.range.clone()];
        if self.job.keeps(layout, old, new) {
            return Ok(own.into());
        }

        let is_bare = layout.entries.is_empty() && !has_lines(own);
        let Some(changes) = (layout.shape == Shape::Flow && !is_bare)
            .then(|| self.job.changes_of(layout, old, new))
            .flatten()
        else {
            let texts = old.as_text().zip(new.as_text());
            let texts = texts.filter(|_| self.job.goal == Goal::Tidy && has_lines(own));
            if let Some(text) = texts.and_then(|(old, new)| self.notation.rewrap(own, old, new)) {
                return Ok(text);
            }
            return Ok(self
                .indented(self.print(new, own)?, || indent_at(self.job.text, layout.range.start)));
        };
        let (opening, spacings, closing, has_last_comma) = self.spacings(layout);
        let usual = match &spacings[..] {
            [] => {
                format!("{}{}  ", self.job.line_end, indent_at(self.job.text, layout.range.end - 1))
            }
            [only] if !breaks_line(only.before) => " ".into(),
            [.., last] => split_last_line(last.before).1.into(),
        };
        let first = spacings.first().map_or(&*usual, |first| split_last_line(first.before).1);
        let model = self.model_item(layout);
        let assign = layout
            .entries
            .last()
            .and_then(|it| self.job.text.get(it.key_range.end..it.value.range.start));
        let assign = assign
            .filter(|it| {
                it.trim_matches(' ') == N::ASSIGN.trim()
                    && (it.ends_with(' ') || N::ASSIGN != ": " || own.starts_with("{\""))
            })
            .unwrap_or(N::ASSIGN);

        let mut out = format!("{}{opening}", &own[..1]);
        // The line break of a removed entry, or the one that a comment needs, which the next entry
        // takes over.
        let mut pending_break = opening.contains('#').then_some(first);
        let mut passed = 0;
        let mut moves = vec![false; spacings.len()];
        for change in &changes {
            if let Origin::Moves(place) = change.origin {
                moves[place] = true;
            }
        }
        for at in 0..=changes.len() {
            let reached = match changes.get(at).map(|change| change.origin) {
                None => spacings.len(),
                Some(Origin::Stays(place)) => place,
                Some(_) => passed,
            };
            for (gone, moves) in spacings[passed..reached].iter().zip(&moves[passed..]) {
                let (comments, line) = split_last_line(gone.before);
                out += if *moves { split_own_comments(comments).0 } else { comments };
                pending_break = Some(line).filter(|line| breaks_line(line)).or(pending_break);
            }
            let Some(change) = changes.get(at) else { break };
            let mut spacing =
                Spacing { before: if at == 0 { first } else { &usual }, ..Spacing::default() };
            match change.origin {
                Origin::Stays(place)
                    if breaks_line(spacings[place].before) || (at == 0) == (place == 0) =>
                {
                    spacing = spacings[place]
                }
                Origin::Moves(place)
                    if !split_own_comments(split_last_line(spacings[place].before).0)
                        .1
                        .is_empty() =>
                {
                    let before = spacings[place].before;
                    let gap = split_own_comments(split_last_line(before).0).0;
                    spacing = Spacing { before: &before[gap.len()..], ..spacings[place] }
                }
                Origin::Stays(place) | Origin::Moves(place) => {
                    spacing = Spacing { before: spacing.before, ..spacings[place] }
                }
                Origin::New => {}
            }
            if let Origin::Stays(place) = change.origin {
                passed = place + 1;
            }
            out += match pending_break.take() {
                Some(line) if !breaks_line(spacing.before) => {
                    if breaks_line(line) {
                        line
                    } else {
                        ""
                    }
                }
                _ => spacing.before,
            };
            match change.origin.place().map(|place| &layout.entries[place]) {
                Some(entry) => {
                    let own = self.splice_entry(entry.start, &entry.value, change.old, change.new);
                    out += &own.within(change.name(at))?
                }
                None => {
                    out.extend(change.key.map(|key| self.key(key, change.new) + assign));
                    let own = self.print(change.new, model).within(change.name(at))?;
                    out += &self.indented(own, || usual.trim_start_matches(['\n', '\r']));
                }
            }
            if at + 1 < changes.len() || has_last_comma {
                out.extend([spacing.before_comma, ","]);
            }
            out += spacing.after;
            if spacing.after.contains('#') {
                pending_break = Some(
                    spacings
                        .iter()
                        .map(|it| it.before)
                        .chain([closing])
                        .find(|it| breaks_line(it))
                        .map_or("", |it| split_last_line(it).1),
                );
            }
        }
        let last_line = &out[out.rfind(['\n', '\r']).map_or(0, |at| at + 1)..];
        if !breaks_line(closing) && last_line.contains('#') {
            out += pending_break.unwrap_or_default();
        }
        Ok(out
            + if changes.is_empty() && !breaks_line(closing) { "" } else { closing }
            + &own[own.len() - 1..])
    }

    /// From `start` to the end of the value.
    pub fn splice_entry(
        &self,
        start: usize,
        value: &Layout,
        old: Option<&Value>,
        new: &Value,
    ) -> Result<String, Refusal> {
        let Some(old) = old.filter(|old| !self.job.keeps(value, old, new)) else {
            return Ok(self.job.text[start..value.range.end].into());
        };
        let mut lead = self.job.text[start..value.range.start].to_string();
        if let Some(tag) = value.tag.as_ref().filter(|_| self.drops_tag(value, old, new)) {
            let after = self.job.text[tag.end..value.range.start].trim_start_matches(' ');
            lead = [&self.job.text[start..tag.start], after].concat();
        }
        if value.range.is_empty() && !lead.is_empty() && !lead.ends_with(' ') {
            // YAML lets a key stand without a colon.
            let has_indicator = lead.contains(':') || lead.starts_with(['-', '&']);
            lead += if has_indicator { " " } else { ": " };
        }
        Ok(lead + &self.splice(value, old, new)?)
    }

    /// Returns the rest of the opening line, the spacing of each entry, the text before the closing
    /// bracket, and whether there is a trailing comma.
    fn spacings(&self, layout: &Layout) -> (&str, Vec<Spacing<'_>>, &str, bool) {
        let starts = layout.entries.iter().map(|entry| entry.start).chain([layout.range.end - 1]);
        let ends = [layout.range.start + 1]
            .into_iter()
            .chain(layout.entries.iter().map(|entry| entry.value.range.end));
        let mut gaps = ends.zip(starts).map(|(end, start)| &self.job.text[end..start]);
        let (opening, mut before) = split_line(gaps.next().unwrap_or_default());
        let mut has_comma = false;
        let spacings = gaps.map(|gap| {
            let comma = find_comma(gap);
            has_comma = comma.is_some();
            let (before_comma, rest) = comma.map_or(("", gap), |at| (&gap[..at], &gap[at + 1..]));
            let (after, next) = split_line(rest);
            Spacing { before: std::mem::replace(&mut before, next), before_comma, after }
        });
        let spacings = spacings.collect();
        (opening, spacings, before, has_comma)
    }
}
