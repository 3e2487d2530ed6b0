//! Writes new entries in YAML's block style. One whose value has moved here keeps its lines.

use super::lines::Lines;
use super::notation::Yaml;
use super::strings::{Block, block};
use crate::matter::data::value::Value;
use crate::matter::edit::comments::{comments_at, shift};
use crate::matter::edit::flow::Flow;
use crate::matter::edit::job::Goal;
use crate::matter::edit::layout::{Entry, Layout, Shape};
use crate::matter::errors::{Refusal, Within};

pub struct Printer<'a> {
    lines: Lines<'a>,
    /// For values that do not stand between brackets.
    pub bare: Flow<'a, Yaml<'a>>,
    /// By how much this front matter indents a mapping below its key, and a list.
    indents: [usize; 2],
}

fn detect_indent(lines: Lines, layout: &Layout, is_map: bool) -> Option<usize> {
    let mut nested = layout.entries.iter().filter(|entry| entry.value.shape == Shape::Lines);
    nested.find_map(|Entry { start, value, .. }| match layout.is_map && value.is_map == is_map {
        true => lines
            .column(value.range.start)
            .checked_sub(lines.column(*start))
            .filter(|&indent| indent > 0 || !is_map),
        false => detect_indent(lines, value, is_map),
    })
}

impl<'a> Printer<'a> {
    pub fn new(lines: Lines<'a>, bare: Flow<'a, Yaml<'a>>, root: &Layout) -> Self {
        let indents = [true, false].map(|is_map| detect_indent(lines, root, is_map).unwrap_or(2));
        Self { lines, bare, indents }
    }

    pub fn indent_for(&self, value: &Value) -> usize {
        self.indents[usize::from(matches!(value, Value::List(_)))]
    }

    /// Whether it is written on the line of its key.
    pub fn is_inline(&self, value: &Value) -> bool {
        value.len().is_none_or(|len| len == 0) || self.bare.moved_text(value).is_some()
    }

    /// A string of several lines, as a block below an entry in `column`.
    pub fn literal(&self, value: &Value, column: usize) -> Option<Block> {
        let job = self.lines.job;
        let text = value.as_lines().filter(|_| job.goal == Goal::Tidy)?;
        self.bare.moved_text(value).is_none().then(|| block(text, "", column, job.line_end))?
    }

    pub fn entries(&self, value: &Value, column: usize) -> Result<String, Refusal> {
        if value.len().is_none_or(|len| len == 0) {
            return Ok(self.bare.print(value, "")? + self.lines.job.line_end);
        }
        let lines = value.children().into_iter().enumerate().map(|(at, (key, child))| {
            let entry = self.entry(key, child, column, "", 1);
            Ok(" ".repeat(column) + &entry.within(key.map_or(at.to_string(), String::from))?)
        });
        lines.collect()
    }

    /// Without the indentation of its first line. `pad` is the number of spaces after a dash.
    pub fn entry(
        &self,
        key: Option<&str>,
        value: &Value,
        column: usize,
        like: &str,
        pad: usize,
    ) -> Result<String, Refusal> {
        let line_end = self.lines.job.line_end;
        let lead = key.map_or_else(
            || format!("-{}", " ".repeat(pad)),
            |key| self.bare.key(key, value) + ": ",
        );
        if let Some(moved) = self.moved_entry(lead.trim_end(), value, column) {
            return Ok(moved);
        }
        if let Some(Block { header, lines }) = self.literal(value, column) {
            return Ok([&lead, &header, line_end, &lines].concat());
        }
        Ok(match key {
            _ if self.is_inline(value) => {
                [&lead, &self.bare.print(value, like)?, line_end].concat()
            }
            Some(_) => {
                [lead.trim_end(), line_end, &self.entries(value, column + self.indent_for(value))?]
                    .concat()
            }
            None => {
                let column = column + lead.len();
                [&lead, &self.entries(value, column)?[column..]].concat()
            }
        })
    }

    /// The old lines of a moved value, with their comments, after `lead`: a key with its colon, or a dash.
    fn moved_entry(&self, lead: &str, value: &Value, column: usize) -> Option<String> {
        let Lines { job, text } = self.lines;
        let source = job.moves.source_of(value).filter(|it| it.parent.shape == Shape::Lines)?;
        let entry = source.entry();
        // A collection is indented in one way below a key, and in another after a dash.
        if entry.value.shape == Shape::Lines && source.parent.is_map == (lead == "-") {
            return None;
        }
        let start = match source.parent.is_map {
            true => {
                text.len()
                    - text[entry.key_range.end..]
                        .trim_start_matches([' ', '\t'])
                        .strip_prefix(':')?
                        .len()
            }
            false => entry.start + 1,
        };
        let from = self.lines.column(entry.start);
        if !source.is_removed {
            let is_block = text[entry.value.range.clone()].starts_with(['|', '>']);
            let own = text.get(start..entry.value.range.end).filter(|_| is_block)?;
            return Some([lead, &shift(own, from, column), job.line_end].concat());
        }
        let own = shift(text.get(start..self.lines.below(entry).end)?, from, column);
        job.moves.carry(entry);
        let above = &text[self.lines.above(source.parent, source.place)];
        let comments = comments_at(above, column, job.line_end) + &" ".repeat(column);
        Some([&comments[column..], lead, &own].concat())
    }
}
