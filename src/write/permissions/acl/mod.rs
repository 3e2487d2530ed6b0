//! ACLs, which Linux and macOS store in different ways.

#[cfg(not(target_vendor = "apple"))]
mod linux;
#[cfg(target_vendor = "apple")]
mod macos;

#[cfg(not(target_vendor = "apple"))]
pub use linux::Acl;
#[cfg(target_vendor = "apple")]
pub use macos::Acl;
