//! Compiles glob patterns into a trie, which says what a name matches and what can match below it.
//!
//! `prepare` validates the patterns, `brace` expands them, `token` and `parse` split each into
//! segments, and `trie` merges them. `walk` steps the trie along directories, and `matcher` along a
//! string.

mod automaton;
mod brace;
mod class;
mod escape;
mod fold;
mod matcher;
mod parse;
mod prepare;
mod split;
mod syntax;
mod token;
mod trie;
mod wildcard;
mod wildcard_set;

pub use brace::Expansion;
pub use class::posix_class;
pub use escape::{escape_path, is_windows_path};
pub use fold::{decomposed, fold, loose_name};
pub use matcher::Matcher;
pub use parse::{Pattern, Segment, split_negation};
pub use prepare::{nothing_negated, prepare};
pub use split::{Split, is_dynamic, split};
pub use syntax::{MAX_PATTERN_BYTES, Syntax};
pub use trie::{States, Trie};
pub use wildcard_set::NodeId;
