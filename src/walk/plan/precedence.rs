//! Which exclusion keeps a path out.

/// A pattern's place in the contest: an exclusion only beats patterns of a lower rank.
pub type Rank = u32;

/// The strongest exclusion that applies, by its place among the patterns and then `ignore`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ExcludedBy {
    pub rank: Rank,
    pub source: u32,
}
