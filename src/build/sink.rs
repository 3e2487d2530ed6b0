//! Takes the writes of one call from the queue of `file`: refuses those that may not be, records the
//! others, and then has `write` make them. The queue keeps writes to colliding paths apart.

use std::fs;
use std::io::{ErrorKind, Seek};
use std::sync::{Arc, Mutex, MutexGuard};

use super::ledger::Output;
use super::out_dir::{create_directories, shown};
use super::outputs::{Draft, Outputs};
use super::owners::{CallId, Key, collide};
use super::sight::{self, ABSENT, Content, Sight, UNKNOWN, is_after, is_file};
use super::snapshot::Note;
use crate::digest;
use crate::error::{Error, Result};
use crate::lock::lock;
use crate::options::WriteOptions;
use crate::path::{ancestors, split_name};
use crate::sys::{DescriptorPermit, Disk, Kind, OsPath, Stamp, Stat};
use crate::write::{Original, Payload, Target, Write, remove};

pub struct Sink {
    pub outputs: Arc<Mutex<Outputs>>,
    pub call: CallId,
}

/// An output's path in its three forms.
struct Place {
    path: Arc<[u8]>,
    key: Key,
    absolute: Vec<u8>,
}

fn refuse(path: &[u8], why: &str) -> Error {
    Error::Misplaced {
        path: path.into(),
        message: format!("Refusing to write {}: {why}", shown(path)),
    }
}

fn digest_of(content: Payload) -> std::io::Result<u64> {
    match content {
        Payload::Bytes(bytes) => Ok(digest::of(bytes)),
        Payload::File(mut file) => file.rewind().and_then(|()| digest::of_stream(file)),
    }
}

impl Sink {
    fn lock(&self) -> MutexGuard<'_, Outputs> {
        lock(&self.outputs)
    }

    fn place(&self, outputs: &mut Outputs, given: &[u8]) -> Result<Place> {
        let out_dir = &mut outputs.out_dir;
        let Some(path) = out_dir.place_of(given).filter(|path| !path.is_empty()) else {
            return Err(refuse(
                given,
                &format!(
                    "it is not inside `outDir` {}, or a symlink on its path points outside; write to a path inside it, as `file.rebase(outDir)` gives",
                    shown(&out_dir.real)
                ),
            ));
        };
        let (key, absolute) = (out_dir.folding.key(&path), out_dir.absolute(&path));
        if outputs.snapshot_key.as_ref().is_some_and(|snapshot| collide(snapshot, &key)) {
            return Err(refuse(
                given,
                "that would replace the snapshot; give `snapshot` another path",
            ));
        }
        let own = &outputs.drafts.entry(self.call).or_default().outputs;
        let below = own
            .range(Key::from([&key, &b"/"[..]].concat())..)
            .next()
            .filter(|(other, _)| collide(other, &key));
        if let Some(other) = below
            .map(|(_, it)| it)
            .or_else(|| ancestors(&key).rev().skip(1).find_map(|it| own.get(it)))
        {
            let [other_path, path] =
                [&other.path, &path].map(|it| [&outputs.out_dir.spelled, &it[..]].concat());
            return Err(Error::DuplicateOutput {
                path,
                other_path,
                makers: ["This call".into(), "it also".into()],
            });
        }
        Ok(Place { path, key, absolute })
    }

    fn draft(&self, outputs: &mut Outputs, place: &Place, content: Content) {
        let output = Output { key: place.key.clone(), path: place.path.clone(), content };
        outputs.drafts.entry(self.call).or_default().outputs.insert(place.key.clone(), output);
    }

    /// Clears the way, and gives what is at the path unless that may not be replaced.
    fn prepare(&self, place: &Place) -> Result<(Sight, Option<Stat>)> {
        let Place { path, key, absolute } = place;
        let known =
            self.lock().made.get(key).filter(|made| made.path == *path).map(|made| made.now);
        let look = || known.unwrap_or_default().again(absolute, false, &mut Disk::default());
        let (mut now, mut stat) = look();
        let outputs = &mut *self.lock();
        // Whose bytes another library's file has is known only if no other call was at it meanwhile.
        let others = outputs.drafts.iter_mut().filter(|(call, it)| {
            **call != self.call && it.declared.iter().any(|it| collide(it, key))
        });
        let is_disturbed = others.map(|(_, draft)| draft.is_disturbed = true).count() > 0;
        let count = outputs.made.len();
        let blockers =
            outputs.clear_way(key, path, stat.is_some_and(|it| it.kind == Kind::Directory))?;
        if outputs.made.len() != count {
            (now, stat) = look();
        }
        let draft = outputs.drafts.entry(self.call).or_default();
        draft.is_disturbed |= is_disturbed;
        draft.blockers.extend(blockers);
        match stat.map(|stat| stat.kind) {
            Some(Kind::Symlink) if outputs.out_dir.place_behind(absolute).is_none() => {
                Err(refuse(absolute, "it is a symlink that leads out of `outDir`; remove it"))
            }
            Some(_)
                if !outputs.made.contains_key(key)
                    && (outputs.protected.contains(key)
                        || outputs.behind_symlinks.contains(key)) =>
            {
                Err(refuse(
                    absolute,
                    "it is a source or a dependency of this build; move it out of `outDir`, or write to another path",
                ))
            }
            // Only an empty one can be removed.
            Some(Kind::Directory) => {
                match OsPath::new(absolute).and_then(|it| fs::remove_dir(&*it)) {
                    Ok(()) => Ok((Sight::ABSENT, None)),
                    Err(_) => Err(Error::io(ErrorKind::IsADirectory, "open", absolute)),
                }
            }
            _ => Ok((now, stat)),
        }
    }

    /// Only creating a file tells what the umask leaves of a mode, without changing it for a moment.
    fn umask(&self, place: &Place, temporary_name: &str) -> Result<u32> {
        let outputs = &mut *self.lock();
        #[cfg(unix)]
        if outputs.umask.is_none() {
            use std::os::unix::fs::OpenOptionsExt;
            outputs.note(&place.path, Note::Writing(UNKNOWN))?;
            let path = [split_name(&place.absolute).0, temporary_name.as_bytes()].concat();
            let file = OsPath::new(&path).and_then(|it| {
                fs::File::options().write(true).create_new(true).mode(0o777).open(&*it)
            });
            outputs.umask =
                file.and_then(|file| Stat::of(&file)).ok().map(|stat| !stat.mode & 0o777);
            let _ = remove(&path, true);
        }
        #[cfg(not(unix))]
        let _ = (place, temporary_name);
        Ok(outputs.umask.unwrap_or(0))
    }
}

