//! When a watch builds again although no input has changed. A failed call may have read anything, so it is
//! tried again when any file below a pattern's base directory changes. A failure of the system, which may
//! pass without an event, is tried again on a timer.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::outputs::directory::Locations;
use super::store::log;
use crate::changes::moment::Moment;
use crate::path::{Style, split_name};
use crate::pattern::{escape_path, split_negation};
use crate::sys::{Disk, Stamp, Stat, stat_at};
use crate::walk::{Hooks, Plan, Query, list};
use crate::watch::{Subscriber, Watcher};

const FIRST_DELAY: Duration = Duration::from_millis(50);
const LONGEST_DELAY: Duration = Duration::from_secs(5);
/// A callback that keeps touching its own inputs must not keep a watch busy for ever.
const MAX_RETRIES_FOR_DOUBT: u32 = 3;
pub const BASES: Subscriber = Subscriber(0);

type Files = FxHashMap<Vec<u8>, Stat>;

#[derive(Default)]
enum Trigger {
    #[default]
    None,
    Timer,
    FileChange {
        files: Files,
        has_event: bool,
    },
}

#[derive(Default)]
pub struct Retry {
    trigger: Trigger,
    /// The retries since an input last changed.
    pub count: u32,
    not_before: Option<Instant>,
}

/// The files below the base directories of a plan, without its exclusions.
pub struct Bases<'a> {
    pub plan: &'a Plan,
    pub watcher: &'a Arc<Watcher>,
    pub locations: &'a Locations,
}

impl Bases<'_> {
    /// Lists them, and has the watch follow them.
    fn files(&self) -> Files {
        let Plan { query, bases, hooks, .. } = self.plan;
        let below =
            |base: &Vec<u8>| escape_path(&String::from_utf8_lossy(base), Style::NATIVE) + "**";
        let exclusions = query.patterns.iter().filter(|it| split_negation(it).0).cloned();
        let patterns =
            bases.iter().map(below).chain(exclusions).chain(["!**/.git/**".into()]).collect();
        let mut query = Query { patterns, ..query.clone() };
        (query.options.dot, query.options.globstar, query.options.deep) =
            (true, true, f64::INFINITY);
        self.watcher.unsubscribe(BASES);
        let observer = self.watcher.observer_for(BASES);
        let hooks = Hooks { barrier: hooks.barrier.clone(), observer, ..Hooks::default() };
        let Ok(plan) = Plan::with_hooks(query, true, hooks) else { return Files::default() };
        let (mut pending, mut files) = (vec![plan.start()], Files::default());
        while !pending.is_empty() {
            let listing = list(&plan, pending);
            let disk = &mut Disk::default();
            for found in listing.matches.iter().flat_map(|matches| matches.iter()) {
                let is_lock = |stat: &Stat| stat.size == 0 && found.name.ends_with(b".lock");
                let stat =
                    disk.stat(found.directory, found.name, true).ok().filter(|it| !is_lock(it));
                files.extend(stat.map(|stat| ([found.directory, found.name].concat(), stat)));
            }
            pending = listing.subdirectories;
        }
        // These watches are only a help, so running out of them does not end the watch.
        let _ = self.watcher.end_round();
        files
    }

    /// Only these show that a file was removed. That of the snapshot is changed by the build itself.
    fn directories_of(&self, files: &Files) -> Vec<Stat> {
        let parents = files.keys().map(|path| split_name(path).0);
        let mut all: FxHashSet<_> =
            parents.chain(self.plan.bases.iter().map(Vec::as_slice)).collect();
        self.locations.snapshot_files.iter().for_each(|path| _ = all.remove(split_name(path).0));
        all.into_iter().filter_map(|path| stat_at(path, true).ok()).collect()
    }
}

/// Whether `has_changed` holds for any file but a snapshot, of this build or of another.
fn any_change(files: &Files, has_changed: impl Fn(&Vec<u8>, &Stat) -> bool) -> bool {
    let is_snapshot = |path: &[u8], stat: &Stat| stat.size > 0 && log::read(path, 0).is_ok();
    files.iter().any(|(path, stat)| has_changed(path, stat) && !is_snapshot(path, stat))
}

/// What has gone wrong in the calls of a build.
#[derive(Default)]
pub struct Failures {
    /// When the first callback that has thrown ended.
    pub first_ns: Option<i64>,
    /// One of the package's own reads or writes has failed in the system.
    pub has_system_error: bool,
}

impl Retry {
    /// `failed` is the start of the build, if any call has failed. `has_doubts` means that a call may have read
    /// something else than its record says.
    pub fn plan(
        &mut self,
        failures: Failures,
        failed: Option<Moment>,
        has_doubts: bool,
        bases: Bases,
    ) {
        let is_newer = |stat: &Stat| {
            failed.zip(failures.first_ns).is_some_and(|(it, time)| it.is_newer(stat, time))
        };
        self.trigger =
            if failures.has_system_error || (has_doubts && self.count < MAX_RETRIES_FOR_DOUBT) {
                Trigger::Timer
            } else {
                match failed.map(|_| bases.files()) {
                    Some(files)
                        if any_change(&files, |_, it| is_newer(it))
                            || bases.directories_of(&files).iter().any(is_newer) =>
                    {
                        Trigger::Timer
                    }
                    Some(files) => Trigger::FileChange { files, has_event: false },
                    None => Trigger::None,
                }
            };
        if !matches!(self.trigger, Trigger::FileChange { .. }) {
            bases.watcher.unsubscribe(BASES);
            let _ = bases.watcher.end_round();
        }
        let delay = FIRST_DELAY.saturating_mul(1 << self.count.min(16)).min(LONGEST_DELAY);
        self.not_before = Some(Instant::now() + delay);
    }

    pub fn note_event(&mut self) {
        if let Trigger::FileChange { has_event, .. } = &mut self.trigger {
            *has_event = true;
        }
    }

    /// When to ask `is_due`, even if no input sends an event.
    pub fn deadline(&self) -> Option<Instant> {
        let is_wanted =
            matches!(self.trigger, Trigger::Timer | Trigger::FileChange { has_event: true, .. });
        self.not_before.filter(|_| is_wanted)
    }

    pub fn is_due(&mut self, bases: Bases) -> bool {
        match &mut self.trigger {
            _ if self.not_before.is_some_and(|time| Instant::now() < time) => false,
            Trigger::None => false,
            Trigger::Timer => true,
            Trigger::FileChange { files: old, has_event } => {
                let new = bases.files();
                // A busy file that is excluded must not keep the watch walking.
                (*has_event, self.not_before) = (false, Some(Instant::now() + 5 * FIRST_DELAY));
                old.keys().any(|path| !new.contains_key(path))
                    || any_change(&new, |path, stat| {
                        old.get(path).map(Stamp::from) != Some(stat.into())
                    })
            }
        }
    }
}
