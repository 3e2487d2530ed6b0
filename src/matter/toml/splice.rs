//! Splices edits into TOML's tables. The lines of one table may lie anywhere in the front matter, so
//! the edits are collected as replacements of ranges, and applied together in the order of the text.

use std::ops::Range;

use super::lines::{Lines, is_inline, last_pair};
use super::notation::Toml;
use super::print::Printer;
use super::reorder::reorder;
use crate::matter::data::value::Value;
use crate::matter::edit::align::Origin;
use crate::matter::edit::comments::comment_as_line;
use crate::matter::edit::flow::Flow;
use crate::matter::edit::job::{EntryChange, Goal, Job};
use crate::matter::edit::layout::{Entry, Layout, Shape, indent_at, line_start, next_line};
use crate::matter::errors::{Refusal, Within};

struct Splicer<'a> {
    job: &'a Job<'a>,
    text: &'a str,
    printer: Printer<'a>,
    replacements: Vec<Replacement>,
}

struct Replacement {
    range: Range<usize>,
    text: String,
    /// At one offset, keys go before headers, which would take them for their own.
    has_header: bool,
}

/// Where a table's own keys are written.
#[derive(Clone, Default)]
struct TablePath {
    /// The table's keys from the root, as a header has them, each with a dot after it.
    path: String,
    /// Those of them that are not in the header above.
    prefix: String,
}

pub fn splice(job: &Job, root: &Layout, old: &Value, new: &Value) -> Result<String, Refusal> {
    let Job { text, line_end, dates, .. } = *job;
    let flow = Flow { job, notation: Toml { dates, line_end } };
    let printer = Printer { job, flow, lines: Lines::new(text, root) };
    if job.goal == Goal::Reorder {
        return reorder(&printer, root, old, new);
    }
    let mut splicer = Splicer { job, text, printer, replacements: Vec::new() };
    let changes =
        job.changes_of(root, old, new).ok_or_else(|| Value::List(Vec::new()).unwritable("TOML"))?;
    splicer.table(root, &changes, &TablePath::default())?;
    let out = replace(text, std::slice::from_ref(&(0..text.len())), splicer.replacements);
    // A new table has a blank line above it, which is not wanted at the very top.
    Ok(out
        .strip_prefix(line_end)
        .filter(|it| it.starts_with('[') && !text.starts_with(line_end))
        .unwrap_or(&out)
        .into())
}

/// The text of `runs`, with the replacements made. Those at one offset keep their order.
fn replace(text: &str, runs: &[Range<usize>], mut replacements: Vec<Replacement>) -> String {
    replacements.sort_by_key(|it| (it.range.start, it.range.end, it.has_header));
    let (mut out, mut replacements) = (Output::default(), replacements.iter().peekable());
    for run in runs {
        let mut passed = run.start;
        while let Some(it) = replacements.next_if(|it| it.range.start <= run.end) {
            out.push(text.get(passed..it.range.start).unwrap_or_default());
            out.push(&it.text);
            out.is_at_removal |= it.text.is_empty() && !it.range.is_empty();
            passed = passed.max(it.range.end);
        }
        out.push(text.get(passed..run.end).unwrap_or_default());
    }
    out.finish()
}

/// The blank line above removed lines stays only if it is still needed to set off what follows.
#[derive(Default)]
struct Output {
    text: String,
    is_at_removal: bool,
}

impl Output {
    fn drop_blank_line(&mut self) {
        let ends_in = |end: &&str| self.text.strip_suffix(end).is_some_and(|it| it.ends_with(end));
        let line_end = ["\r\n", "\n", "\r"].into_iter().find(ends_in).unwrap_or_default();
        self.text.truncate(self.text.len() - line_end.len());
    }

    fn push(&mut self, part: &str) {
        if !part.is_empty()
            && std::mem::take(&mut self.is_at_removal)
            && part.starts_with(['\r', '\n'])
        {
            self.drop_blank_line();
        }
        self.text += part;
    }

    fn finish(mut self) -> String {
        if self.is_at_removal {
            self.drop_blank_line();
        }
        self.text
    }
}

