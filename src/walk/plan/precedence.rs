//! Decides between inclusions and exclusions. `compile` gives each a rank, and the walk compares them.

/// An exclusion beats the patterns whose rank is not above its own. A pattern's rank is its index plus
/// 1. An exclusion has the highest rank, unless `ordered` ranks it by its index too.
pub type Rank = u32;

/// The strongest exclusion that applies. The default has rank 0, and excludes nothing.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ExcludedBy {
    pub rank: Rank,
    /// Its index in the caller's patterns, followed by the items of `ignore`.
    pub source: u32,
}

#[cfg(test)]
mod tests {
    use crate::sys::TempTree;
    use crate::walk::testing::{Configure, DEFAULTS, find, query};

    #[test]
    fn an_exclusion_wins_unless_a_later_pattern_is_ordered_over_it() {
        let tree = TempTree::new(&["a", "d/b", "d/c"]);
        let ordered: Configure = |it| it.ordered = true;
        let rows: &[(&str, Configure, &str)] = &[
            ("!d **", DEFAULTS, "a"),
            ("** !d d/b", DEFAULTS, "a"),
            ("!d **", ordered, "a d/b d/c"),
            ("** !d d/b", ordered, "a d/b"),
            ("** !d d/* !d/b", ordered, "a d/c"),
            ("** d/b", |it| (it.ordered, it.ignore) = (true, vec!["d".into()]), "a"),
        ];
        for &(patterns, configure, expected) in rows {
            assert_eq!(find(query(&tree.path(""), patterns, configure)), expected, "{patterns}");
        }
    }
}
