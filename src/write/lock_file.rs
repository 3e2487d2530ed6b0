//! An empty file on which this process holds the system's lock. One that a kill has left blocks nothing.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};

use crate::sys::{Kind, OsPath, Stat, retry, stat_at};

pub struct LockFile {
    path: Vec<u8>,
    file: Option<File>,
}

fn is_at(file: &File, path: &[u8]) -> bool {
    let there = stat_at(path, false);
    matches!((Stat::of(file), there), (Ok(own), Ok(there)) if own.id == there.id || !own.id.is_exact())
}

impl LockFile {
    /// Fails with `WouldBlock` if it is held, and with `InvalidData` if the path has some other file.
    pub fn acquire(path: &[u8]) -> io::Result<Self> {
        let attempt = || {
            let os_path = OsPath::new(path)?;
            if Stat::at(&os_path, false).is_ok_and(|it| it.kind != Kind::File || it.size > 0) {
                return Err(ErrorKind::InvalidData.into());
            }
            let file = File::options().write(true).create(true).truncate(false).open(&*os_path);
            // Another user's build may have left it.
            let file = file.or_else(|error| File::open(&*os_path).or(Err(error)))?;
            // Any other failure is a file system without locks, where a build goes on unguarded.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return Err(ErrorKind::WouldBlock.into());
            }
            if !is_at(&file, path) {
                return Err(ErrorKind::NotFound.into());
            }
            Ok(Self { path: path.into(), file: Some(file) })
        };
        // Its last holder may remove it between any two steps.
        let has_raced =
            |it: &io::Result<Self>| it.as_ref().is_err_and(|it| it.kind() == ErrorKind::NotFound);
        retry([0, 1, 5, 20].into_iter(), attempt, has_raced)
    }

    /// Someone may have removed it, as with the directory that it is in.
    pub fn is_in_place(&self) -> bool {
        self.file.as_ref().is_some_and(|file| is_at(file, &self.path))
    }
}

impl Drop for LockFile {
    fn drop(&mut self) {
        let remove = |path| OsPath::new(path).and_then(|path| fs::remove_file(&*path));
        // It is removed while it is locked, or the next holder could lose it. Not every file system allows that.
        let is_refused = self.is_in_place() && remove(&self.path).is_err();
        // Closing would not unlock it while a child process that is being started has a copy of the descriptor.
        self.file.take().inspect(|file| drop(file.unlock()));
        if is_refused {
            let _ = remove(&self.path);
        }
    }
}
