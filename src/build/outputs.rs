//! The files that builds have made in `outDir`. Only these are ever removed, and only while they have
//! content that a build has recorded for them.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::ledger::Output;
use super::out_dir::OutDir;
use super::owners::{CallId, Key, Owners};
use super::sight::{ABSENT, Content, UNKNOWN, mix};
use super::snapshot::{Made, Note};
use super::store::Store;
use crate::error::{Error, Result};
use crate::lock::lock;
use crate::path::{ancestors, split_name};
use crate::pool;
use crate::sys::{Disk, Kind, Stamp, Stat, now_ns, real_path, to_os};
use crate::write::{prune, remove};

/// What a call that is under way has written so far.
#[derive(Default)]
pub struct Draft {
    pub outputs: BTreeMap<Key, Output>,
    /// Those that another library writes.
    pub declared: Vec<Key>,
    pub is_disturbed: bool,
    /// Altered outputs that were in the way of one of its own.
    pub blockers: Vec<Key>,
}

#[derive(Default)]
pub struct Outputs {
    pub out_dir: OutDir,
    pub store: Option<Store>,
    /// It makes the names of temporary files differ from those of other builds.
    pub salt: u64,
    /// In the order of their writes, which keeps those of one directory together.
    pub made: IndexMap<Key, Made, FxBuildHasher>,
    /// Where the snapshot lies in `outDir`, if it does.
    pub snapshot_key: Option<Key>,
    /// The dependencies that lie in `outDir`.
    pub protected: FxHashSet<Key>,
    /// The inputs that a symlink leads to there. They are kept, since a watch walks only parts again.
    pub behind_symlinks: FxHashSet<Key>,
    /// The calls that are known to have succeeded. A later one need not write what one of them has.
    pub owners: Owners,
    pub drafts: FxHashMap<CallId, Draft>,
    /// What was at each path that this build has touched. It is `UNKNOWN` for a file with another mode.
    pub before: BTreeMap<Arc<[u8]>, Content>,
    pub start_ns: i64,
    pub umask: Option<u32>,
    pub is_unsaved: bool,
}

impl Outputs {
    /// It follows from the path, so that the build after a kill can remove the file.
    pub fn temporary_name(&self, path: &[u8]) -> String {
        format!(".{:016x}.tmp", mix(self.salt, path))
    }

    pub fn remove_temporary(&self, path: &[u8]) {
        if self.out_dir.is_reached_plainly(path) {
            let _ = remove(
                &[&self.out_dir.real, split_name(path).0, self.temporary_name(path).as_bytes()]
                    .concat(),
                true,
            );
        }
    }

    pub fn rekey(&mut self) {
        let folding = self.out_dir.folding;
        self.made = std::mem::take(&mut self.made)
            .into_values()
            .map(|it| (folding.key(&it.path), it))
            .collect();
    }

    /// Takes in a note of the journal, whether it is about to be written or was left by a killed build.
    pub fn apply(&mut self, path: &Arc<[u8]>, note: Note) -> &mut Made {
        let is_own_directory =
            matches!(note, Note::Opened(identity) if identity == self.out_dir.identity());
        let made = self.made.entry(self.out_dir.folding.key(path)).or_default();
        (made.path, self.is_unsaved) = (path.clone(), true);
        match note {
            // The disk has the last word on the executable bit.
            Note::Writing(content) => made.accepted.extend([content, content ^ 1]),
            Note::Opened(_) => made.is_open = is_own_directory,
            Note::Closed(content) => (made.accepted, made.is_open) = ([content].into(), false),
        }
        made
    }

    /// The note is on disk before the output is touched, so that no kill can leave an output unknown.
    pub fn note(&mut self, path: &Arc<[u8]>, note: Note) -> Result<&mut Made> {
        self.store.as_mut().map_or(Ok(()), |store| store.append(&note.encode(path)))?;
        Ok(self.apply(path, note))
    }

    /// It runs beside the scans, which need the lock too.
    pub fn look_at_all(outputs: &Mutex<Self>) {
        let (root, mut all): (_, Vec<_>) = {
            let outputs = lock(outputs);
            (
                outputs.out_dir.real.clone(),
                outputs.made.values().map(|made| (made.path.clone(), made.now)).collect(),
            )
        };
        pool::for_each_slice(&mut all, |slice| {
            let (disk, mut absolute) = (&mut Disk::default(), root.clone());
            for (path, sight) in slice {
                absolute.truncate(root.len());
                absolute.extend_from_slice(path);
                *sight = sight.again(&absolute, false, disk).0;
            }
        });
        let outputs = &mut *lock(outputs);
        for (made, (_, now)) in outputs.made.values_mut().zip(all) {
            outputs.is_unsaved |= made.now != now;
            made.see(now);
            made.is_open = false;
        }
    }

