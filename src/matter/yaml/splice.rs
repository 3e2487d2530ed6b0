//! Splices edits into YAML's block style, whole lines at a time. Bracketed collections go to `Flow`.

use super::lines::Lines;
use super::notation::Yaml;
use super::print::Printer;
use super::strings::{Block, block, rewrap_block};
use crate::matter::data::value::Value;
use crate::matter::edit::comments::{comments_at, place_gaps};
use crate::matter::edit::flow::{Flow, Notation};
use crate::matter::edit::job::{EntryChange, Goal, Job};
use crate::matter::edit::layout::{
    Entry, Layout, Shape, has_lines, indent_at, line_end, line_start, next_line,
};
use crate::matter::errors::{Refusal, Within};

struct Splicer<'a> {
    job: &'a Job<'a>,
    text: &'a str,
    lines: Lines<'a>,
    /// For what stands between brackets.
    flow: Flow<'a, Yaml<'a>>,
    printer: Printer<'a>,
}

pub fn splice(job: &Job, root: &Layout, old: &Value, new: &Value) -> Result<String, Refusal> {
    let Job { text, line_end, dates, .. } = *job;
    let [flow, bare] = [true, false]
        .map(|is_in_flow| Flow { job, notation: Yaml { is_in_flow, dates, line_end } });
    let lines = Lines { job, text };
    let splicer = Splicer { job, text, lines, flow, printer: Printer::new(lines, bare, root) };
    let (range, middle) = match splicer.changes_of(root, old, new) {
        _ if root.shape == Shape::Flow => {
            (root.range.clone(), splicer.flow.splice(root, old, new)?)
        }
        Some(changes) if !changes.is_empty() || root.is_map => {
            (lines.all(root), splicer.splice_lines(root, &changes)?)
        }
        _ if root.range.is_empty() => {
            // Any `...` ends the document, so new keys go above it.
            let end = text
                .match_indices("...")
                .map(|(at, _)| at)
                .find(|&at| line_start(text, at) == at)
                .unwrap_or(text.len());
            (end..end, splicer.printer.entries(new, 0)?)
        }
        _ => (
            line_start(text, root.range.start)..next_line(text, root.range.end),
            splicer.printer.entries(new, 0)?,
        ),
    };
    Ok([&text[..range.start], &middle, &text[range.end..]].concat())
}

