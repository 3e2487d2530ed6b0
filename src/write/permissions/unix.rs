//! Modes, owners and ACLs on Unix.

use std::fs::{File, Permissions};
use std::io;
use std::os::fd::IntoRawFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use rustix::fs;

use super::acl::Acl;
#[cfg(target_os = "freebsd")]
use super::extattr::{Attribute, all_of, set_all};
#[cfg(not(target_os = "freebsd"))]
use super::xattr::{Attribute, all_of, set_all};

pub fn set_mode(file: &File, mode: u32) -> io::Result<()> {
    file.set_permissions(Permissions::from_mode(mode))
}

pub fn set_mode_at(path: &Path, mode: u32) -> io::Result<()> {
    std::fs::set_permissions(path, Permissions::from_mode(mode))
}

/// A file's owner and attributes. They are read first, so that replacing it takes one file descriptor.
pub struct Ownership {
    owner: (u32, u32),
    attributes: Vec<Attribute>,
}

fn owner(file: &File) -> io::Result<(u32, u32)> {
    file.metadata().map(|it| (it.uid(), it.gid()))
}

impl Ownership {
    pub fn of(old: File) -> io::Result<Self> {
        Ok(Self { owner: owner(&old)?, attributes: all_of(&old)? })
    }

    pub fn apply_to(self, _old: &Path, (new, _): (&File, &Path)) -> io::Result<()> {
        if owner(new)? != self.owner {
            fchown(new, Some(self.owner.0), Some(self.owner.1))?;
        }
        set_all(new, self.attributes)?;
        #[cfg(any(target_vendor = "apple", target_os = "freebsd"))]
        Acl::set(Acl::at(_old).as_ref(), new)?;
        Ok(())
    }
}

/// Whether a copy with `mode` could have wider permissions than the original: through another group,
/// through an ACL that it inherits, or for lack of the original's ACL.
pub fn may_widen_access(original: &Path, mode: u32) -> bool {
    mode >> 3 & !mode & 0o7 != 0 || Acl::at(original).is_some()
}

/// Gives a private file the group and the ACL of `original`, and then `mode`. If that fails, its group
/// gets no more permissions than others have.
pub fn copy_permissions(original: &Path, new: &File, mode: u32) -> io::Result<()> {
    let acl = Acl::at(original);
    let imitate = || {
        let group = original.metadata()?.gid();
        if new.metadata()?.gid() != group {
            fchown(new, None, Some(group))?;
        }
        Acl::set(acl.as_ref(), new)
    };
    match imitate() {
        Ok(()) => set_mode(new, mode),
        Err(_) if acl.is_some() => set_mode(new, mode & 0o700),
        Err(_) => set_mode(new, mode & (0o707 | (mode & 0o7) << 3)),
    }
}

/// A network file system may report a full disk only at the close, and dropping the file would hide that.
pub fn close(file: File) -> io::Result<()> {
    // SAFETY: `into_raw_fd` gives up the only owner of a file descriptor, and it is not used again.
    match unsafe { rustix::io::try_close(file.into_raw_fd()) } {
        Err(rustix::io::Errno::INTR) => Ok(()),
        result => Ok(result?),
    }
}

/// From now on a write waits for a slow reader, as Node's does.
pub fn wait_for_reader(file: &File) -> io::Result<()> {
    Ok(fs::fcntl_setfl(file, fs::fcntl_getfl(file)? - fs::OFlags::NONBLOCK)?)
}
