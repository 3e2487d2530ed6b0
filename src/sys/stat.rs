//! What the file system says about a file.

use std::fs::{FileType, Metadata};
use std::io;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    Folder,
    Link,
    /// A pipe, socket or device.
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Stat {
    pub kind: Kind,
    pub size: u64,
    /// Equal for one file under all of its names, and seldom for two. It fits a JS number and is never 0.
    pub fingerprint: u64,
    /// The later of mtime and ctime.
    pub changed_ms: f64,
}

impl From<FileType> for Kind {
    fn from(kind: FileType) -> Self {
        match kind {
            _ if kind.is_symlink() => Self::Link,
            _ if kind.is_dir() => Self::Folder,
            _ if kind.is_file() => Self::File,
            _ => Self::Other,
        }
    }
}

pub(super) fn fingerprint(device: u64, inode: u64) -> u64 {
    (inode ^ (inode >> 52) ^ device.wrapping_mul(0x9e37_79b9_7f4a_7c15)) % (1 << 52) + 1
}

/// Rounds as Node does, so that the results compare equal.
pub(super) fn milliseconds(seconds: i64, nanoseconds: i64) -> f64 {
    seconds as f64 * 1e3 + nanoseconds as f64 / 1e6
}

fn since_epoch(time: io::Result<SystemTime>) -> Duration {
    time.ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok()).unwrap_or_default()
}

fn in_milliseconds(since: Duration) -> f64 {
    milliseconds(since.as_secs() as i64, since.subsec_nanos().into())
}

impl From<&Metadata> for Stat {
    fn from(metadata: &Metadata) -> Self {
        let NodeStats(fields) = NodeStats::from(metadata);
        let (modified, changed) = (fields[TIMES_FROM + 1], fields[TIMES_FROM + 2]);
        #[cfg(unix)]
        let (device, inode) = {
            use std::os::unix::fs::MetadataExt;
            (metadata.dev(), metadata.ino())
        };
        // `std` has no file number on Windows; the times and the size stand in for it.
        #[cfg(not(unix))]
        let (device, inode) = (changed.to_bits() ^ metadata.len(), modified.to_bits());
        Self {
            kind: metadata.file_type().into(),
            size: metadata.len(),
            fingerprint: fingerprint(device, inode),
            changed_ms: modified.max(changed),
        }
    }
}

/// The fields of an `fs.Stats` in its own order, from `dev` to `birthtimeMs`, then the
/// nanoseconds of the four times.
#[derive(Default)]
pub struct NodeStats(pub [f64; 18]);

/// The place of `atimeMs`, which mtime, ctime and birthtime follow.
const TIMES_FROM: usize = 10;

impl From<&Metadata> for NodeStats {
    #[cfg(unix)]
    fn from(it: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        let created = since_epoch(it.created());
        Self([
            it.dev() as f64,
            it.mode().into(),
            it.nlink() as f64,
            it.uid().into(),
            it.gid().into(),
            it.rdev() as f64,
            it.blksize() as f64,
            it.ino() as f64,
            it.size() as f64,
            it.blocks() as f64,
            milliseconds(it.atime(), it.atime_nsec()),
            milliseconds(it.mtime(), it.mtime_nsec()),
            milliseconds(it.ctime(), it.ctime_nsec()),
            in_milliseconds(created),
            it.atime_nsec() as f64,
            it.mtime_nsec() as f64,
            it.ctime_nsec() as f64,
            created.subsec_nanos().into(),
        ])
    }

    /// Only the times, with the creation time for ctime, which `std` lacks: a copy gets a new one too.
    #[cfg(not(unix))]
    fn from(it: &Metadata) -> Self {
        let mut fields = [0.0; 18];
        fields[TIMES_FROM..][..4].copy_from_slice(
            &[it.accessed(), it.modified(), it.created(), it.created()]
                .map(since_epoch)
                .map(in_milliseconds),
        );
        Self(fields)
    }
}
