//! Finds the values that an edit has taken from one place and put in another, for `moves` and `merge`.
//!
//! JS passes values without identity, so equal values pair up in order. Too many booleans and nulls are
//! equal by chance, so those move only under their own key, or inside a collection.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::align::align;
use crate::matter::data::value::Value;

pub struct Move<'a> {
    pub from: &'a Value,
    pub to: &'a Value,
    pub kind: Kind<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind<'a> {
    /// Within one mapping, to this key. A collection may have been edited too.
    Renamed(&'a str),
    /// From an entry that is gone.
    Moved,
    /// From a key that has another value now, and keeps its comments.
    Replaced,
}

/// A value with its key, if it has one.
type Keyed<'a> = (Option<&'a str>, &'a Value);

/// What two values have to share to be taken for one.
fn mark_of((key, value): Keyed<'_>) -> Option<(Option<&str>, u64)> {
    let needs_key = matches!(value, Value::Null | Value::Bool(_));
    Some((if needs_key { Some(key?) } else { None }, value.hash()))
}

struct Candidate<'a> {
    keyed: Keyed<'a>,
    parent: Option<usize>,
    /// The index after its last descendant.
    end: usize,
    is_taken: bool,
}

/// Old values that have left their place, each of which can be taken once, as a whole or in parts.
#[derive(Default)]
struct Pool<'a> {
    candidates: Vec<Candidate<'a>>,
    by_mark: FxHashMap<(Option<&'a str>, u64), VecDeque<usize>>,
}

impl<'a> Pool<'a> {
    fn new(values: impl IntoIterator<Item = Keyed<'a>>, with_parts: bool) -> Self {
        let mut pool = Self::default();
        values.into_iter().for_each(|keyed| pool.add(keyed, None, with_parts));
        // A whole value is the likelier origin than a part of another.
        for wants_whole in [true, false] {
            for (at, it) in pool.candidates.iter().enumerate() {
                if let Some(mark) =
                    (it.parent.is_none() == wants_whole).then(|| mark_of(it.keyed)).flatten()
                {
                    pool.by_mark.entry(mark).or_default().push_back(at);
                }
            }
        }
        pool
    }

    fn add(&mut self, keyed: Keyed<'a>, parent: Option<usize>, with_parts: bool) {
        let at = self.candidates.len();
        self.candidates.push(Candidate { keyed, parent, end: 0, is_taken: false });
        if with_parts {
            keyed.1.children().into_iter().for_each(|child| self.add(child, Some(at), true));
        }
        self.candidates[at].end = self.candidates.len();
    }

    fn take(&mut self, wanted: Keyed<'a>) -> Option<&'a Value> {
        let mark = (!self.by_mark.is_empty()).then(|| mark_of(wanted))??;
        let equal = self.by_mark.get_mut(&mark)?;
        let at = std::iter::from_fn(|| equal.pop_front())
            .find(|&at| !self.candidates[at].is_taken && self.candidates[at].keyed.1 == wanted.1)?;
        let Candidate { keyed, mut parent, end, .. } = self.candidates[at];
        self.candidates[at..end].iter_mut().for_each(|it| it.is_taken = true);
        while let Some(it) = parent.map(|at| &mut self.candidates[at]) {
            (it.is_taken, parent) = (true, it.parent);
        }
        Some(keyed.1)
    }
}

/// The scalars in a collection, each with its depth, so that one which was only wrapped shares none.
fn leaves_of(value: &Value, depth: usize) -> Vec<(usize, Option<&str>, u64)> {
    let mut leaves = Vec::new();
    for child in value.children() {
        match child.1.len() {
            Some(_) => leaves.extend(leaves_of(child.1, depth + 1)),
            None => leaves.extend(mark_of(child).map(|(key, hash)| (depth, key, hash))),
        }
    }
    leaves
}

/// For each of `added`, the collection of `gone` that has at least half of the scalars of both.
fn pair_edited<'a>(gone: &[Keyed<'a>], added: &[Keyed<'a>]) -> Vec<Option<usize>> {
    let (mut owners, mut counts) = (FxHashMap::<_, VecDeque<usize>>::default(), Vec::new());
    for (at, own) in gone.iter().map(|it| leaves_of(it.1, 0)).enumerate() {
        counts.push(Some(own.len()));
        own.into_iter().for_each(|leaf| owners.entry(leaf).or_default().push_back(at));
    }
    let pair = |keyed: &Keyed<'a>| {
        let own = if owners.is_empty() { Vec::new() } else { leaves_of(keyed.1, 0) };
        let mut votes: Vec<_> =
            own.iter().filter_map(|leaf| owners.get_mut(leaf)?.pop_front()).collect();
        votes.sort_unstable();
        let same = votes.chunk_by(|a, b| a == b).max_by_key(|same| same.len())?;
        let is_alike = std::mem::discriminant(gone[same[0]].1) == std::mem::discriminant(keyed.1);
        counts[same[0]]
            .take_if(|count| is_alike && 2 * same.len() >= own.len().max(*count))
            .map(|_| same[0])
    };
    added.iter().map(pair).collect()
}

