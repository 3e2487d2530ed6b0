//! The differences that one scan has left, in their order, and what becomes of them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::state::{Entry, Name, UNKNOWN};
use super::tracker::Tracker;
use crate::error::Result;
use crate::options::Sort;
use crate::path::split_name;
use crate::pool;
use crate::sys::{Disk, Stamp};
use crate::walk::{Match, Matches, Plan, sort_key};

/// Freeing more changes than this would hold up the event loop.
const WORTH_A_THREAD: usize = 10_000;

pub struct Report {
    tracker: Arc<Tracker>,
    pub plan: Arc<Plan>,
    scan: u32,
    pub reset: Option<&'static str>,
    /// Those that `matches` gives come first, so the nth File of a run is the change at place n.
    pub changes: Vec<Change>,
    /// It holds more than what was excepted from the last commit.
    pub has_news: bool,
    is_committed: AtomicBool,
}

pub struct Change {
    directory: Arc<[u8]>,
    name: Name,
    /// As `glob` spells it.
    pub path: Box<[u8]>,
    pub was_there: bool,
    /// Only for a file that is gone.
    pub root: Option<Box<[u8]>>,
    /// `None` if no pattern takes it any more.
    inclusion: Option<u32>,
    /// JS has it without its contents, which may be copied at any time.
    is_unread: AtomicBool,
    /// A File has read it. If another reads other bytes, nobody knows which were built.
    is_read: AtomicBool,
}

impl Change {
    fn new(
        plan: &Plan,
        directory: &Arc<[u8]>,
        name: &Name,
        entry: &Entry,
        inclusion: Option<u32>,
    ) -> Self {
        let plainly = |path: &[u8]| match plan.query.style.relative(&plan.query.cwd, path) {
            _ if plan.query.absolute => path.into(),
            relative if relative.is_empty() => b".".into(),
            relative => relative,
        };
        let found = inclusion.map(|inclusion| Match { directory, name, inclusion });
        let mut path =
            Vec::with_capacity(directory.len().saturating_sub(plan.query.cwd.len()) + name.len());
        match found {
            Some(found) => plan.spell(found, &mut path),
            None => path = plainly(&[directory, &name[..]].concat()),
        }
        // Its output was made under the root that it had, whatever the patterns are now.
        let root = entry.seen.is_none().then(|| {
            let mut root = Vec::new();
            match found.filter(|found| plan.depth_below_root(*found) == entry.below_root) {
                Some(found) => plan.spell_root(found, &mut root),
                None => {
                    let up = (0..entry.below_root.min(4096)).fold(&directory[..], |path, _| {
                        split_name(&path[..path.len().saturating_sub(1)]).0
                    });
                    root = plainly(up);
                }
            }
            root.into()
        });
        Self {
            directory: directory.clone(),
            name: name.clone(),
            path: path.into(),
            was_there: entry.committed.is_some(),
            root,
            inclusion,
            is_unread: false.into(),
            is_read: false.into(),
        }
    }

    pub fn absolute_path(&self) -> Vec<u8> {
        [&self.directory, &self.name[..]].concat()
    }

    fn is_readable(&self) -> bool {
        self.root.is_none() && self.inclusion.is_some()
    }

    fn as_match(&self) -> Option<Match<'_>> {
        Some(Match { directory: &self.directory, name: &self.name, inclusion: self.inclusion? })
    }
}

/// Sorts their places, which take far less memory, and then moves each change once.
fn sort(plan: &Plan, changes: &mut [Change]) {
    let rank = |change: &Change| change.as_match().map_or(u32::MAX, |found| plan.rank_of(found));
    let mut order: Vec<usize> = (0..changes.len()).collect();
    order.sort_by_key(|&place| {
        let change = &changes[place];
        (
            !change.is_readable(),
            (plan.query.sort == Sort::Pattern).then(|| rank(change)),
            sort_key(&change.path),
        )
    });
    for start in 0..order.len() {
        let mut place = start;
        loop {
            let from = std::mem::replace(&mut order[place], place);
            if from == start {
                break;
            }
            changes.swap(place, from);
            place = from;
        }
    }
}

impl Report {
    pub(super) fn new(tracker: Arc<Tracker>, plan: Arc<Plan>, scan: u32) -> Self {
        let (mut changes, mut has_news) = (Vec::new(), false);
        let mut inner = tracker.lock();
        let mut last: Option<(Arc<[u8]>, _)> = None;
        inner.state.visit_dirty(|directory, name, entry| {
            has_news |= std::mem::take(&mut entry.is_news) && entry.differs();
            entry.is_reported = entry.differs();
            if entry.is_reported {
                last.take_if(|(last, _)| !Arc::ptr_eq(last, directory));
                let (_, inclusion_of) =
                    last.get_or_insert_with(|| (directory.clone(), plan.inclusions_in(directory)));
                changes.push(Change::new(&plan, directory, name, entry, inclusion_of(name)));
            }
        });
        drop(last);
        let reset = inner.reset.take();
        drop(inner);
        tracker.release_if_done();

        // This leaves the sort below little but runs to merge.
        for neighbours in changes.chunk_by_mut(|a, b| Arc::ptr_eq(&a.directory, &b.directory)) {
            neighbours.sort_unstable_by(|a, b| a.name[..].cmp(&b.name[..]));
        }
        sort(&plan, &mut changes);
        Self { tracker, plan, scan, reset, changes, has_news, is_committed: false.into() }
    }

