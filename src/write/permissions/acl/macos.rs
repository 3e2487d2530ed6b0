//! ACLs on macOS, through `acl(3)`. `fcopyfile` would not do: it keeps the entries that the new
//! file has inherited, and drops those that the old one had inherited.

use std::ffi::{CString, c_char, c_int, c_void};
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr::NonNull;

const ACL_TYPE_EXTENDED: c_int = 0x100;

unsafe extern "C" {
    safe fn acl_init(count: c_int) -> *mut c_void;
    safe fn acl_get_fd_np(fd: c_int, kind: c_int) -> *mut c_void;
    fn acl_get_file(path: *const c_char, kind: c_int) -> *mut c_void;
    fn acl_set_fd_np(fd: c_int, acl: *mut c_void, kind: c_int) -> c_int;
    fn acl_free(acl: *mut c_void) -> c_int;
}

pub struct Acl(NonNull<c_void>);

impl Acl {
    pub fn at(path: &Path) -> Option<Self> {
        let path = CString::new(path.as_os_str().as_bytes()).ok()?;
        // SAFETY: the path ends in NUL, and outlives the call.
        NonNull::new(unsafe { acl_get_file(path.as_ptr(), ACL_TYPE_EXTENDED) }).map(Self)
    }

    /// Gives the file this ACL or none, in place of what it has inherited from its directory.
    pub fn set(acl: Option<&Self>, file: &File) -> io::Result<()> {
        let inherited =
            || NonNull::new(acl_get_fd_np(file.as_raw_fd(), ACL_TYPE_EXTENDED)).map(Self);
        match acl {
            Some(acl) => acl.apply(file),
            None if inherited().is_none() => Ok(()),
            None => {
                NonNull::new(acl_init(0)).map(Self).ok_or(io::ErrorKind::OutOfMemory)?.apply(file)
            }
        }
    }

    fn apply(&self, file: &File) -> io::Result<()> {
        // SAFETY: the pointer is an ACL that the system has allocated and that is not yet freed.
        match unsafe { acl_set_fd_np(file.as_raw_fd(), self.0.as_ptr(), ACL_TYPE_EXTENDED) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }
}

impl Drop for Acl {
    fn drop(&mut self) {
        // SAFETY: the system has allocated it, and this is its only owner.
        unsafe { acl_free(self.0.as_ptr()) };
    }
}
