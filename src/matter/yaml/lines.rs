//! Which lines belong to each entry of a collection in YAML's block style.

use std::ops::Range;

use crate::matter::edit::comments::{comment_as_line, comments_above, comments_at, is_comment};
use crate::matter::edit::job::Job;
use crate::matter::edit::layout::{Entry, Layout, Shape, indent_at, line_start, next_line};

#[derive(Clone, Copy)]
pub struct Lines<'a> {
    pub job: &'a Job<'a>,
    pub text: &'a str,
}

impl<'a> Lines<'a> {
    pub fn column(self, at: usize) -> usize {
        at - line_start(self.text, at)
    }

    /// Whether it starts on the line of a `-`, as in `- a: 1`.
    pub fn is_compact(self, layout: &Layout) -> bool {
        indent_at(self.text, layout.range.start).len() < self.column(layout.range.start)
    }

    /// The comments that follow an entry and are indented further, such as its commented-out items.
    pub fn below(self, entry: &Entry) -> Range<usize> {
        let (start, column) =
            (next_line(self.text, entry.value.range.end), self.column(entry.start));
        let mut end = start;
        while is_comment(&self.text[end..]) && indent_at(self.text, end).len() > column {
            end = next_line(self.text, end);
        }
        start..end
    }

    /// The comments directly above an entry.
    pub fn above(self, layout: &Layout, place: usize) -> Range<usize> {
        let floor = match place.checked_sub(1) {
            Some(before) => self.below(&layout.entries[before]).end,
            None if layout.lead_end == 0 => 0,
            None => next_line(self.text, layout.lead_end),
        };
        let start = layout.entries[place].start;
        comments_above(self.text, floor, start)..line_start(self.text, start)
    }

    /// All entries of the collection, with their comments.
    pub fn all(self, layout: &Layout) -> Range<usize> {
        let Some(last) = layout.entries.last() else { return layout.range.clone() };
        let start =
            if self.is_compact(layout) { layout.range.start } else { self.above(layout, 0).start };
        start..self.below(last).end
    }

    /// What stays at an entry's place: the gap above it, and the comments of one that is removed.
    pub fn left_at(self, layout: &Layout, place: usize, is_removed: bool) -> String {
        let (entry, above) = (&layout.entries[place], self.above(layout, place));
        let before = place.checked_sub(1).map(|before| self.below(&layout.entries[before]).end);
        let mut left = String::from(
            before.and_then(|end| self.text.get(end..above.start)).unwrap_or_default(),
        );
        if is_removed && !self.job.moves.is_carried(entry) {
            left += &self.text[above];
            let (mut below, value) = (self.below(entry), &entry.value);
            if self.job.moves.leaves_comments(entry) && value.shape == Shape::Lines {
                let places = 0..value.entries.len();
                let inner: String = places.map(|place| self.left_at(value, place, true)).collect();
                let own = comment_as_line(self.text, entry.start, value.lead_end);
                left += &comments_at(&(own + &inner), self.column(entry.start), self.job.line_end);
                below.start = self.all(value).end.min(below.end);
            } else if self.job.moves.leaves_comments(entry) {
                left += &comment_as_line(self.text, entry.start, value.range.end);
            }
            if !self.has_carried_below(entry) {
                left += &self.text[below];
            }
        }
        left
    }

    /// Whether an entry inside this one has taken the comments below both along.
    fn has_carried_below(self, entry: &Entry) -> bool {
        let mut inner = std::iter::successors(Some(entry), |it| it.value.entries.last());
        inner.any(|it| self.job.moves.is_carried(it) && self.below(it) == self.below(entry))
    }
}
