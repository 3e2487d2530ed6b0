//! Finds the values that an edit has taken from one key and put under another, so that they keep their
//! text. Written anew, `"2024-01-05"`, `1.10` or `{{date}}` would mean something else to other parsers.
//!
//! JS passes values without identity, so equal values pair up in order. Too many booleans and nulls are
//! equal by chance, so those move only inside a collection. Values are known by their addresses here.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ptr::from_ref;

use rustc_hash::{FxHashMap, FxHashSet};

use super::align::align;
use super::layout::{Entry, Layout};
use crate::matter::data::value::Value;

pub struct Move<'a> {
    pub from: &'a Value,
    pub to: &'a Value,
    pub kind: Kind<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind<'a> {
    /// Within one mapping, from this key.
    Renamed(&'a str),
    /// From a key that is gone, in another mapping.
    Moved,
    /// From a key that has another value now, and keeps its comments.
    Replaced,
}

struct Candidate<'a> {
    value: &'a Value,
    parent: Option<usize>,
    /// The index after its last descendant.
    end: usize,
    is_taken: bool,
}

/// Old values that have left their place, each of which can be taken once, as a whole or in parts.
#[derive(Default)]
struct Pool<'a> {
    candidates: Vec<Candidate<'a>>,
    by_hash: FxHashMap<u64, VecDeque<usize>>,
}

impl<'a> Pool<'a> {
    fn new(values: impl IntoIterator<Item = &'a Value>, with_parts: bool) -> Self {
        let mut pool = Self::default();
        values.into_iter().for_each(|value| pool.add(value, None, with_parts));
        // A whole value is the likelier origin than a part of another.
        for wants_whole in [true, false] {
            for (at, it) in pool.candidates.iter().enumerate() {
                if it.parent.is_none() == wants_whole
                    && !matches!(it.value, Value::Null | Value::Bool(_))
                {
                    pool.by_hash.entry(it.value.hash()).or_default().push_back(at);
                }
            }
        }
        pool
    }

    fn add(&mut self, value: &'a Value, parent: Option<usize>, with_parts: bool) {
        let at = self.candidates.len();
        self.candidates.push(Candidate { value, parent, end: 0, is_taken: false });
        if with_parts {
            value.children().into_iter().for_each(|(_, child)| self.add(child, Some(at), true));
        }
        self.candidates[at].end = self.candidates.len();
    }

    fn take(&mut self, wanted: &Value) -> Option<usize> {
        let equal = (!self.by_hash.is_empty()).then(|| self.by_hash.get_mut(&wanted.hash()))??;
        let at = std::iter::from_fn(|| equal.pop_front())
            .find(|&at| !self.candidates[at].is_taken && self.candidates[at].value == wanted)?;
        let Candidate { mut parent, end, .. } = self.candidates[at];
        self.candidates[at..end].iter_mut().for_each(|it| it.is_taken = true);
        while let Some(it) = parent.map(|at| &mut self.candidates[at]) {
            (it.is_taken, parent) = (true, it.parent);
        }
        Some(at)
    }

    fn take_value(&mut self, wanted: &Value) -> Option<&'a Value> {
        self.take(wanted).map(|at| self.candidates[at].value)
    }
}

#[derive(Default)]
struct Search<'a> {
    found: Vec<Move<'a>>,
    removed: Vec<&'a Value>,
    replaced: Vec<&'a Value>,
    /// Each new value, and whether it takes the place of an old one.
    arrived: Vec<(&'a Value, bool)>,
}

impl<'a> Search<'a> {
    fn compare(&mut self, old: &'a Value, new: &'a Value) {
        match (old, new) {
            _ if old == new => {}
            (Value::Map(old), Value::Map(new)) => {
                let gone: Vec<_> = old.iter().filter(|(key, _)| !new.contains_key(*key)).collect();
                let mut pool = Pool::new(gone.iter().map(|(_, value)| *value), false);
                for (key, to) in new {
                    if let Some(old) = old.get(key) {
                        self.compare(old, to);
                    } else if let Some((key, from)) = pool.take(to).map(|at| gone[at]) {
                        self.found.push(Move { from, to, kind: Kind::Renamed(key) });
                    } else {
                        self.arrived.push((to, false));
                    }
                }
                self.removed
                    .extend(pool.candidates.iter().filter(|it| !it.is_taken).map(|it| it.value));
            }
            (Value::List(old), Value::List(new)) => {
                for (origin, item) in align(old, new).into_iter().zip(new) {
                    match origin.place() {
                        Some(at) => self.compare(&old[at], item),
                        None => self.arrived.push((item, false)),
                    }
                }
            }
            _ => {
                self.replaced.push(old);
                self.arrived.push((new, true));
            }
        }
    }

