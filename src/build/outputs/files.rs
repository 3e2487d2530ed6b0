//! The files that builds have made in `outDir`. One is removed only while it has bytes that a build has
//! recorded for it. Each change is in the snapshot before it is made, so that no kill leaves an output unknown.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::directory::OutDir;
use crate::build::claims::{CallId, Claims, Key};
use crate::build::record::{Input, Name, Output};
use crate::build::store::format::{Entries, OutputEntry};
use crate::build::store::log::Log;
use crate::changes::file_state::{self, ABSENT, DIRECTORY, FileState, Fingerprint, UNKNOWN, mix};
use crate::changes::moment::Moment;
use crate::error::{Error, Result};
use crate::lock::lock;
use crate::path::{ancestors, split_name};
use crate::pool;
use crate::sys::{Disk, Stamp, Stat, now_ns, real_path};
use crate::write::{probe, prune, remove};

#[derive(Default)]
pub struct OutputFile {
    /// From `outDir`, as it was spelled.
    pub path: Name,
    /// The contents that count as unaltered. There are several while a write may or may not have happened,
    /// and `UNKNOWN` stands for any while another library is writing.
    accepted: SmallVec<[Fingerprint; 1]>,
    pub now: FileState,
    /// What this build's write has left, before the rename changed its ctime.
    pub written: Option<Box<Stat>>,
}

/// What a call that is under way has written and declared so far.
#[derive(Default)]
pub struct RunningCall {
    pub outputs: BTreeMap<Key, Output>,
    pub dependencies: IndexSet<Input, FxBuildHasher>,
    pub conflicts: Vec<Key>,
}

#[derive(Default)]
pub struct Outputs {
    pub out_dir: OutDir,
    pub identity: u64,
    /// With `cleanOutDir`: `outDir` as it was given.
    pub cleaned_dir: Option<Vec<u8>>,
    pub log: Arc<Mutex<Log>>,
    /// It makes the names of temporary files differ from those of other builds.
    pub salt: u64,
    /// In the order of their writes, which keeps those of one directory together.
    pub files: IndexMap<Key, OutputFile, FxBuildHasher>,
    /// The paths whose entries in the snapshot are out of date.
    unsaved: Vec<Name>,
    /// What was at each path that has been changed since the last build that ended.
    pub before: BTreeMap<Name, Fingerprint>,
    /// The snapshot's files and the dependencies, where they lie in `outDir`.
    pub snapshot_files: Vec<Key>,
    pub dependencies: FxHashSet<Key>,
    /// The symlinks that the scans have met, and where in `outDir` those to files lead. They are kept from
    /// build to build, since a watch scans only parts again.
    pub symlinks: FxHashSet<Vec<u8>>,
    pub linked_inputs: FxHashSet<Key>,
    /// The outputs of the calls that are known to have succeeded. A later call need not write over one.
    pub claims: Claims,
    pub running: FxHashMap<CallId, RunningCall>,
    pub began_ns: i64,
    /// A moment before this build's first call, and the permissions that a new file may have.
    pub probed: Option<(Moment, u32)>,
}

/// What a sweep has removed, and the stale outputs that stay because they were altered.
#[derive(Default)]
pub struct Swept {
    pub removed: Claims,
    pub altered: Vec<Vec<u8>>,
    pub errors: Vec<Error>,
}

impl OutputFile {
    pub fn accepts(&self, found: Fingerprint) -> bool {
        let is_accepted = |&it| it == UNKNOWN || file_state::has_same_bytes(it, found);
        file_state::is_file(found) && self.accepted.iter().any(is_accepted)
    }

    fn is_altered(&self) -> bool {
        self.now.fingerprint != ABSENT && !self.accepts(self.now.fingerprint)
    }

    fn entry(&self) -> OutputEntry {
        let is_current = self.accepted.first() == Some(&self.now.fingerprint);
        OutputEntry::Known(self.accepted.clone(), self.now.stamp.filter(|_| is_current))
    }
}

impl Outputs {
    /// It follows from the path, so that the build after a kill can remove the file.
    pub fn temporary_name(&self, path: &[u8]) -> String {
        format!(".{:016x}.tmp", mix(self.salt, path))
    }

    pub fn remove_temporary(&self, path: &[u8]) {
        let temporary = [split_name(path).0, self.temporary_name(path).as_bytes()].concat();
        if self.out_dir.is_reached_plainly(path) {
            let _ = remove(&self.out_dir.absolute(&temporary), true);
        }
    }

