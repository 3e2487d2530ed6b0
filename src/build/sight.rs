//! Looks at what is at a path, and tells whether it can have changed since a build began.

use std::io;

use rustc_hash::FxHashMap;
use twox_hash::XxHash3_64;

use crate::digest;
use crate::errno::{is_absent, is_one_of};
use crate::path::{ancestors, split_name};
use crate::sys::{Disk, Kind, OsPath, Stamp, Stat, now_ns};

/// All that a build needs to know of a path, as one number: for a file, its digest and its executable bit.
pub type Content = u64;

/// It equals no content, not even itself.
pub const UNKNOWN: Content = 0;
pub const ABSENT: Content = 1;
/// With the digest of its names.
const DIRECTORY: Content = 1 << 60;
/// A pipe or a device, or a symlink that was not followed.
const SPECIAL: Content = 1 << 61;
const FORBIDDEN: Content = 1 << 62;

pub fn of_file(digest: u64, is_executable: bool) -> Content {
    digest << 1 | u64::from(is_executable)
}

pub fn is_file(content: Content) -> bool {
    (2..DIRECTORY).contains(&content)
}

pub fn is_directory(content: Content) -> bool {
    content & DIRECTORY != 0
}

pub fn is_same(a: Content, b: Content) -> bool {
    a == b && a != UNKNOWN
}

/// Folds one more part into a hash.
pub fn mix(hash: u64, part: &[u8]) -> u64 {
    XxHash3_64::oneshot([hash, XxHash3_64::oneshot(part)].map(u64::to_le_bytes).as_flattened())
        .max(1)
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sight {
    pub content: Content,
    /// If it can be trusted, so that the same stamp means the same content.
    pub stamp: Option<Stamp>,
}

impl Sight {
    pub const ABSENT: Self = Self { content: ABSENT, stamp: None };

    /// Looks again, and opens nothing if the stamp is the same. The `Stat` has the later ctime of a symlink and its target.
    pub fn again(
        self,
        path: &[u8],
        follows_symlink: bool,
        disk: &mut Disk,
    ) -> (Self, Option<Stat>) {
        let ((directory, name), mut found) = (split_name(path), None);
        let mut look = || {
            let own = disk.stat(directory, name, false)?;
            found = Some(own);
            let stat = if own.kind == Kind::Symlink && follows_symlink {
                disk.stat(directory, name, true)?
            } else {
                own
            };
            found = Some(Stat { ctime_ns: stat.ctime_ns.max(own.ctime_ns), ..stat });
            let stamp = Stamp::from(&stat);
            if self.stamp == Some(stamp) {
                return Ok(self);
            }
            let now = now_ns();
            let content = match stat.kind {
                Kind::File => match disk.open(directory, name)? {
                    Some((file, _)) => of_file(digest::of_stream(&file)?, stat.mode & 0o100 != 0),
                    None => UNKNOWN,
                },
                Kind::Directory => DIRECTORY | digest_of_names(path, disk)?,
                _ => SPECIAL,
            };
            Ok(Self { content, stamp: stamp.is_settled(now).then_some(stamp) })
        };
        let sight = look().unwrap_or_else(|error: io::Error| match () {
            () if is_absent(&error) => Self::ABSENT,
            () if is_one_of(&error, &["EACCES", "EPERM"]) => {
                Self { content: FORBIDDEN, stamp: None }
            }
            () => Self::default(),
        });
        (sight, found)
    }
}

fn digest_of_names(path: &[u8], disk: &mut Disk) -> io::Result<u64> {
    let mut sum = 0u64;
    disk.list(&[path, b"/"].concat(), |name, _| sum = sum.wrapping_add(XxHash3_64::oneshot(name)))?;
    Ok(digest::of(&sum.to_le_bytes()))
}

/// A call reads its inputs at some time that nobody knows. If one has not been touched since the build
/// began, then what is there afterwards is what the call has read. A ctime tells that, since no edit can
/// keep it, not even one that is undone.
pub struct Witness {
    start_ns: i64,
    /// Whether each directory may have been replaced.
    directories: FxHashMap<Vec<u8>, bool>,
}

pub fn is_after(ctime_ns: i64, start_ns: i64) -> bool {
    const SECOND: i64 = 1_000_000_000;
    ctime_ns.saturating_add(if ctime_ns % SECOND == 0 { 2 * SECOND } else { 0 }) > start_ns
}

fn stat_at(path: &[u8], follows_symlink: bool) -> Option<Stat> {
    OsPath::new(path).and_then(|path| Stat::at(&path, follows_symlink)).ok()
}

impl Witness {
    pub fn new(start_ns: i64) -> Self {
        Self { start_ns, directories: FxHashMap::default() }
    }

    /// `stat` is what `Sight::again` has just given.
    pub fn was_touched(&mut self, path: &[u8], stat: Option<Stat>) -> bool {
        let above = || ancestors(path).rev().skip(1).filter(|it| !it.is_empty());
        // A file that came and went has left its mark on the nearest directory that is there.
        let nearest = stat.or_else(|| above().find_map(|directory| stat_at(directory, true)));
        nearest.is_some_and(|it| is_after(it.ctime_ns, self.start_ns))
            || above().any(|it| self.was_replaced(it))
    }

    /// A rename sets only a directory's ctime, while a change of its entries sets its mtime too.
    fn was_replaced(&mut self, directory: &[u8]) -> bool {
        if let Some(&known) = self.directories.get(directory) {
            return known;
        }
        let is_new = |it: Stat| {
            is_after(it.ctime_ns, self.start_ns)
                && (it.kind == Kind::Symlink || it.ctime_ns != it.mtime_ns)
        };
        *self
            .directories
            .entry(directory.into())
            .or_insert(stat_at(directory, false).is_some_and(is_new))
    }
}
