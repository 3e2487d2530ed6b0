//! How one run shares and holds its work.

use crate::options::ReadOptions;

#[derive(Clone)]
pub struct Settings {
    /// `None` for paths only.
    pub read: Option<ReadOptions>,
    pub concurrency: usize,
    /// The caller has a say on each match before it is opened.
    pub is_screened: bool,
    /// The consumer's thread is one of the `concurrency`, also between steps.
    pub is_sync: bool,
}

impl Settings {
    pub fn read_ahead(&self) -> usize {
        self.read.as_ref().map_or(usize::MAX, |options| options.read_ahead)
    }
}
