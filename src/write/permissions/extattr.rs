//! Copies FreeBSD's extended attributes to the file that replaces an old one. Only root can read those
//! of the system's namespace, so these are the user's.

use std::ffi::{CString, c_void};
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;

use libc::EXTATTR_NAMESPACE_USER as USER;

/// A name and a value.
pub type Attribute = (CString, Vec<u8>);

fn checked(len: isize) -> io::Result<usize> {
    usize::try_from(len).map_err(|_| io::Error::last_os_error())
}

/// `call` gets a buffer and its length, or else a null pointer, which asks for the size.
fn fetch(call: impl Fn(*mut c_void, usize) -> isize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; checked(call(std::ptr::null_mut(), 0))?];
    if !bytes.is_empty() {
        let len = checked(call(bytes.as_mut_ptr().cast(), bytes.len()))?;
        bytes.truncate(len);
    }
    Ok(bytes)
}

pub fn all_of(file: &File) -> io::Result<Vec<Attribute>> {
    let fd = file.as_raw_fd();
    // SAFETY: `fetch` passes null, or a buffer of `len` bytes.
    let names = match fetch(|out, len| unsafe { libc::extattr_list_fd(fd, USER, out, len) }) {
        Err(error) if error.raw_os_error() == Some(libc::EOPNOTSUPP) => Vec::new(),
        names => names?,
    };
    let (mut rest, mut attributes) = (&names[..], Vec::new());
    // Each name follows a byte that holds its length.
    while let Some(&len) = rest.split_off_first() {
        let name = CString::new(rest.split_off(..len.into()).ok_or(io::ErrorKind::InvalidData)?)?;
        // SAFETY: the name ends in NUL, and `fetch` passes null, or a buffer of `len` bytes.
        let value =
            fetch(|out, len| unsafe { libc::extattr_get_fd(fd, USER, name.as_ptr(), out, len) })?;
        attributes.push((name, value));
    }
    Ok(attributes)
}

pub fn set_all(new: &File, wanted: Vec<Attribute>) -> io::Result<()> {
    for (name, value) in wanted {
        // SAFETY: the name ends in NUL, and the pointer and length are those of the value.
        let written = checked(unsafe {
            libc::extattr_set_fd(
                new.as_raw_fd(),
                USER,
                name.as_ptr(),
                value.as_ptr().cast(),
                value.len(),
            )
        })?;
        if written < value.len() {
            return Err(io::ErrorKind::WriteZero.into());
        }
    }
    Ok(())
}
