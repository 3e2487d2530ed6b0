//! Gives JS the line and column of each key and item of front matter, for `locate` and schema errors.

use super::apply::{Parsed, is_too_deep};
use super::layout::Layout;
use crate::matter::dialect::Dialect;
use crate::matter::limits::with_enough_stack;
use crate::message::Place;

pub struct KeyPlace {
    /// The index of its parent in the result, counted from 1. It is 0 at the top level.
    pub parent: usize,
    /// For an item of a list, its index.
    pub key: String,
    pub place: Place,
}

fn collect(layout: &Layout, parent: usize, out: &mut Vec<(usize, KeyPlace)>) {
    for (at, entry) in layout.entries.iter().enumerate() {
        let key = if layout.is_map { entry.key.clone() } else { at.to_string() };
        out.push((entry.place(), KeyPlace { parent, key, place: Place::after("") }));
        collect(&entry.value, out.len(), out);
    }
}

/// `head` is the file's start, up to the end of the front matter. Invalid front matter has no keys.
pub fn places(head: &str, dialect: Dialect) -> Vec<KeyPlace> {
    let attempt = |max_depth| {
        let parsed = Parsed::new(head, dialect, max_depth)?;
        let mut keys = Vec::new();
        collect(&parsed.root, 0, &mut keys);
        Ok((parsed.found.delimited.inside.start, keys))
    };
    let Ok((start, mut keys)) = with_enough_stack(attempt, is_too_deep) else {
        return Vec::new();
    };
    // In the order of the text, so that it is counted through once.
    let mut sorted: Vec<_> = keys.iter_mut().collect();
    sorted.sort_by_key(|(offset, _)| *offset);
    let (mut passed, mut place) = (0, Place::after(""));
    for (offset, key) in sorted {
        let step = Place::after(&head[passed..start + *offset]);
        let column = if step.line == 1 { place.column + step.column - 1 } else { step.column };
        (passed, place) = (start + *offset, Place { line: place.line + step.line - 1, column });
        key.place = place;
    }
    keys.into_iter().map(|(_, key)| key).collect()
}
