//! A file beside the target, which takes its place when it is whole and is removed otherwise.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

use super::attributes::close;
use super::content::Content;
use super::open::{Attempt, apply_mode, during, folder_of, for_creating, open_with_folders};
use crate::errno::is_one_of;
use crate::options::WriteOptions;
use crate::sys::retry;

pub struct Temporary {
    pub file: File,
    name: Name,
}

/// Removes the file unless it was renamed.
struct Name {
    path: PathBuf,
    is_renamed: bool,
}

impl Temporary {
    pub fn create(target: &Path, mode: u32) -> Attempt<Self> {
        let name = format!(".{:016x}.tmp", RandomState::new().hash_one(()));
        let path = folder_of(target).join(name);
        Ok(Self {
            file: open_with_folders(&path, for_creating(mode).create_new(true))?,
            name: Name { path, is_renamed: false },
        })
    }

    pub fn fill_and_rename(
        self,
        target: &Path,
        content: Content,
        options: &WriteOptions,
    ) -> Attempt<()> {
        let Self { mut name, file } = self;
        content.write_to(0..u64::MAX, &file).map_err(during("write"))?;
        apply_mode(&file, options.mode)?;
        if options.fsync {
            file.sync_all().map_err(during("fsync"))?;
        }
        close(file).map_err(during("close"))?;
        rename(&name.path, target).map_err(during("rename"))?;
        name.is_renamed = true;
        if options.fsync && cfg!(unix) {
            sync_folder(folder_of(target)).map_err(during("fsync"))?;
        }
        Ok(())
    }
}

impl Drop for Name {
    fn drop(&mut self) {
        if !self.is_renamed {
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// On Windows, virus scanners and indexers hold a new file open for a moment.
fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let pauses_ms = (0..if cfg!(windows) { 9 } else { 0 }).map(|at| 1 << at);
    let is_held = |error: &io::Error| is_one_of(error, &["EPERM", "EBUSY"]);
    retry(pauses_ms, || fs::rename(from, to), |result| result.as_ref().is_err_and(is_held))
}

/// Makes a rename last, where the folder can be opened and the file system can do that.
fn sync_folder(folder: &Path) -> io::Result<()> {
    match File::open(folder).and_then(|folder| folder.sync_all()) {
        Err(error) if is_one_of(&error, &["EACCES", "EINVAL", "ENOTSUP"]) => Ok(()),
        result => result,
    }
}
