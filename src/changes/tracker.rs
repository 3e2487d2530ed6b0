//! The state of one `readChanges` or one watch, from its snapshot to its commits.

use std::sync::{Arc, Mutex, MutexGuard};

use super::snapshot;
use super::state::State;
use crate::error::Result;
use crate::lock::lock;
use crate::path::split_name;
use crate::pool;
use crate::walk::{Barrier, Filter, Plan};
use crate::watch::Watcher;

/// Bytes of a snapshot.
const WORTH_A_THREAD: usize = 64 << 10;

pub struct Tracker {
    /// Absolute.
    pub snapshot: Option<Vec<u8>>,
    /// The snapshot and the files beside it, which are never listed.
    pub own_files: Vec<Vec<u8>>,
    key: String,
    /// If there is one, more scans will follow.
    pub watcher: Option<Arc<Watcher>>,
    /// Only a build has one. It also stores the state itself, in its own snapshot.
    pub barrier: Option<Arc<dyn Barrier>>,
    inner: Mutex<Inner>,
    /// Commits save one after the other, without holding the state meanwhile.
    saving: Mutex<Saved>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Saved {
    #[default]
    Never,
    /// The outputs rely on the snapshot that is on disk.
    Before,
    /// Someone has removed that snapshot, and probably the outputs with it.
    Lost,
}

#[derive(Default)]
pub(super) struct Inner {
    pub state: State,
    /// The snapshot, or the parts that a build has stored, until someone needs the state.
    undecoded: Vec<Vec<u8>>,
    /// The last scan whose findings a build has stored.
    saved_scans: u32,
    pub cwd: Vec<u8>,
    pub reset: Option<&'static str>,
    /// How many have begun.
    pub scans: u32,
    /// That of the last scan.
    plan: Option<Arc<Plan>>,
    /// The snapshot was loaded and is of use, so the caller builds only a part of the outputs.
    is_resumed: bool,
    has_failed_to_save: bool,
}

impl Tracker {
    pub fn new(snapshot: Option<Vec<u8>>, key: String, watcher: Option<Arc<Watcher>>) -> Self {
        Self {
            own_files: snapshot.iter().cloned().collect(),
            snapshot,
            key,
            watcher,
            barrier: None,
            inner: Mutex::default(),
            saving: Mutex::default(),
        }
    }

    /// `stored` is all that `encode` has given.
    pub fn for_build(
        own_files: Vec<Vec<u8>>,
        stored: Vec<Vec<u8>>,
        watcher: Option<Arc<Watcher>>,
        barrier: Arc<dyn Barrier>,
    ) -> Self {
        let inner = Mutex::new(Inner { undecoded: stored, ..Inner::default() });
        Self { barrier: Some(barrier), inner, own_files, ..Self::new(None, String::new(), watcher) }
    }

    pub fn has_scanned(&self) -> bool {
        self.lock().scans > 0
    }

