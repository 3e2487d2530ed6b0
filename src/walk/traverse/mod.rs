//! Lists the directories that a plan can match in, and decides about each of their entries.

pub mod decide;
pub mod filter;
pub mod hooks;
pub mod list;
pub mod pending;
pub mod symlinks;
