//! Flushes files and their directories to disk, for the `fsync` option and for moves across devices.

use std::fs::File;
use std::io;
use std::path::Path;

use crate::errno::is_one_of;

pub fn sync(file: &File) -> io::Result<()> {
    let result = file.sync_all();
    // That is `F_FULLFSYNC` there, which network file systems refuse.
    #[cfg(target_vendor = "apple")]
    let result = result.or_else(|_| Ok(rustix::fs::fsync(file)?));
    result
}

/// Syncs the name of the file at `path`. A new file needs those of all the directories above it too,
/// since any of them may be new. Windows cannot sync a directory.
pub fn sync_name(path: &Path, is_new: bool) -> io::Result<()> {
    let count = if cfg!(windows) {
        0
    } else if is_new {
        usize::MAX
    } else {
        1
    };
    let directories = path
        .parent()
        .map(|directory| directory.canonicalize().unwrap_or_else(|_| directory.into()));
    for directory in directories.iter().flat_map(|directory| directory.ancestors()).take(count) {
        match File::open(directory).and_then(|directory| sync(&directory)) {
            // It cannot be opened, or its file system has nothing to sync.
            Err(error) if is_one_of(&error, &["EACCES", "EPERM", "EINVAL", "ENOTSUP", "EROFS"]) => {
            }
            result => result?,
        }
    }
    Ok(())
}
