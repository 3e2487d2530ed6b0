//! Puts bytes at a path: by replacing the file where that is possible, and else in place.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::attributes::{link_count, mode_of, take_owner};
use super::content::Content;
use super::in_place::overwrite;
use super::open::{
    Attempt, apply_mode, during, folder_of, for_creating, for_writing, open_with_folders,
};
use super::temporary::Temporary;
use crate::errno::is_one_of;
use crate::error::{Error, Result};
use crate::options::WriteOptions;
use crate::sys::{Reachable, Stat};

/// Keeps others from opening a file before it has its final mode.
const PRIVATE: u32 = 0o600;

/// Returns the fingerprint of the file that was there before.
pub fn write(path: &[u8], content: Content, options: &WriteOptions) -> Result<Option<u64>> {
    let attempt = || {
        let reachable = Reachable::new(path).map_err(during("open"))?;
        let (target, old) = follow_links(&reachable).map_err(during("open"))?;
        match &old {
            Some(old) => match write_over(&target, old, content, options) {
                // Someone removed it meanwhile.
                Err((error, "open")) if error.kind() == ErrorKind::NotFound => {
                    write_new(&target, content, options)?
                }
                result => result?,
            },
            None => write_new(&target, content, options)?,
        }
        Ok(old.map(|old| Stat::from(&old).fingerprint))
    };
    attempt().map_err(|(error, syscall)| Error::io(error, syscall, path))
}

/// Where a link leads, even if nothing is there yet, and what is there.
fn follow_links(path: &Path) -> io::Result<(PathBuf, Option<Metadata>)> {
    let mut target = path.to_owned();
    for _ in 0..64 {
        match target.symlink_metadata() {
            Ok(metadata) if metadata.is_symlink() => match target.metadata() {
                // Such as `/dev/stdout`, whose link may name no path.
                Ok(other) if !other.is_file() => return Ok((target, Some(other))),
                _ => target = folder_of(&target).join(target.read_link()?),
            },
            Ok(metadata) => return Ok((target, Some(metadata))),
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok((target, None)),
            Err(error) => return Err(error),
        }
    }
    // A loop. The system has the right error for it.
    Ok((target, Some(path.metadata()?)))
}

fn write_new(target: &Path, content: Content, options: &WriteOptions) -> Attempt<()> {
    let mode = options.mode.map_or_else(|| content.creation_mode(), |_| PRIVATE);
    if options.atomic {
        return Temporary::create(target, mode)?.fill_and_rename(target, content, options);
    }
    write_in_place(&open_with_folders(target, &for_creating(mode))?, content, options)
}

fn write_over(
    target: &Path,
    old: &Metadata,
    content: Content,
    options: &WriteOptions,
) -> Attempt<()> {
    if options.if_changed && old.is_file() {
        let unchanged =
            File::open(target).ok().filter(|file| content.equals(file).unwrap_or(false));
        if let Some(file) = unchanged {
            return apply_mode(&file, options.mode.filter(|&mode| mode != mode_of(old)));
        }
    }
    // Opened first for the system's word on whether it may be written: a rename would not ask.
    match for_writing().open(target) {
        Ok(file) if options.atomic && old.is_file() && link_count(&file, old) <= 1 => {}
        Ok(file) => return write_in_place(&file, content, options),
        // A program that is running can be replaced, though not written.
        Err(error) if options.atomic && is_one_of(&error, &["ETXTBSY"]) => {}
        Err(error) => return Err((error, "open")),
    }
    let replace = || {
        let temporary = Temporary::create(target, PRIVATE)?;
        take_owner(&temporary.file, old).map_err(during("fchown"))?;
        let mode = options.mode.or(Some(mode_of(old)));
        temporary.fill_and_rename(target, content, &WriteOptions { mode, ..*options })
    };
    // The folder's rights, the owner, the file system or a mount on the file can rule that out.
    let obstacles = ["EACCES", "EPERM", "EROFS", "EBUSY", "EXDEV", "EINVAL", "ENOTSUP"];
    match replace() {
        Err((error, "open" | "fchown" | "fchmod" | "rename")) if is_one_of(&error, &obstacles) => {
            write_in_place(&for_writing().open(target).map_err(during("open"))?, content, options)
        }
        result => result,
    }
}

fn write_in_place(file: &File, content: Content, options: &WriteOptions) -> Attempt<()> {
    apply_mode(file, options.mode)?;
    overwrite(file, content).map_err(during("write"))?;
    if options.fsync { file.sync_all().map_err(during("fsync")) } else { Ok(()) }
}
