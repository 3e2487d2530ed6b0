//! Opens files for the rest of `write`, creating missing directories, with errors that name their
//! system call.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::permissions::set_mode;
use crate::error::Error;

/// The error has the name of the system call that failed.
pub type SyscallResult<T> = Result<T, (io::Error, &'static str)>;

pub fn during(syscall: &'static str) -> impl Fn(io::Error) -> (io::Error, &'static str) {
    move |error| (error, syscall)
}

pub fn at(path: &[u8]) -> impl Fn((io::Error, &'static str)) -> Error {
    move |(error, syscall)| Error::io(error, syscall, path)
}

pub fn directory_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Creates the directories only once the open has shown them to be missing.
pub fn open_with_directories(path: &Path, options: &OpenOptions) -> SyscallResult<File> {
    with_directories(path, || options.open(path).map_err(during("open")))
}

/// Calls `create`, and creates the directories above `path` if it misses them. Another process
/// may prune a new directory before it is used, so this tries a few times.
pub fn with_directories<T>(path: &Path, create: impl Fn() -> SyscallResult<T>) -> SyscallResult<T> {
    let mut result = create();
    for _ in 0..3 {
        if !matches!(&result, Err((error, _)) if error.kind() == ErrorKind::NotFound) {
            break;
        }
        result =
            fs::create_dir_all(directory_of(path)).map_err(during("mkdir")).and_then(|()| create());
    }
    result
}

/// Options under which a pipe without a reader is an error, and not a wait without end.
pub fn for_writing() -> OpenOptions {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        rustix::fs::OFlags::NONBLOCK.bits() as i32,
    );
    options.write(true);
    options
}

pub fn for_creating(
    #[cfg_attr(not(unix), expect(unused_variables, reason = "Windows has no such mode"))] mode: u32,
) -> OpenOptions {
    let mut options = for_writing();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    options.create(true);
    options
}

pub fn apply_mode(file: &File, mode: Option<u32>) -> SyscallResult<()> {
    mode.map_or(Ok(()), |mode| set_mode(file, mode)).map_err(during("fchmod"))
}
