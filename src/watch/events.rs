//! The state that the system's thread shares with a watch, and what an event does to it.

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard};
use std::time::Instant;

use notify::event::ModifyKind;
use notify::{Event, EventKind};

use super::bell::Bell;
use super::marks::Marks;
use super::polls::Polls;
use super::retries::Retries;
use super::short_names::above_short_name;
use super::subscriptions::Subscriptions;
use crate::lock::lock;
use crate::path::without_slash;
use crate::sys::path_bytes;

#[derive(Default)]
pub struct Shared {
    state: Mutex<State>,
    pub bell: Bell,
}

#[derive(Default)]
pub struct State {
    pub subscriptions: Subscriptions,
    pub marks: Marks,
    pub retries: Retries,
    pub polls: Polls,
    /// Real directories that the walk lists and the system cannot watch.
    pub unwatched: BTreeSet<Vec<u8>>,
    pub is_closed: bool,
}

impl State {
    /// Something has happened at a real path. With `has_left`, another directory may be there now.
    pub fn touch(&mut self, path: &[u8], has_left: bool, now: Instant) {
        if has_left {
            self.subscriptions.mark_stale(path);
        }
        if path.is_empty() {
            return self.marks.mark(None, (now, now));
        }
        let (named, listed) = self.subscriptions.targets(path);
        // The empty path is the root of the file system.
        named.into_iter().for_each(|target| {
            self.marks.mark(Some(target).filter(|it| !it.is_empty()), (now, now))
        });
        listed.into_iter().for_each(|target| self.marks.propose(target, now));
    }
}

impl Shared {
    pub fn new(bell: Bell) -> Self {
        Self { bell, ..Self::default() }
    }

    pub fn lock(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub fn take_event(&self, event: notify::Result<Event>) {
        let (mut state, now) = (self.lock(), Instant::now());
        let before = state.marks.is_waiting();
        match event.ok().filter(|event| !event.need_rescan()) {
            // Events were lost, so nothing is known any more.
            None => state.touch(b"", true, now),
            Some(Event { kind, paths, .. }) => {
                let has_left =
                    matches!(kind, EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_)));
                // Windows also tells of each directory in which something has changed.
                let is_noise = |path: &&std::path::PathBuf| {
                    cfg!(windows) && kind == EventKind::Modify(ModifyKind::Any) && path.is_dir()
                };
                for path in paths.iter().filter(|path| !is_noise(path)) {
                    let path = path_bytes(path);
                    let path = without_slash(&path);
                    let is_known = |real: &[u8]| state.subscriptions.directories.contains_key(real);
                    let above = cfg!(windows).then(|| above_short_name(path, is_known)).flatten();
                    state.touch(above.unwrap_or(path), has_left, now);
                }
            }
        }
        if state.marks.is_waiting() != before {
            self.bell.ring();
        }
    }
}
