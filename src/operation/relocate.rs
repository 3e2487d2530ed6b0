//! Moves a file. At each moment it is whole under at least one of its two names.

use std::fs::{self, File, FileTimes};
use std::io::{self, ErrorKind};
use std::path::Path;

use super::attributes::{Heritage, open_up_like, set_mode};
use super::content::Content;
use super::durable::sync_name;
use super::links::{if_present, is_same_entry, leads_through};
use super::open::{Attempt, at, during, folder_of};
use super::outcome::Outcome;
use super::rename::rename;
use super::source::Source;
use super::temporary::{Name, PRIVATE, Temporary, path_beside};
use crate::error::{Error, Result};
use crate::sys::{Kind, Reachable, Stat};

pub fn relocate(
    path: &[u8],
    source: &mut Source,
    overwrites: bool,
    outcome: &mut Outcome,
) -> Result<()> {
    let Some(own) = source.known.path.clone() else {
        let path = String::from_utf8_lossy(path);
        return Err(Error::Argument(format!(
            "Cannot move to '{path}': this File was neither found nor read, and so has no place to move from; find it with `readGlob`, or `read()` it before it is renamed"
        )));
    };
    let failed = |path| move |error| Error::io(error, "rename", path);
    let from = Reachable::new(&own).map_err(failed(&own))?;
    let to = Reachable::new(path).map_err(failed(path))?;
    let moved = Stat::at(&from, false).map_err(failed(&own))?;
    if moved.kind == Kind::Folder {
        return Err(failed(&own)(ErrorKind::IsADirectory.into()));
    }
    let content = Stat::at(&from, true).ok();
    let replaced = if_present(Stat::at(&to, false)).map_err(failed(path))?;

    if replaced.is_some() && is_same_entry(&from, &to) {
        if from.file_name() != to.file_name() {
            rename(&from, &to, true).map_err(failed(path))?;
        }
    } else {
        // Replacing a link's own target, or another name of the same file, would leave one name or none.
        let is_own = |other: Stat| {
            let is_same = |own: Stat| own.fingerprint == other.fingerprint;
            is_same(moved) || content.is_some_and(is_same) || leads_through(&from, &to)
        };
        if replaced.is_some_and(|other| !overwrites || is_own(other)) {
            return Err(failed(path)(ErrorKind::AlreadyExists.into()));
        }
        let old = replaced.and_then(|_| Stat::at(&to, true).ok());
        let result = move_entry(&from, &to, &moved, overwrites, replaced.is_some());
        if result.is_ok() {
            outcome.note(&own, content, None);
        }
        // A failure across devices may have replaced the other file all the same.
        outcome.note(path, old, result.as_ref().ok().and(content));
        result.map_err(at(path))?;
    }
    source.known.path = Some(path.into());
    Ok(())
}

fn move_entry(
    from: &Path,
    to: &Path,
    moved: &Stat,
    overwrites: bool,
    was_taken: bool,
) -> Attempt<()> {
    let mut result = rename(from, to, overwrites);
    if result.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotFound)
        && from.symlink_metadata().is_ok()
    {
        fs::create_dir_all(folder_of(to)).map_err(during("mkdir"))?;
        result = rename(from, to, overwrites);
    }
    match result {
        Err(error) if error.kind() == ErrorKind::CrossesDevices && moved.kind != Kind::Other => {}
        result => return result.map_err(during("rename")),
    }
    #[cfg(unix)]
    {
        use rustix::fs::{Access, AtFlags, CWD, accessat};
        let allowed = accessat(CWD, folder_of(from), Access::WRITE_OK, AtFlags::EACCESS);
        allowed.map_err(|error| (error.into(), "unlink"))?;
    }
    let copy =
        if moved.kind == Kind::Link { copy_link(from, to)? } else { copy_file(from, to, moved)? };
    copy.rename(to, overwrites)?;
    let finish = || {
        sync_name(to, true).map_err(during("fsync"))?;
        // What was written to it during the copy would go with it.
        if Stat::at(from, false).map_err(during("lstat"))?.stamp() != moved.stamp() {
            return Err((ErrorKind::ResourceBusy.into(), "unlink"));
        }
        fs::remove_file(from).map_err(during("unlink"))
    };
    finish().inspect_err(|_| {
        if !was_taken && from.symlink_metadata().is_ok() {
            let _ = fs::remove_file(to);
        }
    })
}

fn copy_link(from: &Path, to: &Path) -> Attempt<Name> {
    #[cfg(unix)]
    use std::os::unix::fs::symlink;
    #[cfg(windows)]
    use std::os::windows::fs::symlink_file as symlink;

    let path = path_beside(to);
    symlink(from.read_link().map_err(during("readlink"))?, &path).map_err(during("symlink"))?;
    Ok(Name::new(path))
}

fn copy_file(from: &Path, to: &Path, moved: &Stat) -> Attempt<Name> {
    let old = File::open(from).map_err(during("open"))?;
    let times = || -> io::Result<_> {
        let metadata = old.metadata()?;
        Ok(FileTimes::new().set_accessed(metadata.accessed()?).set_modified(metadata.modified()?))
    };
    let times = times().map_err(during("fstat"))?;
    let temporary = Temporary::create(to, PRIVATE)?;
    let new = &temporary.file;
    Content::File(&old).write_to(0..u64::MAX, new).map_err(during("write"))?;
    // As with `mv`, a file that cannot keep its owner or attributes still moves, with no wider rights.
    match Heritage::of(old).and_then(|it| it.pass_on(from, (new, &temporary.name.path))) {
        Ok(()) => set_mode(new, moved.mode),
        Err(_) => open_up_like(from, new, moved.mode & 0o777),
    }
    .map_err(during("fchmod"))?;
    new.set_times(times).map_err(during("futime"))?;
    Ok(temporary.finish(true)?.0)
}
