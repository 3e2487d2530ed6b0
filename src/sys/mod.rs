//! The file system, behind one interface with two back ends. A path is absolute bytes with `/`,
//! mostly given as a folder that ends in `/` and a name.

mod descriptors;
mod disk;
mod os_path;
#[cfg(any(not(unix), feature = "portable"))]
mod portable;
mod retry;
mod stat;
#[cfg(unix)]
#[cfg_attr(feature = "portable", expect(dead_code, reason = "only its way past PATH_MAX is used"))]
mod unix;

pub use descriptors::Share;
pub use disk::{Disk, read_more};
#[cfg(windows)]
pub use os_path::wide_path;
pub use os_path::{Reachable, link_target, path_bytes, real_path, to_os};
pub use retry::retry;
pub use stat::{Kind, NodeStats, Stat};
