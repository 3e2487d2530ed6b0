//! Where the values that an edit has moved stand in the old text, so that they can keep it. Written anew,
//! `"2024-01-05"`, `1.10` or `{{date}}` would mean something else to other parsers. Values are known by
//! their addresses here.

use std::cell::RefCell;
use std::ptr::from_ref;

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Entry, Layout};
use super::pairing::{Kind, Move, find_moves};
use crate::matter::data::value::Value;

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

/// The entries that only get another key within their mapping, each with that key.
pub fn renames<'a>(root: &'a Layout, old: &'a Value, new: &'a Value) -> Vec<(&'a Entry, &'a str)> {
    let mut places = Places::default();
    let rename = |Move { from, kind, .. }| {
        let Kind::Renamed(key) = kind else { return None };
        if places.is_empty() {
            find_places(root, old, &mut places);
        }
        places.get(&from_ref(from)).map(|&(parent, place)| (&parent.entries[place], key))
    };
    find_moves(old, new).into_iter().filter_map(rename).collect()
}

impl<'a> Moves<'a> {
    pub fn new(root: &'a Layout, old: &'a Value, new: &'a Value) -> Self {
        let (mut moves, mut places) = (Self::default(), Places::default());
        for Move { from, to, kind } in
            find_moves(old, new).into_iter().filter(|it| it.from == it.to)
        {
            if places.is_empty() {
                find_places(root, old, &mut places);
            }
            moves.link(from, to, kind != Kind::Replaced, &places);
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
