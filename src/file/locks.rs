//! Decides which operations may run side by side. `queue` turns the paths of each into `Locks`, and
//! holds it back while they conflict with those of a running one.
//!
//! A false conflict only costs a wait, but a missed one reorders writes. So paths are compared without
//! symlinks and case-insensitively, and hard links by their inode.

use crate::path::split_name;
use crate::pattern::fold;
use crate::sys::{FileId, Kind, MAX_HOPS, OsPath, RealDirectories, Stat, symlink_target};

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
    /// Removes or replaces the name itself, so a symlink at the end of the path is not followed.
    Unlink,
}

pub type Use = (Vec<u8>, Access);

struct Lock {
    /// The real path, in lower case.
    path: Vec<u8>,
    id: Option<FileId>,
    is_exclusive: bool,
}

#[derive(Default)]
pub struct Locks {
    /// The id of the File. The operations of one File never overlap.
    owner: u64,
    list: Vec<Lock>,
    /// It moves or removes a symlink, and so changes where any other path may lead.
    pub changes_symlinks: bool,
    /// It writes to a pipe or device, which may block forever.
    pub is_stream: bool,
}

impl Locks {
    /// Whether this operation has to wait for `other`, which was called earlier. A lock on a directory
    /// covers all that is below it, since a removal may prune it.
    ///
    /// A change of a symlink waits for everything, except a write to a stream, which may never end.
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

/// Resolves paths to locks. It lasts while the queue is busy.
#[derive(Default)]
pub struct LockResolver {
    directories: RealDirectories,
}

impl LockResolver {
    /// Locks each path, and each hop of a symlink at its end that the operation would follow.
    pub fn lock(&mut self, owner: u64, uses: Vec<Use>) -> Locks {
        let mut locks = Locks { owner, ..Locks::default() };
        for (mut path, access) in uses {
            for _ in 0..MAX_HOPS {
                let (directory, name) = split_name(&path);
                let real = [&self.directories.of(directory)[..], name].concat();
                let stat = OsPath::new(&real).and_then(|it| Stat::at(&it, false)).ok();
                let kind = stat.map(|stat| stat.kind);
                let is_symlink = kind == Some(Kind::Symlink);
                locks.changes_symlinks |= is_symlink && access == Access::Unlink;
                // `/dev/stdout` leads to a symlink in `/proc`, whose target is not a path if it is a pipe.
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
        if locks.changes_symlinks {
            self.directories = RealDirectories::default();
        }
        locks
    }
}

#[cfg(test)]
mod tests {
    use super::Access::{Read, Unlink, Write};
    use super::*;
    use crate::sys::TempTree;

    /// The rule, an earlier and a later use by two Files, and whether the later one waits.
    type Row = (&'static str, (Access, &'static str), (Access, &'static str), bool);

    fn assert_conflicts(tree: &TempTree, rows: &[Row]) {
        for &(rule, earlier, later, expected) in rows {
            let mut resolver = LockResolver::default();
            let [earlier, later] = [(1, earlier), (2, later)].map(|(owner, (access, path))| {
                resolver.lock(owner, vec![(tree.path(path), access)])
            });
            assert_eq!(later.conflict_with(&earlier), expected, "{rule}");
        }
    }

    #[test]
    fn paths_conflict_if_they_may_be_one_file() {
        let tree = TempTree::new(&["a", "b", "d/c"]);
        std::fs::hard_link(tree.0.join("a"), tree.0.join("twin")).unwrap();
        assert_conflicts(
            &tree,
            &[
                ("two reads", (Read, "a"), (Read, "a"), false),
                ("a read after a write", (Write, "a"), (Read, "a"), true),
                ("a write after a read", (Read, "a"), (Write, "a"), true),
                ("two files", (Write, "a"), (Write, "b"), false),
                ("hard links", (Write, "a"), (Read, "twin"), true),
                ("another case", (Write, "new"), (Write, "NEW"), true),
                ("a path with ..", (Write, "new"), (Write, "d/../new"), true),
                ("a file in a removed directory", (Unlink, "d"), (Write, "d/new"), true),
                ("the directory of a written file", (Write, "d/new"), (Unlink, "d"), true),
                ("a name that only starts alike", (Unlink, "d"), (Write, "d2/new"), false),
                ("two files in a new directory", (Write, "new/a"), (Write, "new/b"), false),
            ],
        );
    }

    #[cfg(unix)]
    #[test]
    fn symlinks_are_resolved() {
        let tree = TempTree::new(&[
            "a",
            "b",
            "d/",
            "to-d -> d",
            "to-a -> a",
            "broken -> gone",
            "null -> /dev/null",
        ]);
        assert_conflicts(
            &tree,
            &[
                ("through a directory", (Write, "d/new/a"), (Write, "to-d/new/a"), true),
                ("at the end", (Write, "a"), (Read, "to-a"), true),
                ("to a file that a write will create", (Write, "broken"), (Read, "gone"), true),
                ("to another file", (Write, "to-a"), (Write, "b"), false),
                ("everything waits for a symlink's removal", (Unlink, "to-a"), (Read, "b"), true),
                ("a symlink's removal waits for everything", (Read, "b"), (Unlink, "to-a"), true),
                ("but not for a write to a device", (Write, "null"), (Unlink, "to-a"), false),
            ],
        );
    }

    #[test]
    fn the_operations_of_one_file_always_conflict() {
        let lock = |owner| LockResolver::default().lock(owner, Vec::new());
        assert!(lock(1).conflict_with(&lock(1)));
        assert!(!lock(1).conflict_with(&lock(2)));
    }
}