impl Splicer<'_> {
    fn replace(&mut self, range: Range<usize>, text: String, has_header: bool) {
        self.replacements.push(Replacement { range, text, has_header });
    }

    /// Comments stay, unless they have moved with their value.
    fn remove(&mut self, entry: &Entry) {
        let (moves, text) = (&self.job.moves, self.text);
        for (entry, line) in self.printer.lines.within(std::slice::from_ref(entry)) {
            let start = match moves.is_carried(entry) {
                true => self.printer.lines.with_comments(line.start),
                false => line.start,
            };
            let left = moves
                .leaves_comments(entry)
                .then(|| comment_as_line(text, line.start, entry.value.range.end));
            self.replace(start..line.end, left.unwrap_or_default(), false);
        }
    }

    /// Edits or removes the table's entries. New keys go after its last `key = value`, since below a
    /// later header they would belong to another table. New tables go after all of its lines.
    fn table(
        &mut self,
        table: &Layout,
        changes: &[EntryChange],
        table_path: &TablePath,
    ) -> Result<(), Refusal> {
        let last = last_pair(table);
        let lead =
            [last.map_or("", |last| indent_at(self.text, last.start)), &table_path.prefix].concat();
        let (mut pairs, mut tables) = (String::new(), String::new());
        let mut is_kept = vec![false; table.entries.len()];
        let has_headers = self.job.goal == Goal::Tidy && table.shape != Shape::Dotted;
        for change in changes {
            let key = change.key.unwrap_or_default();
            match change.origin.place().zip(change.old) {
                Some((place, old))
                    if self
                        .member(&table.entries[place], old, change.new, table_path)
                        .within(key)? =>
                {
                    is_kept[place] = true
                }
                _ if has_headers && self.printer.needs_header(change.new) => {
                    tables += &self.printer.tables(&table_path.path, key, change.new)?
                }
                _ => pairs += &self.printer.pair(&lead, key, change.new)?,
            }
        }
        let gone = table.entries.iter().zip(is_kept).filter(|(_, is_kept)| !is_kept);
        gone.for_each(|(entry, _)| self.remove(entry));
        let below_header = match table.range.is_empty() {
            true if table.entries.is_empty() => self.text.len(),
            true => 0,
            false => next_line(self.text, table.range.end),
        };

        if !pairs.is_empty() {
            let is_implied = last.is_none() && table.shape == Shape::Implied;
            let mut at =
                last.map_or(below_header, |last| next_line(self.text, last.value.range.end));
            if is_implied {
                let (path, line_end) =
                    (&table_path.path[..table_path.path.len() - 1], self.job.line_end);
                pairs = format!("[{path}]{line_end}{pairs}");
                at = self.printer.lines.with_comments(line_start(self.text, table.lead_end));
            }
            self.replace(at..at, pairs, is_implied);
        }
        if !tables.is_empty() {
            let end =
                self.printer.lines.within(&table.entries).last().map_or(0, |(_, line)| line.end);
            self.replace(end.max(below_header)..end.max(below_header), tables, true);
        }
        Ok(())
    }

    /// False if the entry cannot keep its form, and has to be written anew.
    fn member(
        &mut self,
        entry: &Entry,
        old: &Value,
        new: &Value,
        table_path: &TablePath,
    ) -> Result<bool, Refusal> {
        let (layout, flow) = (&entry.value, &self.printer.flow);
        if old == new {
            return Ok(true);
        }
        if is_inline(layout) {
            // A string that had several lines already keeps its style.
            let own = &self.text[layout.range.clone()];
            let keeps_style = own.starts_with("\"\"\"")
                || own.starts_with("'''")
                || old.as_text().is_some_and(|it| it.contains('\n'));
            let text = match Printer::like_for(new).filter(|_| !keeps_style) {
                Some(like) => flow.print(new, like)?,
                None => flow.splice(layout, old, new)?,
            };
            self.replace(layout.range.clone(), text, false);
            return Ok(true);
        }
        let Some(changes) = self
            .job
            .changes_of(layout, old, new)
            .filter(|_| !new.is_empty() || layout.shape == Shape::Section)
        else {
            return Ok(false);
        };
        let key = [&self.text[entry.key_range.clone()], "."].concat();
        let prefix = if layout.shape == Shape::Dotted {
            [&*table_path.prefix, &key].concat()
        } else {
            String::new()
        };
        let table_path = TablePath { path: [&*table_path.path, &key].concat(), prefix };
        match layout.shape {
            Shape::Lines if changes.iter().any(|change| !matches!(change.new, Value::Map(_))) => {
                return Ok(false);
            }
            Shape::Lines => self.tables(layout, &changes, &table_path)?,
            _ => self.table(layout, &changes, &table_path)?,
        }
        Ok(true)
    }

    /// Edits a list of `[[tables]]`. The tables that it keeps trade places, so the blank lines between
    /// them stay. A new table copies the header and indentation of the last one.
    fn tables(
        &mut self,
        list: &Layout,
        changes: &[EntryChange],
        table_path: &TablePath,
    ) -> Result<(), Refusal> {
        let (Some(model), line_end, text) = (list.entries.last(), self.job.line_end, self.text)
        else {
            return Ok(());
        };
        let start_of =
            |item: &Entry| self.printer.lines.with_comments(line_start(text, item.start));
        let (above, first) = (&text[..start_of(model)], start_of(&list.entries[0]));
        let is_spaced = above.strip_suffix(line_end).is_some_and(|it| it.ends_with(line_end));
        let spacing = if is_spaced { line_end } else { "" };
        let header = [indent_at(text, model.start), &text[model.value.range.clone()]].concat();
        let indent = last_pair(&model.value).map_or("", |last| indent_at(text, last.start));
        let mut places: Vec<_> =
            changes.iter().filter_map(|change| change.origin.place()).collect();
        places.sort_unstable();
        for (_, item) in
            list.entries.iter().enumerate().filter(|(at, _)| places.binary_search(at).is_err())
        {
            self.remove(item);
        }
        let (mut at, mut places) = (first, places.into_iter());
        for (index, change) in changes.iter().enumerate() {
            let (Origin::Stays(from) | Origin::Moves(from)) = change.origin else {
                let own = self
                    .printer
                    .table(&header, indent, &table_path.path, change.new)
                    .within(index)?;
                self.replace(
                    at..at,
                    if at == first { own + spacing } else { [spacing, &own].concat() },
                    true,
                );
                continue;
            };
            let (item, place, mark) =
                (&list.entries[from], places.next().unwrap_or(from), self.replacements.len());
            let old = change.old.filter(|old| *old != change.new);
            if let Some(changes) =
                old.and_then(|old| self.job.changes_of(&item.value, old, change.new))
            {
                self.table(&item.value, &changes, table_path).within(index)?;
            }
            let runs = self.printer.lines.runs(&list.entries[place]);
            at = runs.last().map_or(at, |run| run.end);
            if place != from {
                let mut own = replace(
                    text,
                    &self.printer.lines.runs(item),
                    self.replacements.split_off(mark),
                );
                runs.into_iter().for_each(|run| self.replace(run, std::mem::take(&mut own), true));
            }
        }
        Ok(())
    }
}
