//! The snapshot's file. A build holds the system's lock on it, which no kill can leave behind.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};

use super::out_dir::create_directories;
use super::sight::mix;
use super::snapshot::SIGNATURE;
use crate::changes;
use crate::error::{Error, Result};
use crate::path::split_name;
use crate::sys::{FileId, Kind, OsPath, Stat, retry};
use crate::write::rename;

pub struct Store {
    /// Past any symlink.
    path: Vec<u8>,
    file: Option<File>,
    /// Where the next note goes.
    len: u64,
    /// The file's position is there, and nothing follows.
    is_at_end: bool,
    /// The state to put in place of what the file holds, before the first note. Until then it stays as it was.
    pending: Option<Vec<u8>>,
    /// The file was created only to be locked.
    is_placeholder: bool,
    /// The id of the file that was last saved, from before its rename. Under Wine a handle reports another volume after that.
    saved_id: Option<FileId>,
}

fn is_at(file: &File, earlier_id: Option<FileId>, path: &[u8]) -> bool {
    let there = OsPath::new(path).and_then(|path| Stat::at(&path, true));
    matches!((Stat::of(file), there), (Ok(own), Ok(there)) if own.id == there.id || earlier_id == Some(there.id))
}

/// Whether a file that starts so is a snapshot, perhaps a damaged one. Any other file is never replaced.
fn is_like_snapshot(start: &[u8]) -> bool {
    let flaws = start.iter().zip(SIGNATURE).filter(|(own, expected)| own != expected).count();
    flaws <= start.len() / 8 || changes::SIGNATURE.starts_with(start)
}

impl Store {
    /// Gives the file's bytes too. If it is missing, it is created with `empty`.
    pub fn open(
        path: Vec<u8>,
        empty: &[u8],
        created: &mut Vec<Vec<u8>>,
    ) -> Result<(Self, Option<Vec<u8>>)> {
        let mut store = Self {
            path,
            file: None,
            len: 0,
            is_at_end: false,
            pending: None,
            is_placeholder: false,
            saved_id: None,
        };
        // Another build may create or replace the file between any two steps.
        let has_raced = |result: &Result<_>| {
            result.as_ref().is_err_and(|error| matches!(error.code(), "EEXIST" | "ENOENT"))
        };
        let bytes =
            retry([0, 1, 5, 20].into_iter(), || store.try_to_open(empty, created), has_raced)?;
        Ok((store, bytes))
    }

    fn try_to_open(&mut self, empty: &[u8], created: &mut Vec<Vec<u8>>) -> Result<Option<Vec<u8>>> {
        let failed = |error| Error::io(error, "open", &self.path);
        match Stat::at(&OsPath::new(&self.path).map_err(failed)?, true) {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                create_directories(split_name(&self.path).0, created)?;
                self.replace(empty, false)?;
                self.is_placeholder = true;
                return Ok(None);
            }
            Ok(stat) if stat.kind != Kind::File => {
                return Err(Error::InvalidSnapshot { path: self.path.clone() });
            }
            result => result.map_err(failed)?,
        };
        let (mut file, mut bytes) = (self.lock(&self.path, false)?, Vec::new());
        (&file).take(SIGNATURE.len() as u64).read_to_end(&mut bytes).map_err(failed)?;
        // A power cut can leave a file of zeros.
        let is_zeros = || BufReader::new(&file).bytes().all(|byte| matches!(byte, Ok(0)));
        if !is_like_snapshot(&bytes) && (bytes.iter().any(|&byte| byte != 0) || !is_zeros()) {
            return Err(Error::InvalidSnapshot { path: self.path.clone() });
        }
        file.read_to_end(&mut bytes).map_err(failed)?;
        self.file = Some(file);
        // A killed save may have left it.
        let _ = OsPath::new(&self.temporary_path()).and_then(|path| fs::remove_file(&*path));
        Ok(Some(bytes))
    }

    fn lock(&self, path: &[u8], creates: bool) -> Result<File> {
        let failed = |error| Error::io(error, "open", &self.path);
        let open = |path: OsPath| {
            File::options().read(true).write(true).create(creates).truncate(false).open(&*path)
        };
        let file = OsPath::new(path).and_then(open).map_err(failed)?;
        // Any other failure is a file system without locks, where a build goes on unguarded.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Error::SnapshotInUse { path: self.path.clone() });
        }
        if is_at(&file, None, path) { Ok(file) } else { Err(failed(ErrorKind::NotFound.into())) }
    }

    fn temporary_path(&self) -> Vec<u8> {
        let (directory, name) = split_name(&self.path);
        [directory, format!(".{:016x}.tmp", mix(0, name)).as_bytes()].concat()
    }

    /// Someone may have removed the file since it was opened.
    pub fn is_in_place(&self) -> bool {
        self.file.as_ref().is_some_and(|file| is_at(file, self.saved_id, &self.path))
    }

    /// Notes go after the first `len` bytes.
    pub fn resume_at(&mut self, len: usize) {
        (self.len, self.is_at_end) = (len as u64, false);
    }

    pub fn start_over_with(&mut self, state: Vec<u8>) {
        self.pending = Some(state);
    }

    pub fn append(&mut self, note: &[u8]) -> Result<()> {
        let mut write = || {
            let mut file = self.file.as_ref().ok_or(ErrorKind::NotFound)?;
            let start = if self.pending.is_some() { 0 } else { self.len };
            // After a failure, half a note may be there, and would be damage once another follows it.
            if !std::mem::take(&mut self.is_at_end) {
                file.set_len(start)?;
                file.seek(SeekFrom::Start(start))?;
            }
            let bytes = [self.pending.as_deref().unwrap_or_default(), note].concat();
            file.write_all(&bytes)?;
            (self.len, self.is_at_end, self.pending, self.is_placeholder) =
                (start + bytes.len() as u64, true, None, false);
            Ok(())
        };
        write().map_err(|error: io::Error| Error::io(error, "write", &self.path))
    }

    pub fn save(&mut self, state: &[u8]) -> Result<()> {
        if !self.is_in_place() {
            self.file = Self::open(self.path.clone(), state, &mut Vec::new())?.0.keep();
        }
        self.replace(state, true)
    }

    fn keep(mut self) -> Option<File> {
        self.file.take()
    }

    /// The new file is locked before it gets the name, so no other build can come between.
    fn replace(&mut self, state: &[u8], may_replace: bool) -> Result<()> {
        let temporary = self.temporary_path();
        let mut file = self.lock(&temporary, true)?;
        let id = Stat::of(&file).ok().map(|stat| stat.id);
        let mut write = || {
            let [from, to] = [OsPath::new(&temporary)?, OsPath::new(&self.path)?];
            let written = file.set_len(0).and_then(|()| file.write_all(state));
            // Not every file system of Windows replaces a file that is open.
            self.file.take_if(|_| cfg!(windows) && written.is_ok());
            written
                .and_then(|()| rename(&from, &to, may_replace))
                .inspect_err(|_| drop(fs::remove_file(&*from)))
        };
        write().map_err(|error| Error::io(error, "write", &self.path))?;
        (self.file, self.len, self.is_at_end) = (Some(file), state.len() as u64, true);
        (self.pending, self.is_placeholder, self.saved_id) = (None, false, id);
        Ok(())
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if self.is_placeholder && self.is_in_place() {
            let _ = OsPath::new(&self.path).and_then(|path| fs::remove_file(&*path));
        }
        // Closing would not do while a child process that is being started has a copy of the file descriptor.
        self.file.iter().for_each(|file| drop(file.unlock()));
    }
}
