//! Puts the spans of a finished walk in their promised order.

use super::found::{Found, Span};
use super::options::Sort;
use super::walker::Walker;

impl Walker {
    pub fn order(&self, mut spans: Vec<Span>) -> Vec<Span> {
        sort_by_first(&mut spans, |found| [found.folder, found.name].concat());
        let by_pattern = self.options.sort == Sort::Pattern && self.options.patterns.len() > 1;
        if by_pattern || !self.inclusions.spelling_keeps_order {
            spans = spans.iter().flat_map(Span::singles).collect();
            sort_by_first(&mut spans, |found| {
                let mut path = Vec::with_capacity(found.folder.len() + found.name.len());
                self.spell(found, &mut path);
                while path.starts_with(b"./") {
                    path.drain(..2);
                }
                (by_pattern.then(|| self.inclusions.list[found.inclusion as usize].source), path)
            });
        }
        spans
    }
}

fn sort_by_first<K: Ord>(spans: &mut [Span], key: impl Fn(Found) -> K) {
    if spans.len() > 1 {
        spans.sort_by_cached_key(|span| span.iter().next().map(&key));
    }
}
