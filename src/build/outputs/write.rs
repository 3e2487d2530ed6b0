//! Takes the writes of one call from the queue of `file`: refuses those that may not be, records the
//! others, and then has `crate::write` make them. The queue keeps writes to colliding paths apart.

use std::collections::BTreeMap;
use std::io::{ErrorKind, Seek};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};

use super::clean::entries_of;
use super::directory::shown;
use super::files::{Outputs, RunningCall};
use crate::build::claims::{CallId, Key, collide};
use crate::build::record::{Name, Output};
use crate::build::store::format::OutputEntry;
use crate::changes::file_state::{
    ABSENT, FileState, Fingerprint, UNKNOWN, has_same_bytes, is_file, of_file,
};
use crate::digest;
use crate::error::{Error, Result};
use crate::lock::lock;
use crate::options::WriteOptions;
use crate::path::{ancestors, split_name};
use crate::sys::{DescriptorPermit, Disk, Kind, Stamp, Stat, symlink_target};
use crate::write::{Original, Payload, Target, Write, create_directories, remove, remove_if_empty};

pub struct OutputWriter {
    pub outputs: Arc<Mutex<Outputs>>,
    /// Each write holds it, so that the snapshot is not unlocked while one is under way.
    pub is_closed: Arc<RwLock<bool>>,
    pub call: CallId,
}

/// An output's path in its three forms.
struct Place {
    path: Name,
    key: Key,
    absolute: Vec<u8>,
}

fn refuse(path: &[u8], why: &str) -> Error {
    let message = format!("Refusing to write {}: {why}", shown(path));
    Error::Misplaced { path: path.into(), message }
}

fn not_a_file(path: &[u8]) -> Error {
    let message = format!(
        "The output {} is not a regular file that can be read; call `addOutput` for each file",
        shown(path)
    );
    Error::Misplaced { path: path.into(), message }
}

/// One of these outputs that is a directory of the path, or lies below it.
fn above_or_below<'a>(outputs: &'a BTreeMap<Key, Output>, key: &[u8]) -> Option<&'a Output> {
    let below = outputs.range(Key::from([key, b"/"].concat())..).next();
    let below = below.filter(|(other, _)| collide(other, key)).map(|(_, output)| output);
    below.or_else(|| ancestors(key).rev().skip(1).find_map(|it| outputs.get(it)))
}

impl Outputs {
    /// Removes the stale outputs that block this path: one at a directory's place, those below it, and one
    /// with another spelling of its name. Returns those that stay because they were altered.
    fn clear_way(
        &mut self,
        Place { path, key, .. }: &Place,
        is_directory: bool,
    ) -> Result<Vec<Key>> {
        let above = ancestors(key).rev().skip(1).filter_map(|it| self.files.get_key_value(it));
        let mut blockers: Vec<_> = above.map(|(key, _)| key.clone()).collect();
        let mut pending = Vec::from_iter(is_directory.then(|| [path, &b"/"[..]].concat()));
        while let Some(directory) = pending.pop() {
            for (name, kind) in entries_of(&self.out_dir.absolute(&directory)).unwrap_or_default() {
                match self.out_dir.folding.key(&[&directory[..], &name].concat().into()) {
                    key if self.files.contains_key(&key) => blockers.push(key),
                    _ if kind == Kind::Directory => {
                        pending.push([&directory, &name, &b"/"[..]].concat())
                    }
                    _ => {}
                }
            }
        }
        for blocker in &blockers {
            self.remove(blocker, split_name(path).0)?;
        }
        if self.files.get(key).is_some_and(|file| file.path != *path) {
            self.remove(key, b"")?;
        }
        blockers.retain(|blocker| self.is_altered(blocker));
        Ok(blockers)
    }

    /// Returns what a call has made, once the outputs of other libraries have been examined.
    pub fn end_call(&mut self, id: CallId) -> (RunningCall, Option<Error>) {
        let (mut call, mut failure) = (self.running.remove(&id).unwrap_or_default(), None);
        call.outputs.retain(|_, output| {
            if !output.is_declared {
                return true;
            }
            let absolute = self.out_dir.absolute(&output.path);
            let now = FileState::default().examine(&absolute, false, &mut Disk::default()).state;
            let entry = OutputEntry::Known([now.fingerprint].into(), now.stamp);
            failure = self.append(&output.path, entry).err().or(failure.take());
            self.accept(&output.path, now, None);
            if !is_file(now.fingerprint) && now.fingerprint != ABSENT {
                failure = Some(not_a_file(&absolute));
            }
            // If two calls were at this path at the same time, we cannot tell which of them wrote it.
            output.fingerprint = if call.conflicts.is_empty() { now.fingerprint } else { UNKNOWN };
            is_file(now.fingerprint)
        });
        (call, failure)
    }
}

