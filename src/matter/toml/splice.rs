//! Splices edits into TOML's tables. The lines of one table may lie anywhere in the front matter, so
//! the edits are collected as replacements of ranges, and applied together in the order of the text.

use std::ops::Range;

use super::notation::Toml;
use crate::matter::data::value::Value;
use crate::matter::edit::align::{EntryChange, Origin, diff_entries};
use crate::matter::edit::flow::{Flow, Notation};
use crate::matter::edit::layout::{Entry, Layout, Shape, indent_at, line_start, next_line};
use crate::matter::errors::{Refusal, Within};

struct Splicer<'a> {
    text: &'a str,
    flow: Flow<'a, Toml<'a>>,
    /// Each range, and what takes its place. Those at one offset keep their order.
    edits: Vec<(Range<usize>, String)>,
}

/// Where a table's own keys are written.
#[derive(Clone, Default)]
struct TablePath {
    /// The table's keys from the root, as a header has them, each with a dot after it.
    path: String,
    /// Those of them that are not in the header above.
    prefix: String,
}

pub fn splice(
    text: &str,
    root: &Layout,
    old: &Value,
    new: &Value,
    line_end: &str,
) -> Result<String, Refusal> {
    let mut splicer = Splicer {
        text,
        flow: Flow { text, line_end, notation: Toml { line_end } },
        edits: Vec::new(),
    };
    let changes =
        changes_of(root, old, new).ok_or_else(|| Value::List(Vec::new()).unwritable("TOML"))?;
    splicer.table(root, &changes, &TablePath::default())?;
    // At one offset, keys go before headers, which would take them for their own.
    splicer
        .edits
        .sort_by_key(|(range, new)| (range.start, range.end, new.trim_start().starts_with('[')));
    let (mut out, mut passed) = (String::new(), 0);
    for (range, new) in &splicer.edits {
        out.extend([text.get(passed..range.start).unwrap_or_default(), new]);
        passed = passed.max(range.end);
    }
    Ok(out + &text[passed..])
}

fn changes_of<'a>(
    layout: &'a Layout,
    old: &'a Value,
    new: &'a Value,
) -> Option<Vec<EntryChange<'a>>> {
    diff_entries(
        &layout.entries.iter().map(|entry| entry.key.as_str()).collect::<Vec<_>>(),
        old,
        new,
    )
}

fn is_inline(layout: &Layout) -> bool {
    matches!(layout.shape, Shape::Atom | Shape::Flow)
}

/// The `key = value` that stands last in the table, below its own header.
fn last_pair(table: &Layout) -> Option<&Entry> {
    let pairs = table.entries.iter().filter_map(|entry| match entry.value.shape {
        Shape::Dotted => last_pair(&entry.value),
        _ => is_inline(&entry.value).then_some(entry),
    });
    pairs.max_by_key(|entry| entry.start)
}

