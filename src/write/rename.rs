//! Renames a file, with or without replacing another. This is the last step of an atomic write, and of
//! a move.

use std::fs;
use std::io;
use std::path::Path;

use crate::errno::is_one_of;
use crate::sys::retry;

pub fn rename(from: &Path, to: &Path, may_replace: bool) -> io::Result<()> {
    // On Windows, virus scanners and indexers hold a new file open for a moment.
    let pauses_ms = (0..if cfg!(windows) { 9 } else { 0 }).map(|at| 1 << at);
    let is_held = |error: &io::Error| is_one_of(error, &["EPERM", "EBUSY"]);
    let attempt = || if may_replace { fs::rename(from, to) } else { rename_if_free(from, to) };
    retry(pauses_ms, attempt, |result| result.as_ref().is_err_and(is_held))
}

#[cfg(unix)]
fn rename_if_free(from: &Path, to: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    use rustix::io::Errno;

    #[cfg(not(target_os = "freebsd"))]
    match rustix::fs::renameat_with(CWD, from, CWD, to, rustix::fs::RenameFlags::NOREPLACE) {
        Err(Errno::INVAL | Errno::NOSYS | Errno::NOTSUP) => {}
        result => return Ok(result?),
    }
    // FreeBSD and some file systems cannot do that. A hard link also fails if the name is taken.
    let finish = match linkat(CWD, from, CWD, to, AtFlags::empty()) {
        Ok(()) => fs::remove_file(from),
        Err(Errno::PERM | Errno::NOSYS | Errno::NOTSUP | Errno::MLINK) => {
            fs::File::create_new(to)?;
            fs::rename(from, to)
        }
        Err(error) => return Err(error.into()),
    };
    if finish.is_err() && from.symlink_metadata().is_ok() {
        let _ = fs::remove_file(to);
    }
    finish
}

#[cfg(windows)]
fn rename_if_free(from: &Path, to: &Path) -> io::Result<()> {
    let [from, to] = [from, to].map(crate::sys::wide_path);
    // SAFETY: both paths end in NUL, and outlive the call.
    match unsafe {
        windows_sys::Win32::Storage::FileSystem::MoveFileExW(from.as_ptr(), to.as_ptr(), 0)
    } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}