    /// What the scans have found since the last call, or with `is_whole` all that is known.
    pub fn encode(&self, is_whole: bool) -> Vec<Vec<u8>> {
        let inner = &mut *self.lock();
        let unsaved = std::mem::replace(&mut inner.saved_scans, inner.scans) + 1;
        let since = if is_whole { 0 } else { unsaved };
        let mut entries = inner.state.directories.values().flat_map(|files| files.values());
        if unsaved <= inner.scans || is_whole {
            let encode = || snapshot::encode_since(&inner.state, &inner.cwd, &self.key, since);
            let part = entries.any(|entry| entry.changed_in >= since).then(encode);
            return inner.undecoded.iter().cloned().chain(part).collect();
        }
        Vec::new()
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Inner> {
        let mut inner = lock(&self.inner);
        // Only the first scan tells which `cwd` the stored paths start from.
        let parts = if inner.scans > 0 { std::mem::take(&mut inner.undecoded) } else { Vec::new() };
        for bytes in parts {
            let (state, reset) = match snapshot::decode(&bytes, &inner.cwd, &self.key) {
                None => (State::default(), Some("damaged")),
                Some((state, is_same_key)) => (state, (!is_same_key).then_some("key")),
            };
            inner.state.extend(state);
            (inner.reset, inner.state.is_unsaved, inner.is_resumed) =
                (reset, reset.is_some(), reset.is_none());
        }
        inner
    }

    /// Gives the scan its number. The first loads the snapshot, and has it decoded during the walk.
    pub(super) fn begin_scan(self: &Arc<Self>, plan: &Arc<Plan>) -> Result<u32> {
        let (mut inner, cwd) = (self.lock(), &plan.query.cwd[..]);
        if inner.scans == 0 {
            let load = |path| snapshot::load(path, u64::MAX);
            inner.undecoded.extend(self.snapshot.as_deref().map(load).transpose()?.flatten());
            (inner.cwd, inner.reset, inner.state.is_unsaved) = (cwd.into(), Some("first"), true);
            if inner.undecoded.iter().any(|bytes| bytes.len() > WORTH_A_THREAD) {
                let tracker = self.clone();
                pool::spawn(move || drop(tracker.lock()));
            }
        }
        inner.scans += 1;
        inner.plan = self.watcher.is_some().then(|| plan.clone());
        Ok(inner.scans)
    }

    /// Gives a test of whether an event for a path can change what a scan finds.
    pub fn matters(&self) -> impl FnMut(&[u8]) -> bool + use<'_> {
        let mut filter = self.lock().plan.clone().map(|plan| Filter::new(plan, false));
        move |path| {
            let (directory, name) = split_name(path);
            let is_known = self.lock().state.entry(directory, name).is_some();
            is_known || filter.as_mut().is_none_or(|filter| filter.may_lead_to_match(path))
        }
    }

    /// In a watch, a save that fails is tried again after the next scan, which the watcher asks for.
    pub(super) fn save(&self) -> Result<()> {
        let Some(path) = self.snapshot.as_deref() else { return Ok(()) };
        let result = self.save_to(path);
        let mut inner = self.lock();
        inner.has_failed_to_save = result.is_err();
        inner.state.is_unsaved |= result.is_err();
        if let Some(watcher) = self.watcher.as_ref().filter(|_| result.is_err()) {
            watcher.retry(path);
        }
        result
    }

    /// The first failure has been reported, so further ones are not.
    pub(super) fn save_if_that_failed(&self) {
        if self.lock().has_failed_to_save {
            let _ = self.save();
        }
    }

    /// A snapshot that comes back after `rm -rf dist` must not vouch for outputs that are gone, so it
    /// is then saved with a key that no call has.
    fn save_to(&self, path: &[u8]) -> Result<()> {
        let mut saved = lock(&self.saving);
        if *saved == Saved::Never && self.lock().is_resumed {
            *saved = Saved::Before;
        }
        if *saved == Saved::Before && snapshot::load(path, 0).is_ok_and(|it| it.is_none()) {
            *saved = Saved::Lost;
        }
        let mut inner = self.lock();
        while std::mem::take(&mut inner.state.is_unsaved) {
            let key = if *saved == Saved::Lost { "\0lost" } else { &self.key };
            let bytes = snapshot::encode(&inner.state, &inner.cwd, key);
            drop(inner);
            let was_there = snapshot::save(path, &bytes)?;
            inner = self.lock();
            match *saved {
                Saved::Never => *saved = Saved::Before,
                Saved::Before if !was_there => {
                    (*saved, inner.state.is_unsaved) = (Saved::Lost, true)
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// JS frees the tracker only between turns of the event loop, so what no commit needs goes at once.
    pub(super) fn release_if_done(&self) {
        let state = &mut self.lock().state;
        if self.watcher.is_none() && !state.is_unsaved && state.is_clean() {
            let old = std::mem::take(state);
            pool::spawn(move || drop(old));
        }
    }
}
