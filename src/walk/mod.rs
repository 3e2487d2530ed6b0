//! From patterns to the list of paths that they match. `plan` compiles a query, `traverse` lists
//! the directories, `results` stores and sorts the matches, and `explain` puts a decision into words.
//!
//! All patterns are anchored at the root of the file system, so one walk serves them all and meets
//! each path once. Directories that patterns only name are passed through without being opened.

mod explain;
mod plan;
mod results;
mod traverse;

pub use explain::explanation::{Explanation, explain};
pub use explain::no_match::check_all_matched;
pub use plan::compile::Plan;
pub use plan::query::Query;
pub use results::matches::{Match, Matches, take_matches};
pub use results::sort::{sort, sort_key};
pub use traverse::hooks::{Observer, Scope, WatchHooks};
pub use traverse::list::{Listing, list};
pub use traverse::pending::PendingDirectory;
