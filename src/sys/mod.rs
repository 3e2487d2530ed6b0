//! The file system as the walk and the reads see it, behind one interface with two back ends. A path is
//! absolute bytes with `/`, mostly given as a directory that ends in `/` and a name.

mod descriptors;
mod disk;
mod file_id;
mod identity;
mod memory;
mod os_path;
#[cfg(any(not(unix), feature = "portable"))]
mod portable;
mod real_directories;
mod retry;
mod stamp;
mod stat;
#[cfg(test)]
mod temp_tree;
#[cfg(unix)]
#[cfg_attr(feature = "portable", expect(dead_code, reason = "only its way past PATH_MAX is used"))]
mod unix;

pub use descriptors::DescriptorPermit;
pub use disk::{Disk, read_more};
pub use file_id::FileId;
pub use identity::is_same_file;
pub use memory::prefault;
#[cfg(windows)]
pub use os_path::wide_path;
pub use os_path::{
    OsPath, nearest_stat, path_bytes, real_directory, real_path, stat_at, symlink_target, to_os,
};
pub use real_directories::{MAX_HOPS, RealDirectories};
pub use retry::retry;
pub use stamp::{Stamp, now_ns, wait_for_file_clock};
pub use stat::{Kind, NodeStats, Stat};
#[cfg(test)]
pub use temp_tree::TempTree;
