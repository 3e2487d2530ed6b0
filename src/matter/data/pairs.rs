//! The keys and values that a mapping stands for, once its `<<` are merged as js-yaml 4 merges them.

use std::borrow::Cow;

use indexmap::IndexMap;

use super::node::Node;
use super::text::key_text;

type Pairs<'a> = IndexMap<Cow<'a, str>, Option<&'a Node<'a>>>;

/// Each key once, in the order of a JS object. This is linear in the size of the mapping with its
/// aliases expanded, which the parser has limited.
pub fn pairs<'a>(mapping: &'a Node<'a>) -> impl Iterator<Item = (Cow<'a, str>, &'a Node<'a>)> {
    let mut pairs = Pairs::new();
    place_keys(mapping, &mut pairs);
    fill(mapping, &mut pairs);
    pairs.into_iter().filter_map(|(key, value)| Some((key, value?)))
}

/// Each entry, with whether it merges.
fn entries<'a>(mapping: &'a Node<'a>) -> impl DoubleEndedIterator<Item = (&'a [Node<'a>], bool)> {
    let (items, merges) = match mapping.target() {
        Node::Object(items) => (&items[..], false),
        Node::Merging(items) => (&items[..], true),
        _ => (&[][..], false),
    };
    items.chunks_exact(2).map(move |pair| (pair, merges && pair[0].is_merge_key()))
}

/// The mappings that a `<<` with this value merges.
pub fn merged_by<'a>(value: &'a Node<'a>) -> &'a [Node<'a>] {
    if let Node::List(items) = value.target() { items } else { std::slice::from_ref(value) }
}

/// A key stands where it first occurs, merged or not.
fn place_keys<'a>(mapping: &'a Node<'a>, pairs: &mut Pairs<'a>) {
    for (pair, merges) in entries(mapping) {
        if merges {
            merged_by(&pair[1]).iter().for_each(|it| place_keys(it, pairs));
        } else {
            pairs.entry(key_text(&pair[0])).or_default();
        }
    }
}

/// Own keys win over merged ones, and an earlier merge over a later one.
fn fill<'a>(mapping: &'a Node<'a>, pairs: &mut Pairs<'a>) {
    for (pair, _) in entries(mapping).rev().filter(|(_, merges)| !merges) {
        pairs.entry(key_text(&pair[0])).or_default().get_or_insert(&pair[1]);
    }
    for (pair, _) in entries(mapping).filter(|(_, merges)| *merges) {
        merged_by(&pair[1]).iter().for_each(|it| fill(it, pairs));
    }
}
