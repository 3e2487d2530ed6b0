//! Splices edits into YAML's block style, whole lines at a time. Bracketed collections go to `Flow`.

use std::ops::Range;

use super::notation::{Yaml, needs_escape};
use crate::matter::data::value::Value;
use crate::matter::edit::align::{EntryChange, Origin, diff_entries};
use crate::matter::edit::flow::{Flow, Notation};
use crate::matter::edit::layout::{
    Entry, Layout, Shape, indent_at, line_end, line_start, next_line,
};
use crate::matter::errors::{Refusal, Within};

struct Splicer<'a> {
    text: &'a str,
    line_end: &'a str,
    /// For what stands between brackets, and for what does not.
    flow: Flow<'a, Yaml>,
    bare: Flow<'a, Yaml>,
    /// By how much this front matter indents a mapping below its key, and a list.
    indents: [usize; 2],
}

pub fn splice(
    text: &str,
    root: &Layout,
    old: &Value,
    new: &Value,
    line_end: &str,
) -> Result<String, Refusal> {
    let [flow, bare] =
        [true, false].map(|is_in_flow| Flow { text, line_end, notation: Yaml { is_in_flow } });
    let mut splicer = Splicer { text, line_end, flow, bare, indents: [2, 2] };
    splicer.indents = [true, false].map(|is_map| splicer.detect_indent(root, is_map).unwrap_or(2));
    let (range, middle) = match splicer.changes_of(root, old, new) {
        _ if root.shape == Shape::Flow => {
            (root.range.clone(), splicer.flow.splice(root, old, new)?)
        }
        Some(changes) if !new.is_empty() || root.is_map => {
            (splicer.lines_of(root), splicer.splice_lines(root, &changes)?)
        }
        _ if root.range.is_empty() => {
            // Any `...` ends the document, so new keys go above it.
            let end = text
                .match_indices("...")
                .map(|(at, _)| at)
                .find(|&at| line_start(text, at) == at)
                .unwrap_or(text.len());
            (end..end, splicer.print_lines(new, 0)?)
        }
        _ => (
            line_start(text, root.range.start)..next_line(text, root.range.end),
            splicer.print_lines(new, 0)?,
        ),
    };
    Ok([&text[..range.start], &middle, &text[range.end..]].concat())
}

impl<'a> Splicer<'a> {
    fn column(&self, at: usize) -> usize {
        at - line_start(self.text, at)
    }

    fn detect_indent(&self, layout: &Layout, is_map: bool) -> Option<usize> {
        let nested = layout.entries.iter().filter(|entry| entry.value.shape == Shape::Lines);
        nested.into_iter().find_map(|Entry { start, value, .. }| {
            match layout.is_map && value.is_map == is_map {
                true => self
                    .column(value.range.start)
                    .checked_sub(self.column(*start))
                    .filter(|&indent| indent > 0 || !is_map),
                false => self.detect_indent(value, is_map),
            }
        })
    }

