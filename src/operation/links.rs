//! Where a path leads, and whether two paths lead to one place.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::open::folder_of;
use crate::error::{Error, Result};
use crate::path::split_name;
use crate::pattern::fold;
use crate::sys::{Kind, Reachable, Stat, real_path};

/// More than any system follows.
pub const MAX_HOPS: usize = 64;

/// The place that a write goes to.
pub struct Target<'a> {
    pub given: &'a [u8],
    /// Past its links, even if nothing is there yet.
    pub path: PathBuf,
    pub old: Option<Stat>,
    pub is_linked: bool,
    /// It is a descriptor of some process, such as `/dev/stdout`, which would not see a replacement.
    pub is_descriptor: bool,
    _reachable: Reachable,
}

impl<'a> Target<'a> {
    pub fn find(given: &'a [u8]) -> Result<Self> {
        let follow = || {
            let reachable = Reachable::new(given)?;
            let mut path = reachable.to_path_buf();
            let mut old = if_present(Stat::at(&path, false))?;
            let (mut hops, mut is_descriptor) = (0, path.starts_with("/dev/fd"));
            while old.is_some_and(|old| old.kind == Kind::Link) && hops < MAX_HOPS {
                // The system is asked first, since it may forbid following this link.
                let end = if_present(Stat::at(&path, true))?;
                is_descriptor = names_a_descriptor(&path);
                if is_descriptor || end.is_some_and(|end| end.kind != Kind::File) {
                    old = end;
                    break;
                }
                path = folder_of(&path).join(path.read_link()?);
                old = if_present(Stat::at(&path, false))?;
                hops += 1;
            }
            Ok(Self { given, path, old, is_linked: hops > 0, is_descriptor, _reachable: reachable })
        };
        follow().map_err(|error: io::Error| Error::io(error, "open", given))
    }
}

pub fn if_present<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        result => result.map(Some),
    }
}

fn names_a_descriptor(link: &Path) -> bool {
    let is_number = |name: &std::ffi::OsStr| name.as_encoded_bytes().iter().all(u8::is_ascii_digit);
    link.file_name().is_some_and(is_number)
        && folder_of(link)
            .canonicalize()
            .is_ok_and(|it| it.starts_with("/proc") && it.ends_with("fd"))
}

/// The path with the links resolved in as much of it as exists.
pub fn real_place(path: &[u8]) -> Vec<u8> {
    let path = Target::find(path)
        .ok()
        .filter(|it| it.is_linked)
        .map_or(path.into(), |it| crate::sys::path_bytes(&it.path));
    let (folder, name) = split_name(&path);
    [&real_path(folder).unwrap_or_else(|_| folder.into()), &b"/"[..], name].concat()
}

/// Whether the two are one name in one folder, so that removing either removes both.
pub fn is_same_entry(a: &Path, b: &Path) -> bool {
    let same = |a: &Path, b: &Path, follows_link| {
        let [a, b] = [a, b].map(|path| Stat::at(path, follows_link).ok());
        a.filter(|a| b.is_some_and(|b| a.fingerprint == b.fingerprint))
    };
    let Some(stat) = same(a, b, false) else { return false };
    if stat.links <= 1 {
        return true;
    }
    // Two spellings of a hard-linked file's name are one entry unless the folder lists both.
    let [name_a, name_b] = [a, b].map(|path| path.file_name().unwrap_or_default());
    let lists = |name| {
        folder_of(a)
            .read_dir()
            .is_ok_and(|all| all.flatten().any(|entry| entry.file_name() == name))
    };
    let is_alike = fold(name_a.as_encoded_bytes()) == fold(name_b.as_encoded_bytes());
    same(folder_of(a), folder_of(b), true).is_some()
        && (name_a == name_b || (is_alike && !(lists(name_a) && lists(name_b))))
}

/// Whether `path` is `entry`, or a link that leads to or through it.
pub fn leads_through(path: &Path, entry: &Path) -> bool {
    let next = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), next)
        .take(MAX_HOPS)
        .any(|hop| is_same_entry(&hop, entry))
}
