//! The bounds that `yaml/simple.rs` and `toml/simple.rs` share. Text beyond them goes to the full parser.

use crate::matter::data::node::Node;

/// Text this short cannot reach the limit on nodes, so the fast paths need not count them.
pub const MAX_BYTES: usize = 64 << 10;
/// The search for a duplicate key is linear, so it is only quick in a small mapping.
const MAX_KEYS: usize = 64;

/// Whether the mapping has room for `key` and does not have it yet. `items` alternates keys and values.
#[inline(always)]
pub fn accepts_key(items: &[Node], key: &str) -> bool {
    let is_duplicate = |known: &Node| matches!(known, Node::Text(known, _) if known == key);
    items.len() < 2 * MAX_KEYS && !items.iter().step_by(2).any(is_duplicate)
}
