//! The permissions, owner and attributes that a new file takes over from an old one, in each system's terms.

#[cfg(unix)]
mod acl;
#[cfg(target_os = "freebsd")]
mod extattr;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;
#[cfg(all(unix, not(target_os = "freebsd")))]
mod xattr;

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

/// New content must not run with the privileges that were granted to the old.
pub const SETUID: u32 = 0o4000;
