//! Removes one name of a file, and for `prune` the directories that this leaves empty.

use std::fs;

use super::target::Change;
use crate::errno::is_one_of;
use crate::error::{Error, Result};
use crate::path::split_name;
use crate::sys::{OsPath, Stat, real_path};

/// Gives `None` for a file that may be missing, and is.
pub fn remove(path: &[u8], may_be_missing: bool) -> Result<Option<Change>> {
    let unlink = || {
        let path = OsPath::new(path)?;
        let old = Stat::at(&path, true).ok();
        fs::remove_file(&*path).map(|()| old)
    };
    match unlink() {
        Ok(old) => Ok(Some(Change { path: path.into(), old, new: None })),
        Err(error) if may_be_missing && is_one_of(&error, &["ENOENT", "ENOTDIR"]) => Ok(None),
        Err(error) => Err(Error::io(error, "unlink", path)),
    }
}

/// The directories between `path` and `root`, innermost first. There are none if `path` is not below `root`.
fn directories_below<'a>(root: &[u8], path: &'a [u8]) -> impl Iterator<Item = &'a [u8]> + use<'a> {
    let root = root.strip_suffix(b"/").unwrap_or(root);
    let is_inside = matches!(path.strip_prefix(root), Some([b'/', ..]));
    let end_of_root = if is_inside { root.len() } else { usize::MAX };
    memchr::memrchr_iter(b'/', path)
        .take_while(move |&slash| slash > end_of_root)
        .map(|slash| &path[..slash])
}

/// The directory that holds all that `prune` could remove.
pub fn outermost_prunable<'a>(root: &[u8], path: &'a [u8]) -> Option<&'a [u8]> {
    directories_below(root, path).last()
}

/// Removes the empty directories above `path`, up to but not including `root`.
///
/// `rmdir` itself refuses a directory with entries, so nothing can be lost by a race. Any failure
/// only ends the pruning, since the file's own removal has succeeded.
pub fn prune(root: &[u8], path: &[u8]) {
    let Ok(real_root) = real_path(root) else { return };
    for directory in directories_below(root, path) {
        // A symlink on the way may lead out of the root.
        let (parent, name) = split_name(directory);
        let real = real_path(parent).map(|parent| [&parent[..], b"/", name, b"/"].concat());
        let is_inside = real.is_ok_and(|real| outermost_prunable(&real_root, &real).is_some());
        // On Windows, `rmdir` would remove a symlink to a directory.
        let remove =
            |directory: OsPath| !directory.is_symlink() && fs::remove_dir(&*directory).is_ok();
        if !is_inside || !OsPath::new(directory).is_ok_and(remove) {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_directories_strictly_below_the_root_are_pruned() {
        for (root, path, expected) in [
            ("/r", "/r/a/b/f", &["/r/a/b", "/r/a"][..]),
            ("/r/", "/r/a/f", &["/r/a"]),
            ("/", "/a/f", &["/a"]),
            ("/r", "/r/f", &[]),
            ("/r", "/rest/a/f", &[]),
            ("/r/a/b", "/r/a/f", &[]),
        ] {
            let found: Vec<_> =
                super::directories_below(root.as_bytes(), path.as_bytes()).collect();
            assert_eq!(
                found,
                expected.iter().map(|it| it.as_bytes()).collect::<Vec<_>>(),
                "{path}"
            );
        }
    }
}
