//! The state of one `readChanges` or one watch, from its snapshot to its commits.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::snapshot;
use super::state::State;
use crate::error::Result;
use crate::pool;

/// Bytes of a snapshot.
const WORTH_A_THREAD: usize = 64 << 10;

pub struct Tracker {
    /// Absolute.
    pub snapshot: Option<Vec<u8>>,
    key: String,
    /// More scans will follow.
    pub is_watching: bool,
    inner: Mutex<Inner>,
    /// Commits save one after the other, without holding the state meanwhile.
    saving: Mutex<Saved>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Saved {
    #[default]
    Never,
    Before,
    /// Someone removed the snapshot during a watch, and probably the outputs with it.
    Lost,
}

#[derive(Default)]
pub(super) struct Inner {
    pub state: State,
    /// The snapshot, until someone needs the state.
    undecoded: Option<Vec<u8>>,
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
        let mut inner = self.inner.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(bytes) = inner.undecoded.take() {
            (inner.state, inner.reset) = match snapshot::decode(&bytes, &inner.cwd, &self.key) {
                None => (State::default(), Some("damaged")),
                Some((state, is_same_key)) => (state, (!is_same_key).then_some("key")),
            };
            inner.state.is_unsaved = inner.reset.is_some();
        }
        inner
    }

    /// Gives the scan its number. The first loads the snapshot, and has it decoded during the walk.
    pub(super) fn begin_scan(self: &Arc<Self>, cwd: &[u8]) -> Result<u32> {
        let mut inner = self.lock();
        if inner.scans == 0 {
            let load = |path| snapshot::load(path, u64::MAX);
            inner.undecoded = self.snapshot.as_deref().map(load).transpose()?.flatten();
            (inner.cwd, inner.reset, inner.state.is_unsaved) = (cwd.into(), Some("first"), true);
            if inner.undecoded.as_ref().is_some_and(|bytes| bytes.len() > WORTH_A_THREAD) {
                let tracker = self.clone();
                pool::spawn(move || drop(tracker.lock()));
            }
        }
        inner.scans += 1;
        Ok(inner.scans)
    }

    pub(super) fn save(&self) -> Result<()> {
        let mut saved = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        let is_gone = |path| snapshot::load(path, 0).is_ok_and(|it| it.is_none());
        if *saved == Saved::Before
            && self.is_watching
            && self.snapshot.as_deref().is_some_and(is_gone)
        {
            *saved = Saved::Lost;
        }
        // With no call's key, the next run builds everything.
        let key = if *saved == Saved::Lost { "\0lost" } else { &self.key };
        let mut inner = self.lock();
        if let Some(path) =
            self.snapshot.as_deref().filter(|_| std::mem::take(&mut inner.state.is_unsaved))
        {
            let bytes = snapshot::encode(&inner.state, &inner.cwd, key);
            drop(inner);
            snapshot::save(path, &bytes).inspect_err(|_| self.lock().state.is_unsaved = true)?;
        }
        if *saved == Saved::Never {
            *saved = Saved::Before;
        }
        Ok(())
    }

    /// JS frees the tracker only between turns of the event loop, so what no commit needs goes at once.
    pub(super) fn release_if_done(&self) {
        let state = &mut self.lock().state;
        if !self.is_watching && !state.is_unsaved && state.open.is_empty() {
            let old = std::mem::take(state);
            pool::spawn(move || drop(old));
        }
    }
}
