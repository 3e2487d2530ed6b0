//! Answers for a single path what the walk would decide, without listing any directory. It makes the
//! walk's own steps down to that path, so the two cannot disagree. This is `globFilter()`, and a watch
//! sifts its events with it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::decide::Decider;
use super::list::load_rules;
use super::pending::PendingDirectory;
use crate::errno::is_absent;
use crate::error::Error;
use crate::path::split_name;
use crate::sys::{Disk, Kind};
use crate::walk::plan::casing::Casing;
use crate::walk::plan::compile::Plan;

/// A filter may live as long as a watch, and see any number of directories.
const MAX_CACHED_BYTES: usize = 16 << 20;
/// No system opens a longer path, and the steps down to one take quadratic time.
const MAX_PATH_BYTES: usize = 96 << 10;

/// `None` for a directory that the walk would not enter.
type Entered = Option<Arc<PendingDirectory>>;

pub struct Filter {
    plan: Arc<Plan>,
    /// By their paths with a trailing slash.
    directories: FxHashMap<Box<[u8]>, Entered>,
    cached_bytes: usize,
    /// Most paths lie in the directory of the one before.
    last: (Vec<u8>, Entered),
    /// An ignore file that cannot be read is tried again for the next path, and not left out for good.
    retries: bool,
    /// From reading ignore files.
    pub errors: Vec<Error>,
}

impl Filter {
    pub fn new(plan: Arc<Plan>, retries: bool) -> Self {
        let last = (Vec::new(), Some(plan.start().into()));
        Self {
            plan,
            directories: FxHashMap::default(),
            cached_bytes: 0,
            last,
            retries,
            errors: Vec::new(),
        }
    }

    /// With a trailing slash.
    pub fn cwd(&self) -> &[u8] {
        &self.plan.query.cwd
    }

    /// An estimate of its memory in bytes.
    pub fn weight(&self) -> usize {
        self.plan.weight() + self.cached_bytes
    }

    fn remember(&mut self, path: &[u8], entered: Entered) {
        if self.cached_bytes > MAX_CACHED_BYTES {
            // Those with ignore files stay, so that each file is read once.
            let has_files = |it: &Arc<PendingDirectory>| it.rules.has_file_of(&it.path);
            self.directories.retain(|_, entered| entered.as_ref().is_some_and(has_files));
            self.cached_bytes = 0;
        }
        self.cached_bytes += 2 * path.len() + size_of::<PendingDirectory>();
        self.directories.insert(path.into(), entered);
    }

    /// Enters each directory down to this one, from the nearest that is known. Each name is taken for a
    /// directory without a look at the disk, so the path need not exist, and no symlink is followed.
    fn enter(&mut self, directory: &[u8], disk: &mut Disk) -> Entered {
        let mut ends = memchr::memrchr_iter(b'/', directory).map(|slash| slash + 1);
        let known = ends.find_map(|end| self.directories.get(&directory[..end]));
        let mut above = known.cloned().unwrap_or_else(|| Some(self.plan.start().into()))?;
        if above.path.len() == directory.len() {
            return Some(above);
        }
        let plan = self.plan.clone();
        for name in plan.query.style.components(directory).skip(above.depth as usize) {
            let path = directory.get(..above.path.len() + name.len() + 1)?;
            let decision =
                Decider { plan: &plan, pending: &above }.decide(name, Some(Kind::Directory), disk);
            let mut inside = decision.inside.ok();
            if let Some(pending) = &mut inside {
                self.errors.extend(load_rules(&plan, pending, None, disk, |_| true));
            }
            let inside = inside.map(Arc::from);
            if !self.must_retry() {
                self.remember(path, inside.clone());
            }
            above = inside?;
        }
        Some(above)
    }

    fn must_retry(&self) -> bool {
        self.retries && self.errors.iter().any(|it| !matches!(it, Error::IgnoreFileWarning { .. }))
    }

    /// Whether the walk would list a regular file at this normalised path, which is absolute or starts at `cwd`.
    pub fn lists_file(&mut self, path: &[u8], is_from_cwd: bool) -> bool {
        let disk = &mut Disk::default();
        let mut start = if is_from_cwd { &self.plan.query.cwd[..] } else { b"" };
        if path.len() > MAX_PATH_BYTES {
            return false;
        }
        let on_disk = self.plan.is_respelled.then(|| {
            let path = [std::mem::take(&mut start), path].concat();
            Casing::default().path_on_disk(self.plan.query.style.components(&path), disk)
        });
        let (directory, name) = split_name(on_disk.as_ref().map_or(path, |it| &it[..it.len() - 1]));
        if self.last.0.strip_prefix(start) != Some(directory) {
            let directory = [start, directory].concat();
            let entered = self.enter(&directory, disk);
            self.last = (if self.must_retry() { Vec::new() } else { directory }, entered);
        }
        let decide =
            |pending| Decider { plan: &self.plan, pending }.decide(name, Some(Kind::File), disk);
        !name.is_empty() && self.last.1.as_deref().map(decide).is_some_and(|it| it.entry.is_ok())
    }

    /// Whether what is at this absolute path now could be a match, or hold one. In doubt, it could.
    pub fn may_lead_to_match(&mut self, path: &[u8]) -> bool {
        let ((directory, name), disk) = (split_name(path), &mut Disk::default());
        let Some(pending) = self.enter(directory, disk) else { return !self.errors.is_empty() };
        let decider = Decider { plan: &self.plan, pending: &pending };
        let may_hold_files = |disk: &mut Disk| match disk.stat(directory, name, false) {
            Ok(stat) => matches!(stat.kind, Kind::Directory | Kind::Symlink),
            Err(error) => !is_absent(&error),
        };
        decider.decide(name, Some(Kind::File), disk).entry.is_ok()
            || (decider.decide(name, Some(Kind::Directory), disk).inside.is_ok()
                && may_hold_files(disk))
    }
}
