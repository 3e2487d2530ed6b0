//! Opening files for writing, with errors that name their system call.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::attributes::set_mode;
use crate::error::Error;

/// A failure, and the system call that met it.
pub type Attempt<T> = Result<T, (io::Error, &'static str)>;

pub fn during(syscall: &'static str) -> impl Fn(io::Error) -> (io::Error, &'static str) {
    move |error| (error, syscall)
}

pub fn at(path: &[u8]) -> impl Fn((io::Error, &'static str)) -> Error {
    move |(error, syscall)| Error::io(error, syscall, path)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// Creates the folders only once the open has shown them to be missing.
pub fn open_with_folders(path: &Path, options: &OpenOptions) -> Attempt<File> {
    match options.open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            fs::create_dir_all(folder_of(path)).map_err(during("mkdir"))?;
            options.open(path)
        }
        result => result,
    }
    .map_err(during("open"))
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

pub fn apply_mode(file: &File, mode: Option<u32>) -> Attempt<()> {
    mode.map_or(Ok(()), |mode| set_mode(file, mode)).map_err(during("fchmod"))
}
