//! ACLs on Linux, where they are an extended attribute.

use std::fs::File;
use std::io;
use std::path::Path;

use rustix::fs::{self, XattrFlags};

use crate::write::permissions::xattr::{POSIX_ACL, fetch};

pub struct Acl(Vec<u8>);

impl Acl {
    pub fn at(path: &Path) -> Option<Self> {
        let bytes =
            fetch(fs::getxattr_query(path, POSIX_ACL), |out| fs::getxattr(path, POSIX_ACL, out));
        bytes.ok().filter(|bytes| !bytes.is_empty()).map(Self)
    }

    /// Gives the file this ACL or none, in place of what it has inherited from its directory.
    pub fn set(acl: Option<&Self>, file: &File) -> io::Result<()> {
        if let Some(Self(bytes)) = acl {
            return Ok(fs::fsetxattr(file, POSIX_ACL, bytes, XattrFlags::empty())?);
        }
        // This also fails where there is none to remove, so the result is looked at.
        let _ = fs::fremovexattr(file, POSIX_ACL);
        match fs::fgetxattr_query(file, POSIX_ACL) {
            Ok(_) => Err(io::ErrorKind::PermissionDenied.into()),
            Err(_) => Ok(()),
        }
    }
}