    fn changes_of<'b>(
        &self,
        layout: &'b Layout,
        old: &'b Value,
        new: &'b Value,
    ) -> Option<Vec<EntryChange<'b>>> {
        let keys: Vec<_> = layout.entries.iter().map(|entry| entry.key.as_str()).collect();
        (layout.shape == Shape::Lines).then(|| diff_entries(&keys, old, new))?
    }

    /// Whether it starts on the line of a `-`, as in `- a: 1`.
    fn is_compact(&self, layout: &Layout) -> bool {
        indent_at(self.text, layout.range.start).len() < self.column(layout.range.start)
    }

    fn lines_of(&self, layout: &Layout) -> Range<usize> {
        let start = layout.range.start;
        (if self.is_compact(layout) { start } else { line_start(self.text, start) })
            ..next_line(self.text, layout.range.end)
    }

    /// The comments and blank lines between an entry and the one before.
    fn gap_before(&self, layout: &Layout, place: usize) -> &'a str {
        let Some(above) = place.checked_sub(1).map(|above| &layout.entries[above]) else {
            return "";
        };
        self.text
            .get(
                next_line(self.text, above.value.range.end)
                    ..line_start(self.text, layout.entries[place].start),
            )
            .unwrap_or_default()
    }

    /// The new text for `lines_of(layout)`. Comment lines and blank lines between entries stay where
    /// they are, even if the entry below them moves or goes, since they may be about a whole section.
    fn splice_lines(&self, layout: &Layout, changes: &[EntryChange]) -> Result<String, Refusal> {
        let column = self.column(layout.range.start);
        let model = self.bare.model_item(layout);
        // The blanks after the last item's dash.
        let last =
            layout.entries.last().and_then(|it| self.text.get(it.start + 1..it.value.range.start));
        let pad = last
            .filter(|it| !it.is_empty() && it.bytes().all(|byte| byte == b' '))
            .map_or(1, str::len);
        let (mut out, mut passed) = (String::new(), 0);
        for (at, change) in changes.iter().enumerate() {
            if let Origin::Stays(place) = change.origin {
                out.extend((passed..=place).map(|it| self.gap_before(layout, it)));
                passed = place + 1;
            }
            out += &" ".repeat(column);
            out += &match change.origin.place() {
                Some(place) => {
                    self.splice_entry(&layout.entries[place], layout.is_map, change.old, change.new)
                }
                None => self.print_entry(change.key, change.new, column, model, pad),
            }
            .within(change.name(at))?;
        }
        out.extend((passed..layout.entries.len()).map(|it| self.gap_before(layout, it)));
        if !self.is_compact(layout) {
            return Ok(out);
        }
        // Its first line goes on from the dash, unless a comment has come to stand there.
        let is_entry = out.get(..column).is_some_and(|it| it.trim_matches(' ').is_empty())
            && !out.trim_start_matches(' ').starts_with(['#', '\r', '\n']);
        Ok(if is_entry { out.split_off(column) } else { [self.line_end, &out].concat() })
    }

    /// The new text from the entry's start to the end of its last line. It changes as little as it can:
    /// only the entries of a collection that keeps its kind, or only the text of a scalar.
    fn splice_entry(
        &self,
        entry: &Entry,
        has_key: bool,
        old: Option<&Value>,
        new: &Value,
    ) -> Result<String, Refusal> {
        let Entry { start, value: layout, .. } = entry;
        let (text, column) = (self.text, self.column(*start));
        let tail = &text[layout.range.end..next_line(text, layout.range.end)];
        let Some(old) = old.filter(|old| *old != new) else {
            return Ok([&text[*start..layout.range.end], tail].concat());
        };
        if let Some(changes) = self.changes_of(layout, old, new).filter(|_| !new.is_empty()) {
            return Ok(text[*start..self.lines_of(layout).start].to_owned()
                + &self.splice_lines(layout, &changes)?);
        }
        let own = &text[layout.range.clone()];
        let is_block_scalar = layout.shape == Shape::Atom && own.starts_with(['|', '>']);
        let is_inline = new.len().is_none_or(|len| len == 0);
        if layout.shape == Shape::Flow && new.len().is_some() {
            return Ok(self.flow.splice_entry(*start, layout, Some(old), new)? + tail);
        }
        if is_inline && layout.shape != Shape::Lines && !is_block_scalar && !own.is_empty() {
            return Ok(self.bare.splice_entry(*start, layout, Some(old), new)? + tail);
        }

        // The value changes its form, so it is written anew, and its comments are gathered around it.
        let mut lead = match &layout.tag {
            Some(tag) => {
                [text[*start..tag.start].trim_end(), &text[tag.end..layout.lead_end]].concat()
            }
            None => text[*start..layout.lead_end].into(),
        };
        if has_key && layout.lead_end <= entry.key_range.end {
            lead.extend([self.line_end, &" ".repeat(column), ":"]);
        }
        let mut rest = match () {
            () if next_line(text, layout.lead_end) <= layout.range.start && !own.is_empty() => {
                text[layout.lead_end..line_start(text, layout.range.start)].to_owned()
            }
            () if is_block_scalar => {
                own[..line_end(own, 0)]
                    .trim_start_matches(|it| !matches!(it, ' ' | '\t'))
                    .to_owned()
                    + self.line_end
            }
            () if layout.shape == Shape::Lines => self.line_end.into(),
            () => tail.into(),
        };
        if layout.shape == Shape::Lines {
            rest.extend((0..layout.entries.len()).map(|place| self.gap_before(layout, place)));
        }
        let (comment, below) = rest.split_at(next_line(&rest, 0));
        if let Some((header, lines)) = new
            .as_text()
            .filter(|_| is_block_scalar)
            .and_then(|new| self.block_scalar(own, new, column))
        {
            return Ok([&lead, " ", &header, comment, &lines].concat());
        }
        if is_inline {
            return Ok([&lead, " ", &self.bare.print(new, "")?, comment, below].concat());
        }
        if lead == "-" && rest == self.line_end {
            return self.print_entry(None, new, column, "", 1);
        }
        Ok(lead
            + &rest
            + &self.print_lines(new, column + if has_key { self.indent_for(new) } else { 2 })?)
    }

    /// The header and lines of `new` in the style of the block scalar `own`, if that style can hold it.
    fn block_scalar(&self, own: &str, new: &str, column: usize) -> Option<(String, String)> {
        let (is_folded, body) = (own.starts_with('>'), new.strip_suffix('\n').unwrap_or(new));
        let is_odd = |line: &str| {
            (is_folded && line.starts_with([' ', '\t']))
                || (!line.is_empty() && line.trim().is_empty())
                || line.contains(|it| it != '\t' && needs_escape(it))
        };
        if body.is_empty()
            || body.starts_with([' ', '\t', '\n'])
            || body.ends_with('\n')
            || body.split('\n').any(is_odd)
        {
            return None;
        }
        let first = own.split(['\r', '\n']).skip(1).find(|line| !line.trim().is_empty());
        let indent = " ".repeat(
            first.map_or(column + 2, |line| line.len() - line.trim_start_matches(' ').len()),
        );
        let mut lines = String::new();
        let mut rest = body.split('\n').peekable();
        while let Some(line) = rest.next() {
            lines.extend([if line.is_empty() { "" } else { &indent }, line, self.line_end]);
            // Folding takes one line break away.
            lines.extend(
                (is_folded && !line.is_empty() && rest.peek().is_some()).then_some(self.line_end),
            );
        }
        Some(([&own[..1], if body.len() == new.len() { "-" } else { "" }].concat(), lines))
    }

    fn indent_for(&self, value: &Value) -> usize {
        self.indents[usize::from(matches!(value, Value::List(_)))]
    }

    fn print_lines(&self, value: &Value, column: usize) -> Result<String, Refusal> {
        if value.len().is_none_or(|len| len == 0) {
            return Ok(self.bare.print(value, "")? + self.line_end);
        }
        let lines = value.children().into_iter().enumerate().map(|(at, (key, child))| {
            let entry = self.print_entry(key, child, column, "", 1);
            Ok(" ".repeat(column) + &entry.within(key.map_or(at.to_string(), String::from))?)
        });
        lines.collect()
    }

    /// Without the indentation of its first line. `pad` is the number of spaces after a dash.
    fn print_entry(
        &self,
        key: Option<&str>,
        value: &Value,
        column: usize,
        like: &str,
        pad: usize,
    ) -> Result<String, Refusal> {
        let lead = key.map_or_else(
            || format!("-{}", " ".repeat(pad)),
            |key| self.bare.notation.key(key) + ": ",
        );
        Ok(match key {
            _ if value.len().is_none_or(|len| len == 0) => {
                [&lead, &self.bare.print(value, like)?, self.line_end].concat()
            }
            Some(_) => [
                lead.trim_end(),
                self.line_end,
                &self.print_lines(value, column + self.indent_for(value))?,
            ]
            .concat(),
            None => [&lead, &self.print_lines(value, column + lead.len())?[column + lead.len()..]]
                .concat(),
        })
    }
}
