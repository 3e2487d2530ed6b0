//! The snapshot's file. Entries are appended to it, and it is replaced only to compact it or to start over.

use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Read, Seek, SeekFrom, Write as _};

use super::format::{Entries, HEADER_LEN, SIGNATURE, header};
use crate::changes;
use crate::error::{Error, Result};
use crate::options::WriteOptions;
use crate::path::split_name;
use crate::sys::{Kind, OsPath, Stat, stat_at};
use crate::write::{LockFile, Payload, Target, Write, create_directories, remove};

/// The default one has no file, and discards what it is given.
#[derive(Default)]
pub struct Log {
    path: Vec<u8>,
    temporary: Vec<u8>,
    lock: Option<LockFile>,
    state: Access,
    /// The size of the empty snapshot that was created for a first build.
    placeholder: Option<u64>,
}

#[derive(Default)]
enum Access {
    #[default]
    Discarding,
    /// These bytes replace the file before anything is appended. Until then it stays as it was.
    Outdated(Vec<u8>),
    /// The next frame goes at `len`. What lies between that and `size` is a frame that was cut short.
    Closed {
        len: u64,
        size: u64,
    },
    Open {
        len: u64,
        file: File,
    },
}

/// Whether a file that starts so is a snapshot, perhaps a damaged one. Any other file is never replaced.
fn is_like_snapshot(start: &[u8]) -> bool {
    let flaws = start.iter().zip(SIGNATURE).filter(|(own, expected)| own != expected).count();
    flaws <= start.len() / 8 || changes::SIGNATURE.starts_with(start)
}

/// Up to `limit` bytes after the signature, and the file's stat. Fails if it is no snapshot.
pub fn read(path: &[u8], limit: u64) -> Result<Option<(Vec<u8>, Stat)>> {
    let read = || {
        let (os_path, mut bytes) = (OsPath::new(path)?, Vec::new());
        let stat = Stat::at(&os_path, true)?;
        if stat.kind != Kind::File {
            return Ok(None);
        }
        let file = File::open(&*os_path)?;
        (&file).take(SIGNATURE.len() as u64).read_to_end(&mut bytes)?;
        // A power cut can leave a file of zeros.
        let is_zeros = || BufReader::new(&file).bytes().all(|byte| matches!(byte, Ok(0)));
        if !is_like_snapshot(&bytes) && (bytes.iter().any(|&byte| byte != 0) || !is_zeros()) {
            return Ok(None);
        }
        bytes.try_reserve(stat.size.min(limit) as usize)?;
        file.take(limit).read_to_end(&mut bytes).map(|_| Some((bytes, stat)))
    };
    match read() {
        Ok(found) => found.map(Some).ok_or_else(|| Error::InvalidSnapshot { path: path.into() }),
        Err::<_, io::Error>(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Error::io(error, "open", path)),
    }
}

impl Log {
    /// Locks the snapshot, unless the lock is still in place. `files` are the snapshot, its lock and its
    /// temporary file.
    pub fn lock(&mut self, files: &[Vec<u8>], created: &mut Vec<Vec<u8>>) -> Result<()> {
        let [path, lock, temporary, ..] = files else { return Ok(()) };
        if self.lock.as_ref().is_some_and(LockFile::is_in_place) {
            return Ok(());
        }
        create_directories(split_name(path).0, created)?;
        self.lock = Some(LockFile::acquire(lock).map_err(|error| match error.kind() {
            ErrorKind::WouldBlock => Error::SnapshotInUse { path: path.clone() },
            ErrorKind::InvalidData => Error::Misplaced {
                path: lock.clone(),
                message: format!(
                    "'{}' is in the way of the snapshot's lock, and was left unchanged; give `snapshot` another path",
                    String::from_utf8_lossy(lock)
                ),
            },
            _ => Error::io(error, "open", lock),
        })?);
        (self.path, self.temporary) = (path.clone(), temporary.clone());
        // A killed build may have left it.
        let _ = remove(temporary, true);
        Ok(())
    }

