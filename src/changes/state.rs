//! What is known of each file: what was committed for it, and what was last seen.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::sys::Stat;

/// As a digest: content that equals no other.
pub const UNKNOWN: u64 = 0;

/// While this stays the same, so do the bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    pub size: u64,
    pub mtime_ns: i64,
    pub ctime_ns: i64,
    pub id_hint: u64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Entry {
    /// Digests, each `None` where the file was not there.
    pub committed: Option<u64>,
    pub seen: Option<u64>,
    /// Of what was seen, if its times can be trusted.
    pub stamp: Option<Stamp>,
    /// The number of directories between the file and its root.
    pub below_root: u32,
    /// The last scan to find it.
    pub scan: u32,
    /// A scan has seen it change since the last report.
    pub is_news: bool,
    /// A report has had it since its last commit, so the next must, even if it has gone back.
    pub is_reported: bool,
}

/// Most need no memory of their own.
pub type Name = SmallVec<[u8; 32]>;
pub type Directory = FxHashMap<Name, Entry>;

#[derive(Default)]
pub struct State {
    /// By their absolute paths, with a trailing slash.
    pub directories: BTreeMap<Arc<[u8]>, Directory>,
    /// Those in which an entry may differ from its commit.
    pub open: BTreeSet<Arc<[u8]>>,
    /// The snapshot on disk has less than this.
    pub is_unsaved: bool,
}

impl From<&Stat> for Stamp {
    fn from(&Stat { size, mtime_ns, ctime_ns, id, .. }: &Stat) -> Self {
        Self { size, mtime_ns, ctime_ns, id_hint: id.hint() }
    }
}

impl Stamp {
    /// Whether any edit after `now_ns` has to change it. File times come from a clock that ticks
    /// every few milliseconds, or where they are whole seconds, every one or two of those.
    pub fn is_settled(&self, now_ns: i64) -> bool {
        const SECOND: i64 = 1_000_000_000;
        let tick = if self.ctime_ns % SECOND == 0 || (cfg!(windows) && self.mtime_ns % SECOND == 0)
        {
            2 * SECOND
        } else {
            0
        } + SECOND / 20;
        self.ctime_ns < now_ns - tick && self.mtime_ns.abs_diff(now_ns) > tick as u64
    }

    /// Stands for the digest of a file that was not hashed. No real one is as large.
    pub fn as_digest(&self) -> u64 {
        u64::MAX - (self.id_hint ^ self.ctime_ns as u64) % (1 << 60)
    }
}

impl Entry {
    pub fn differs(&self) -> bool {
        self.committed != self.seen || self.committed == Some(UNKNOWN) || self.is_reported
    }

    /// Whether there is anything to remember.
    pub fn matters(&self) -> bool {
        self.seen.or(self.committed).is_some() || self.is_reported
    }

    pub fn see(&mut self, digest: Option<u64>) {
        self.is_news |= self.seen != digest;
        self.seen = digest;
    }
}

impl State {
    pub fn entry(&mut self, directory: &[u8], name: &[u8]) -> Option<&mut Entry> {
        self.directories.get_mut(directory)?.get_mut(name)
    }

    pub fn mark_open(&mut self, directory: &[u8]) {
        self.open.extend(self.directories.get_key_value(directory).map(|(path, _)| path.clone()));
    }
}
