//! The back end of `Disk` on `std::fs`, for Windows. The `portable` feature selects it on Unix, for tests.

use std::fs::{File, OpenOptions};
use std::io;

use super::os_path::OsPath;
use super::stat::{Kind, Stat};

#[derive(Default)]
pub struct Backend {}

/// The root of a drive or share is a name too, and needs its slash.
fn os_path_of(directory: &[u8], name: &[u8]) -> io::Result<OsPath> {
    OsPath::new(&[directory, name, if directory.is_empty() { b"/" } else { b"" }].concat())
}

impl Backend {
    pub fn stop_keeping_directories(&mut self) {}

    pub fn list(
        &mut self,
        directory: &[u8],
        found: &mut impl FnMut(&[u8], Option<Kind>),
    ) -> io::Result<()> {
        for entry in OsPath::new(directory)?.read_dir()? {
            let entry = entry?;
            found(entry.file_name().as_encoded_bytes(), entry.file_type().ok().map(Kind::from));
        }
        Ok(())
    }

    pub fn stat(
        &mut self,
        directory: &[u8],
        name: &[u8],
        follows_symlink: bool,
    ) -> io::Result<Stat> {
        Stat::at(&os_path_of(directory, name)?, follows_symlink)
    }

    pub fn open(&mut self, directory: &[u8], name: &[u8]) -> io::Result<(File, Stat)> {
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(
            &mut options,
            rustix::fs::OFlags::NONBLOCK.bits() as i32,
        );
        let file = options.read(true).open(&*os_path_of(directory, name)?)?;
        let stat = Stat::of(&file)?;
        Ok((file, stat))
    }
}
