//! What has changed since the last commit: the files that a walk finds, held against those that are known.

mod report;
mod scan;
mod snapshot;
mod state;
mod tracker;

pub use report::{Change, Report};
pub use scan::Scan;
#[cfg(fuzzing)]
pub use snapshot::{decode, encode};
pub use tracker::Tracker;
