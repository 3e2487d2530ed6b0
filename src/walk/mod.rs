//! Finds the paths that a call's patterns match, between `pattern`, which compiles them, and `read`.
//! `plan` compiles a query, `traverse` lists the directories, `results` stores and sorts the matches,
//! and `explain` puts a decision into words. `run` shares these steps among threads.
//!
//! Every pattern is made absolute, so one walk serves them all and meets each path once. A directory in
//! which the patterns have only literal names is not listed; those names are looked up.

mod explain;
mod plan;
mod results;
#[cfg(test)]
pub mod testing;
mod traverse;

pub use explain::explanation::{Explanation, explain};
pub use explain::no_match::check_all_matched;
pub use plan::compile::Plan;
pub use plan::query::Query;
pub use results::matches::{Match, Matches, take_matches};
pub use results::sort::{sort, sort_key};
pub use traverse::filter::Filter;
pub use traverse::hooks::{Barrier, Hooks, Observer, Scope};
pub use traverse::list::{Listing, list};
pub use traverse::pending::PendingDirectory;
