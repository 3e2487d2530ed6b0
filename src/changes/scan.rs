//! One look at the disk: holds each file that the walk finds against what is known of it.

use std::collections::{BTreeSet, VecDeque};
use std::ops::Bound;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{SystemTime, UNIX_EPOCH};

use super::report::Report;
use super::state::{Entry, Name, Stamp};
use super::tracker::Tracker;
use crate::digest;
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::path::split_name;
use crate::run::Examiner;
use crate::sys::{Disk, Kind, real_path};
use crate::walk::{Match, Matches, Observer, Plan, Query, Scope, WatchHooks};

pub struct Scan {
    tracker: Arc<Tracker>,
    /// The paths to look at and below, without trailing slashes. `None` for all.
    paths: Option<BTreeSet<Vec<u8>>>,
    observer: Option<Arc<dyn Observer>>,
    /// With the scan's number.
    plan: OnceLock<(Arc<Plan>, u32)>,
    failures: Mutex<BTreeSet<Vec<u8>>>,
    has_met_twin: AtomicBool,
}

/// A file's digest, and its stamp if that can be trusted.
type Sight = (u64, Option<Stamp>);

impl Scan {
    pub fn new(
        tracker: Arc<Tracker>,
        paths: Option<BTreeSet<Vec<u8>>>,
        observer: Option<Arc<dyn Observer>>,
    ) -> Self {
        Self {
            tracker,
            paths,
            observer,
            plan: OnceLock::new(),
            failures: Mutex::default(),
            has_met_twin: false.into(),
        }
    }

    /// A file with further hard links has changed, and no event tells of those.
    pub fn has_missed_twins(&self) -> bool {
        self.paths.is_some() && self.has_met_twin.load(Ordering::Relaxed)
    }

    fn is_snapshot(&self, found: Match) -> bool {
        self.tracker.snapshot.as_deref().map(split_name).is_some_and(|(directory, name)| {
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
    ) -> std::io::Result<Option<Sight>> {
        // Without a snapshot, what a new file holds matters only once it is read or changes.
        let may_skip = known.is_none() && self.tracker.snapshot.is_none();
        if may_skip || known.is_some_and(|known| known.stamp.is_some()) {
            let stat = disk.stat(found.directory, found.name, true)?;
            let stamp = Stamp::from(&stat);
            match known.filter(|known| known.stamp == Some(stamp)).and_then(|known| known.seen) {
                _ if stat.kind != Kind::File => return Ok(None),
                Some(digest) => return Ok(Some((digest, Some(stamp)))),
                None if may_skip && stamp.is_settled(now_ns) && self.paths.is_none() => {
                    return Ok(Some((stamp.as_digest(), Some(stamp))));
                }
                None => {}
            }
        }
        let Some((file, stat)) = disk.open(found.directory, found.name)? else { return Ok(None) };
        self.has_met_twin.fetch_or(stat.links > 1, Ordering::Relaxed);
        Ok(Some((
            digest::of_stream(&file)?,
            Some(Stamp::from(&stat)).filter(|it| it.is_settled(now_ns)),
        )))
    }

    /// Call when the run is over. What it should have found and did not is gone.
    pub fn finish(&self) -> Result<Report> {
        let (plan, number) =
            self.plan.get().ok_or_else(|| Error::Internal("the scan has not run".into()))?;
        let failures = self.failures.lock().unwrap_or_else(PoisonError::into_inner);
        let is_hidden = |path: &[u8]| {
            let ends = memchr::memchr_iter(b'/', path).chain([path.len()]);
            ends.into_iter().any(|end| {
                failures.contains(&path[..end])
                    || failures.contains(&path[..path.len().min(end + 1)])
            })
        };
        let mut inner = self.tracker.lock();
        let state = &mut inner.state;
        let mut check = |directory: &Arc<[u8]>, name: &[u8], entry: &mut Entry| {
            if entry.scan != *number
                && entry.seen.is_some()
                && !is_hidden(&[directory, name].concat())
            {
                entry.see(None);
                entry.stamp = None;
                state.open.insert(directory.clone());
            }
        };
        for path in self.paths.as_ref().map_or(vec![None], |paths| paths.iter().map(Some).collect())
        {
            let below = path.map_or(Vec::new(), |path| [path, &b"/"[..]].concat());
            let directories = state
                .directories
                .range_mut::<[u8], _>((Bound::Included(&below[..]), Bound::Unbounded));
            for (directory, files) in
                directories.take_while(|(directory, _)| directory.starts_with(&below))
            {
                files.iter_mut().for_each(|(name, entry)| check(directory, name, entry));
            }
            if let Some((directory, name)) = path.map(|path| split_name(path))
                && let Some(entry) =
                    state.directories.get_mut(directory).and_then(|files| files.get_mut(name))
            {
                check(&directory.into(), name, entry);
            }
        }
        drop(inner);
        Ok(Report::new(self.tracker.clone(), plan.clone(), *number))
    }
}

impl Examiner for Scan {
    fn prepare(&self, query: Query) -> Result<Arc<Plan>> {
        let scope = self.paths.as_ref().map(|paths| Scope::on(paths.iter().map(Vec::as_slice)));
        let plan =
            Plan::with_hooks(query, true, WatchHooks { scope, observer: self.observer.clone() })?;
        let number = self.tracker.begin_scan(&plan.query.cwd)?;
        Ok(self.plan.get_or_init(|| (plan.into(), number)).0.clone())
    }

    fn examine(
        &self,
        plan: &Plan,
        matches: &VecDeque<Matches>,
        is_closed: &AtomicBool,
    ) -> Vec<Error> {
        let number = self.plan.get().map_or(0, |(_, number)| *number);
        let now_ns =
            SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_nanos() as i64);
        let (mut disk, mut errors, mut sights) = (Disk::default(), Vec::new(), Vec::new());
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
            let (mut is_open, mut root) = (false, (first.inclusion, plan.depth_below_root(first)));
            for (found, (digest, stamp)) in sights.drain(..) {
                if root.0 != found.inclusion {
                    root = (found.inclusion, plan.depth_below_root(found));
                }
                let entry = match files.get_mut(found.name) {
                    Some(entry) => entry,
                    None => files.entry(Name::from_slice(found.name)).or_default(),
                };
                state.is_unsaved |= (entry.stamp, entry.below_root) != (stamp, root.1);
                entry.see(Some(digest));
                (entry.stamp, entry.below_root, entry.scan) = (stamp, root.1, number);
                is_open |= entry.differs();
            }
            if is_open {
                state.mark_open(first.directory);
            }
        }
        errors
    }

    fn note_failure(&self, path: &[u8]) {
        self.failures.lock().unwrap_or_else(PoisonError::into_inner).insert(path.into());
    }
}
