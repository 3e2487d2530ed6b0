//! From patterns to the list of paths that they match.
//!
//! All patterns are anchored at the root of the file system, so one walk serves them all and meets
//! each path once. Folders that patterns only name are passed through without being opened.

mod anchor;
mod casing;
mod exclusions;
mod explain;
mod ground;
mod guide;
mod hints;
mod inclusions;
mod judge;
mod links;
mod matches;
mod no_match;
mod plan;
mod query;
mod repository;
mod scan;
mod sort;
mod spelling;
mod veto;
mod visit;

pub use explain::{Explanation, explain};
pub use guide::{Focus, Guide, Observer};
pub use matches::{Match, Matches, take_matches};
pub use no_match::check_all_matched;
pub use plan::Plan;
pub use query::Query;
pub use scan::{Listing, list};
pub use sort::{sort, sort_key};
pub use visit::Visit;
