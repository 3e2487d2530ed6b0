//! A file's metadata: `Stat` for the engine on every system, and `NodeStats` for the `fsStats` option.

use std::fs::{File, FileType, Metadata};
use std::io;
use std::path::Path;
use std::time::Duration;

use super::file_id::{FileId, hint_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    Directory,
    Symlink,
    /// A pipe, socket or device.
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Stat {
    pub kind: Kind,
    pub size: u64,
    pub id: FileId,
    /// The later of mtime and ctime.
    pub changed_ms: f64,
    pub mtime_ns: i64,
    pub ctime_ns: i64,
    /// The permissions.
    pub mode: u32,
    /// The number of hard links.
    pub links: u64,
}

impl From<FileType> for Kind {
    fn from(kind: FileType) -> Self {
        match kind {
            _ if kind.is_symlink() => Self::Symlink,
            _ if kind.is_dir() => Self::Directory,
            _ if kind.is_file() => Self::File,
            _ => Self::Other,
        }
    }
}

/// Rounds as Node does, so that the results compare equal.
pub(super) fn milliseconds(seconds: i64, nanoseconds: i64) -> f64 {
    seconds as f64 * 1e3 + nanoseconds as f64 / 1e6
}

#[cfg(not(target_env = "musl"))]
fn since_epoch(time: io::Result<std::time::SystemTime>) -> Duration {
    time.ok().and_then(|time| time.duration_since(std::time::UNIX_EPOCH).ok()).unwrap_or_default()
}

fn in_milliseconds(since: Duration) -> f64 {
    milliseconds(since.as_secs() as i64, since.subsec_nanos().into())
}

pub(super) fn nanoseconds(seconds: i64, nanoseconds: i64) -> i64 {
    seconds.saturating_mul(1_000_000_000).saturating_add(nanoseconds)
}

impl Stat {
    /// A hint at this version of this file, which differs also once its inode is used again.
    pub fn version_hint(&self) -> u64 {
        hint_of([self.id.hint(), self.mtime_ns as u64, self.size])
    }
}

#[cfg(unix)]
impl Stat {
    pub fn at(path: &Path, follows_symlink: bool) -> io::Result<Self> {
        Ok(Self::new(&if follows_symlink { path.metadata()? } else { path.symlink_metadata()? }))
    }

    pub fn of(file: &File) -> io::Result<Self> {
        Ok(Self::new(&file.metadata()?))
    }

    fn new(it: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        let modified = milliseconds(it.mtime(), it.mtime_nsec());
        Self {
            kind: it.file_type().into(),
            size: it.len(),
            id: FileId::new(it.dev(), it.ino()),
            changed_ms: modified.max(milliseconds(it.ctime(), it.ctime_nsec())),
            mtime_ns: nanoseconds(it.mtime(), it.mtime_nsec()),
            ctime_ns: nanoseconds(it.ctime(), it.ctime_nsec()),
            mode: it.mode() & 0o7777,
            links: it.nlink(),
        }
    }
}

#[cfg(windows)]
pub(super) fn open_for_stat(path: &Path, follows_symlink: bool) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;
    use windows_sys::Win32::Storage::FileSystem as win;
    let symlink = if follows_symlink { 0 } else { win::FILE_FLAG_OPEN_REPARSE_POINT };
    let mut options = File::options();
    options.access_mode(win::FILE_READ_ATTRIBUTES);
    options.custom_flags(win::FILE_FLAG_BACKUP_SEMANTICS | symlink).open(path)
}

/// `std` gives neither a file's number nor its change time here, so they are asked of a handle.
#[cfg(windows)]
impl Stat {
    pub fn at(path: &Path, follows_symlink: bool) -> io::Result<Self> {
        match open_for_stat(path, follows_symlink) {
            Ok(file) => Self::of(&file),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Err(error),
            // A locked file cannot be opened, but its directory entry still has most of the fields.
            Err(_) => Ok(Self::new(&if follows_symlink {
                path.metadata()?
            } else {
                path.symlink_metadata()?
            })),
        }
    }

