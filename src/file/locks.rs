//! Which operations may run side by side: those whose paths cannot be one file, however they are spelled.

use rustc_hash::FxHashMap;

use crate::path::{Style, split_name};
use crate::pattern::fold;
use crate::sys::{FileId, Kind, OsPath, Stat, symlink_target};
use crate::write::MAX_HOPS;

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
    /// Removes or replaces the name itself, and so follows no symlink at its end.
    Unlink,
}

pub type Use = (Vec<u8>, Access);

struct Lock {
    /// Without symlinks, and with its case folded: taking two names for one only costs a wait.
    path: Vec<u8>,
    id: Option<FileId>,
    is_exclusive: bool,
}

#[derive(Default)]
pub struct Locks {
    /// The File, whose own operations never overlap.
    owner: u64,
    list: Vec<Lock>,
    /// It moves or removes a symlink, and so changes where any other path may lead.
    pub changes_symlinks: bool,
    /// It writes to a pipe or device, which may take for ever.
    pub is_stream: bool,
}

impl Locks {
    pub fn conflict_with(&self, other: &Self) -> bool {
        let is_within = |a: &[u8], b: &[u8]| matches!(a.strip_prefix(b), Some([] | [b'/', ..]));
        let conflict = |a: &Lock, b: &Lock| {
            (a.is_exclusive || b.is_exclusive)
                && (is_within(&a.path, &b.path)
                    || is_within(&b.path, &a.path)
                    || (a.id.is_some() && a.id == b.id))
        };
        self.owner == other.owner
            || other.changes_symlinks
            || (self.changes_symlinks && !other.is_stream)
            || self.list.iter().any(|a| other.list.iter().any(|b| conflict(a, b)))
    }
}

/// Remembers where directories really are, for as long as operations follow each other without a pause.
#[derive(Default)]
pub struct LockResolver {
    directories: FxHashMap<Vec<u8>, Vec<u8>>,
}

impl LockResolver {
    const MAX_DIRECTORIES: usize = 4096;

    pub fn lock(&mut self, owner: u64, uses: Vec<Use>) -> Locks {
        let mut locks = Locks { owner, ..Locks::default() };
        for (mut path, access) in uses {
            for _ in 0..MAX_HOPS {
                let (directory, name) = split_name(&path);
                let real = [&self.real_directory(directory)[..], name].concat();
                let stat = OsPath::new(&real).and_then(|it| Stat::at(&it, false)).ok();
                let kind = stat.map(|stat| stat.kind);
                let is_symlink = kind == Some(Kind::Symlink);
                locks.changes_symlinks |= is_symlink && access == Access::Unlink;
                // The symlink of a descriptor names a pipe by no path.
                locks.is_stream |= access == Access::Write
                    && (kind == Some(Kind::Other) || real.starts_with(b"/proc/"));
                locks.list.push(Lock {
                    path: fold(&real).into(),
                    id: stat.map(|stat| stat.id),
                    is_exclusive: access != Access::Read,
                });
                match (is_symlink && access != Access::Unlink)
                    .then(|| symlink_target(&real))
                    .flatten()
                {
                    Some(next) => path = next,
                    None => break,
                }
            }
        }
        if locks.changes_symlinks || self.directories.len() > Self::MAX_DIRECTORIES {
            self.directories.clear();
        }
        locks
    }

    /// Unlike `realpath`, this gives the same before and after the missing directories are created.
    fn real_directory(&mut self, directory: &[u8]) -> Vec<u8> {
        if let Some(real) = self.directories.get(directory) {
            return real.clone();
        }
        let names_of = |path: &[u8]| {
            let mut names: Vec<Vec<u8>> = Style::NATIVE.components(path).map(Vec::from).collect();
            names.reverse();
            names
        };
        let (mut names, mut hops) = (names_of(directory), 0);
        let mut real = [&names.pop().unwrap_or_default()[..], b"/"].concat();
        while let Some(name) = names.pop() {
            let path = [&real[..], &name, b"/"].concat();
            let entry = &path[..path.len() - 1];
            if name == b".." {
                let parent = split_name(&real[..real.len() - 1]).0.len();
                real.truncate(if parent == 0 { real.len() } else { parent });
            } else if name == b"." {
            } else if let Some(known) = self.directories.get(&path) {
                real.clone_from(known);
            } else if let Some(target) = (hops < MAX_HOPS).then(|| symlink_target(entry)).flatten()
            {
                hops += 1;
                names.append(&mut names_of(&target));
                real = [&names.pop().unwrap_or_default()[..], b"/"].concat();
            } else {
                self.directories.insert(path.clone(), path.clone());
                real = path;
            }
        }
        self.directories.insert(directory.into(), real.clone());
        real
    }
}
