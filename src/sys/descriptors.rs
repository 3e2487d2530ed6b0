//! Keeps this package from running itself out of descriptors. Threads work side by side until one
//! gets `EMFILE`; that one tries again while no other holds any, so a second failure is real.

use std::io;
use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use crate::errno::is_one_of;

static TURNS: RwLock<()> = RwLock::new(());

/// The right to hold descriptors. A thread must not have two at once: they could wait for each other.
pub struct Share {
    shared: Option<RwLockReadGuard<'static, ()>>,
    _alone: Option<RwLockWriteGuard<'static, ()>>,
}

impl Default for Share {
    fn default() -> Self {
        Self { shared: Some(TURNS.read().unwrap_or_else(PoisonError::into_inner)), _alone: None }
    }
}

impl Share {
    pub(super) fn wait_to_be_alone(&mut self) {
        if self.shared.take().is_some() {
            self._alone = Some(TURNS.write().unwrap_or_else(PoisonError::into_inner));
        }
    }

    /// Runs work that closes all that it opens, and that may be done twice.
    pub fn patiently<T>(
        mut work: impl FnMut() -> crate::error::Result<T>,
    ) -> crate::error::Result<T> {
        let mut share = Self::default();
        match work() {
            Err(crate::error::Error::Io { source, .. }) if ran_out(&source) => {
                share.wait_to_be_alone();
                work()
            }
            result => result,
        }
    }
}

pub(super) fn ran_out(error: &io::Error) -> bool {
    is_one_of(error, &["EMFILE", "ENFILE"])
}