impl OutputWriter {
    fn lock(&self) -> MutexGuard<'_, Outputs> {
        lock(&self.outputs)
    }

    fn place(&self, given: &[u8]) -> Result<(Place, RwLockReadGuard<'_, bool>)> {
        let is_closed = self.is_closed.read().unwrap_or_else(PoisonError::into_inner);
        if *is_closed {
            return Err(refuse(given, "its build has ended"));
        }
        let Outputs { out_dir, snapshot_files, running, cleaned_dir, .. } = &mut *self.lock();
        let Some(path) = out_dir.path_of(given).filter(|path| !path.is_empty()) else {
            let why = format!(
                "it is not inside `outDir` {}, or a symlink on its path points outside; write to a path inside it, as `file.rebase(outDir)` gives",
                shown(&out_dir.real)
            );
            return Err(refuse(given, &why));
        };
        let is_symlink_inside = |it: &[u8]| {
            symlink_target(it).is_some() && out_dir.path_of(it).is_some_and(|it| !it.is_empty())
        };
        if cleaned_dir.as_ref().is_some_and(|it| given.strip_prefix(&it[..]) != Some(&path))
            && ancestors(given).rev().skip(1).any(is_symlink_inside)
        {
            return Err(refuse(
                given,
                "it leads through a symlink that `cleanOutDir` would remove; write to where that leads, or remove it",
            ));
        }
        let (key, absolute) = (out_dir.folding.key(&path), out_dir.absolute(&path));
        if snapshot_files.iter().any(|it| collide(it, &key)) {
            return Err(refuse(
                given,
                "that would replace the snapshot; give `snapshot` another path",
            ));
        }
        if let Some(other) =
            running.get(&self.call).and_then(|it| above_or_below(&it.outputs, &key))
        {
            let [other_path, path] =
                [&other.path, &path].map(|it| [&out_dir.spelled, &it[..]].concat());
            let makers = ["This call".into(), "it also".into()];
            return Err(Error::DuplicateOutput { path, other_path, makers });
        }
        Ok((Place { path, key, absolute }, is_closed))
    }

    fn add(&self, outputs: &mut Outputs, place: &Place, fingerprint: Fingerprint) {
        let own = &mut outputs.running.entry(self.call).or_default().outputs;
        let is_declared =
            fingerprint == UNKNOWN || own.get(&place.key).is_some_and(|it| it.is_declared);
        own.insert(
            place.key.clone(),
            Output { path: place.path.clone(), fingerprint, is_declared },
        );
    }

    /// Removes stale outputs that block this path, and returns what is there now. Fails if that is an input.
    fn prepare(&self, place: &Place) -> Result<(FileState, Option<Stat>)> {
        let Place { path, key, absolute } = place;
        let known = self.lock().files.get(key).filter(|it| it.path == *path).map(|it| it.now);
        let examine = || known.unwrap_or_default().examine(absolute, false, &mut Disk::default());
        let mut old = examine();
        let (outputs, mut conflicts) = (&mut *self.lock(), Vec::new());
        for (_, other) in outputs.running.iter_mut().filter(|(call, _)| **call != self.call) {
            let output = other.outputs.get(key).or_else(|| above_or_below(&other.outputs, key));
            if output.is_some_and(|it| it.is_declared) {
                other.conflicts.push(key.clone());
                conflicts.push(key.clone());
            }
        }
        let count = outputs.files.len();
        conflicts.extend(
            outputs.clear_way(place, old.stat.is_some_and(|it| it.kind == Kind::Directory))?,
        );
        if outputs.files.len() != count {
            old = examine();
        }
        outputs.running.entry(self.call).or_default().conflicts.extend(conflicts);
        let is_input = outputs.dependencies.contains(key) || outputs.linked_inputs.contains(key);
        match old.stat.map(|stat| stat.kind) {
            Some(Kind::Symlink) if outputs.out_dir.place_behind(absolute).is_none() => {
                Err(refuse(absolute, "it is a symlink that leads out of `outDir`; remove it"))
            }
            Some(_) if is_input && !outputs.files.contains_key(key) => Err(refuse(
                absolute,
                "it is a source or a dependency of this build; move it out of `outDir`, or write to another path",
            )),
            Some(Kind::Directory) if remove_if_empty(absolute) => Ok((ABSENT.into(), None)),
            Some(Kind::Directory) => Err(Error::io(ErrorKind::IsADirectory, "open", absolute)),
            _ => Ok((old.state, old.stat)),
        }
    }
}

