//! Which lines belong to each entry of a TOML table. They may lie anywhere in the front matter.

use std::ops::Range;

use crate::matter::edit::comments::comments_above;
use crate::matter::edit::layout::{Entry, Layout, Shape, line_start, next_line};

pub struct Lines<'a> {
    text: &'a str,
    /// Where each header and each `key = value` ends, rising.
    ends: Vec<usize>,
}

pub fn is_inline(layout: &Layout) -> bool {
    matches!(layout.shape, Shape::Atom | Shape::Flow)
}

/// The `key = value` that stands last in the table, below its own header.
pub fn last_pair(table: &Layout) -> Option<&Entry> {
    let pairs = table.entries.iter().filter_map(|entry| match entry.value.shape {
        Shape::Dotted => last_pair(&entry.value),
        _ => is_inline(&entry.value).then_some(entry),
    });
    pairs.max_by_key(|entry| entry.start)
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, root: &Layout) -> Self {
        let mut lines = Self { text, ends: Vec::new() };
        lines.ends = lines.within(&root.entries).into_iter().map(|(_, line)| line.end).collect();
        lines
    }

    /// The entry's header or its `key = value`, as whole lines.
    pub fn own(&self, entry: &Entry) -> Option<Range<usize>> {
        let Layout { shape, range, .. } = &entry.value;
        let start = match shape {
            Shape::Atom | Shape::Flow => entry.start,
            Shape::Section => range.start,
            _ => return None,
        };
        Some(line_start(self.text, start)..next_line(self.text, range.end))
    }

    /// Each header and `key = value` of these entries and of those inside them, in the order of the text.
    pub fn within<'e>(&self, entries: &'e [Entry]) -> Vec<(&'e Entry, Range<usize>)> {
        let (mut lines, mut open) = (Vec::new(), Vec::from_iter(entries));
        while let Some(entry) = open.pop() {
            lines.extend(self.own(entry).map(|line| (entry, line)));
            if !is_inline(&entry.value) {
                open.extend(&entry.value.entries);
            }
        }
        lines.sort_by_key(|(_, line)| line.start);
        lines
    }

    /// The end of the header or `key = value` before the line that starts here.
    pub fn end_before(&self, start: usize) -> usize {
        self.ends[..self.ends.partition_point(|&end| end <= start)].last().copied().unwrap_or(0)
    }

    pub fn last_end(&self) -> usize {
        self.ends.last().copied().unwrap_or(self.text.len())
    }

    /// The start of the comments directly above the line that starts here.
    pub fn with_comments(&self, start: usize) -> usize {
        comments_above(self.text, self.end_before(start), start)
    }

    /// The stretches of text that hold an entry with its comments. Most entries have one.
    pub fn runs(&self, entry: &Entry) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for (_, line) in self.within(std::slice::from_ref(entry)) {
            match runs.last_mut() {
                Some(run) if run.end == self.end_before(line.start) => run.end = line.end,
                _ => runs.push(self.with_comments(line.start)..line.end),
            }
        }
        runs
    }
}
