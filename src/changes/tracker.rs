//! The state of one `readChanges` or one watch, from its snapshot to its commits.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::snapshot;
use super::state::State;
use crate::error::Result;

pub struct Tracker {
    /// Absolute.
    pub snapshot: Option<Vec<u8>>,
    key: String,
    /// More scans will follow.
    pub is_watching: bool,
    inner: Mutex<Inner>,
    /// Commits save one after the other, without holding the state meanwhile.
    saving: Mutex<()>,
}

#[derive(Default)]
pub(super) struct Inner {
    pub state: State,
    pub cwd: Vec<u8>,
    pub reset: Option<&'static str>,
    /// How many have begun.
    pub scans: u32,
}

impl Tracker {
    pub fn new(snapshot: Option<Vec<u8>>, key: String, is_watching: bool) -> Self {
        Self { snapshot, key, is_watching, inner: Mutex::default(), saving: Mutex::default() }
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Inner> {
        self.inner.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives the scan its number. The first loads the snapshot.
    pub(super) fn begin_scan(&self, cwd: &[u8]) -> Result<u32> {
        let mut inner = self.lock();
        if inner.scans == 0 {
            let bytes = self
                .snapshot
                .as_deref()
                .map(|path| snapshot::load(path, u64::MAX))
                .transpose()?
                .flatten();
            (inner.state, inner.reset) =
                match bytes.map(|bytes| snapshot::decode(&bytes, cwd, &self.key)) {
                    None => (State::default(), Some("first")),
                    Some(None) => (State::default(), Some("damaged")),
                    Some(Some((state, is_same_key))) => (state, (!is_same_key).then_some("key")),
                };
            inner.state.is_unsaved = inner.reset.is_some();
            inner.cwd = cwd.into();
        }
        inner.scans += 1;
        Ok(inner.scans)
    }

    pub(super) fn save(&self) -> Result<()> {
        let _turn = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        let mut inner = self.lock();
        if let Some(path) =
            self.snapshot.as_deref().filter(|_| std::mem::take(&mut inner.state.is_unsaved))
        {
            let bytes = snapshot::encode(&inner.state, &inner.cwd, &self.key);
            drop(inner);
            snapshot::save(path, &bytes).inspect_err(|_| self.lock().state.is_unsaved = true)?;
        }
        Ok(())
    }

    /// JS frees the tracker only between turns of the event loop, so what no commit needs goes at once.
    pub(super) fn release_if_done(&self) {
        let state = &mut self.lock().state;
        if !self.is_watching && !state.is_unsaved && state.open.is_empty() {
            *state = State::default();
        }
    }
}
