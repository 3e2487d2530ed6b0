//! The calls that `walk` and `read` make to list, stat and open, on either back end.

use std::fs::File;
use std::io;

use super::descriptors::{self, DescriptorPermit};
use super::os_path::OsPath;
#[cfg(any(not(unix), feature = "portable"))]
use super::portable::Backend;
use super::retry::retry;
use super::stat::{Kind, NodeStats, Stat};
#[cfg(all(unix, not(feature = "portable")))]
use super::unix::Backend;
use crate::errno::is_one_of;

/// Windows' editors and virus scanners lock a file for a moment, and so does a lease on Linux.
const BUSY_PAUSES_MS: [u64; 10] = [1, 2, 5, 10, 20, 50, 100, 200, 300, 300];

fn is_busy(error: &io::Error) -> bool {
    is_one_of(error, &["EBUSY", "EAGAIN", "EINTR"])
}

/// One thread's access to the file system during one job. It holds at most two file descriptors.
#[derive(Default)]
pub struct Disk {
    backend: Backend,
    permit: DescriptorPermit,
    /// A busy file is waited for only a moment, since the wait has been in vain before.
    is_impatient: bool,
}

impl Disk {
    pub fn set_patient(&mut self, is_patient: bool) {
        self.is_impatient = !is_patient;
    }

    /// Outlasts a shortage of file descriptors and a busy file.
    #[inline]
    fn patiently<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Backend) -> io::Result<T>,
    ) -> io::Result<T> {
        match attempt(&mut self.backend) {
            Err(error) if descriptors::ran_out(&error) => {
                self.backend.stop_keeping_directories();
                let is_short =
                    |result: &io::Result<T>| result.as_ref().is_err_and(descriptors::ran_out);
                self.permit.retry_exclusively(|| attempt(&mut self.backend), is_short)
            }
            Err(error) if is_busy(&error) => {
                let pauses =
                    BUSY_PAUSES_MS.into_iter().take(if self.is_impatient { 2 } else { usize::MAX });
                let result = retry(
                    pauses,
                    || attempt(&mut self.backend),
                    |it| it.as_ref().is_err_and(is_busy),
                );
                self.is_impatient |= result.as_ref().is_err_and(is_busy);
                result
            }
            result => result,
        }
    }

    /// Calls `found` with each name, and its kind where the file system tells it.
    pub fn list(
        &mut self,
        directory: &[u8],
        mut found: impl FnMut(&[u8], Option<Kind>),
    ) -> io::Result<()> {
        assert!(!(cfg!(feature = "tripwire") && directory.ends_with(b"/tripwire/")), "tripwire");
        let mut has_begun = false;
        self.patiently(|backend| {
            let result = backend.list(directory, &mut |name: &[u8], kind| {
                has_begun = true;
                found(name, kind);
            });
            // Another try would give the first names twice.
            if has_begun { Ok(result) } else { result.map(Ok) }
        })?
    }

    pub fn stat(
        &mut self,
        directory: &[u8],
        name: &[u8],
        follows_symlink: bool,
    ) -> io::Result<Stat> {
        self.patiently(|backend| backend.stat(directory, name, follows_symlink))
    }

    /// Opens a regular file. Anything else gives `None`, at once even for a pipe.
    #[inline]
    pub fn open(&mut self, directory: &[u8], name: &[u8]) -> io::Result<Option<(File, Stat)>> {
        assert!(!(cfg!(feature = "tripwire") && name == b"tripwire"), "tripwire");
        match self.patiently(|backend| backend.open(directory, name)) {
            Ok((file, stat)) => Ok((stat.kind == Kind::File).then_some((file, stat))),
            Err(_)
                if self.stat(directory, name, true).is_ok_and(|stat| stat.kind != Kind::File) =>
            {
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }

    pub fn node_stats(&mut self, path: &[u8]) -> io::Result<NodeStats> {
        self.patiently(|_| NodeStats::at(&OsPath::new(path)?))
    }
}

/// One `read` onto the end of `out`, which has room for `wanted` bytes or more.
#[inline]
pub fn read_more(file: &File, wanted: usize, out: &mut Vec<u8>) -> io::Result<usize> {
    // macOS refuses to read 2 GiB at once.
    #[cfg(all(unix, not(feature = "portable")))]
    if cfg!(target_os = "linux") || out.capacity() < 1 << 30 {
        return Ok(rustix::io::retry_on_intr(|| {
            rustix::io::read(file, rustix::buffer::spare_capacity(out))
        })?);
    }
    let len = out.len();
    out.resize(len + wanted.min(1 << 30), 0);
    let result = loop {
        match io::Read::read(&mut &*file, &mut out[len..]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => break result,
        }
    };
    out.truncate(len + result.as_ref().map_or(0, |count| *count));
    result
}
