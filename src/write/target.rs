//! Finds the file that a write to a path would change, past any symlinks. This is the first step of a
//! write.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::open::directory_of;
use crate::error::{Error, Result};

use crate::sys::{Kind, MAX_HOPS, OsPath, Stat};

/// The place that a write goes to.
pub struct Target<'a> {
    pub given: &'a [u8],
    /// Past its symlinks, even if nothing is there yet.
    pub path: PathBuf,
    pub old: Option<Stat>,
    pub is_via_symlink: bool,
    /// It is a file descriptor of some process, such as `/dev/stdout`, which would not see a replacement.
    pub is_descriptor: bool,
    /// The name of the temporary file, where the caller has to be able to find that after a kill.
    pub temporary_name: Option<&'a str>,
    _os_path: OsPath,
}

/// What was at a path before an operation, and what is there now.
pub struct Change {
    pub path: Vec<u8>,
    pub old: Option<Stat>,
    pub new: Option<Stat>,
}

impl<'a> Target<'a> {
    /// The change that leaves `new` here.
    pub fn change_to(&self, new: Stat) -> Change {
        Change { path: self.given.into(), old: self.old, new: Some(new) }
    }

    /// Fails with `EEXIST` if the name is taken, even by a symlink to nothing, as with `O_EXCL`.
    pub fn check_free(&self) -> Result<()> {
        if self.old.is_some() || self.is_via_symlink {
            return Err(Error::io(ErrorKind::AlreadyExists, "open", self.given));
        }
        Ok(())
    }

    /// For a file that is to be made anew, in place of whatever has that name.
    pub fn replacing(given: &'a [u8], temporary_name: &'a str) -> Result<Self> {
        let os_path = OsPath::new(given).map_err(|error| Error::io(error, "open", given))?;
        let (path, temporary_name) = (os_path.to_path_buf(), Some(temporary_name));
        Ok(Self {
            given,
            path,
            old: None,
            is_via_symlink: false,
            is_descriptor: false,
            temporary_name,
            _os_path: os_path,
        })
    }

    pub fn find(given: &'a [u8]) -> Result<Self> {
        let follow = || {
            let os_path = OsPath::new(given)?;
            let mut path = os_path.to_path_buf();
            let mut old = if_present(Stat::at(&path, false))?;
            let (mut hops, mut is_descriptor) = (0, false);
            while old.is_some_and(|old| old.kind == Kind::Symlink) && hops < MAX_HOPS {
                // The system is asked first, since it may forbid following this symlink.
                let end = if_present(Stat::at(&path, true))?;
                is_descriptor = names_a_descriptor(&path);
                if is_descriptor || end.is_some_and(|end| end.kind != Kind::File) {
                    old = end;
                    break;
                }
                path = directory_of(&path).join(path.read_link()?);
                old = if_present(Stat::at(&path, false))?;
                hops += 1;
            }
            // On macOS, `/dev/stdout` leads to `/dev/fd/1`, which is no symlink.
            is_descriptor |= path.starts_with("/dev/fd");
            Ok(Self {
                given,
                path,
                old,
                is_via_symlink: hops > 0,
                is_descriptor,
                temporary_name: None,
                _os_path: os_path,
            })
        };
        follow().map_err(|error: io::Error| Error::io(error, "open", given))
    }
}

pub fn if_present<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        result => result.map(Some),
    }
}

fn names_a_descriptor(symlink: &Path) -> bool {
    let is_number = |name: &std::ffi::OsStr| name.as_encoded_bytes().iter().all(u8::is_ascii_digit);
    symlink.file_name().is_some_and(is_number)
        && directory_of(symlink)
            .canonicalize()
            .is_ok_and(|it| it.starts_with("/proc") && it.ends_with("fd"))
}