    /// Two values that only swap keys are each written in the style of their key.
    fn trace(
        &mut self,
        to: &'a Value,
        replaces: bool,
        removed: &mut Pool<'a>,
        replaced: &mut Pool<'a>,
    ) {
        if let Some(from) = removed.take_value(to) {
            self.found.push(Move { from, to, kind: Kind::Moved });
        } else if let Some(from) = (!replaces).then(|| replaced.take_value(to)).flatten() {
            self.found.push(Move { from, to, kind: Kind::Replaced });
        } else {
            to.children()
                .into_iter()
                .for_each(|(_, child)| self.trace(child, false, removed, replaced));
        }
    }
}

pub fn find_moves<'a>(old: &'a Value, new: &'a Value) -> Vec<Move<'a>> {
    let mut search = Search::default();
    search.compare(old, new);
    let mut removed = Pool::new(search.removed.drain(..), true);
    let mut replaced = Pool::new(search.replaced.drain(..), true);
    for (to, replaces) in std::mem::take(&mut search.arrived) {
        search.trace(to, replaces, &mut removed, &mut replaced);
    }
    search.found
}

/// Where a moved value stands in the old text.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub parent: &'a Layout,
    pub place: usize,
    /// Its entry goes, so its comments can move with it.
    pub is_removed: bool,
}

impl<'a> Source<'a> {
    pub fn entry(&self) -> &'a Entry {
        &self.parent.entries[self.place]
    }
}

/// The moves of an edit, for the splicers.
#[derive(Default)]
pub struct Moves<'a> {
    old_keys: FxHashMap<*const Value, &'a str>,
    sources: FxHashMap<*const Value, Source<'a>>,
    moved: FxHashSet<*const Entry>,
    carried: RefCell<FxHashSet<*const Entry>>,
}

type Places<'a> = FxHashMap<*const Value, (&'a Layout, usize)>;

fn find_places<'a>(layout: &'a Layout, value: &Value, places: &mut Places<'a>) {
    for (at, entry) in layout.entries.iter().enumerate().filter(|(_, entry)| !entry.is_merge) {
        if let Some(child) = value.child(layout.is_map.then_some(&*entry.key), at) {
            places.insert(child, (layout, at));
            find_places(&entry.value, child, places);
        }
    }
}

impl<'a> Moves<'a> {
    pub fn new(root: &'a Layout, old: &'a Value, new: &'a Value) -> Self {
        let (mut moves, mut places) = (Self::default(), Places::default());
        for Move { from, to, kind } in find_moves(old, new) {
            if let Kind::Renamed(key) = kind {
                moves.old_keys.insert(to, key);
                continue;
            }
            if places.is_empty() {
                find_places(root, old, &mut places);
            }
            moves.link(from, to, kind == Kind::Moved, &places);
        }
        moves
    }

    /// The parts too, for a collection whose own text does not fit where it goes.
    fn link(&mut self, from: &Value, to: &Value, is_removed: bool, places: &Places<'a>) {
        let Some(&(parent, place)) = places.get(&from_ref(from)) else { return };
        self.sources.insert(to, Source { parent, place, is_removed });
        self.moved.extend(is_removed.then_some(from_ref(&parent.entries[place])));
        for (at, (key, to)) in to.children().into_iter().enumerate() {
            if let Some(from) = from.child(key, at) {
                self.link(from, to, is_removed, places);
            }
        }
    }

    /// The key that a renamed value had in the same mapping.
    pub fn old_key_of(&self, value: &Value) -> Option<&'a str> {
        self.old_keys.get(&from_ref(value)).copied()
    }

    pub fn source_of(&self, value: &Value) -> Option<Source<'a>> {
        self.sources.get(&from_ref(value)).copied()
    }

    /// Notes that the entry's comments were written at its new place. The old place may come first
    /// in the text, so a splice that has carried any is run once more.
    pub fn carry(&self, entry: &Entry) {
        self.carried.borrow_mut().insert(entry);
    }

    pub fn is_carried(&self, entry: &Entry) -> bool {
        self.carried.borrow().contains(&from_ref(entry))
    }

    pub fn has_carried(&self) -> bool {
        !self.carried.borrow().is_empty()
    }

    /// Whether the value lives on where its comments cannot go, such as between brackets.
    pub fn leaves_comments(&self, entry: &Entry) -> bool {
        self.moved.contains(&from_ref(entry)) && !self.is_carried(entry)
    }
}
