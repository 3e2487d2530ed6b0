//! Keeps this package's threads from failing each other for lack of file descriptors. They work in
//! parallel until one gets `EMFILE`. That one retries while no other holds any, so a failure that
//! remains is real.

use std::io;
use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use super::retry::retry;
use crate::errno::is_one_of;
use crate::error::{Error, Result};

static PERMITS: RwLock<()> = RwLock::new(());

/// Allows a thread to hold file descriptors. A thread must not have two permits, or it could deadlock.
pub struct DescriptorPermit {
    shared: Option<RwLockReadGuard<'static, ()>>,
    _exclusive: Option<RwLockWriteGuard<'static, ()>>,
    /// The pauses are shared by the whole job, so that a real shortage does not cost them for each file.
    pauses_ms: std::slice::Iter<'static, u64>,
}

impl Default for DescriptorPermit {
    fn default() -> Self {
        Self {
            shared: Some(PERMITS.read().unwrap_or_else(PoisonError::into_inner)),
            _exclusive: None,
            pauses_ms: [1, 1, 2, 4, 16, 61].iter(),
        }
    }
}

impl DescriptorPermit {
    /// Call after running out. Other threads of the process briefly take a file descriptor
    /// now and then, as glibc's `malloc` does, so a shortage gets a little time to pass.
    pub(super) fn retry_exclusively<T>(
        &mut self,
        attempt: impl FnMut() -> T,
        is_short: impl Fn(&T) -> bool,
    ) -> T {
        if self.shared.take().is_some() {
            self._exclusive = Some(PERMITS.write().unwrap_or_else(PoisonError::into_inner));
        }
        retry(self.pauses_ms.by_ref().copied(), attempt, is_short)
    }

    /// Runs `work`, and retries it if file descriptors run out. It must close what it opens, and be
    /// safe to repeat.
    pub fn patiently<T>(mut work: impl FnMut() -> Result<T>) -> Result<T> {
        let is_short =
            |result: &Result<T>| matches!(result, Err(Error::Io { source, .. }) if ran_out(source));
        let mut permit = Self::default();
        let result = work();
        if is_short(&result) { permit.retry_exclusively(work, is_short) } else { result }
    }
}

pub(super) fn ran_out(error: &io::Error) -> bool {
    is_one_of(error, &["EMFILE", "ENFILE"])
}
