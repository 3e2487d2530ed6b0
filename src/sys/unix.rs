//! The back end of `Disk` on `rustix`. It looks names up relative to the file descriptor of their
//! directory, so that the kernel does not resolve the whole path for each file.

use std::fs::File;
use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};

use rustix::fs::{self, AtFlags, CWD, FileType, Mode, OFlags};
use rustix::io::{Errno, retry_on_intr};

use super::file_id::FileId;
use super::stat::{Kind, Stat, milliseconds, nanoseconds};

/// For a directory that is only passed through. On Linux that needs no read permission.
#[cfg(any(target_os = "linux", target_os = "android"))]
const LOOKUP_ONLY: OFlags = OFlags::PATH.union(OFlags::DIRECTORY);
#[cfg(not(any(target_os = "linux", target_os = "android")))]
const LOOKUP_ONLY: OFlags = OFlags::DIRECTORY;

#[derive(Default)]
pub struct Backend {
    /// The directory of the last lookup. It is opened on the second in a row, when that starts to pay.
    directory: Vec<u8>,
    descriptor: Option<OwnedFd>,
    is_short_of_descriptors: bool,
    path: Vec<u8>,
}

fn open_at(directory: BorrowedFd, name: &[u8], flags: OFlags) -> rustix::io::Result<OwnedFd> {
    retry_on_intr(|| fs::openat(directory, name, flags | OFlags::CLOEXEC, Mode::empty()))
}

/// Reaches a directory a name at a time, past the system's limits on one path: its length and its symlinks.
pub(super) fn open_stepwise(directory: &[u8]) -> rustix::io::Result<OwnedFd> {
    let mut names = directory.split(|&byte| byte == b'/').filter(|name| !name.is_empty());
    names.try_fold(open_at(CWD, b"/", LOOKUP_ONLY)?, |parent, name| {
        open_at(parent.as_fd(), name, LOOKUP_ONLY)
    })
}

impl Backend {
    pub fn stop_keeping_directories(&mut self) {
        (self.descriptor, self.is_short_of_descriptors) = (None, true);
    }

    fn look_up<T>(
        &mut self,
        directory: &[u8],
        name: &[u8],
        call: impl Fn(BorrowedFd, &[u8]) -> rustix::io::Result<T>,
    ) -> io::Result<T> {
        if self.directory != directory {
            self.descriptor = None;
            directory.clone_into(&mut self.directory);
        } else if self.descriptor.is_none() && !self.is_short_of_descriptors {
            self.descriptor = open_at(CWD, directory, LOOKUP_ONLY).ok();
        }
        let relative = if name.is_empty() { b"." } else { name };
        if let Some(descriptor) = &self.descriptor {
            return Ok(call(descriptor.as_fd(), relative)?);
        }
        self.path.clear();
        self.path.extend_from_slice(if directory.is_empty() { b"/" } else { directory });
        self.path.extend_from_slice(name);
        match call(CWD, &self.path) {
            Err(Errno::NAMETOOLONG | Errno::LOOP) => {
                Ok(call(self.descriptor.insert(open_stepwise(directory)?).as_fd(), relative)?)
            }
            result => Ok(result?),
        }
    }

    pub fn list(
        &mut self,
        directory: &[u8],
        found: &mut impl FnMut(&[u8], Option<Kind>),
    ) -> io::Result<()> {
        self.directory.clear();
        let descriptor =
            self.look_up(directory, b"", |parent, name| open_at(parent, name, OFlags::DIRECTORY))?;
        self.descriptor = None;
        let descriptor = read_entries(descriptor, |name, kind| {
            if name != b"." && name != b".." {
                found(name, (kind != FileType::Unknown).then(|| kind_of(kind)));
            }
        })?;
        self.descriptor = descriptor.filter(|_| !self.is_short_of_descriptors);
        Ok(())
    }

    fn raw_stat(&mut self, directory: &[u8], name: &[u8], flags: AtFlags) -> io::Result<fs::Stat> {
        self.look_up(directory, name, |directory, name| {
            retry_on_intr(|| fs::statat(directory, name, flags))
        })
    }

    pub fn stat(
        &mut self,
        directory: &[u8],
        name: &[u8],
        follows_symlink: bool,
    ) -> io::Result<Stat> {
        let flags = if follows_symlink { AtFlags::empty() } else { AtFlags::SYMLINK_NOFOLLOW };
        Ok(convert(&self.raw_stat(directory, name, flags)?))
    }

    pub fn open(&mut self, directory: &[u8], name: &[u8]) -> io::Result<(File, Stat)> {
        let descriptor = self.look_up(directory, name, |directory, name| {
            // Without `NONBLOCK`, a file swapped for a pipe would wait for a writer. With it, a
            // file under another process's lease gives `EAGAIN`, and that one is worth the wait.
            match open_at(directory, name, OFlags::NOCTTY | OFlags::NONBLOCK) {
                Err(Errno::AGAIN) => open_at(directory, name, OFlags::NOCTTY),
                result => result,
            }
        })?;
        let stat = convert(&retry_on_intr(|| fs::fstat(&descriptor))?);
        Ok((descriptor.into(), stat))
    }
}

/// Returns the file descriptor for later lookups, unless the system's way of listing consumes it.
#[cfg(target_os = "linux")]
fn read_entries(
    directory: OwnedFd,
    mut found: impl FnMut(&[u8], FileType),
) -> io::Result<Option<OwnedFd>> {
    let mut buffer = [std::mem::MaybeUninit::uninit(); 32 << 10];
    let mut entries = fs::RawDir::new(&directory, &mut buffer);
    while let Some(entry) = entries.next() {
        match entry {
            Ok(entry) => found(entry.file_name().to_bytes(), entry.file_type()),
            Err(Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
    }
    Ok(Some(directory))
}

#[cfg(not(target_os = "linux"))]
fn read_entries(
    directory: OwnedFd,
    mut found: impl FnMut(&[u8], FileType),
) -> io::Result<Option<OwnedFd>> {
    for entry in fs::Dir::new(directory)? {
        let entry = entry?;
        found(entry.file_name().to_bytes(), entry.file_type());
    }
    Ok(None)
}

fn kind_of(kind: FileType) -> Kind {
    match kind {
        FileType::RegularFile => Kind::File,
        FileType::Directory => Kind::Directory,
        FileType::Symlink => Kind::Symlink,
        _ => Kind::Other,
    }
}

/// The casts are to `_` because the widths of these fields differ between systems.
fn convert(stat: &fs::Stat) -> Stat {
    let modified = milliseconds(stat.st_mtime as _, stat.st_mtime_nsec as _);
    Stat {
        kind: kind_of(FileType::from_raw_mode(stat.st_mode)),
        size: stat.st_size as _,
        id: FileId::new(stat.st_dev as _, stat.st_ino as _),
        changed_ms: modified.max(milliseconds(stat.st_ctime as _, stat.st_ctime_nsec as _)),
        mtime_ns: nanoseconds(stat.st_mtime as _, stat.st_mtime_nsec as _),
        ctime_ns: nanoseconds(stat.st_ctime as _, stat.st_ctime_nsec as _),
        mode: (Mode::from_raw_mode(stat.st_mode).as_raw_mode() & 0o7777) as _,
        links: stat.st_nlink as _,
    }
}