#[derive(Default)]
struct Search<'a> {
    found: Vec<Move<'a>>,
    removed: Vec<Keyed<'a>>,
    replaced: Vec<Keyed<'a>>,
    /// Each new value, and whether it takes the place of an old one.
    arrived: Vec<(Keyed<'a>, bool)>,
}

impl<'a> Search<'a> {
    fn compare(&mut self, key: Option<&'a str>, old: &'a Value, new: &'a Value) {
        match (old, new) {
            _ if old == new => {}
            (Value::Map(old), Value::Map(new)) => self.compare_maps(old, new),
            (Value::List(old), Value::List(new)) => {
                let mut gone: Vec<_> = old.iter().map(|item| Some((None, item))).collect();
                for (origin, item) in align(old, new).into_iter().zip(new) {
                    match origin.place().and_then(|at| gone[at].take()) {
                        Some((_, old)) => self.compare(None, old, item),
                        None => self.arrived.push(((None, item), false)),
                    }
                }
                self.removed.extend(gone.into_iter().flatten());
            }
            _ => {
                self.removed.extend(old.children());
                self.replaced.push((None, old));
                self.arrived.push(((key, new), true));
            }
        }
    }

    fn compare_maps(&mut self, old: &'a IndexMap<String, Value>, new: &'a IndexMap<String, Value>) {
        let gone = old.iter().filter(|(key, _)| !new.contains_key(*key));
        let mut pool = Pool::new(gone.map(|(key, value)| (Some(&**key), value)), false);
        let mut added = Vec::new();
        for (key, to) in new {
            if let Some(old) = old.get(key) {
                self.compare(Some(key), old, to);
            } else if let Some(from) = pool.take((Some(key), to)) {
                self.found.push(Move { from, to, kind: Kind::Renamed(key) });
            } else {
                added.push((Some(&**key), to));
            }
        }
        let gone: Vec<_> =
            pool.candidates.iter().filter(|it| !it.is_taken).map(|it| it.keyed).collect();
        let mut left: Vec<_> = gone.iter().copied().map(Some).collect();
        for (&(key, to), origin) in added.iter().zip(pair_edited(&gone, &added)) {
            match origin.and_then(|at| left[at].take()) {
                Some((_, from)) => {
                    self.found.push(Move {
                        from,
                        to,
                        kind: Kind::Renamed(key.unwrap_or_default()),
                    });
                    self.compare(key, from, to);
                }
                None => self.arrived.push(((key, to), false)),
            }
        }
        self.removed.extend(left.into_iter().flatten());
    }

    /// Two values that only swap keys are each written in the style of their key.
    fn trace(
        &mut self,
        keyed: Keyed<'a>,
        replaces: bool,
        removed: &mut Pool<'a>,
        replaced: &mut Pool<'a>,
    ) {
        let to = keyed.1;
        if let Some(from) = removed.take(keyed) {
            self.found.push(Move { from, to, kind: Kind::Moved });
        } else if let Some(from) = (!replaces).then(|| replaced.take(keyed)).flatten() {
            self.found.push(Move { from, to, kind: Kind::Replaced });
        } else {
            to.children().into_iter().for_each(|child| self.trace(child, false, removed, replaced));
        }
    }
}

pub fn find_moves<'a>(old: &'a Value, new: &'a Value) -> Vec<Move<'a>> {
    let mut search = Search::default();
    search.compare(None, old, new);
    let mut removed = Pool::new(search.removed.drain(..), true);
    let mut replaced = Pool::new(search.replaced.drain(..), false);
    for (keyed, replaces) in std::mem::take(&mut search.arrived) {
        search.trace(keyed, replaces, &mut removed, &mut replaced);
    }
    search.found
}
