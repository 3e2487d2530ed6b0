//! Every file that the scans have found, with its digest, in the order of `glob`. A build keeps its own
//! record of what it has built from each, so nothing is left to commit.

use std::sync::Arc;

use super::file_state::{FileState, of_file};
use super::moment::TouchCheck;
use super::state::{Name, State};
use crate::sys::Disk;
use crate::walk::{Match, Plan, sort_key};

pub struct Listing {
    pub plan: Arc<Plan>,
    pub files: Vec<Listed>,
}

pub struct Listed {
    directory: Arc<[u8]>,
    name: Name,
    inclusion: u32,
    /// As `glob` spells it.
    pub path: Arc<[u8]>,
    pub state: FileState,
    pub mtime_ns: i64,
    /// The scan could not examine it, so the rest is what an earlier one saw.
    pub is_hidden: bool,
}

impl Listed {
    pub fn as_match(&self) -> Match<'_> {
        Match { directory: &self.directory, name: &self.name, inclusion: self.inclusion }
    }

    /// The plain path from `cwd`, which is mostly how it is spelled.
    pub fn path_from_cwd(&self, plan: &Plan, scratch: &mut Vec<u8>) -> Arc<[u8]> {
        scratch.clear();
        plan.spell_from_cwd(self.as_match(), scratch);
        if *self.path == **scratch { self.path.clone() } else { scratch[..].into() }
    }

    /// Whether it is as the scan has found it, and has not been touched since the check's moment.
    pub fn is_intact(&self, check: &mut TouchCheck, disk: &mut Disk) -> bool {
        let path = self.absolute_path();
        let found = self.state.examine(&path, true, disk);
        found.state.fingerprint == self.state.fingerprint && !check.was_touched(&path, found.stat)
    }

    pub fn absolute_path(&self) -> Vec<u8> {
        [&self.directory, &self.name[..]].concat()
    }
}

impl Listing {
    pub(super) fn new(state: &mut State, plan: Arc<Plan>) -> Self {
        state.visit_dirty(|_, _, entry| entry.committed = entry.seen);
        let count = state.directories.values().map(|entries| entries.len()).sum();
        let (mut files, mut path) = (Vec::with_capacity(count), Vec::new());
        for (directory, entries) in &state.directories {
            let (start, inclusion_of) = (files.len(), plan.inclusions_in(directory));
            files.extend(entries.iter().filter_map(|(name, entry)| {
                let inclusion = inclusion_of(name)?;
                path.clear();
                plan.spell(Match { directory, name, inclusion }, &mut path);
                Some(Listed {
                    directory: directory.clone(),
                    name: name.clone(),
                    inclusion,
                    path: path[..].into(),
                    state: FileState {
                        fingerprint: of_file(entry.seen?, entry.mode),
                        stamp: entry.stamp,
                    },
                    mtime_ns: entry.mtime_ns,
                    is_hidden: entry.is_hidden,
                })
            }));
            // This leaves the sort below little but runs to merge.
            files[start..].sort_unstable_by(|a, b| a.name[..].cmp(&b.name[..]));
        }
        let rank = |file: &Listed| plan.rank_of(file.as_match());
        files.sort_by(|a, b| (rank(a), sort_key(&a.path)).cmp(&(rank(b), sort_key(&b.path))));
        Self { plan, files }
    }
}
