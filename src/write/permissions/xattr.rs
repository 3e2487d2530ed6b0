//! Copies extended attributes to the file that replaces an old one. On Linux they hold the ACLs too.

use std::fs::File;
use std::io;

use rustix::fs::{self, XattrFlags};
use rustix::io::Errno;

pub const POSIX_ACL: &[u8] = b"system.posix_acl_access";
/// The system manages these. Linux's vouch for the old content, and macOS's cannot be set.
const SYSTEM_MANAGED: [&[u8]; 5] = [
    b"security.capability",
    b"security.ima",
    b"security.evm",
    b"com.apple.provenance",
    b"com.apple.macl",
];
/// The most that Linux holds in a list of names, or in a value.
const MAX_BYTES: usize = 64 << 10;

/// `len` is the result of asking for the size. Most files have no attributes, and need no second call.
pub fn fetch(
    len: rustix::io::Result<usize>,
    call: impl Fn(&mut [u8]) -> rustix::io::Result<usize>,
) -> io::Result<Vec<u8>> {
    let len = match len {
        Ok(0) | Err(Errno::NOTSUP | Errno::NOSYS) => return Ok(Vec::new()),
        result => result?,
    };
    let mut bytes = vec![0; len.max(MAX_BYTES)];
    let len = call(&mut bytes)?;
    bytes.truncate(len);
    Ok(bytes)
}

fn names(file: &File) -> io::Result<Vec<u8>> {
    fetch(fs::flistxattr_query(file), |out| fs::flistxattr(file, out))
}

fn value(file: &File, name: &[u8]) -> io::Result<Vec<u8>> {
    fetch(fs::fgetxattr_query(file, name), |out| fs::fgetxattr(file, name, out))
}

fn split(names: &[u8]) -> impl Iterator<Item = &[u8]> {
    names.split(|&byte| byte == 0).filter(|name| !name.is_empty() && !SYSTEM_MANAGED.contains(name))
}

/// A name and a value.
pub type Attribute = (Vec<u8>, Vec<u8>);

pub fn all_of(file: &File) -> io::Result<Vec<Attribute>> {
    split(&names(file)?).map(|name| Ok((name.into(), value(file, name)?))).collect()
}

/// Also removes the attributes that the file has inherited from its directory.
pub fn set_all(new: &File, mut wanted: Vec<Attribute>) -> io::Result<()> {
    for name in split(&names(new)?).filter(|name| wanted.iter().all(|(it, _)| it != name)) {
        fs::fremovexattr(new, name)?;
    }
    // An ACL may take away the permission to set the others, so it goes last.
    wanted.sort_by_key(|(name, _)| name == POSIX_ACL);
    for (name, wanted) in wanted {
        if value(new, &name).ok().as_ref() != Some(&wanted) {
            fs::fsetxattr(new, &name[..], &wanted, XattrFlags::empty())?;
        }
    }
    Ok(())
}
