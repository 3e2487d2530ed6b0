//! Creates and removes directories, and finds out what a new file in one is like.

use std::fs;

use super::open::for_creating;
use crate::error::{Error, Result};
use crate::path::{ancestors, without_slash};
use crate::sys::{OsPath, Stat};

/// Creates a directory and those above it, and adds the new ones to `created`, the outermost first.
pub fn create_directories(directory: &[u8], created: &mut Vec<Vec<u8>>) -> Result<()> {
    let is_missing = |path: &&[u8]| {
        !path.is_empty() && OsPath::new(path).is_ok_and(|it| Stat::at(&it, false).is_err())
    };
    let missing: Vec<_> =
        ancestors(without_slash(directory)).rev().take_while(is_missing).collect();
    created.extend(missing.into_iter().rev().map(Vec::from));
    OsPath::new(directory)
        .and_then(|path| fs::create_dir_all(&*path))
        .map_err(|error| Error::io(error, "mkdir", without_slash(directory)))
}

pub fn remove_if_empty(directory: &[u8]) -> bool {
    OsPath::new(directory).and_then(|path| fs::remove_dir(&*path)).is_ok()
}

/// Creates a file with all permissions, calls `inspect` with its stat, and removes it. Only that shows the
/// file system's clock, what the umask and default ACLs leave of a mode, and how names are compared.
pub fn probe<T>(path: &[u8], inspect: impl FnOnce(Stat) -> T) -> Option<T> {
    let path = OsPath::new(path).ok()?;
    let create = || for_creating(0o777).create_new(true).open(&*path);
    // A killed process may have left it.
    let file = create().or_else(|_| fs::remove_file(&*path).and_then(|()| create())).ok()?;
    let stat = Stat::of(&file);
    drop(file);
    let found = stat.ok().map(inspect);
    let _ = fs::remove_file(&*path);
    found
}

/// Only Linux tells it without changing it for a moment.
pub fn umask() -> Option<u32> {
    let status = cfg!(target_os = "linux").then(|| fs::read("/proc/self/status").ok())??;
    let line = status.split(|&byte| byte == b'\n').find_map(|it| it.strip_prefix(b"Umask:"))?;
    u32::from_str_radix(str::from_utf8(line).ok()?.trim(), 8).ok()
}
