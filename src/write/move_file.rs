//! Moves a file, by a rename or, across devices, by a copy. At every moment one of its two paths holds
//! all of it.

use std::fs::{self, File, FileTimes};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::durable::sync_name;
use super::entries::{are_named_alike, is_same_entry, leads_through};
use super::open::{SyscallResult, at, during, with_directories};
use super::payload::Payload;
use super::permissions::{Ownership, copy_permissions, set_mode};
use super::rename::rename;
use super::target::{Change, if_present};
use super::temporary::{PRIVATE, Temporary, TemporaryName, path_beside};
use crate::error::{Error, Result};
use crate::sys::{Kind, OsPath, Stat, is_same_file};

/// Adds to `changes` also when it fails half-way.
pub fn move_file(
    old_path: &[u8],
    new_path: &[u8],
    overwrites: bool,
    changes: &mut Vec<Change>,
) -> Result<()> {
    let failed = |path| move |error| Error::io(error, "rename", path);
    let from = OsPath::new(old_path).map_err(failed(old_path))?;
    let to = OsPath::new(new_path).map_err(failed(new_path))?;
    let moved = Stat::at(&from, false).map_err(failed(old_path))?;
    if moved.kind == Kind::Directory {
        return Err(failed(old_path)(ErrorKind::IsADirectory.into()));
    }
    let is_taken = if_present(Stat::at(&to, false)).map_err(failed(new_path))?.is_some();
    if is_taken && is_same_entry(&from, &to) {
        // Only a change of case may replace, so that a file system with wrong ids cannot cost a file.
        let is_same_name = from.file_name() == to.file_name();
        return if is_same_name {
            Ok(())
        } else {
            rename(&from, &to, are_named_alike(&from, &to)).map_err(failed(new_path))
        };
    }
    // Replacing a symlink's own target, or another name of the same file, would leave one name or none.
    let is_own = || {
        is_same_file(&from, &to, false)
            || leads_through(&from, &to)
            || (!to.is_symlink() && is_same_file(&from, &to, true))
    };
    if is_taken && (!overwrites || is_own()) {
        return Err(failed(new_path)(ErrorKind::AlreadyExists.into()));
    }
    let content = Stat::at(&from, true).ok();
    let old = is_taken.then(|| Stat::at(&to, true).ok()).flatten();
    let result = move_entry(&from, &to, &moved, overwrites, is_taken);
    if result.is_ok() {
        changes.push(Change { path: old_path.into(), old: content, new: None });
    }
    // A failure across devices may have replaced the other file all the same.
    changes.push(Change { path: new_path.into(), old, new: result.as_ref().ok().and(content) });
    result.map_err(at(new_path))
}

fn move_entry(
    from: &Path,
    to: &Path,
    moved: &Stat,
    overwrites: bool,
    was_taken: bool,
) -> SyscallResult<()> {
    let attempt = || rename(from, to, overwrites).map_err(during("rename"));
    let result =
        if from.symlink_metadata().is_ok() { with_directories(to, attempt) } else { attempt() };
    match result {
        Err((error, _))
            if error.kind() == ErrorKind::CrossesDevices && moved.kind != Kind::Other => {}
        result => return result,
    }
    #[cfg(unix)]
    {
        use rustix::fs::{Access, AtFlags, CWD, accessat};
        // Android has no such flag, and no process there has two user ids.
        #[cfg(target_os = "android")]
        let flags = AtFlags::empty();
        #[cfg(not(target_os = "android"))]
        let flags = AtFlags::EACCESS;
        let allowed = accessat(CWD, super::open::directory_of(from), Access::WRITE_OK, flags);
        allowed.map_err(|error| (error.into(), "unlink"))?;
    }
    let copy = if moved.kind == Kind::Symlink {
        copy_symlink(from, to)?
    } else {
        copy_file(from, to, moved)?
    };
    copy.rename(to, overwrites)?;
    let finish = || {
        sync_name(to, true).map_err(during("fsync"))?;
        // If the original has changed during the copy, removing it would lose that change.
        let now = Stat::at(from, false).map_err(during("lstat"))?;
        if (now.id, now.size, now.mtime_ns) != (moved.id, moved.size, moved.mtime_ns) {
            return Err((ErrorKind::ResourceBusy.into(), "unlink"));
        }
        fs::remove_file(from).map_err(during("unlink"))
    };
    finish().inspect_err(|_| {
        if !was_taken && from.symlink_metadata().is_ok() {
            let _ = fs::remove_file(to);
        }
    })
}

fn copy_symlink(from: &Path, to: &Path) -> SyscallResult<TemporaryName> {
    #[cfg(unix)]
    use std::os::unix::fs::symlink;
    #[cfg(windows)]
    use std::os::windows::fs::symlink_file as symlink;

    let path = path_beside(to);
    symlink(from.read_link().map_err(during("readlink"))?, &path).map_err(during("symlink"))?;
    Ok(TemporaryName::new(path))
}

fn copy_file(from: &Path, to: &Path, moved: &Stat) -> SyscallResult<TemporaryName> {
    let old = File::open(from).map_err(during("open"))?;
    let times = || -> io::Result<_> {
        let metadata = old.metadata()?;
        Ok(FileTimes::new().set_accessed(metadata.accessed()?).set_modified(metadata.modified()?))
    };
    let times = times().map_err(during("fstat"))?;
    let temporary = Temporary::create(to, PRIVATE)?;
    let new = &temporary.file;
    Payload::File(&old).write_to(0..u64::MAX, new).map_err(during("write"))?;
    // As with `mv`, a file that cannot keep its owner or attributes still moves, with no wider permissions.
    match Ownership::of(old).and_then(|it| it.apply_to(from, (new, &temporary.name.path))) {
        Ok(()) => set_mode(new, moved.mode),
        Err(_) => copy_permissions(from, new, moved.mode & 0o777),
    }
    .map_err(during("fchmod"))?;
    new.set_times(times).map_err(during("futime"))?;
    Ok(temporary.finish(true)?.0)
}