impl crate::file::Outputs for OutputWriter {
    fn put(
        &self,
        given: &[u8],
        content: Payload,
        original: Option<Original>,
        options: &WriteOptions,
    ) -> Result<()> {
        let (place, _guard) = self.place(given)?;
        let stamp_of_copied = || match content {
            Payload::File(file) => Stat::of(file).ok().as_ref().map(Stamp::from),
            Payload::Bytes(_) => None,
        };
        let copied = stamp_of_copied();
        let digest = match content {
            Payload::Bytes(bytes) => Ok(digest::of(bytes)),
            Payload::File(mut file) => file.rewind().and_then(|()| digest::of_stream(file)),
        };
        let digest = digest.map_err(|error| Error::io(error, "read", given))?;
        let mut outputs = self.lock();
        let mode = match options.mode.unwrap_or(Write::mode_for(original) & outputs.probe().1) {
            mode if cfg!(windows) => {
                if mode & 0o200 == 0 {
                    0o444
                } else {
                    0o666
                }
            }
            mode => mode,
        };
        let wanted = of_file(digest, mode);
        // This call is going to lose, so its write would only have to be undone.
        if outputs
            .claims
            .rival(&place.key, |it| has_same_bytes(it, wanted))
            .is_some_and(|it| it < self.call)
        {
            self.add(&mut outputs, &place, wanted);
            return Ok(());
        }
        let temporary_name = outputs.temporary_name(&place.path);
        drop(outputs);

        let (old, old_stat) = self.prepare(&place)?;
        let mut outputs = self.lock();
        let is_own = outputs.files.get(&place.key).is_some_and(|it| it.accepts(old.fingerprint));
        if !options.overwrite && old_stat.is_some() && !is_own {
            return Err(Error::io(ErrorKind::AlreadyExists, "open", given));
        }
        if old.fingerprint == wanted && old_stat.is_some_and(|it| it.mode == mode) {
            if !is_own {
                outputs.append(&place.path, OutputEntry::Known([wanted].into(), old.stamp))?;
            }
            outputs.files.entry(place.key.clone()).and_modify(|file| file.now = old);
            self.add(&mut outputs, &place, wanted);
            return Ok(());
        }
        outputs.append(&place.path, OutputEntry::Changing { from: old.fingerprint, to: wanted })?;
        outputs.files.entry(place.key.clone()).and_modify(|file| file.now = old);
        drop(outputs);

        let target = &Target::replacing(&place.absolute, &temporary_name)?;
        let options =
            &WriteOptions { mode: options.mode, fsync: options.fsync, ..Default::default() };
        let write =
            || DescriptorPermit::patiently(|| Write { target, content, original, options }.run());
        let new = match write() {
            // A killed build whose snapshot was lost has left the temporary file.
            Err(error) if error.code() == "EEXIST" => {
                self.lock().remove_temporary(&place.path);
                write()?.new
            }
            change => change?.new,
        };
        let mut now = FileState::from(of_file(digest, new.map_or(mode, |it| it.mode)));
        if stamp_of_copied() != copied {
            now = FileState::default().examine(&place.absolute, false, &mut Disk::default()).state;
            self.lock().append(&place.path, OutputEntry::Known([now.fingerprint].into(), None))?;
        }
        let outputs = &mut *self.lock();
        outputs.before.entry(place.path.clone()).or_insert(old.fingerprint);
        outputs.accept(&place.path, now, new);
        self.add(outputs, &place, now.fingerprint);
        Ok(())
    }

    /// An old file is removed, so that the other library finds what it would in a clean build, and does not
    /// write through a hard link.
    fn declare(&self, given: &[u8]) -> Result<()> {
        let (place, _guard) = self.place(given)?;
        let named =
            |it: Error| if it.code() == "EISDIR" { not_a_file(&place.absolute) } else { it };
        let (old, stat) = self.prepare(&place).map_err(named)?;
        let outputs = &mut *self.lock();
        let last_seen = outputs.files.get(&place.key).map_or(ABSENT, |it| it.now.fingerprint);
        let is_from_other_call =
            outputs.before.contains_key(&place.path) && last_seen == old.fingerprint;
        let own = outputs.running.get(&self.call).and_then(|it| it.outputs.get(&place.key));
        let is_from_this_call =
            own.is_some_and(|it| it.is_declared || it.fingerprint == old.fingerprint);
        // The caller may have written it first, and declared it afterwards.
        let moment = outputs.probe().0;
        let is_new =
            stat.is_some_and(|it| it.kind == Kind::File && it.links <= 1 && moment.precedes(&it));
        let from = if is_new { last_seen } else { old.fingerprint };
        outputs.append(&place.path, OutputEntry::Declared { from, identity: outputs.identity })?;
        outputs.before.entry(place.path.clone()).or_insert(from);
        self.add(outputs, &place, UNKNOWN);
        if !is_from_this_call && (!is_new || is_from_other_call) {
            remove(&place.absolute, true)?;
        }
        create_directories(split_name(&place.absolute).0, &mut Vec::new())
    }
}
