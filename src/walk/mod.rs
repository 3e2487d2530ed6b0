//! From patterns to the list of paths that they match.
//!
//! All patterns are anchored at the root of the file system, so one walk serves them all and meets
//! each path once. Folders that patterns only name are passed through without being opened.

mod anchor;
mod exclusions;
mod explain;
mod found;
mod ignored;
mod inclusions;
mod judge;
mod options;
mod order;
mod scan;
mod spelling;
mod walker;

pub use explain::{Explanation, explain};
pub use found::{Found, Span};
pub use options::{Kinds, Sort, WalkOptions};
pub use scan::{Listing, Visit};
pub use walker::Walker;
