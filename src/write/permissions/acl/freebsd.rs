//! ACLs on FreeBSD, through `acl(3)`. They are detected but never copied, since ZFS by default
//! discards an ACL at the `chmod` that follows. So a file that has one is written in place.

use std::ffi::{CString, c_char, c_int, c_void};
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr::NonNull;

/// `ACL_TYPE_NFS4` and `ACL_TYPE_ACCESS`. A file system has one of them at most.
const KINDS: [c_int; 2] = [4, 2];

unsafe extern "C" {
    safe fn acl_get_fd_np(fd: c_int, kind: c_int) -> *mut c_void;
    fn acl_get_file(path: *const c_char, kind: c_int) -> *mut c_void;
    fn acl_is_trivial_np(acl: *mut c_void, is_trivial: *mut c_int) -> c_int;
    fn acl_strip_np(acl: *mut c_void, recalculates_mask: c_int) -> *mut c_void;
    fn acl_set_fd_np(fd: c_int, acl: *mut c_void, kind: c_int) -> c_int;
    fn acl_free(acl: *mut c_void) -> c_int;
}

pub struct Acl(NonNull<c_void>);

impl Acl {
    /// `None` also where the ACL says no more than the mode does.
    pub fn at(path: &Path) -> Option<Self> {
        let path = CString::new(path.as_os_str().as_bytes()).ok()?;
        // SAFETY: the path ends in NUL, and outlives the call.
        let get = |kind| NonNull::new(unsafe { acl_get_file(path.as_ptr(), kind) });
        KINDS.into_iter().find_map(get).map(Self).filter(|acl| !acl.is_trivial())
    }

    /// Removes what the file has inherited from its directory. Fails if it is to have an ACL.
    pub fn set(acl: Option<&Self>, file: &File) -> io::Result<()> {
        let get = |kind| Some((Self(NonNull::new(acl_get_fd_np(file.as_raw_fd(), kind))?), kind));
        if let Some((inherited, kind)) = KINDS.into_iter().find_map(get)
            && !inherited.is_trivial()
        {
            inherited.stripped()?.apply(file, kind)?;
        }
        if acl.is_some() { Err(io::ErrorKind::Unsupported.into()) } else { Ok(()) }
    }

    fn is_trivial(&self) -> bool {
        let mut is_trivial = 0;
        // SAFETY: the ACL is not yet freed, and the other pointer is to an `int`.
        unsafe { acl_is_trivial_np(self.0.as_ptr(), &raw mut is_trivial) == 0 && is_trivial != 0 }
    }

    fn stripped(&self) -> io::Result<Self> {
        // SAFETY: the ACL is not yet freed, and the result is a new one.
        let stripped = unsafe { acl_strip_np(self.0.as_ptr(), 0) };
        NonNull::new(stripped).map(Self).ok_or_else(io::Error::last_os_error)
    }

    fn apply(&self, file: &File, kind: c_int) -> io::Result<()> {
        // SAFETY: the ACL is not yet freed.
        match unsafe { acl_set_fd_np(file.as_raw_fd(), self.0.as_ptr(), kind) } {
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
