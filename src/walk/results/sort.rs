//! Puts the matches of a finished walk into their promised order, before any is read.

use super::matches::{Match, Matches};
use crate::options::Sort;
use crate::walk::plan::compile::Plan;

/// Ordering whole runs by their first absolute path is enough for the usual patterns. Matches are
/// sorted one by one only for `sort: 'pattern'`, or if a pattern such as `../a/*` spells them in
/// another order.
pub fn sort(plan: &Plan, mut matches: Vec<Matches>) -> Vec<Matches> {
    sort_by_first(&mut matches, |found| [found.directory, found.name].concat());
    let by_pattern = plan.query.sort == Sort::Pattern && plan.query.patterns.len() > 1;
    if by_pattern || !plan.inclusions.spelling_keeps_order {
        matches = matches.iter().flat_map(Matches::singles).collect();
        sort_by_first(&mut matches, |found| {
            let mut path = Vec::with_capacity(found.directory.len() + found.name.len());
            plan.spell(found, &mut path);
            path.drain(..path.len() - sort_key(&path).len());
            (plan.rank_of(found), path)
        });
    }
    matches
}

/// The path without any leading `./`, which does not count in the order.
pub fn sort_key(mut path: &[u8]) -> &[u8] {
    while let Some(rest) = path.strip_prefix(b"./") {
        path = rest;
    }
    path
}

fn sort_by_first<K: Ord>(matches: &mut [Matches], key: impl Fn(Match) -> K) {
    if matches.len() > 1 {
        matches.sort_by_cached_key(|matches| matches.iter().next().map(&key));
    }
}

#[cfg(test)]
mod tests {
    use crate::options::Sort;
    use crate::sys::TempTree;
    use crate::walk::testing::{Configure, DEFAULTS, find, query};

    #[test]
    fn matches_are_sorted_by_the_bytes_of_their_spelling() {
        let long = ["l/0123456789abcdef-b", "l/0123456789abcdef", "l/0123456789abcdef-a"];
        let tree = TempTree::new(&[&["p/a0", "p/a/b", "p/a.md", "p/Z", "z/c"][..], &long].concat());
        let rows: &[(&str, &str, Configure, &str)] = &[
            ("p/", "**", DEFAULTS, "Z a.md a/b a0"),
            ("p/", "./a0 a.md", DEFAULTS, "a.md ./a0"),
            ("p/", "a0 ../z/*", DEFAULTS, "../z/c a0"),
            ("p/", "a* Z", |it| it.sort = Sort::Pattern, "a.md a0 Z"),
            ("l/", "*", DEFAULTS, "0123456789abcdef 0123456789abcdef-a 0123456789abcdef-b"),
        ];
        for &(cwd, patterns, configure, expected) in rows {
            assert_eq!(find(query(&tree.path(cwd), patterns, configure)), expected, "{patterns}");
        }
    }
}