impl Splicer<'_> {
    fn changes_of<'b>(
        &self,
        layout: &'b Layout,
        old: &'b Value,
        new: &'b Value,
    ) -> Option<Vec<EntryChange<'b>>> {
        (layout.shape == Shape::Lines).then(|| self.job.changes_of(layout, old, new))?
    }

    /// The new text for `lines.all(layout)`.
    fn splice_lines(&self, layout: &Layout, changes: &[EntryChange]) -> Result<String, Refusal> {
        let (column, bare) = (self.lines.column(layout.range.start), &self.printer.bare);
        let model = bare.model_item(layout);
        // The blanks after the last item's dash.
        let last =
            layout.entries.last().and_then(|it| self.text.get(it.start + 1..it.value.range.start));
        let pad = last
            .filter(|it| !it.is_empty() && it.bytes().all(|byte| byte == b' '))
            .map_or(1, str::len);
        let origins: Vec<_> = changes.iter().map(|change| change.origin).collect();
        let mut is_removed = vec![true; layout.entries.len()];
        origins
            .iter()
            .filter_map(|origin| origin.place())
            .for_each(|place| is_removed[place] = false);
        let left = is_removed
            .into_iter()
            .enumerate()
            .map(|(place, it)| self.lines.left_at(layout, place, it));
        let mut gaps = place_gaps(&origins, &left.collect::<Vec<_>>()).into_iter();

        let (mut out, indent) = (String::new(), " ".repeat(column));
        for (at, change) in changes.iter().enumerate() {
            out.extend(gaps.next());
            let above = change.origin.place().map(|place| self.lines.above(layout, place));
            let above = &self.text[above.unwrap_or_default()];
            // Below a block scalar, a comment that is indented further would become its text.
            match at > 0 && indent_at(above, 0).len() > column {
                true => out += &comments_at(above, column, self.job.line_end),
                false => out += above,
            }
            out += &indent;
            out += &match change.origin.place().map(|place| &layout.entries[place]) {
                Some(entry) => self.splice_entry(entry, layout.is_map, change.old, change.new),
                None => self.printer.entry(change.key, change.new, column, model, pad),
            }
            .within(change.name(at))?;
        }
        out.extend(gaps);
        if !self.lines.is_compact(layout) {
            return Ok(out);
        }
        // Its first line goes on from the dash, unless a comment has come to stand there.
        let is_entry =
            out.starts_with(&indent) && !out.trim_start_matches(' ').starts_with(['#', '\r', '\n']);
        Ok(if is_entry { out.split_off(column) } else { [self.job.line_end, &out].concat() })
    }

    /// The new text from the entry's start to the end of the comments below it.
    fn splice_entry(
        &self,
        entry: &Entry,
        has_key: bool,
        old: Option<&Value>,
        new: &Value,
    ) -> Result<String, Refusal> {
        let (layout, below) = (&entry.value, self.lines.below(entry));
        let Some(old) = old.filter(|old| !self.job.keeps(layout, old, new)) else {
            return Ok(self.text[entry.start..below.end].into());
        };
        let end =
            if layout.shape == Shape::Lines { self.lines.all(layout).end } else { below.start };
        Ok(self.splice_value(entry, has_key, old, new)?
            + self.text.get(end..below.end).unwrap_or_default())
    }

    /// Changes as little as it can: only the entries of a collection that keeps its kind, or only the
    /// text of a scalar.
    fn splice_value(
        &self,
        entry: &Entry,
        has_key: bool,
        old: &Value,
        new: &Value,
    ) -> Result<String, Refusal> {
        let (Entry { start, value: layout, .. }, text, bare) =
            (entry, self.text, &self.printer.bare);
        if let Some(changes) = self.changes_of(layout, old, new).filter(|it| !it.is_empty()) {
            let (lead, lines) =
                (&text[*start..self.lines.all(layout).start], self.splice_lines(layout, &changes)?);
            let is_below_dash = self.lines.is_compact(layout) && lines.starts_with(['\r', '\n']);
            return Ok([if is_below_dash { lead.trim_end() } else { lead }, &lines].concat());
        }
        let (own, tail) = (
            &text[layout.range.clone()],
            &text[layout.range.end..next_line(text, layout.range.end)],
        );
        // An empty `{}` has no style to keep, and a value that moves into it has lines and comments.
        let has_lines_of_its_own = |(_, child)| {
            self.job.moves.source_of(child).is_some_and(|it| it.parent.shape == Shape::Lines)
        };
        let becomes_block = own == "{}" && new.children().into_iter().any(has_lines_of_its_own);
        if layout.shape == Shape::Flow && new.len().is_some() && !becomes_block {
            return Ok(self.flow.splice_entry(*start, layout, Some(old), new)? + tail);
        }
        let block = self.block_for(entry, old, new);
        if self.printer.is_inline(new)
            && layout.shape != Shape::Lines
            && block.is_none()
            && !own.is_empty()
            && !is_block_scalar(layout, own)
        {
            return Ok(bare.splice_entry(*start, layout, Some(old), new)? + tail);
        }
        self.replace_value(entry, has_key, bare.drops_tag(layout, old, new), new, block)
    }

    /// A block scalar stays one, and a string that gets several lines becomes one. One that had several
    /// lines in quotes keeps its quotes.
    fn block_for(&self, entry: &Entry, old: &Value, new: &Value) -> Option<Block> {
        let (layout, column, line_end) =
            (&entry.value, self.lines.column(entry.start), self.job.line_end);
        let (own, text) = (&self.text[layout.range.clone()], new.as_text()?);
        let old = old.as_text().filter(|_| self.job.goal == Goal::Tidy);
        if is_block_scalar(layout, own) {
            return old.and_then(|old| rewrap_block(own, old, text, line_end)).or_else(|| {
                block(text, own, column, line_end).filter(|_| self.job.goal == Goal::Tidy)
            });
        }
        let keeps_style = |old: &str| {
            (old.contains('\n') && own.starts_with('"'))
                || (has_lines(own) && self.printer.bare.notation.rewrap(own, old, text).is_some())
        };
        self.printer.literal(new, column).filter(|_| !old.is_some_and(keeps_style))
    }

    /// The value changes its form, so it is written anew, and its comments are gathered around it.
    fn replace_value(
        &self,
        entry: &Entry,
        has_key: bool,
        drops_tag: bool,
        new: &Value,
        block: Option<Block>,
    ) -> Result<String, Refusal> {
        let (Entry { start, value: layout, .. }, text, eol) = (entry, self.text, self.job.line_end);
        let (own, column) = (&text[layout.range.clone()], self.lines.column(*start));
        let mut lead = match layout.tag.as_ref().filter(|_| drops_tag) {
            Some(tag) => {
                [text[*start..tag.start].trim_end(), &text[tag.end..layout.lead_end]].concat()
            }
            None => text[*start..layout.lead_end].into(),
        };
        if has_key && layout.lead_end <= entry.key_range.end {
            lead.extend([eol, &" ".repeat(column), ":"]);
        }
        let is_lines = layout.shape == Shape::Lines;
        let first_line = if is_lines { self.lines.all(layout).start } else { layout.range.start };
        let mut rest = match () {
            () if next_line(text, layout.lead_end) <= layout.range.start && !own.is_empty() => {
                text[layout.lead_end..line_start(text, first_line)].to_owned()
            }
            () if is_block_scalar(layout, own) => {
                own[..line_end(own, 0)]
                    .trim_start_matches(|it| !matches!(it, ' ' | '\t'))
                    .to_owned()
                    + eol
            }
            () if is_lines => eol.into(),
            () => text[layout.range.end..next_line(text, layout.range.end)].into(),
        };
        if is_lines {
            rest.extend(
                (0..layout.entries.len()).map(|place| self.lines.left_at(layout, place, true)),
            );
        }
        let (comment, below) = rest.split_at(next_line(&rest, 0));
        if let Some(Block { header, lines }) = block {
            // Indented comments would become part of the block.
            let comments = comments_at(below, column, eol);
            return Ok([&*lead, " ", &header, comment, &lines, &comments].concat());
        }
        if self.printer.is_inline(new) {
            return Ok([&lead, " ", &self.printer.bare.print(new, "")?, comment, below].concat());
        }
        if lead == "-" && rest == eol && self.job.moves.source_of(new).is_none() {
            return self.printer.entry(None, new, column, "", 1);
        }
        let indent = if has_key { self.printer.indent_for(new) } else { 2 };
        Ok(lead + &rest + &self.printer.entries(new, column + indent)?)
    }
}

fn is_block_scalar(layout: &Layout, own: &str) -> bool {
    layout.shape == Shape::Atom && own.starts_with(['|', '>'])
}
