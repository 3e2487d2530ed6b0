//! Writes content to a `Target`. It renames a temporary file over it where it can, so that no reader
//! sees half a file, and otherwise writes in place.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;

use super::durable::{sync, sync_name};
use super::in_place::write_in_place;
use super::open::{
    SyscallResult, apply_mode, at, during, for_creating, for_writing, open_with_directories,
};
use super::payload::Payload;
use super::permissions::{Ownership, SETUID, copy_permissions, may_widen_access, set_mode_at};
use super::target::{Change, Target};
use super::temporary::{PRIVATE, Temporary};
use crate::errno::is_one_of;
use crate::error::Result;
use crate::options::{HardLinks, WriteOptions};
use crate::sys::{Kind, Stat};

/// The file that a new one is a copy of, and its permissions.
pub type Original<'a> = (&'a Path, u32);

pub struct Write<'a> {
    pub target: &'a Target<'a>,
    pub content: Payload<'a>,
    pub original: Option<Original<'a>>,
    pub options: &'a WriteOptions,
}

/// Why a file was not replaced.
enum Failure {
    /// The directory's permissions, the owner, an attribute or a mount on the file rule it out.
    NotReplaceable(io::Error, &'static str),
    Other(io::Error, &'static str),
}

impl From<(io::Error, &'static str)> for Failure {
    fn from((error, syscall): (io::Error, &'static str)) -> Self {
        Self::Other(error, syscall)
    }
}

fn classify((error, syscall): (io::Error, &'static str)) -> Failure {
    let codes = ["EACCES", "EPERM", "EROFS", "EBUSY", "EXDEV", "EINVAL", "ENOTSUP"];
    if is_one_of(&error, &codes) {
        Failure::NotReplaceable(error, syscall)
    } else {
        Failure::Other(error, syscall)
    }
}

/// Writes bytes that no File stands for, such as a sidecar or a snapshot.
pub fn write_file(path: &[u8], bytes: &[u8], options: &WriteOptions) -> Result<Change> {
    let target = Target::find(path)?;
    if !options.overwrite {
        target.check_free()?;
    }
    Write { target: &target, content: Payload::Bytes(bytes), original: None, options }.run()
}

impl Write<'_> {
    pub fn run(&self) -> Result<Change> {
        let write = || {
            let stat =
                self.target.old.map_or_else(|| self.create(), |old| self.write_over(&old))?;
            if self.options.fsync && stat.kind == Kind::File && !self.target.is_descriptor {
                let is_new = self.target.old.is_none();
                sync_name(&self.target.path, is_new).map_err(during("fsync"))?;
            }
            Ok(stat)
        };
        write().map(|new| self.target.change_to(new)).map_err(at(self.target.given))
    }

    /// Applies only the options to a file that has the right content already.
    pub fn keep(target: &Target, old: &Stat, options: &WriteOptions) -> Result<Change> {
        keep(&target.path, old, options).map(|new| target.change_to(new)).map_err(at(target.given))
    }

    /// The permissions that a new file is created with, before the umask, unless the options give them.
    /// A copy stays private or executable, but is writable, so that the next build can replace it.
    pub fn mode_for(original: Option<Original>) -> u32 {
        original.map_or(0o666, |(_, mode)| mode & 0o777 | 0o200)
    }

    fn temporary(&self, mode: u32) -> SyscallResult<Temporary> {
        match self.target.temporary_name {
            Some(name) => Temporary::at(self.target.path.with_file_name(name), mode),
            None => Temporary::create(&self.target.path, mode),
        }
    }

    fn create(&self) -> SyscallResult<Stat> {
        let path = &self.target.path;
        let original = self.original.filter(|_| self.options.mode.is_none());
        let mode = if self.options.mode.is_some() { PRIVATE } else { Self::mode_for(original) };
        let temporary = match original.filter(|&(path, _)| may_widen_access(path, mode)) {
            Some((original, _)) => {
                // Only creating a file tells what the umask leaves of a mode.
                let left = Stat::of(&self.temporary(mode)?.file).map_err(during("fstat"))?.mode;
                let temporary = self.temporary(PRIVATE)?;
                copy_permissions(original, &temporary.file, left).map_err(during("fchmod"))?;
                temporary
            }
            None if self.options.atomic => self.temporary(mode)?,
            None => {
                let mut options = for_creating(mode);
                return self.in_place(open_with_directories(
                    path,
                    options.create_new(!self.options.overwrite),
                )?);
            }
        };
        self.content.write_to(0..u64::MAX, &temporary.file).map_err(during("write"))?;
        apply_mode(&temporary.file, self.options.mode)?;
        let (name, stat) = temporary.finish(self.options.fsync)?;
        // Without `overwrite`, the rename itself refuses a file that has come meanwhile.
        name.rename(path, self.options.overwrite).map(|()| stat)
    }

    /// Writes in place if a rename would break something: other hard links, a pipe or device, a file
    /// descriptor such as `/dev/stdout`, or an owner or attribute that a new file cannot have.
    fn write_over(&self, old: &Stat) -> SyscallResult<Stat> {
        let (path, options) = (&self.target.path, self.options);
        let is_file = old.kind == Kind::File && !self.target.is_descriptor;
        let breaks = is_file && old.links > 1 && options.hard_links == HardLinks::Break;
        let is_equal =
            || File::open(path).is_ok_and(|it| self.content.equals(&it).unwrap_or(false));
        let keeps_mode = options.mode.is_none_or(|mode| mode == old.mode);
        if options.if_changed && is_file && (keeps_mode || !breaks) && is_equal() {
            return keep(path, old, options);
        }
        let replaces = breaks || (is_file && options.atomic && old.links <= 1);
        // The file is opened first to test its write permission, which a rename would ignore.
        let file = match for_writing().open(path) {
            Ok(file) if !replaces => return self.in_place(file),
            // A program that is running can be replaced, though not written.
            Err(error) if replaces && is_one_of(&error, &["ETXTBSY"]) => File::open(path),
            // Someone removed it meanwhile.
            Err(error) if error.kind() == ErrorKind::NotFound => return self.create(),
            result => result,
        };
        match self.replace(file.map_err(during("open"))?, old) {
            Ok(stat) => Ok(stat),
            // With `hardLinks: 'break'` there is no fallback, since the other hard links would change too.
            Err(Failure::NotReplaceable(..)) if !breaks => {
                self.in_place(for_writing().open(path).map_err(during("open"))?)
            }
            Err(Failure::NotReplaceable(error, syscall) | Failure::Other(error, syscall)) => {
                Err((error, syscall))
            }
        }
    }

    fn replace(&self, old_file: File, old: &Stat) -> std::result::Result<Stat, Failure> {
        let path = &self.target.path;
        let not_replaceable = |error| Failure::NotReplaceable(error, "fchown");
        let ownership = Ownership::of(old_file).map_err(not_replaceable)?;
        let temporary = Temporary::create(path, PRIVATE).map_err(classify)?;
        let new = &temporary.file;
        ownership.apply_to(path, (new, &temporary.name.path)).map_err(not_replaceable)?;
        self.content.write_to(0..u64::MAX, new).map_err(during("write"))?;
        // After the content, since the kernel drops setgid at a write by anyone but root.
        apply_mode(new, self.options.mode.or(Some(old.mode & !SETUID))).map_err(classify)?;
        let (name, stat) = temporary.finish(self.options.fsync)?;
        name.rename(path, true).map(|()| stat).map_err(classify)
    }

    fn in_place(&self, file: File) -> SyscallResult<Stat> {
        write_in_place(file, self.content, self.options)
    }
}

fn keep(path: &Path, old: &Stat, options: &WriteOptions) -> SyscallResult<Stat> {
    if options.fsync {
        // Windows syncs only what is open for writing.
        let file = if cfg!(windows) { for_writing().open(path) } else { File::open(path) };
        file.and_then(|file| sync(&file))
            .and_then(|()| sync_name(path, true))
            .map_err(during("fsync"))?;
    }
    if let Some(mode) = options.mode.filter(|&mode| mode != old.mode) {
        set_mode_at(path, mode).map_err(during("chmod"))?;
    }
    Ok(*old)
}
