//! The paths that are to be looked at again, and the wait for a quiet moment.

use std::collections::BTreeSet;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Past this many, looking at everything is as quick.
const MAX_PATHS: usize = 50_000;
/// Under endless activity. It leaves the scan some of the second that is promised.
const LONGEST_DELAY: Duration = Duration::from_millis(750);

#[derive(Default)]
pub struct Marks {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    paths: BTreeSet<Vec<u8>>,
    is_all: bool,
    /// Of the first mark and the last.
    times: Option<(Instant, Instant)>,
    is_closed: bool,
}

impl Marks {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The path and all below it, or with `None` everything.
    pub fn mark(&self, path: Option<Vec<u8>>) {
        let (mut state, now) = (self.lock(), Instant::now());
        match path.filter(|_| !state.is_all && state.paths.len() < MAX_PATHS) {
            Some(path) => drop(state.paths.insert(path)),
            None => (state.is_all, state.paths) = (true, BTreeSet::new()),
        }
        let first = state.times.map(|(first, _)| first);
        state.times = Some((first.unwrap_or(now), now));
        if first.is_none() {
            self.changed.notify_all();
        }
    }

    /// `None` for everything.
    pub fn take(&self) -> Option<BTreeSet<Vec<u8>>> {
        let mut state = self.lock();
        state.times = None;
        let paths = std::mem::take(&mut state.paths);
        (!std::mem::take(&mut state.is_all)).then_some(paths)
    }

    pub fn close(&self) {
        self.lock().is_closed = true;
        self.changed.notify_all();
    }

    /// Until there are marks and none has come for `settle`, or until it is closed.
    pub fn wait(&self, settle: Duration) {
        let is_idle = |state: &mut State| state.times.is_none() && !state.is_closed;
        let mut state =
            self.changed.wait_while(self.lock(), is_idle).unwrap_or_else(PoisonError::into_inner);
        while let Some((first, last)) = state.times.filter(|_| !state.is_closed) {
            let left = settle
                .saturating_sub(last.elapsed())
                .min(LONGEST_DELAY.max(settle).saturating_sub(first.elapsed()));
            if left.is_zero() {
                return;
            }
            state =
                self.changed.wait_timeout(state, left).unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    /// Less if it is closed.
    pub fn sleep(&self, time: Duration) {
        drop(self.changed.wait_timeout_while(self.lock(), time, |state| !state.is_closed));
    }
}
