//! What an operation did, also where it failed half-way.

use super::source::Known;
use crate::error::Error;
use crate::read::Batch;
use crate::sys::Stat;

#[derive(Default)]
pub struct Outcome {
    pub ticket: u32,
    pub error: Option<Error>,
    pub changes: Vec<Change>,
    /// Where the operation has changed it.
    pub known: Option<Known>,
    pub batch: Option<Box<Batch>>,
    /// The digest of the whole source, after a write or an append to it that is tracked.
    pub written: Option<u64>,
    /// A write took a block from the file, which nobody had asked for.
    pub has_dropped_block: bool,
}

/// What was at a path before, and what is there now.
pub struct Change {
    pub path: Vec<u8>,
    pub old: Option<Stat>,
    pub new: Option<Stat>,
}

impl Outcome {
    pub fn note(&mut self, path: &[u8], old: Option<Stat>, new: Option<Stat>) {
        self.changes.push(Change { path: path.into(), old, new });
    }
}
