//! Works out which old item each item of an edited list is, for the splicers and `merge`.
//! An item that is recognised keeps its text, with its comments and quotes.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::matter::data::value::Value;

/// How far ahead the original of an edited item is looked for. The bound keeps long lists about linear.
const LOOKAHEAD: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// The old item at this index, perhaps edited. These indexes only rise, so the text can stay in place.
    Stays(usize),
    /// The old item at this index, perhaps edited, whose text has to move.
    Moves(usize),
    New,
}

impl Origin {
    pub fn place(self) -> Option<usize> {
        if let Self::Stays(place) | Self::Moves(place) = self { Some(place) } else { None }
    }
}

/// Gives the origin of each new item, and uses no old item twice. JS passes values without identity, so
/// the evidence is taken from strongest to weakest: the equal start and end, which settle a `push`;
/// equal items, which settle a `sort`; shared fingerprints; and last the position between items that
/// stay.
pub fn align(old: &[Value], new: &[Value]) -> Vec<Origin> {
    let head = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let tail =
        old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (old_end, new_end) = (old.len() - tail, new.len() - tail);
    let mut origins: Vec<_> = (0..head).map(Origin::Stays).collect();
    origins.resize(new_end, Origin::New);
    origins.extend((old_end..old.len()).map(Origin::Stays));

    // An unchanged item at its old index is that item, even if the list has duplicates of it.
    let is_in_place = |at: usize| old.len() == new.len() && old[at] == new[at];
    let mut unclaimed: FxHashMap<u64, VecDeque<usize>> = FxHashMap::default();
    for at in (head..old_end).filter(|&at| !is_in_place(at)) {
        unclaimed.entry(old[at].hash()).or_default().push_back(at);
    }
    let mut is_taken = vec![false; old.len()];
    for at in head..new_end {
        let twin = if is_in_place(at) {
            Some(at)
        } else {
            unclaimed.get_mut(&new[at].hash()).and_then(VecDeque::pop_front)
        };
        if let Some(twin) = twin.filter(|&twin| old[twin] == new[at]) {
            (origins[at], is_taken[twin]) = (Origin::Moves(twin), true);
        }
    }
    pair_by_fingerprints((old, new), &mut origins, &mut is_taken, head..old_end);
    keep_longest_run(&mut origins[head..new_end]);

    // What is left between two items that stay has been edited, as far as it pairs up.
    let (mut old_from, mut new_from) = (head, head);
    for at in head..=new_end {
        let old_to = match origins.get(at) {
            _ if at == new_end => old_end,
            Some(Origin::Stays(place)) => *place,
            _ => continue,
        };
        let olds: Vec<_> = (old_from..old_to).filter(|&it| !is_taken[it]).collect();
        let news: Vec<_> = (new_from..at).filter(|&it| origins[it] == Origin::New).collect();
        for (from, to) in pair_up(&olds, &news, |from, to| likeness(&old[from], &new[to])) {
            origins[to] = Origin::Stays(from);
        }
        (old_from, new_from) = (old_to + 1, at + 1);
    }
    origins
}

/// Pairs edited items that share something which no other old item has, wherever they now stand.
fn pair_by_fingerprints(
    (old, new): (&[Value], &[Value]),
    origins: &mut [Origin],
    is_taken: &mut [bool],
    olds: Range<usize>,
) {
    let mut owners: HashMap<_, Option<usize>> = HashMap::new();
    for at in olds.filter(|&at| !is_taken[at]) {
        for it in old[at].fingerprints() {
            owners.entry(it).and_modify(|owner| *owner = None).or_insert(Some(at));
        }
    }
    for (origin, item) in origins.iter_mut().zip(new).filter(|(origin, _)| **origin == Origin::New)
    {
        let mut votes: Vec<_> = item
            .fingerprints()
            .filter_map(|it| *owners.get(&it)?)
            .filter(|&at| !is_taken[at])
            .collect();
        votes.sort_unstable();
        if let Some(&[winner, ..]) = votes.chunk_by(|a, b| a == b).max_by_key(|same| same.len()) {
            (*origin, is_taken[winner]) = (Origin::Moves(winner), true);
        }
    }
}

/// Marks the longest increasing subsequence as staying, so that the fewest items move.
pub fn keep_longest_run(origins: &mut [Origin]) {
    let mut ends: Vec<usize> = Vec::new();
    let mut before = vec![None; origins.len()];
    for at in (0..origins.len()).filter(|&at| origins[at] != Origin::New) {
        let len = ends.partition_point(|&end| origins[end].place() < origins[at].place());
        before[at] = len.checked_sub(1).map(|shorter| ends[shorter]);
        ends.resize(ends.len().max(len + 1), at);
        ends[len] = at;
    }
    for at in std::iter::successors(ends.last().copied(), |&at| before[at]) {
        origins[at] = origins[at].place().map_or(Origin::New, Origin::Stays);
    }
}

/// Pairs each of the shorter list with one of the longer, in order.
fn pair_up(
    olds: &[usize],
    news: &[usize],
    likeness: impl Fn(usize, usize) -> usize,
) -> Vec<(usize, usize)> {
    let pair = |short: usize, long: usize| {
        if olds.len() < news.len() { (olds[short], news[long]) } else { (olds[long], news[short]) }
    };
    let (count, surplus) = (olds.len().min(news.len()), olds.len().abs_diff(news.len()));
    let mut skipped = 0;
    let choose = |at: usize| {
        let score = |skip: &usize| {
            (surplus > 0).then(|| pair(at, at + skip)).map(|(from, to)| likeness(from, to))
        };
        skipped =
            (skipped..=surplus.min(skipped + LOOKAHEAD)).rev().max_by_key(score).unwrap_or(skipped);
        pair(at, at + skipped)
    };
    (0..count).map(choose).collect()
}

fn likeness(old: &Value, new: &Value) -> usize {
    match (old, new) {
        (Value::Map(old), Value::Map(new)) => {
            1 + old.iter().filter(|(key, value)| new.get(*key) == Some(value)).count()
        }
        (Value::List(old), Value::List(new)) => {
            1 + old.iter().zip(new).filter(|(a, b)| a == b).count()
        }
        _ => usize::from(std::mem::discriminant(old) == std::mem::discriminant(new)),
    }
}
