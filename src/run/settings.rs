//! What one run does with its matches, and how it shares the work. The binding derives this from the
//! options.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::error::{Error, Result};
use crate::options::ReadOptions;
use crate::walk::{Matches, Plan, Query};

#[derive(Clone)]
pub struct Settings {
    pub purpose: Purpose,
    pub concurrency: usize,
    /// The caller has not set `concurrency`, so the number of threads rises while they wait for the disk.
    pub is_elastic: bool,
    /// A filter in JS has to accept each match before it is opened.
    pub is_screened: bool,
    /// The consumer's thread is one of the `concurrency`, also between steps.
    pub is_sync: bool,
}

#[derive(Clone)]
pub enum Purpose {
    List,
    Read(ReadOptions),
    /// The matches go to a scan for changes, and the caller gets only errors.
    Examine(Arc<dyn Examiner>),
}

pub trait Examiner: Send + Sync {
    /// Gives the plan that the walk will follow.
    fn prepare(&self, query: Query) -> Result<Arc<Plan>>;
    fn examine(
        &self,
        plan: &Plan,
        matches: &VecDeque<Matches>,
        is_closed: &AtomicBool,
    ) -> Vec<Error>;
    /// The walk could not see what is at or below this path. The empty path stands for all.
    fn note_failure(&self, path: &[u8]);
}

impl Settings {
    pub fn read_ahead(&self) -> usize {
        if let Purpose::Read(options) = &self.purpose { options.read_ahead } else { usize::MAX }
    }
}