    /// Gives the written files their stamps, so that the next build need not read them.
    pub fn stamp_written(&mut self) {
        let now = now_ns();
        let written = self.made.values_mut().filter_map(|made| Some((made.written.take()?, made)));
        let mut all: Vec<_> =
            written.filter(|(stat, _)| Stamp::from(stat).is_settled(now)).collect();
        pool::for_each_slice(&mut all, |slice| {
            let disk = &mut Disk::default();
            for (written, made) in slice {
                let path = self.out_dir.absolute(&made.path);
                let (directory, name) = split_name(&path);
                let stat = disk.stat(directory, name, false).ok();
                let stat = stat.filter(|it| {
                    (it.version_hint(), it.mode) == (written.version_hint(), written.mode)
                });
                made.now.stamp = stat.as_ref().map(Stamp::from).filter(|it| it.is_settled(now));
            }
        });
    }

    pub fn is_altered(&self, key: &[u8]) -> bool {
        self.made.get(key).is_some_and(|made| made.now.content != ABSENT && !made.is_unaltered())
    }

    /// Removes the file unless it was altered, then the directories that are empty up to `limit`.
    /// Gives whether it has removed a file.
    pub fn remove(&mut self, key: &[u8], limit: &[u8]) -> Result<bool> {
        let Some(made) = self.made.get_mut(key) else { return Ok(false) };
        let (path, mut is_removed) = (self.out_dir.absolute(&made.path), false);
        if self.out_dir.is_reached_plainly(&made.path) {
            made.see(made.now.again(&path, false, &mut Disk::default()).0);
            if made.now.content == UNKNOWN {
                return Err(Error::io(
                    std::io::Error::other("the file cannot be examined"),
                    "unlink",
                    &path,
                ));
            }
            if made.is_unaltered() {
                is_removed = remove(&path, true)?.is_some();
                self.before.entry(made.path.clone()).or_insert(made.now.content);
            }
            // Some of the directories may have gone already.
            let first = ancestors(&made.path)
                .rev()
                .find(|it| real_path(split_name(&self.out_dir.absolute(it)).0).is_ok());
            prune(&self.out_dir.absolute(limit), &self.out_dir.absolute(first.unwrap_or_default()));
        }
        if !self.is_altered(key) || is_removed {
            self.made.swap_remove(key);
        }
        self.is_unsaved = true;
        Ok(is_removed)
    }

    /// The outputs in a directory, if the path is one.
    fn outputs_below(&self, path: &[u8]) -> Vec<Key> {
        let (mut pending, mut found, disk) =
            (vec![path.to_vec()], Vec::new(), &mut Disk::default());
        while let Some(directory) = pending.pop() {
            let _ =
                disk.list(&[&self.out_dir.real, &directory[..], b"/"].concat(), |name, kind| {
                    let path = [&directory[..], b"/", name].concat();
                    let key = self.out_dir.folding.key(&path[..].into());
                    let kind = kind.or_else(|| {
                        Some(Stat::at(&to_os(&self.out_dir.absolute(&path)), false).ok()?.kind)
                    });
                    match kind {
                        _ if self.made.contains_key(&key) => found.push(key),
                        Some(Kind::Directory) => pending.push(path),
                        _ => {}
                    }
                });
        }
        found
    }

    /// Removes the outputs that keep a file from being made at this path: one at a directory's place, those
    /// below it, and one with another spelling of its name. Gives those that stay, since they were altered.
    pub fn clear_way(&mut self, key: &Key, path: &[u8], is_directory: bool) -> Result<Vec<Key>> {
        let mut blockers = if is_directory { self.outputs_below(path) } else { Vec::new() };
        blockers.extend(
            ancestors(key)
                .rev()
                .skip(1)
                .filter_map(|it| Some(self.made.get_key_value(it)?.0.clone())),
        );
        for blocker in &blockers {
            self.remove(blocker, split_name(path).0)?;
        }
        if self.made.get(key).is_some_and(|made| *made.path != *path) {
            self.remove(key, b"")?;
        }
        blockers.retain(|blocker| self.is_altered(blocker));
        Ok(blockers)
    }

    /// Removes what no call has any more. Gives those files, and the errors.
    pub fn sweep(&mut self, owners: &Owners) -> (Owners, Vec<Error>) {
        let (mut removed, mut errors) = (Owners::default(), Vec::new());
        for key in self.made.keys().filter(|key| !owners.has_file(key)).cloned().collect::<Vec<_>>()
        {
            match self.remove(&key, b"") {
                Ok(true) => removed.add(&key, 0),
                Ok(false) => drop(self.made.swap_remove(&key)),
                Err(error) => errors.push(error),
            }
        }
        (removed, errors)
    }

    /// The outputs that are different from before this build, and those that are gone, as paths from `cwd`.
    pub fn take_changes(&mut self) -> [Vec<Vec<u8>>; 2] {
        let (mut written, mut removed) = (Vec::new(), Vec::new());
        for (path, before) in std::mem::take(&mut self.before) {
            let made =
                self.made.get(&self.out_dir.folding.key(&path)).filter(|made| made.path == path);
            match made.map_or(ABSENT, |made| made.now.content) {
                now if now == before => {}
                ABSENT => removed.push([&self.out_dir.spelled, &path[..]].concat()),
                _ => written.push([&self.out_dir.spelled, &path[..]].concat()),
            }
        }
        [written, removed]
    }
}