impl crate::file::Outputs for Sink {
    fn put(
        &self,
        given: &[u8],
        content: Payload,
        original: Option<Original>,
        options: &WriteOptions,
    ) -> Result<()> {
        let mut outputs = self.lock();
        let place = self.place(&mut outputs, given)?;
        // This call is going to lose. Its write would only have to be undone.
        if outputs.owners.rival(&place.key).is_some_and(|rival| rival < self.call) {
            self.draft(&mut outputs, &place, UNKNOWN);
            return Ok(());
        }
        let temporary_name = outputs.temporary_name(&place.path);
        drop(outputs);

        let (old, old_stat) = self.prepare(&place)?;
        let is_own = || {
            self.lock()
                .made
                .get(&place.key)
                .is_some_and(|it| it.is_open || it.accepted.contains(&old.content))
        };
        if !options.overwrite && old_stat.is_some() && !is_own() {
            return Err(Error::io(ErrorKind::AlreadyExists, "open", given));
        }
        let stamp_of_copied = || {
            if let Payload::File(file) = content {
                Stat::of(file).ok().as_ref().map(Stamp::from)
            } else {
                None
            }
        };
        let (copied, digest) = (
            stamp_of_copied(),
            digest_of(content).map_err(|error| Error::io(error, "read", given))?,
        );
        let has_same_bytes = is_file(old.content) && old.content >> 1 == digest;
        let is_right = match old_stat.filter(|_| has_same_bytes) {
            Some(old) if cfg!(windows) => {
                options.mode.is_none_or(|mode| mode & 0o200 == old.mode & 0o200)
            }
            Some(old) => {
                old.mode
                    == options.mode.map_or_else(
                        || {
                            self.umask(&place, &temporary_name)
                                .map(|umask| Write::mode_for(original) & !umask)
                        },
                        Ok,
                    )?
            }
            None => false,
        };
        let mut outputs = self.lock();
        if is_right {
            if outputs.made.get(&place.key).is_none_or(|made| made.accepted[..] != [old.content]) {
                outputs.note(&place.path, Note::Closed(old.content))?;
            }
            outputs.made.entry(place.key.clone()).and_modify(|made| made.now = old);
            self.draft(&mut outputs, &place, old.content);
            return Ok(());
        }
        outputs.note(&place.path, Note::Writing(sight::of_file(digest, false)))?.now = old;
        drop(outputs);

        let target = Target::replacing(&place.absolute, &temporary_name)?;
        let options =
            &WriteOptions { mode: options.mode, fsync: options.fsync, ..WriteOptions::default() };
        let write = || {
            DescriptorPermit::patiently(|| {
                Write { target: &target, content, original, options }.run()
            })
        };
        // A kill whose journal was lost has left the temporary file.
        let new = write()
            .or_else(|error| {
                if error.code() == "EEXIST" {
                    self.lock().remove_temporary(&place.path);
                    write()
                } else {
                    Err(error)
                }
            })?
            .new;
        let mut now = Sight {
            content: sight::of_file(digest, new.is_some_and(|it| it.mode & 0o100 != 0)),
            stamp: None,
        };
        if stamp_of_copied() != copied {
            now = Sight::default().again(&place.absolute, false, &mut Disk::default()).0;
            self.lock().note(&place.path, Note::Closed(now.content))?;
        }
        let outputs = &mut *self.lock();
        outputs.before.entry(place.path.clone()).or_insert(if has_same_bytes {
            UNKNOWN
        } else {
            old.content
        });
        let made = outputs.apply(&place.path, Note::Closed(now.content));
        (made.now, made.written) = (now, new);
        self.draft(outputs, &place, now.content);
        Ok(())
    }

