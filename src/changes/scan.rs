//! One look at the disk: holds each file that the walk finds against what is known of it.

use std::collections::{BTreeSet, VecDeque};
use std::ops::Bound;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::listing::Listing;
use super::report::Report;
use super::state::{Entry, Name};
use super::tracker::Tracker;
use crate::digest;
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::lock::lock;
use crate::path::{ancestors, split_name, without_slash};
use crate::run::Examiner;
use crate::sys::{Disk, Kind, Stamp, Stat, now_ns, real_path};
use crate::walk::{Hooks, Match, Matches, Plan, Query, Scope};
use crate::watch::Round;

pub struct Scan {
    tracker: Arc<Tracker>,
    round: Arc<Round>,
    /// With the scan's number.
    plan: OnceLock<(Arc<Plan>, u32)>,
    /// What lies at or below these is unknown, and so is not reported as removed.
    failures: Arc<Mutex<BTreeSet<Vec<u8>>>>,
}

/// A file's digest, its stamp if that can be trusted, its permissions and its mtime.
type Found = (u64, Option<Stamp>, u32, i64);

impl Scan {
    pub fn new(tracker: Arc<Tracker>) -> Self {
        let round = tracker.watcher.as_ref().map(|watcher| watcher.round()).unwrap_or_default();
        Self { tracker, round, plan: OnceLock::new(), failures: Arc::default() }
    }

    fn note_hard_links(&self, found: Match, stat: &Stat) {
        if let Some(watcher) =
            self.tracker.watcher.as_ref().filter(|_| stat.links > 1 && stat.kind == Kind::File)
        {
            watcher.note_hard_link([found.directory, found.name].concat(), stat.id);
        }
    }

    fn is_snapshot(&self, found: Match) -> bool {
        self.tracker.own_files.iter().map(|path| split_name(path)).any(|(directory, name)| {
            name == found.name
                && (directory == found.directory
                    || real_path(directory)
                        .is_ok_and(|own| real_path(found.directory).is_ok_and(|it| it == own)))
        })
    }

    /// `None` if it is no file any more.
    fn look(
        &self,
        found: Match,
        known: Option<Entry>,
        now_ns: i64,
        disk: &mut Disk,
    ) -> std::io::Result<Option<Found>> {
        // Without a snapshot, what a new file holds matters only once it is read or changes.
        let may_skip =
            known.is_none() && self.tracker.snapshot.is_none() && self.tracker.barrier.is_none();
        if may_skip || known.is_some_and(|known| known.stamp.is_some()) {
            let stat = disk.stat(found.directory, found.name, true)?;
            let stamp = Stamp::from(&stat);
            self.note_hard_links(found, &stat);
            match known.filter(|known| known.stamp == Some(stamp)).and_then(|known| known.seen) {
                _ if stat.kind != Kind::File => return Ok(None),
                Some(digest) => return Ok(Some((digest, Some(stamp), stat.mode, stat.mtime_ns))),
                None if may_skip && stamp.is_settled(now_ns) && self.round.paths.is_none() => {
                    return Ok(Some((stamp.as_digest(), Some(stamp), stat.mode, stat.mtime_ns)));
                }
                None => {}
            }
        }
        if !self.round.retried.is_empty() {
            disk.set_patient(!self.round.retried.contains(&[found.directory, found.name].concat()));
        }
        let Some((file, stat)) = disk.open(found.directory, found.name)? else { return Ok(None) };
        self.note_hard_links(found, &stat);
        Ok(Some((
            digest::of_stream(&file)?,
            Some(Stamp::from(&stat)).filter(|it| it.is_settled(now_ns)),
            stat.mode,
            stat.mtime_ns,
        )))
    }

    /// Call this or `to_listing` when the run is over.
    pub fn to_report(&self) -> Result<Report> {
        let (plan, number) = self.finish()?;
        self.tracker.save_if_that_failed();
        Ok(Report::new(self.tracker.clone(), plan, number))
    }

    pub fn to_listing(&self) -> Result<Listing> {
        let (plan, _) = self.finish()?;
        Ok(Listing::new(&mut self.tracker.lock().state, plan))
    }

