//! What has changed since the last commit: the files that a walk finds, held against those that are known.
//!
//! A `tracker` owns the `state`, which a `scan` brings up to date. `report` then gives the differences, for
//! `readChanges` and `watchGlob`, and `listing` gives all files, for `build`. `snapshot` stores the state.
//! `file_state` and `moment` answer the same question for the single paths that a build knows.

pub mod file_state;
mod listing;
pub mod moment;
mod report;
mod scan;
mod snapshot;
mod state;
mod tracker;
pub mod wire;

pub use listing::{Listed, Listing};
pub use report::{Change, Report};
pub use scan::Scan;
pub use snapshot::SIGNATURE;
#[cfg(fuzzing)]
pub use snapshot::{decode, encode};
pub use tracker::Tracker;
