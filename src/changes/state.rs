//! What is known of each file: what was committed for it, and what was last seen. `scan` fills it in,
//! `report` reads the differences from it, and `snapshot` stores it.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::sys::Stamp;

/// As a digest: content that equals no other.
pub const UNKNOWN: u64 = 0;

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
    /// The last scan to find anything new about it.
    pub changed_in: u32,
    pub mode: u32,
    pub mtime_ns: i64,
    /// The last scan to look for it could not examine it.
    pub is_hidden: bool,
}

/// Most names need no allocation of their own.
pub type Name = SmallVec<[u8; 32]>;
pub type Directory = FxHashMap<Name, Entry>;

#[derive(Default)]
pub struct State {
    /// By their absolute paths, with a trailing slash.
    pub directories: BTreeMap<Arc<[u8]>, Directory>,
    /// The entries that may differ from their commit, with `None` for all of a directory. Reports and
    /// commits visit only these, so an edit costs the same in a tree or a directory of any size.
    dirty: BTreeMap<Arc<[u8]>, Option<Vec<Name>>>,
    /// The snapshot on disk has less than this.
    pub is_unsaved: bool,
}

impl Entry {
    pub fn differs(&self) -> bool {
        self.committed != self.seen || self.committed == Some(UNKNOWN) || self.is_reported
    }

    fn is_worth_keeping(&self) -> bool {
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

    /// The other's entries replace those of the same files.
    pub fn extend(&mut self, other: Self) {
        if self.directories.is_empty() {
            return *self = other;
        }
        for (path, files) in other.directories {
            self.directories.entry(path).or_default().extend(files);
        }
        self.dirty.extend(other.dirty.into_keys().map(|path| (path, None)));
    }

    pub fn is_clean(&self) -> bool {
        self.dirty.is_empty()
    }

    pub fn mark_dirty(&mut self, directory: &[u8], names: &[impl AsRef<[u8]>]) {
        let Some((path, files)) =
            self.directories.get_key_value(directory).filter(|_| !names.is_empty())
        else {
            return;
        };
        let dirty = self.dirty.entry(path.clone()).or_insert(Some(Vec::new()));
        dirty.take_if(|dirty| 4 * (dirty.len() + names.len()) > files.len());
        dirty.iter_mut().for_each(|dirty| {
            dirty.extend(names.iter().map(|name| Name::from_slice(name.as_ref())))
        });
    }

    /// Calls `visit` once for each entry that may differ, a directory at a time, and then forgets the
    /// entries of which nothing is left to know.
    pub fn visit_dirty(&mut self, mut visit: impl FnMut(&Arc<[u8]>, &Name, &mut Entry)) {
        self.dirty.retain(|directory, dirty| {
            let Some(files) = self.directories.get_mut(directory) else { return false };
            let mut differing = 0;
            if let Some(names) = dirty {
                names.sort_unstable();
                names.dedup();
                names.retain(|name| {
                    let Some(entry) = files.get_mut(name) else { return false };
                    visit(directory, name, entry);
                    let differs = entry.differs();
                    if !entry.is_worth_keeping() {
                        files.remove(name);
                    }
                    differs
                });
                differing = names.len();
            } else {
                files.retain(|name, entry| {
                    visit(directory, name, entry);
                    differing += usize::from(entry.differs());
                    entry.is_worth_keeping()
                });
                if differing > 0 && 4 * differing <= files.len() {
                    *dirty = Some(
                        files
                            .iter()
                            .filter(|(_, it)| it.differs())
                            .map(|(name, _)| name.clone())
                            .collect(),
                    );
                }
            }
            if files.is_empty() {
                self.directories.remove(directory);
            }
            differing > 0
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_is_reported_while_it_differs_from_its_commit() {
        for (rule, committed, seen, is_reported, expected) in [
            ("the same bytes", Some(1), Some(1), false, false),
            ("other bytes", Some(1), Some(2), false, true),
            ("a new file", None, Some(1), false, true),
            ("a file that is gone", Some(1), None, false, true),
            ("one that came and went unreported", None, None, false, false),
            ("one that went back after a report", Some(1), Some(1), true, true),
            ("unknown bytes equal none", Some(UNKNOWN), Some(UNKNOWN), false, true),
        ] {
            assert_eq!(
                Entry { committed, seen, is_reported, ..Entry::default() }.differs(),
                expected,
                "{rule}"
            );
        }
    }

    #[test]
    fn one_edit_in_a_large_directory_visits_one_entry() {
        let mut state = State::default();
        let known = Entry { committed: Some(1), seen: Some(1), ..Entry::default() };
        state.directories.insert(
            b"/d/"[..].into(),
            (0..100).map(|at| (Name::from_slice(&[at]), known)).collect(),
        );
        let visits = |state: &mut State| {
            let mut count = 0;
            state.visit_dirty(|_, _, entry| (count, entry.committed) = (count + 1, entry.seen));
            count
        };
        state.entry(b"/d/", &[7]).unwrap().see(None);
        state.mark_dirty(b"/d/", &[[7], [7]]);
        assert_eq!([visits(&mut state), visits(&mut state)], [1, 0]);
        assert!(state.entry(b"/d/", &[7]).is_none());
    }
}