    pub fn resume_at(&mut self, len: u64, size: u64) {
        self.state = Access::Closed { len, size };
    }

    /// The snapshot is to hold these entries, and then those of a build that has not ended.
    pub fn start_over(&mut self, committed: &Entries, uncommitted: &Entries) {
        let frame = committed.frame();
        let tail = if uncommitted.size() > 0 { uncommitted.frame() } else { Vec::new() };
        self.state =
            Access::Outdated([header((HEADER_LEN + frame.len()) as u64), frame, tail].concat());
    }

    /// Creates a missing snapshot now, since doing so during the calls would touch a directory that one may
    /// depend on. It is removed again if nothing is ever added.
    pub fn create_if_missing(&mut self) -> Result<()> {
        if read(&self.path, 0)?.is_none() && self.replace().is_ok() {
            self.placeholder = self.len_if_in_place();
        }
        Ok(())
    }

    /// The length of the file, unless it has to be written anew, as when someone has removed it.
    pub fn len_if_in_place(&self) -> Option<u64> {
        let (len, size) = match self.state {
            Access::Discarding => return self.lock.is_none().then_some(0),
            Access::Outdated(_) => return None,
            Access::Closed { len, size } => (len, size),
            Access::Open { len, .. } => (len, len),
        };
        let stat = stat_at(&self.path, true);
        stat.is_ok_and(|it| it.size == size).then_some(len)
    }

    fn replace(&mut self) -> Result<()> {
        self.placeholder = None;
        let Access::Outdated(bytes) = &self.state else { return Ok(()) };
        // The results may be private, so the permissions stay.
        let mode = read(&self.path, 0)?.map(|(_, old)| old.mode);
        let name = String::from_utf8_lossy(split_name(&self.temporary).1);
        let (target, options) =
            (&Target::replacing(&self.path, &name)?, &WriteOptions { mode, ..Default::default() });
        Write { target, content: Payload::Bytes(bytes), original: None, options }.run()?;
        self.resume_at(bytes.len() as u64, bytes.len() as u64);
        Ok(())
    }

    /// Appends a frame. With `commits`, the header then says that a build has ended here.
    fn write(&mut self, frame: &[u8], commits: bool) -> io::Result<()> {
        if let Access::Closed { len, .. } = self.state {
            let mut file = File::options().write(true).open(&*OsPath::new(&self.path)?)?;
            file.set_len(len).and_then(|()| file.seek(SeekFrom::Start(len)))?;
            self.state = Access::Open { len, file };
        }
        let Access::Open { len, file } = &mut self.state else { return Ok(()) };
        let mut result = file.write_all(frame).map(|()| *len += frame.len() as u64);
        if commits {
            result =
                result.and_then(|()| file.rewind()).and_then(|()| file.write_all(&header(*len)));
        }
        if commits || result.is_err() {
            let (len, size) = (*len, Stat::of(file).map_or(*len, |it| it.size));
            self.resume_at(len, size);
        }
        result
    }

    pub fn append(&mut self, entries: &Entries) -> Result<()> {
        self.replace()?;
        self.write(&entries.frame(), false).map_err(|error| Error::io(error, "write", &self.path))
    }

    pub fn commit(&mut self, entries: &Entries) -> Result<()> {
        self.write(&entries.frame(), true).map_err(|error| Error::io(error, "write", &self.path))
    }

    /// Puts these entries in place of all that the file holds. If that fails, the file stays in use.
    pub fn compact(&mut self, entries: &Entries) -> Result<()> {
        let old = match std::mem::take(&mut self.state) {
            // Not every file system replaces a file that is open.
            Access::Open { len, .. } => Access::Closed { len, size: len },
            other => other,
        };
        self.start_over(entries, &Entries::default());
        self.replace().inspect_err(|_| self.state = old)
    }
}

impl Drop for Log {
    fn drop(&mut self) {
        if self.placeholder.is_some() && self.placeholder == self.len_if_in_place() {
            let _ = remove(&self.path, true);
        }
    }
}
