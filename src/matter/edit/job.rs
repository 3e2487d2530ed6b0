//! One run of a splicer over the text: what it is to do, and what has become of each entry.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::align::{Origin, align, keep_longest_run};
use super::layout::{Layout, Shape};
use super::moves::Moves;
use super::order::{has_order_of, is_ordered_throughout};
use crate::matter::data::value::Value;

pub struct Job<'a> {
    pub text: &'a str,
    pub line_end: &'a str,
    pub dates: bool,
    pub goal: Goal,
    pub moves: Moves<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// Write the edits as a person would: moved values keep their text, and strings their lines.
    Tidy,
    /// Write each edited value anew, on one line. This reads back in places where `Tidy` does not.
    Plain,
    /// The values are right already. Put the keys in order.
    Reorder,
}

/// One entry of an edited mapping or list, and where it comes from.
pub struct EntryChange<'a> {
    pub origin: Origin,
    pub key: Option<&'a str>,
    /// `None` for a new entry, for a `<<`, and for an entry whose key comes again further down.
    pub old: Option<&'a Value>,
    pub new: &'a Value,
}

impl EntryChange<'_> {
    pub fn name(&self, place: usize) -> String {
        self.key.map_or_else(|| place.to_string(), String::from)
    }
}

type Map = IndexMap<String, Value>;

impl Job<'_> {
    /// Whether the value's text stays as it is.
    pub fn keeps(&self, layout: &Layout, old: &Value, new: &Value) -> bool {
        match self.goal {
            Goal::Reorder => layout.shape == Shape::Atom || is_ordered_throughout(old, new),
            Goal::Tidy | Goal::Plain => old == new,
        }
    }

    /// The entries of the result, in order. Returns `None` unless the two values are both mappings
    /// or both lists.
    pub fn changes_of<'a>(
        &self,
        layout: &'a Layout,
        old: &'a Value,
        new: &'a Value,
    ) -> Option<Vec<EntryChange<'a>>> {
        match (old, new) {
            (Value::List(old), Value::List(new)) if old.len() == layout.entries.len() => {
                let change = |(origin, new): (Origin, _)| EntryChange {
                    origin,
                    key: None,
                    old: origin.place().map(|at| &old[at]),
                    new,
                };
                Some(align(old, new).into_iter().zip(new).map(change).collect())
            }
            (Value::Map(old), Value::Map(new)) => {
                let mut changes = self.changes_of_map(layout, old, new);
                if self.goal == Goal::Reorder && !has_order_of(old, new) {
                    sort_changes(&mut changes, layout, new);
                }
                Some(changes)
            }
            _ => None,
        }
    }

    /// A mapping keeps the order of its text, and new keys go last. A `<<` always stays,
    /// so a merged key that was deleted reads back, and the edit is refused.
    fn changes_of_map<'a>(
        &self,
        layout: &'a Layout,
        old: &'a Map,
        new: &'a Map,
    ) -> Vec<EntryChange<'a>> {
        let entries = layout.entries.iter().enumerate();
        let own = entries.clone().filter(|(_, entry)| !entry.is_merge);
        let last: HashMap<_, _> = own.map(|(at, entry)| (&*entry.key, at)).collect();
        let is_added = |(key, value): &(&String, &Value)| {
            !last.contains_key(key.as_str()) && old.get(*key) != Some(value)
        };
        let added: Vec<_> = new
            .iter()
            .filter(is_added)
            .map(|(key, new)| EntryChange { origin: Origin::New, key: Some(key), old: None, new })
            .collect();
        let kept = entries.filter_map(|(at, entry)| {
            let key = &*entry.key;
            Some(EntryChange {
                origin: Origin::Stays(at),
                key: Some(key),
                old: old.get(&entry.key).filter(|_| last.get(&*entry.key) == Some(&at)),
                new: if entry.is_merge { &Value::Null } else { new.get(key)? },
            })
        });
        kept.chain(added).collect()
    }
}

/// A `<<` goes where the first key is that only it brings.
fn sort_changes(changes: &mut [EntryChange], layout: &Layout, new: &Map) {
    let rank = |change: &EntryChange| {
        let entry = &layout.entries[change.origin.place()?];
        new.get_index_of(&entry.key).filter(|_| !entry.is_merge)
    };
    let mut is_own = vec![false; new.len()];
    changes.iter().filter_map(rank).for_each(|rank| is_own[rank] = true);
    let first_merged = is_own.iter().position(|is_own| !is_own);
    changes.sort_by_cached_key(|change| rank(change).or(first_merged));
    let origins = origins_of(changes.iter().filter_map(|change| change.origin.place()));
    changes.iter_mut().zip(origins).for_each(|(change, origin)| change.origin = origin);
}

/// For old entries that are now in this order, with as few of them moving as can be.
pub fn origins_of(places: impl Iterator<Item = usize>) -> Vec<Origin> {
    let mut origins: Vec<_> = places.map(Origin::Moves).collect();
    keep_longest_run(&mut origins);
    origins
}
