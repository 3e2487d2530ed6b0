//! Compares directory entries, so that a move or a removal never takes away a file's last name by accident.

use std::path::{Path, PathBuf};

use super::open::directory_of;
use super::target::Target;
use crate::path::split_name;
use crate::pattern::fold;
use crate::sys::{MAX_HOPS, Stat, is_same_file, path_bytes, real_path};

/// The path with the symlinks resolved in as much of it as exists.
pub fn resolved_path(path: &[u8]) -> Vec<u8> {
    let target = Target::find(path).ok().filter(|it| it.is_via_symlink);
    let path = target.map_or(path.into(), |it| path_bytes(&it.path));
    let (directory, name) = split_name(&path);
    [&real_path(directory).unwrap_or_else(|_| directory.into()), &b"/"[..], name].concat()
}

/// Whether the last names of the two paths differ at most in case.
pub fn are_named_alike(a: &Path, b: &Path) -> bool {
    let [a, b] = [a, b].map(|path| fold(path.file_name().unwrap_or_default().as_encoded_bytes()));
    a == b
}

/// Whether the two are one name in one directory, so that removing either removes both.
pub fn is_same_entry(a: &Path, b: &Path) -> bool {
    if !is_same_file(a, b, false) || !is_same_file(directory_of(a), directory_of(b), true) {
        return false;
    }
    let [name_a, name_b] = [a, b].map(|path| path.file_name().unwrap_or_default());
    let lists = |name| {
        directory_of(a)
            .read_dir()
            .is_ok_and(|all| all.flatten().any(|entry| entry.file_name() == name))
    };
    // Two spellings of a hard-linked file's name are one entry unless the directory lists both.
    name_a == name_b
        || Stat::at(a, false).is_ok_and(|stat| stat.links <= 1)
        || (are_named_alike(a, b) && !(lists(name_a) && lists(name_b)))
}

/// Whether `path` is `entry`, or a symlink that leads to or through it.
pub fn leads_through(path: &Path, entry: &Path) -> bool {
    let next = |symlink: &PathBuf| Some(directory_of(symlink).join(symlink.read_link().ok()?));
    // A file with one name goes with that name, also where it is mounted in a second directory.
    let is_only_name = Stat::at(entry, false).is_ok_and(|stat| stat.links <= 1);
    std::iter::successors(Some(path.to_owned()), next).take(MAX_HOPS).any(|hop| {
        if is_only_name { is_same_file(&hop, entry, false) } else { is_same_entry(&hop, entry) }
    })
}
