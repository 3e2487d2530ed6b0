//! Git's ignore rules, on the `ignore` crate.

mod files;
mod rules;
mod saved;
mod stack;
mod translate;

pub use rules::RuleList;
pub use stack::{Directory, Ignored, Stack};