    /// An old file is removed, so that the other library finds what it would in a clean build, and does not
    /// write through a hard link.
    fn declare(&self, given: &[u8]) -> Result<()> {
        let place = self.place(&mut self.lock(), given)?;
        let (old, stat) = self.prepare(&place)?;
        let outputs = &mut *self.lock();
        let is_from_other_call = outputs.before.contains_key(&place.path)
            && outputs.made.get(&place.key).is_some_and(|made| made.now.content == old.content);
        let is_from_this_call = outputs.drafts.get(&self.call).is_some_and(|draft| {
            draft.outputs.get(&place.key).is_some_and(|it| it.content != UNKNOWN)
                || draft.declared.contains(&place.key)
        });
        // The caller may have written it first, and declared it afterwards.
        let is_new = stat.is_some_and(|stat| {
            stat.kind == Kind::File && stat.links <= 1 && is_after(stat.ctime_ns, outputs.start_ns)
        });
        let identity = outputs.out_dir.identity();
        let last_seen = outputs.made.get(&place.key).map_or(ABSENT, |made| made.now.content);
        outputs.before.entry(place.path.clone()).or_insert(if is_new {
            last_seen
        } else {
            old.content
        });
        outputs.note(&place.path, Note::Opened(identity))?.written = None;
        self.draft(outputs, &place, UNKNOWN);
        outputs.drafts.entry(self.call).or_default().declared.push(place.key.clone());

        if !is_from_this_call && (!is_new || is_from_other_call) {
            remove(&place.absolute, true)?;
        }
        create_directories(split_name(&place.absolute).0, &mut Vec::new())
    }
}

impl Outputs {
    /// Gives the outputs of a call that has ended, once those of other libraries have been looked at.
    pub fn end_call(&mut self, call: CallId) -> (Draft, Option<Error>) {
        let (mut draft, mut failure) = (self.drafts.remove(&call).unwrap_or_default(), None);
        for key in std::mem::take(&mut draft.declared) {
            let Some(mut output) = draft.outputs.remove(&key) else { continue };
            let absolute = self.out_dir.absolute(&output.path);
            let now = Sight::default().again(&absolute, false, &mut Disk::default()).0;
            if let Err(error) = self.note(&output.path, Note::Closed(now.content)) {
                failure = Some(error);
            }
            self.apply(&output.path, Note::Closed(now.content)).now = now;
            if is_file(now.content) {
                output.content = now.content;
                draft.outputs.insert(key, output);
            } else if now.content != ABSENT {
                let message = format!(
                    "The output {} is not a regular file that can be read; call `addOutput` for each file",
                    shown(&absolute)
                );
                failure = Some(Error::Misplaced { path: absolute, message });
            }
        }
        (draft, failure)
    }
}
