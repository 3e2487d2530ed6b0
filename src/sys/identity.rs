//! Tells whether two paths lead to one file. Moves and writes rely on this to never destroy another file.

use std::fs::File;
use std::path::Path;

use super::stat::{Kind, Stat};

/// Whether both paths exist and are the same file.
///
/// On Remote Desktop and VirtualBox shares, an id is unique only among the files that are open at
/// the same time. So the answer comes from comparing the ids while both files are open.
pub fn is_same_file(a: &Path, b: &Path, follows_symlink: bool) -> bool {
    let [Ok(stat_a), Ok(stat_b)] = [a, b].map(|path| Stat::at(path, follows_symlink)) else {
        return false;
    };
    // On Windows, one file may also get another id each time that it is opened.
    if stat_a.kind != stat_b.kind || (cfg!(unix) && stat_a.id != stat_b.id) {
        return false;
    }
    let open = |path| open_to_compare(path, stat_a.kind, follows_symlink);
    let both = open(a).and_then(|file| Some([file, open(b)?]));
    match both.as_ref().map(|files| files.each_ref().map(Stat::of)) {
        Some([Ok(a), Ok(b)]) if a.id.is_exact() => a.id == b.id,
        _ if stat_a.id != stat_b.id => false,
        _ => cfg!(unix) || a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b)),
    }
}

/// Opening a pipe or a device can have effects, so those are compared by their stats alone.
#[cfg(unix)]
fn open_to_compare(path: &Path, kind: Kind, _follows_symlink: bool) -> Option<File> {
    use std::os::unix::fs::OpenOptionsExt;
    let mut options = File::options();
    options.read(true).custom_flags(rustix::fs::OFlags::NONBLOCK.bits() as i32);
    matches!(kind, Kind::File | Kind::Directory).then(|| options.open(path).ok())?
}

#[cfg(windows)]
fn open_to_compare(path: &Path, kind: Kind, follows_symlink: bool) -> Option<File> {
    (kind != Kind::Other).then(|| super::stat::open_for_stat(path, follows_symlink).ok())?
}
