//! Git's ignore rules, on the `ignore` crate.

mod encoding;
mod files;
mod rules;
mod stack;
mod translate;

pub use rules::RuleList;
pub use stack::{Directory, Ignored, Stack};