    pub fn probe(&mut self) -> (Moment, u32) {
        if let Some(probed) = self.probed {
            return probed;
        }
        let (path, mut mode) = (self.out_dir.absolute(self.temporary_name(b"").as_bytes()), 0o777);
        let moment =
            Moment::after(self.began_ns, || probe(&path, |it| it).inspect(|it| mode = it.mode));
        *self.probed.insert((moment, mode))
    }

    /// Takes in an entry of the snapshot, whether it is about to be written or has been read.
    pub fn apply(&mut self, path: &Name, entry: OutputEntry) {
        let key = self.out_dir.folding.key(path);
        if matches!(&entry, OutputEntry::Known(accepted, _) if accepted.is_empty()) {
            return drop(self.files.swap_remove(&key));
        }
        let file = self.files.entry(key).or_default();
        file.path = path.clone();
        match entry {
            OutputEntry::Known(accepted, stamp) => {
                (file.now, file.accepted) =
                    (FileState { fingerprint: accepted[0], stamp }, accepted)
            }
            OutputEntry::Changing { to, .. } => file.accepted.push(to),
            // A snapshot that has been copied elsewhere must not vouch for whatever is there.
            OutputEntry::Declared { identity, .. } => {
                file.accepted.push(if identity == self.identity { UNKNOWN } else { ABSENT })
            }
        }
    }

    /// Appends the entry to the snapshot, and takes it in.
    pub fn append(&mut self, path: &Name, entry: OutputEntry) -> Result<()> {
        let mut entries = Entries::default();
        entries.output(path, &entry);
        lock(&self.log).append(&entries)?;
        self.apply(path, entry);
        Ok(())
    }

    /// The file is complete, and is what a build has made.
    pub fn accept(&mut self, path: &Name, now: FileState, written: Option<Stat>) {
        let (accepted, written) = ([now.fingerprint].into(), written.map(Box::new));
        let file = OutputFile { path: path.clone(), accepted, now, written };
        self.files.insert(self.out_dir.folding.key(path), file);
        self.unsaved.push(path.clone());
    }

    fn forget(&mut self, key: &[u8]) {
        self.unsaved.extend(self.files.swap_remove(key).map(|file| file.path));
    }

    /// It runs beside the scans, which need the lock too.
    pub fn examine_all(outputs: &Mutex<Self>) {
        let (root, mut all): (_, Vec<_>) = {
            let Self { out_dir, files, .. } = &*lock(outputs);
            (out_dir.real.clone(), files.values().map(|it| (it.path.clone(), it.now)).collect())
        };
        pool::for_each_slice(&mut all, |slice| {
            let (disk, mut absolute) = (&mut Disk::default(), root.clone());
            for (path, state) in slice {
                absolute.truncate(root.len());
                absolute.extend_from_slice(path);
                *state = state.examine(&absolute, false, disk).state;
            }
        });
        let Self { files, unsaved, before, .. } = &mut *lock(outputs);
        for (file, (path, now)) in files.values_mut().zip(all) {
            // What a stopped build has changed is reported, even if this one changes it back.
            before
                .get_mut(&path)
                .into_iter()
                .filter(|it| **it != now.fingerprint)
                .for_each(|it| *it = UNKNOWN);
            if file.now == now && file.accepted[..] == [now.fingerprint] {
                continue;
            }
            file.now = now;
            if file.accepts(now.fingerprint) {
                file.accepted = [now.fingerprint].into();
                unsaved.push(path);
            }
            file.accepted.iter_mut().filter(|it| **it == UNKNOWN).for_each(|it| *it = ABSENT);
        }
    }

    /// Gives the written files their stamps, so that the next build need not read them.
    pub fn stamp_written(&mut self) {
        let now = now_ns();
        let written = self.files.values_mut().filter_map(|file| Some((file.written.take()?, file)));
        let mut all: Vec<_> =
            written.filter(|(it, _)| Stamp::from(&**it).is_settled(now)).collect();
        pool::for_each_slice(&mut all, |slice| {
            let disk = &mut Disk::default();
            for (written, file) in slice {
                let path = self.out_dir.absolute(&file.path);
                let (directory, name) = split_name(&path);
                let version = |stat: &Stat| (stat.version_hint(), stat.mode);
                let stat = disk
                    .stat(directory, name, false)
                    .ok()
                    .filter(|it| version(it) == version(written));
                file.now.stamp = stat.as_ref().map(Stamp::from).filter(|it| it.is_settled(now));
            }
        });
    }

