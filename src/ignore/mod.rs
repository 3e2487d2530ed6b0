//! Git's ignore rules, for the walk and for `ignoreRules()`. `files` reads them, `translate` and
//! `rules` compile them with the `ignore` crate, and `stack` holds those that apply in one directory.

mod encoding;
mod files;
mod rules;
mod stack;
mod translate;

pub use rules::RuleList;
pub use stack::{Directory, IgnoreFile, Ignored, Stack};
