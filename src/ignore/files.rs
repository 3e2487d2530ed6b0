//! Finds and reads ignore files for `stack`.

use std::io::Read;

use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::sys::{Disk, Kind};

/// Git's own limit on a file of rules.
const MAX_FILE_BYTES: u64 = 100 << 20;

/// Returns `None` if nothing is there. Any other failure is an error, or rules would be dropped silently.
pub fn kind_of(
    disk: &mut Disk,
    directory: &[u8],
    name: &[u8],
    follows_symlink: bool,
) -> Result<Option<Kind>> {
    match disk.stat(directory, name, follows_symlink) {
        Ok(stat) => Ok(Some(stat.kind)),
        Err(error) if is_absent(&error) => Ok(None),
        Err(error) => Err(Error::io(error, "stat", &[directory, name].concat())),
    }
}

pub fn read(disk: &mut Disk, directory: &[u8], name: &[u8]) -> Result<Option<Vec<u8>>> {
    let mut attempt = || {
        if disk.stat(directory, name, true)?.kind != Kind::File {
            return Ok(None);
        }
        let Some((file, stat)) = disk.open(directory, name)? else { return Ok(None) };
        if stat.size > MAX_FILE_BYTES {
            return Err(std::io::ErrorKind::FileTooLarge.into());
        }
        let mut contents = Vec::new();
        file.take(MAX_FILE_BYTES).read_to_end(&mut contents)?;
        Ok(Some(contents))
    };
    match attempt() {
        Err(error) if is_absent(&error) => Ok(None),
        result => result.map_err(|error| Error::io(error, "open", &[directory, name].concat())),
    }
}

/// The repository's `.git/`. In a worktree or submodule, `.git` is a file that says where that is.
pub fn common_git_directory(disk: &mut Disk, root: &[u8]) -> Result<Vec<u8>> {
    let follow = |from: &[u8], to: &[u8]| {
        let to = to.trim_ascii();
        let is_absolute = crate::path::Style::NATIVE.is_absolute(&String::from_utf8_lossy(to));
        [if is_absolute { b"" } else { from }, to, b"/"].concat()
    };
    let pointer = read(disk, root, b".git")?;
    let own = follow(
        root,
        pointer.as_ref().and_then(|text| text.strip_prefix(b"gitdir:")).unwrap_or(b".git"),
    );
    Ok(read(disk, &own, b"commondir")?.map_or_else(|| own.clone(), |common| follow(&own, &common)))
}