    /// The added and the changed files.
    pub fn matches(&self) -> Vec<Matches> {
        let there = self.changes.iter().take_while(|change| change.is_readable());
        Matches::gather(&there.filter_map(Change::as_match).collect::<Vec<_>>())
    }

    pub fn note_unread(&self, place: usize) {
        self.changes.get(place).inspect(|change| change.is_unread.store(true, Ordering::Relaxed));
    }

    /// A File could not be read for a reason that may pass. A watch reports it again once it can be.
    pub fn note_failure(&self, place: usize) {
        let (Some(change), Some(watcher)) = (self.changes.get(place), &self.tracker.watcher) else {
            return;
        };
        let state = &mut self.tracker.lock().state;
        if let Some(entry) =
            state.entry(&change.directory, &change.name).filter(|entry| entry.seen.is_some())
        {
            (entry.seen, entry.stamp) = (Some(UNKNOWN), None);
            watcher.retry(&change.absolute_path());
        }
    }

    /// A File has read these bytes, or written them back. `UNKNOWN` if it could not be had.
    pub fn note_content(&self, place: usize, digest: u64, is_written: bool) {
        let Some(change) = self.changes.get(place) else { return };
        let was_read = change.is_read.swap(true, Ordering::Relaxed);
        let was_unread = change.is_unread.fetch_and(!is_written, Ordering::Relaxed);
        let mut inner = self.tracker.lock();
        let is_pending = inner.scans == self.scan && !self.is_committed.load(Ordering::Relaxed);
        let state = &mut inner.state;
        let Some(entry) =
            state.entry(&change.directory, &change.name).filter(|_| is_pending || is_written)
        else {
            return;
        };
        // Where it has a stamp, the commit looks whether an unread one has changed.
        let may_be_built = was_read || (was_unread && entry.stamp.is_none());
        let is_in_doubt = !is_written && may_be_built && entry.seen != Some(digest);
        let digest = if is_in_doubt { UNKNOWN } else { digest };
        // Other bytes have another stamp, so the next scan will look at them.
        (entry.seen, entry.is_news) = (Some(digest), false);
        entry.stamp = entry.stamp.filter(|_| digest != UNKNOWN);
        if !is_pending && entry.committed.is_some_and(|committed| committed != UNKNOWN) {
            entry.committed = Some(digest);
            state.is_unsaved = true;
        }
    }

    /// Accepts all but the changes at the places `except`, and saves the snapshot.
    pub fn commit(&self, except: &[u32]) -> Result<()> {
        let mut is_excepted = vec![false; self.changes.len()];
        for &place in except {
            is_excepted.get_mut(place as usize).into_iter().for_each(|it| *it = true);
        }
        // Taken before the state, as a scan does.
        let mut disk = Disk::default();
        let mut inner = self.tracker.lock();
        let is_latest = inner.scans == self.scan;
        let state = &mut inner.state;
        for (change, is_excepted) in self.changes.iter().zip(is_excepted).filter(|_| is_latest) {
            let Some(entry) =
                state.entry(&change.directory, &change.name).filter(|entry| entry.differs())
            else {
                continue;
            };
            if let Some(stamp) = entry.stamp.filter(|_| change.is_unread.load(Ordering::Relaxed))
                && !disk
                    .stat(&change.directory, &change.name, true)
                    .is_ok_and(|stat| Stamp::from(&stat) == stamp)
            {
                (entry.seen, entry.stamp) = (Some(UNKNOWN), None);
            }
            // What was half built from it must be built again, even if it goes back to its old bytes.
            entry.committed =
                if is_excepted { entry.committed.and(Some(UNKNOWN)) } else { entry.seen };
            entry.is_reported = is_excepted;
            state.is_unsaved = true;
        }
        state.visit_dirty(|_, _, _| {});
        self.is_committed.store(true, Ordering::Relaxed);
        drop((inner, disk));
        self.tracker.save()?;
        self.tracker.release_if_done();
        Ok(())
    }
}

impl Drop for Report {
    fn drop(&mut self) {
        if self.changes.len() > WORTH_A_THREAD {
            let changes = std::mem::take(&mut self.changes);
            pool::spawn(move || drop(changes));
        }
    }
}
