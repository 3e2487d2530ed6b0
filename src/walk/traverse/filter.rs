//! Answers for a single path what the walk would decide, without listing any directory. It makes the
//! walk's own steps down to that path, so the two cannot disagree. A watch sifts its events with it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::decide::Decider;
use super::list::load_rules;
use super::pending::PendingDirectory;
use crate::errno::is_absent;
use crate::error::Error;
use crate::path::split_name;
use crate::sys::{Disk, Kind};
use crate::walk::plan::compile::Plan;

pub struct Filter {
    plan: Arc<Plan>,
    /// By their paths with a trailing slash. `None` for one that the walk would not enter.
    directories: FxHashMap<Box<[u8]>, Option<Box<PendingDirectory>>>,
    /// From reading ignore files.
    errors: Vec<Error>,
}

impl Filter {
    pub fn new(plan: Arc<Plan>) -> Self {
        let start = [(Box::default(), Some(plan.start().into()))];
        Self { plan, directories: start.into_iter().collect(), errors: Vec::new() }
    }

    /// Enters each directory down to this one that has not been entered yet.
    fn enter(&mut self, directory: &[u8], disk: &mut Disk) -> Option<Decider<'_>> {
        if !self.directories.contains_key(directory) {
            let mut end = 0;
            for name in self.plan.query.style.components(directory) {
                let (above, path) = (&directory[..end], directory.get(..end + name.len() + 1)?);
                end = path.len();
                if !self.directories.contains_key(path) {
                    let decider = Decider {
                        plan: &self.plan,
                        pending: self.directories.get(above)?.as_ref()?,
                    };
                    let mut inside = decider.decide(name, Some(Kind::Directory), disk).inside.ok();
                    if let Some(pending) = &mut inside {
                        self.errors.extend(load_rules(&self.plan, pending, None, disk, |_| true));
                    }
                    self.directories.insert(path.into(), inside);
                }
            }
        }
        Some(Decider { plan: &self.plan, pending: self.directories.get(directory)?.as_ref()? })
    }

    /// Whether what is at this absolute path now could be a match, or hold one. In doubt, it could.
    pub fn may_lead_to_match(&mut self, path: &[u8]) -> bool {
        let ((directory, name), disk) = (split_name(path), &mut Disk::default());
        let Some(decider) = self.enter(directory, disk) else { return !self.errors.is_empty() };
        let may_hold_files = |disk: &mut Disk| match disk.stat(directory, name, false) {
            Ok(stat) => matches!(stat.kind, Kind::Directory | Kind::Symlink),
            Err(error) => !is_absent(&error),
        };
        decider.decide(name, Some(Kind::File), disk).entry.is_ok()
            || (decider.decide(name, Some(Kind::Directory), disk).inside.is_ok()
                && may_hold_files(disk))
    }
}
