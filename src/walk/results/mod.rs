//! Stores the matches of a walk compactly, and sorts them before they are listed or read.

pub mod matches;
pub mod sort;
