//! What is at a path, as one number. A file is opened only if its stamp has changed.

use std::io;

use twox_hash::XxHash3_64;

use crate::digest;
use crate::errno::{is_absent, is_one_of};
use crate::path::split_name;
use crate::sys::{Disk, Kind, Stamp, Stat, now_ns};

/// A hash that changes with what it stands for. That of a file is its digest and its permissions.
pub type Fingerprint = u64;

/// It equals no fingerprint, not even itself.
pub const UNKNOWN: Fingerprint = 0;
pub const ABSENT: Fingerprint = 1;
pub const DIRECTORY: Fingerprint = 2;
/// A pipe or a device, or a symlink that was not followed.
const SPECIAL: Fingerprint = 3;
const FORBIDDEN: Fingerprint = 4;

pub fn of_file(digest: u64, mode: u32) -> Fingerprint {
    digest << 9 | u64::from(mode & 0o777)
}

pub fn is_file(fingerprint: Fingerprint) -> bool {
    fingerprint >> 9 != 0
}

pub fn has_same_bytes(a: Fingerprint, b: Fingerprint) -> bool {
    is_file(a) && a >> 9 == b >> 9
}

pub fn is_same(a: Fingerprint, b: Fingerprint) -> bool {
    a == b && a != UNKNOWN
}

/// Folds one more part into a hash.
pub fn mix(hash: u64, part: &[u8]) -> u64 {
    XxHash3_64::oneshot([hash, XxHash3_64::oneshot(part)].map(u64::to_le_bytes).as_flattened())
        .max(1)
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FileState {
    pub fingerprint: Fingerprint,
    /// It is there only if it can be trusted, so that the same stamp means the same fingerprint.
    pub stamp: Option<Stamp>,
}

pub struct Examined {
    pub state: FileState,
    /// It has the later ctime of a symlink and its target.
    pub stat: Option<Stat>,
    /// Why the content is not known.
    pub error: Option<io::Error>,
}

impl From<Fingerprint> for FileState {
    fn from(fingerprint: Fingerprint) -> Self {
        Self { fingerprint, stamp: None }
    }
}

impl FileState {
    pub fn examine(self, path: &[u8], follows_symlink: bool, disk: &mut Disk) -> Examined {
        let ((directory, name), mut found) = (split_name(path), None);
        let mut examine = || {
            let own = *found.insert(disk.stat(directory, name, false)?);
            let is_followed = own.kind == Kind::Symlink && follows_symlink;
            let stat = if is_followed { disk.stat(directory, name, true)? } else { own };
            found = Some(Stat { ctime_ns: stat.ctime_ns.max(own.ctime_ns), ..stat });
            let stamp = Stamp::from(&stat);
            Ok(match stat.kind {
                Kind::File if self.stamp == Some(stamp) => self,
                Kind::File => {
                    let stamp = stamp.is_settled(now_ns()).then_some(stamp);
                    let (file, _) = disk.open(directory, name)?.ok_or(io::ErrorKind::NotFound)?;
                    Self { fingerprint: of_file(digest::of_stream(&file)?, stat.mode), stamp }
                }
                Kind::Directory => DIRECTORY.into(),
                _ => SPECIAL.into(),
            })
        };
        let (state, error) = match examine() {
            Ok(state) => (state, None),
            Err(error) if is_absent(&error) => (ABSENT.into(), None),
            Err(error) if is_one_of(&error, &["EACCES", "EPERM"]) => {
                (FORBIDDEN.into(), Some(error))
            }
            Err(error) => (UNKNOWN.into(), Some(error)),
        };
        Examined { state, stat: found, error }
    }
}
