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