    /// What the scan should have found and did not is gone, unless a failure hides it.
    fn finish(&self) -> Result<(Arc<Plan>, u32)> {
        let (plan, number) =
            self.plan.get().ok_or_else(|| Error::Internal("the scan has not run".into()))?;
        let failures = lock(&self.failures);
        let is_missing = |entry: &Entry| entry.scan != *number && entry.seen.is_some();
        let mut inner = self.tracker.lock();
        let state = &mut inner.state;
        let mut missing: Vec<(Arc<[u8]>, Vec<Name>)> = Vec::new();
        for path in
            self.round.paths.as_ref().map_or(vec![None], |paths| paths.iter().map(Some).collect())
        {
            let below = path.map_or(Vec::new(), |path| [path, &b"/"[..]].concat());
            let directories =
                state.directories.range::<[u8], _>((Bound::Included(&below[..]), Bound::Unbounded));
            for (directory, files) in
                directories.take_while(|(directory, _)| directory.starts_with(&below))
            {
                let names: Vec<_> = files
                    .iter()
                    .filter(|(_, entry)| is_missing(entry))
                    .map(|(name, _)| name.clone())
                    .collect();
                missing.extend((!names.is_empty()).then(|| (directory.clone(), names)));
            }
            if let Some((directory, name)) = path.map(|path| split_name(path))
                && state.entry(directory, name).is_some_and(|entry| is_missing(entry))
            {
                missing.push((directory.into(), vec![Name::from_slice(name)]));
            }
        }
        for (directory, names) in missing {
            for name in &names {
                if let Some(entry) = state.entry(&directory, name) {
                    entry.is_hidden = ancestors(&[&directory, &name[..]].concat())
                        .any(|path| failures.contains(path));
                    if !entry.is_hidden {
                        entry.see(None);
                        entry.stamp = None;
                    }
                }
            }
            state.mark_dirty(&directory, &names);
        }
        Ok((plan.clone(), *number))
    }
}

impl Examiner for Scan {
    fn prepare(&self, query: Query) -> Result<Arc<Plan>> {
        let scope = self.round.walked_paths().map(Scope::on);
        let barrier = self.tracker.barrier.clone();
        let skipped = barrier.as_ref().map(|_| self.failures.clone());
        let observer = self.tracker.watcher.as_ref().and_then(|watcher| watcher.observer());
        let plan =
            Arc::new(Plan::with_hooks(query, true, Hooks { scope, observer, barrier, skipped })?);
        let number = self.tracker.begin_scan(&plan)?;
        Ok(self.plan.get_or_init(|| (plan, number)).0.clone())
    }

    fn examine(
        &self,
        plan: &Plan,
        matches: &VecDeque<Matches>,
        is_closed: &AtomicBool,
    ) -> Vec<Error> {
        let number = self.plan.get().map_or(0, |(_, number)| *number);
        let now_ns = now_ns();
        let (mut disk, mut errors, mut sights) = (Disk::default(), Vec::new(), Vec::new());
        let mut dirty = Vec::new();
        for neighbours in matches {
            let Some(first) = neighbours.iter().next() else { continue };
            let known: Vec<_> = {
                let inner = self.tracker.lock();
                let files = inner.state.directories.get(first.directory);
                neighbours.iter().map(|found| files?.get(found.name).copied()).collect()
            };
            for (found, known) in
                neighbours.iter().zip(known).filter(|(found, _)| !self.is_snapshot(*found))
            {
                match self.look(found, known, now_ns, &mut disk) {
                    _ if is_closed.load(Ordering::Relaxed) => return errors,
                    Ok(sight) => sights.extend(sight.map(|sight| (found, sight))),
                    Err(error) if is_absent(&error) => {}
                    Err(error) => errors.push(Error::io(
                        error,
                        "open",
                        &[found.directory, found.name].concat(),
                    )),
                }
            }

            let state = &mut self.tracker.lock().state;
            if !state.directories.contains_key(first.directory) {
                state.directories.insert(first.directory.into(), Default::default());
            }
            let Some(files) = state.directories.get_mut(first.directory) else { continue };
            if files.is_empty() {
                files.reserve(sights.len());
            }
            let mut root = (first.inclusion, plan.depth_below_root(first));
            for (found, (digest, stamp, mode, mtime_ns)) in sights.drain(..) {
                if root.0 != found.inclusion {
                    root = (found.inclusion, plan.depth_below_root(found));
                }
                let entry = match files.get_mut(found.name) {
                    Some(entry) => entry,
                    None => files.entry(Name::from_slice(found.name)).or_default(),
                };
                let is_restamped = (entry.stamp, entry.below_root) != (stamp, root.1);
                state.is_unsaved |= is_restamped;
                if is_restamped || entry.seen != Some(digest) {
                    entry.changed_in = number;
                }
                entry.see(Some(digest));
                (entry.mode, entry.mtime_ns, entry.is_hidden) = (mode, mtime_ns, false);
                (entry.stamp, entry.below_root, entry.scan) = (stamp, root.1, number);
                dirty.extend(entry.differs().then_some(found.name));
            }
            state.mark_dirty(first.directory, &dirty);
            dirty.clear();
        }
        errors
    }

    fn note_failure(&self, path: &[u8]) {
        self.failures
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(without_slash(path).into());
        self.tracker.watcher.as_ref().inspect(|watcher| watcher.retry(path));
    }
}