    pub fn of(file: &File) -> io::Result<Self> {
        use std::os::windows::io::AsRawHandle;

        use windows_sys::Win32::Storage::FileSystem as win;
        const UNIX_EPOCH_IN_TICKS: i64 = 116_444_736_000_000_000;
        if !winapi_util::file::typ(file)?.is_disk() {
            let (kind, mode) = (Kind::Other, 0o666);
            return Ok(Self {
                kind,
                size: 0,
                id: FileId::new(FileId::NO_DEVICE, 0),
                changed_ms: 0.0,
                mtime_ns: 0,
                ctime_ns: 0,
                mode,
                links: 1,
            });
        }
        let mut stat = Self::new(&file.metadata()?);
        if let Ok(it) = winapi_util::file::information(file)
            && it.file_index() != 0
        {
            stat.id = FileId::new(it.volume_serial_number(), it.file_index());
            stat.links = it.number_of_links();
        }
        let mut whole = win::FILE_ID_INFO::default();
        // SAFETY: the handle is open, and the pointer and size are those of the struct that this class fills.
        let has_whole_id = unsafe {
            win::GetFileInformationByHandleEx(
                file.as_raw_handle(),
                win::FileIdInfo,
                (&raw mut whole).cast(),
                size_of_val(&whole) as u32,
            )
        };
        let inode = u128::from_le_bytes(whole.FileId.Identifier);
        // File systems that have no id of 128 bits fail, or give one of these two.
        if has_whole_id != 0 && inode != 0 && inode != u128::MAX {
            stat.id = FileId {
                device: whole.VolumeSerialNumber,
                inode: [inode as u64, (inode >> 64) as u64],
            };
        }
        let mut basic = win::FILE_BASIC_INFO::default();
        // SAFETY: the handle is open, and the pointer and size are those of the struct that this class fills.
        let is_known = unsafe {
            win::GetFileInformationByHandleEx(
                file.as_raw_handle(),
                win::FileBasicInfo,
                (&raw mut basic).cast(),
                size_of_val(&basic) as u32,
            )
        };
        if is_known != 0 && basic.ChangeTime != 0 {
            stat.ctime_ns =
                basic.ChangeTime.saturating_sub(UNIX_EPOCH_IN_TICKS).saturating_mul(100);
        }
        Ok(stat)
    }

    /// The creation time stands in for ctime, and with mtime for the file's number.
    fn new(it: &Metadata) -> Self {
        let (modified, created) = (since_epoch(it.modified()), since_epoch(it.created()));
        let [mtime_ns, ctime_ns] = [modified, created]
            .map(|time| nanoseconds(time.as_secs() as i64, time.subsec_nanos().into()));
        Self {
            kind: it.file_type().into(),
            size: it.len(),
            id: FileId {
                device: FileId::NO_DEVICE,
                inode: [ctime_ns as u64 ^ it.len(), mtime_ns as u64],
            },
            changed_ms: in_milliseconds(modified.max(created)),
            mtime_ns,
            ctime_ns,
            mode: if it.permissions().readonly() { 0o444 } else { 0o666 },
            links: 1,
        }
    }
}

/// The fields of an `fs.Stats` in its own order, from `dev` to `birthtimeMs`, then the
/// nanoseconds of the four times.
#[derive(Default)]
pub struct NodeStats(pub [f64; 18]);

/// On musl `std` does not ask for it.
#[cfg(target_env = "musl")]
fn birth_time(path: &Path, _: &Metadata) -> Duration {
    use rustix::fs::{AtFlags, CWD, StatxFlags, statx};
    let time = statx(CWD, path, AtFlags::empty(), StatxFlags::BTIME).map(|it| it.stx_btime);
    time.map_or(Duration::ZERO, |it| Duration::new(it.tv_sec.max(0) as u64, it.tv_nsec))
}

#[cfg(all(unix, not(target_env = "musl")))]
fn birth_time(_: &Path, metadata: &Metadata) -> Duration {
    since_epoch(metadata.created())
}

impl NodeStats {
    #[cfg(unix)]
    pub fn at(path: &Path) -> io::Result<Self> {
        use std::os::unix::fs::MetadataExt;
        let it = path.metadata()?;
        let created = birth_time(path, &it);
        Ok(Self([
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
        ]))
    }

    /// `std` lacks most of the fields here, so JS asks Node.
    #[cfg(not(unix))]
    pub fn at(_: &Path) -> io::Result<Self> {
        Ok(Self::default())
    }
}
