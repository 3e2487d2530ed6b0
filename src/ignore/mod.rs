//! Git's ignore rules, on the `ignore` crate.

mod rules;
mod stack;
mod translate;

pub use rules::{Rule, RuleList};
pub use stack::{Ignored, Stack};
