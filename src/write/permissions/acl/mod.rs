//! ACLs, which each system stores in its own way.

#[cfg(target_os = "freebsd")]
mod freebsd;
#[cfg(any(target_os = "linux", target_os = "android"))]
mod linux;
#[cfg(target_vendor = "apple")]
mod macos;

#[cfg(target_os = "freebsd")]
pub use freebsd::Acl;
#[cfg(any(target_os = "linux", target_os = "android"))]
pub use linux::Acl;
#[cfg(target_vendor = "apple")]
pub use macos::Acl;
