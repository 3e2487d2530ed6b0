//! Owners, ACLs and attributes on Windows.

use std::fs::{self, File};
use std::io;
use std::os::windows::fs::MetadataExt;
use std::path::Path;

use windows_sys::Win32::Security as win;
use windows_sys::Win32::Storage::FileSystem as files;

use crate::sys::wide_path;

/// As in Node, only the owner's write permission counts.
pub fn set_mode(file: &File, mode: u32) -> io::Result<()> {
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(mode & 0o200 == 0);
    file.set_permissions(permissions)
}

pub fn set_mode_at(path: &Path, mode: u32) -> io::Result<()> {
    let mut permissions = path.metadata()?.permissions();
    permissions.set_readonly(mode & 0o200 == 0);
    fs::set_permissions(path, permissions)
}

/// A security descriptor with one part, in words so that it is aligned.
fn security(path: &Path, part: u32) -> io::Result<Vec<u32>> {
    let (path, mut words) = (wide_path(path), vec![0; 256]);
    loop {
        let (room, mut needed) = (size_of_val(&words[..]) as u32, 0);
        // SAFETY: the path ends in NUL, and `room` is the size of the buffer.
        let is_done = unsafe {
            win::GetFileSecurityW(path.as_ptr(), part, words.as_mut_ptr().cast(), room, &mut needed)
        };
        match is_done {
            0 if needed > room => words.resize(needed.div_ceil(4) as usize, 0),
            0 => return Err(io::Error::last_os_error()),
            _ => return Ok(words),
        }
    }
}

/// The attributes that `SetFileAttributesW` can give to a replacement.
const KEPT_ATTRIBUTES: u32 = files::FILE_ATTRIBUTE_HIDDEN
    | files::FILE_ATTRIBUTE_SYSTEM
    | files::FILE_ATTRIBUTE_NOT_CONTENT_INDEXED;

/// A file's attributes. Its owner and ACL are asked for by its path.
pub struct Ownership {
    attributes: u32,
}

impl Ownership {
    pub fn of(old: File) -> io::Result<Self> {
        Ok(Self { attributes: old.metadata()?.file_attributes() })
    }

    pub fn apply_to(self, old: &Path, (file, new): (&File, &Path)) -> io::Result<()> {
        // A new file would be unencrypted, or lack the other users' keys. The error makes `put` write in place.
        if self.attributes & files::FILE_ATTRIBUTE_ENCRYPTED != 0 {
            return Err(io::ErrorKind::Unsupported.into());
        }
        if self.attributes & KEPT_ATTRIBUTES != 0 {
            let attributes = file.metadata()?.file_attributes() | self.attributes & KEPT_ATTRIBUTES;
            // SAFETY: the path ends in NUL, and outlives the call.
            if unsafe { files::SetFileAttributesW(wide_path(new).as_ptr(), attributes) } == 0 {
                return Err(io::Error::last_os_error());
            }
        }
        for part in [win::OWNER_SECURITY_INFORMATION, win::DACL_SECURITY_INFORMATION] {
            // A file system without ACLs, such as FAT, may give none for either.
            let Ok(present) = security(new, part) else { continue };
            let mut wanted = security(old, part)?;
            if wanted == present {
                continue;
            }
            let path = wide_path(new);
            // SAFETY: the path ends in NUL, and the system itself has filled the descriptor.
            if unsafe { win::SetFileSecurityW(path.as_ptr(), part, wanted.as_mut_ptr().cast()) }
                == 0
            {
                return Err(io::Error::last_os_error());
            }
        }
        Ok(())
    }
}

/// As with Windows' own copying, a copy has its directory's ACL.
pub fn may_widen_access(_: &Path, _: u32) -> bool {
    false
}

pub fn copy_permissions(_: &Path, new: &File, mode: u32) -> io::Result<()> {
    set_mode(new, mode)
}

pub fn close(file: File) -> io::Result<()> {
    drop(file);
    Ok(())
}

pub fn wait_for_reader(_: &File) -> io::Result<()> {
    Ok(())
}