    /// Adds the entries that the snapshot lacks, or with `is_whole` all of them.
    pub fn save(&mut self, entries: &mut Entries, is_whole: bool) {
        for path in std::mem::take(&mut self.unsaved).iter().filter(|_| !is_whole) {
            match self.files.get(&self.out_dir.folding.key(path)) {
                Some(file) => entries.output(&file.path, &file.entry()),
                None => entries.output(path, &OutputEntry::Known(SmallVec::new(), None)),
            }
        }
        self.files
            .values()
            .filter(|_| is_whole)
            .for_each(|it| entries.output(&it.path, &it.entry()));
    }

    /// Whether the file at this absolute path is an output, or is about to become one.
    pub fn is_own(&mut self, path: &[u8]) -> bool {
        let is_temporary = matches!(split_name(path).1, name @ [b'.', .., b'.', b't', b'm', b'p'] if name.len() == 21);
        self.out_dir
            .place_behind(path)
            .is_some_and(|key| is_temporary || self.files.contains_key(&key))
    }

    pub fn is_altered(&self, key: &[u8]) -> bool {
        self.files.get(key).is_some_and(OutputFile::is_altered)
    }

    /// Removes a file, and then the directories that are empty up to `limit`.
    pub fn remove_file(&mut self, path: &Name, from: Fingerprint, limit: &[u8]) -> Result<()> {
        if from != ABSENT {
            // A full disk must not keep a build from making room.
            let _ = self.append(path, OutputEntry::Changing { from, to: ABSENT });
            remove(&self.out_dir.absolute(path), true)?;
            self.before.entry(path.clone()).or_insert(from);
        }
        self.forget(&self.out_dir.folding.key(path));
        // Some of the directories may have gone already.
        let has_parent = |it: &&[u8]| real_path(split_name(&self.out_dir.absolute(it)).0).is_ok();
        let first = ancestors(path).rev().find(has_parent).unwrap_or_default();
        prune(&self.out_dir.absolute(limit), &self.out_dir.absolute(first));
        Ok(())
    }

    /// Removes an output unless it was altered, and returns whether it is gone.
    pub fn remove(&mut self, key: &[u8], limit: &[u8]) -> Result<bool> {
        let Some(file) = self.files.get_mut(key) else { return Ok(true) };
        if !self.out_dir.is_reached_plainly(&file.path) {
            return Ok(false);
        }
        let absolute = self.out_dir.absolute(&file.path);
        let examined = file.now.examine(&absolute, false, &mut Disk::default());
        examined.error.map_or(Ok(()), |error| Err(Error::io(error, "open", &absolute)))?;
        file.now = examined.state;
        if file.is_altered() {
            return Ok(false);
        }
        let (path, from) = (file.path.clone(), file.now.fingerprint);
        self.remove_file(&path, from, limit).map(|()| true)
    }

    /// Removes the outputs that no call claims. One that cannot be examined or removed stays on record.
    pub fn sweep(&mut self, claims: &Claims) -> Swept {
        let mut swept = Swept::default();
        let stale = self.files.iter().filter(|(key, _)| !claims.has_file(key));
        let stale: Vec<_> =
            stale.map(|(key, it)| (key.clone(), it.path.clone(), it.now.fingerprint)).collect();
        for (key, path, found) in stale {
            match self.remove(&key, b"") {
                Ok(true) if found == ABSENT => {}
                Ok(true) => swept.removed.add(key, 0, None),
                Ok(false) => {
                    if !matches!(found, ABSENT | DIRECTORY) {
                        self.before.remove(&path);
                        swept.altered.push(path.to_vec());
                    }
                    self.forget(&key);
                }
                Err(error) => swept.errors.push(error),
            }
        }
        swept
    }

    /// The outputs that differ from what the last build has left, and those that are gone, as paths from `cwd`.
    pub fn take_changes(&mut self) -> [Vec<Vec<u8>>; 2] {
        let (mut written, mut removed) = (Vec::new(), Vec::new());
        for (path, before) in std::mem::take(&mut self.before) {
            let file =
                self.files.get(&self.out_dir.folding.key(&path)).filter(|it| it.path == path);
            match file.map_or(ABSENT, |file| file.now.fingerprint) {
                now if now == before => {}
                ABSENT => removed.push([&self.out_dir.spelled, &path[..]].concat()),
                _ => written.push([&self.out_dir.spelled, &path[..]].concat()),
            }
        }
        [written, removed]
    }
}
