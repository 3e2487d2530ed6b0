//! Tracks the walk behind symlinks, for `decide`: its real path, loops, and how much work it repeats.
//!
//! Cutting loops is not enough. In a pnpm workspace, packages that depend on each other give millions
//! of loop-free routes to one directory, so repeated work has a limit too.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::lock::lock;
use crate::sys::{Disk, FileId, is_same_file, real_directory, to_os};

/// How often one symlink may lead to one directory before that counts as repeated work.
const FREE_VISITS: u32 = 16;
/// An entry counts as 1, and a directory or a symlink as this much more, which is about what they cost.
const STEP_WEIGHT: u64 = 8;
/// Low enough to stop eight directories that all have symlinks to each other, whose work is under
/// 10,000,000.
const MAX_REPEATED_WORK: u64 = 7_000_000;

/// How the walk has reached a directory that lies behind a symlink.
pub struct SymlinkTrail {
    /// Without symlinks, so that the system need not follow them all again. With a trailing slash.
    pub real: Vec<u8>,
    /// The last symlink, in the directory that it really lies in.
    symlink: Vec<u8>,
    /// The ids of the directories on the way, from the highest base down to this one.
    ids: Vec<Option<FileId>>,
}

fn id_of(directory: &[u8], disk: &mut Disk) -> Option<FileId> {
    disk.stat(directory, b"", true).ok().map(|stat| stat.id)
}

impl SymlinkTrail {
    /// Starts in a directory that no symlink has led to, with the ids of the last `count` directories
    /// of its path.
    pub fn start(directory: &[u8], count: usize, disk: &mut Disk) -> Self {
        let ancestors = memchr::memrchr_iter(b'/', directory).take(count);
        let mut ids: Vec<_> = ancestors.map(|slash| id_of(&directory[..=slash], disk)).collect();
        ids.reverse();
        Self { real: directory.into(), symlink: Vec::new(), ids }
    }

    pub fn enter(&self, name: &[u8], is_symlink: bool, disk: &mut Disk) -> Self {
        let path = [&self.real, name].concat();
        let real = is_symlink.then(|| real_directory(&path)).flatten();
        let real = real.unwrap_or_else(|| [&path[..], b"/"].concat());
        let ids = [&self.ids[..], &[id_of(&real, disk)]].concat();
        Self { real, symlink: if is_symlink { path } else { self.symlink.clone() }, ids }
    }

    /// If this directory is one of its own ancestors, how many levels up that is. `parent` itself is 1.
    pub fn steps_back(&self, parent: &[u8]) -> Option<u32> {
        let (own, above) = self.ids.split_last().filter(|(own, _)| own.is_some())?;
        let ancestors = memchr::memrchr_iter(b'/', parent).map(|slash| &parent[..=slash]);
        // Some of Windows' shares give one id to all directories that are not open together.
        let is_loop = |(id, ancestor): (&Option<FileId>, &[u8])| {
            id == own && (cfg!(unix) || is_same_file(&to_os(ancestor), &to_os(&self.real), true))
        };
        above.iter().rev().zip(ancestors).position(is_loop).map(|steps| steps as u32 + 1)
    }
}

/// Sums up repeated work. It counts work and not time, so a tree passes or fails on every machine alike.
#[derive(Default)]
pub struct RepeatLimit(Mutex<VisitCounts>);

#[derive(Default)]
struct VisitCounts {
    /// By the symlink, and the directory behind it.
    visits: FxHashMap<(u64, Option<FileId>), u32>,
    work: u64,
}

impl RepeatLimit {
    pub fn count(&self, trail: &SymlinkTrail, entries: usize, symlinks: usize) -> Result<()> {
        let key = (crate::digest::of(&trail.symlink), trail.ids.last().copied().flatten());
        let counts = &mut *lock(&self.0);
        let visits = counts.visits.entry(key).or_default();
        *visits = visits.saturating_add(1);
        if *visits <= FREE_VISITS {
            return Ok(());
        }
        counts.work += entries as u64 + STEP_WEIGHT * (1 + symlinks as u64);
        if counts.work > MAX_REPEATED_WORK {
            Err(Error::TooManyRoutes { path: trail.symlink.clone() })
        } else {
            Ok(())
        }
    }
}
