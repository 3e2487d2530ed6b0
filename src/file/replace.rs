//! Puts bytes at a path: into a temporary file beside it, which then takes its place.

use std::fs::{self, File, Metadata, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::attributes::{close, link_count, mode_of, set_mode, take_owner};
use super::in_place::overwrite;
use super::source::Source;
use crate::errno::is_one_of;
use crate::error::{Error, Result};
use crate::sys::{Reachable, Stat};

#[derive(Clone, Copy)]
pub struct WriteOptions {
    pub is_atomic: bool,
    pub syncs: bool,
    pub mode: Option<u32>,
    pub only_if_changed: bool,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { is_atomic: true, syncs: false, mode: None, only_if_changed: false }
    }
}

/// A failure, and the system call that met it.
type Attempt<T> = std::result::Result<T, (io::Error, &'static str)>;

fn during(syscall: &'static str) -> impl Fn(io::Error) -> (io::Error, &'static str) {
    move |error| (error, syscall)
}

/// Returns the fingerprint of the file that was there before.
pub fn write(path: &[u8], source: Source, options: WriteOptions) -> Result<Option<u64>> {
    let attempt = || {
        let reachable = Reachable::new(path).map_err(during("open"))?;
        let (target, old) = follow_links(&reachable).map_err(during("open"))?;
        match &old {
            Some(old) => match write_over(&target, old, source, options) {
                // Someone removed it meanwhile.
                Err((error, "open")) if error.kind() == ErrorKind::NotFound => {
                    write_new(&target, source, options)?
                }
                result => result?,
            },
            None => write_new(&target, source, options)?,
        }
        Ok(old.map(|old| Stat::from(&old).fingerprint))
    };
    attempt().map_err(|(error, syscall)| Error::io(error, syscall, path))
}

/// Where a link leads, even if nothing is there yet, and what is there.
fn follow_links(path: &Path) -> io::Result<(PathBuf, Option<Metadata>)> {
    let mut target = path.to_owned();
    for _ in 0..64 {
        match target.symlink_metadata() {
            Ok(metadata) if metadata.is_symlink() => {
                target = folder_of(&target).join(target.read_link()?)
            }
            Ok(metadata) => return Ok((target, Some(metadata))),
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok((target, None)),
            Err(error) => return Err(error),
        }
    }
    // A loop. The system has the right error for it.
    Ok((target, Some(path.metadata()?)))
}

fn folder_of(path: &Path) -> &Path {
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

fn write_new(target: &Path, source: Source, options: WriteOptions) -> Attempt<()> {
    if options.is_atomic {
        return Temporary::create(target, options.mode.is_some())?
            .fill_and_rename(target, source, options);
    }
    write_in_place(&open_with_folders(target, for_writing().create(true))?, source, options)
}

fn write_over(target: &Path, old: &Metadata, source: Source, options: WriteOptions) -> Attempt<()> {
    if options.only_if_changed && old.is_file() {
        let unchanged = File::open(target).ok().filter(|file| source.equals(file).unwrap_or(false));
        if let Some(file) = unchanged {
            return apply_mode(&file, options.mode.filter(|&mode| mode != mode_of(old)));
        }
    }
    // Opened first for the system's word on whether it may be written: a rename would not ask.
    let is_replaceable = match for_writing().open(target) {
        Ok(file) => old.is_file() && link_count(&file, old) <= 1,
        // A program that is running can be replaced, though not written.
        Err(error) if is_one_of(&error, &["ETXTBSY"]) => true,
        Err(error) => return Err((error, "open")),
    };
    if options.is_atomic && is_replaceable {
        let replace = || {
            let temporary = Temporary::create(target, true)?;
            take_owner(&temporary.file, old).map_err(during("fchown"))?;
            temporary.fill_and_rename(
                target,
                source,
                WriteOptions { mode: options.mode.or(Some(mode_of(old))), ..options },
            )
        };
        match replace() {
            // The folder's rights, the owner, or a mount on the file itself rule a replacement out.
            Err((error, syscall))
                if syscall != "write"
                    && syscall != "close"
                    && is_one_of(
                        &error,
                        &["EACCES", "EPERM", "EROFS", "EBUSY", "EXDEV", "EINVAL"],
                    ) => {}
            result => return result,
        }
    }
    write_in_place(&for_writing().open(target).map_err(during("open"))?, source, options)
}

fn write_in_place(file: &File, source: Source, options: WriteOptions) -> Attempt<()> {
    apply_mode(file, options.mode)?;
    overwrite(file, source).map_err(during("write"))?;
    if options.syncs { file.sync_all().map_err(during("fsync")) } else { Ok(()) }
}

fn apply_mode(file: &File, mode: Option<u32>) -> Attempt<()> {
    mode.map_or(Ok(()), |mode| set_mode(file, mode)).map_err(during("fchmod"))
}

struct Temporary {
    file: File,
    name: Name,
}

/// Removes the file unless it was renamed.
struct Name {
    path: PathBuf,
    is_renamed: bool,
}

impl Temporary {
    /// A private one cannot be opened by others before it has its final mode.
    fn create(target: &Path, is_private: bool) -> Attempt<Self> {
        let name = format!(".{:016x}.tmp", RandomState::new().hash_one(()));
        let path = folder_of(target).join(name);
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(
            &mut options,
            if is_private { 0o600 } else { 0o666 },
        );
        #[cfg(not(unix))]
        let _ = is_private;
        Ok(Self {
            file: open_with_folders(&path, options.write(true).create_new(true))?,
            name: Name { path, is_renamed: false },
        })
    }

    fn fill_and_rename(self, target: &Path, source: Source, options: WriteOptions) -> Attempt<()> {
        let Self { mut name, file } = self;
        source.write_to(0..u64::MAX, &file).map_err(during("write"))?;
        apply_mode(&file, options.mode)?;
        if options.syncs {
            file.sync_all().map_err(during("fsync"))?;
        }
        close(file).map_err(during("close"))?;
        fs::rename(&name.path, target).map_err(during("rename"))?;
        name.is_renamed = true;
        if options.syncs && cfg!(unix) {
            File::open(folder_of(target))
                .and_then(|folder| folder.sync_all())
                .map_err(during("fsync"))?;
        }
        Ok(())
    }
}

impl Drop for Name {
    fn drop(&mut self) {
        if !self.is_renamed {
            let _ = fs::remove_file(&self.path);
        }
    }
}