impl Splicer<'_> {
    /// The runs of whole lines that make the entry.
    fn lines(&self, entry: &Entry, out: &mut Vec<Range<usize>>) {
        let Layout { shape, range, entries, .. } = &entry.value;
        if is_inline(&entry.value) {
            return out.push(line_start(self.text, entry.start)..next_line(self.text, range.end));
        }
        if *shape == Shape::Section {
            out.push(line_start(self.text, range.start)..next_line(self.text, range.end));
        }
        entries.iter().for_each(|entry| self.lines(entry, out));
    }

    fn sorted_lines(&self, entry: &Entry) -> Vec<Range<usize>> {
        let mut lines = Vec::new();
        self.lines(entry, &mut lines);
        lines.sort_by_key(|line| line.start);
        lines
    }

    fn remove(&mut self, entry: &Entry) {
        self.edits.extend(self.sorted_lines(entry).into_iter().map(|line| (line, String::new())));
    }

    fn pair(&self, lead: &str, key: &str, value: &Value) -> Result<String, Refusal> {
        Ok([
            lead,
            &self.flow.notation.key(key),
            " = ",
            &self.flow.print(value, "").within(key)?,
            self.flow.line_end,
        ]
        .concat())
    }

    /// Edits or removes the table's entries. New keys go after its last `key = value`, since below a
    /// later header they would belong to another table.
    fn table(
        &mut self,
        table: &Layout,
        changes: &[EntryChange],
        table_path: &TablePath,
    ) -> Result<(), Refusal> {
        let last = last_pair(table);
        let lead =
            [last.map_or("", |last| indent_at(self.text, last.start)), &table_path.prefix].concat();
        let (mut added, mut is_kept) = (String::new(), vec![false; table.entries.len()]);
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
                _ => added += &self.pair(&lead, key, change.new)?,
            }
        }
        let gone = table.entries.iter().zip(is_kept).filter(|(_, is_kept)| !is_kept);
        gone.for_each(|(entry, _)| self.remove(entry));
        if added.is_empty() {
            return Ok(());
        }
        let at = match last {
            Some(last) => next_line(self.text, last.value.range.end),
            None if table.shape == Shape::Implied => {
                let line_end = self.flow.line_end;
                added =
                    format!("[{}]{line_end}{added}", &table_path.path[..table_path.path.len() - 1]);
                line_start(self.text, table.lead_end)
            }
            None if table.range.is_empty() => {
                if table.entries.is_empty() {
                    self.text.len()
                } else {
                    0
                }
            }
            None => next_line(self.text, table.range.end),
        };
        self.edits.push((at..at, added));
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
        let layout = &entry.value;
        if old == new {
            return Ok(true);
        }
        if is_inline(layout) {
            self.edits.push((layout.range.clone(), self.flow.splice(layout, old, new)?));
            return Ok(true);
        }
        let Some(changes) = changes_of(layout, old, new)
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

    /// Edits a list of `[[tables]]`. A new table copies the header and indentation of the last one.
    fn tables(
        &mut self,
        list: &Layout,
        changes: &[EntryChange],
        table_path: &TablePath,
    ) -> Result<(), Refusal> {
        let (Some(model), line_end) = (list.entries.last(), self.flow.line_end) else {
            return Ok(());
        };
        let above = &self.text[..line_start(self.text, model.start)];
        let spacing = if above.strip_suffix(line_end).is_some_and(|it| it.ends_with(line_end)) {
            line_end
        } else {
            ""
        };
        let header =
            [indent_at(self.text, model.start), &self.text[model.value.range.clone()], line_end]
                .concat();
        let indent = last_pair(&model.value).map_or("", |last| indent_at(self.text, last.start));
        let first = line_start(self.text, list.entries[0].start);
        let (mut at, mut stays) = (first, vec![false; list.entries.len()]);
        for (place, change) in changes.iter().enumerate() {
            let own = match change.origin {
                Origin::Stays(from) => {
                    let item = &list.entries[from];
                    if let Some(changes) = change
                        .old
                        .filter(|old| *old != change.new)
                        .and_then(|old| changes_of(&item.value, old, change.new))
                    {
                        self.table(&item.value, &changes, table_path).within(place)?;
                    }
                    (at, stays[from]) =
                        (self.sorted_lines(item).last().map_or(at, |line| line.end), true);
                    continue;
                }
                Origin::Moves(from) if change.old == Some(change.new) => self
                    .sorted_lines(&list.entries[from])
                    .into_iter()
                    .map(|line| &self.text[line])
                    .collect(),
                Origin::Moves(_) | Origin::New => {
                    let pairs = change
                        .new
                        .children()
                        .into_iter()
                        .map(|(key, value)| self.pair(indent, key.unwrap_or_default(), value));
                    header.clone() + &pairs.collect::<Result<String, _>>().within(place)?
                }
            };
            self.edits
                .push((at..at, if at == first { own + spacing } else { [spacing, &own].concat() }));
        }
        list.entries
            .iter()
            .zip(stays)
            .filter(|(_, stays)| !stays)
            .for_each(|(item, _)| self.remove(item));
        Ok(())
    }
}
