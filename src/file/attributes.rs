//! What a replacement has to keep, in each system's terms.

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

#[cfg(unix)]
mod unix {
    use std::fs::{File, Metadata, Permissions};
    use std::io;
    use std::os::fd::IntoRawFd;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    pub fn mode_of(metadata: &Metadata) -> u32 {
        metadata.mode() & 0o7777
    }

    pub fn set_mode(file: &File, mode: u32) -> io::Result<()> {
        file.set_permissions(Permissions::from_mode(mode))
    }

    pub fn link_count(_: &File, metadata: &Metadata) -> u64 {
        metadata.nlink()
    }

    pub fn take_owner(file: &File, old: &Metadata) -> io::Result<()> {
        let new = file.metadata()?;
        if (new.uid(), new.gid()) == (old.uid(), old.gid()) {
            Ok(())
        } else {
            fchown(file, Some(old.uid()), Some(old.gid()))
        }
    }

    /// A network file system may tell of a full disk only now, and dropping the file would hide it.
    pub fn close(file: File) -> io::Result<()> {
        // SAFETY: `into_raw_fd` gives up the only owner of an open descriptor, and it is not used again.
        match unsafe { rustix::io::try_close(file.into_raw_fd()) } {
            Err(rustix::io::Errno::INTR) => Ok(()),
            result => Ok(result?),
        }
    }
}

#[cfg(windows)]
mod windows {
    use std::fs::{File, Metadata};
    use std::io;

    pub fn mode_of(metadata: &Metadata) -> u32 {
        if metadata.permissions().readonly() { 0o444 } else { 0o666 }
    }

    /// As in Node, only the owner's right to write counts.
    pub fn set_mode(file: &File, mode: u32) -> io::Result<()> {
        let mut permissions = file.metadata()?.permissions();
        permissions.set_readonly(mode & 0o200 == 0);
        file.set_permissions(permissions)
    }

    pub fn link_count(file: &File, _: &Metadata) -> u64 {
        winapi_util::file::information(file).map_or(1, |information| information.number_of_links())
    }

    /// A new file has its folder's access list, and there is no owner to hand over.
    pub fn take_owner(_: &File, _: &Metadata) -> io::Result<()> {
        Ok(())
    }

    pub fn close(file: File) -> io::Result<()> {
        drop(file);
        Ok(())
    }
}
