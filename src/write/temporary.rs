//! The temporary file of an atomic write. It is renamed over the target when complete, and removed
//! otherwise.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use super::durable::sync;
use super::open::{SyscallResult, directory_of, during, for_creating, open_with_directories};
use super::permissions::close;
use super::rename::rename;
use crate::sys::Stat;

/// Keeps others from opening a file before it has its final permissions.
pub const PRIVATE: u32 = 0o600;

pub struct Temporary {
    pub file: File,
    pub name: TemporaryName,
}

/// Removes the file unless it was renamed.
pub struct TemporaryName {
    pub path: PathBuf,
    is_renamed: bool,
}

pub fn path_beside(target: &Path) -> PathBuf {
    directory_of(target).join(format!(".{:016x}.tmp", RandomState::new().hash_one(())))
}

impl Temporary {
    pub fn create(target: &Path, mode: u32) -> SyscallResult<Self> {
        Self::at(path_beside(target), mode)
    }

    pub fn at(path: PathBuf, mode: u32) -> SyscallResult<Self> {
        let file = open_with_directories(&path, for_creating(mode).create_new(true))?;
        Ok(Self { file, name: TemporaryName::new(path) })
    }

    /// Closes the complete file, and returns its name and its stat.
    pub fn finish(self, syncs: bool) -> SyscallResult<(TemporaryName, Stat)> {
        if syncs {
            sync(&self.file).map_err(during("fsync"))?;
        }
        let stat = Stat::of(&self.file).map_err(during("fstat"))?;
        close(self.file).map_err(during("close"))?;
        Ok((self.name, stat))
    }
}

impl TemporaryName {
    pub fn new(path: PathBuf) -> Self {
        Self { path, is_renamed: false }
    }

    pub fn rename(mut self, target: &Path, may_replace: bool) -> SyscallResult<()> {
        rename(&self.path, target, may_replace).map_err(during("rename"))?;
        self.is_renamed = true;
        Ok(())
    }
}

impl Drop for TemporaryName {
    fn drop(&mut self) {
        if !self.is_renamed {
            let _ = fs::remove_file(&self.path);
        }
    }
}
