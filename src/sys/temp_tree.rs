//! A temporary directory with a few entries, for tests that need a disk.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::path::PathBuf;

use super::os_path::real_directory;

/// The directory is removed when this is dropped.
pub struct TempTree(pub PathBuf);

impl TempTree {
    /// An entry is `file`, `file = content`, `directory/`, or on Unix `symlink -> target`.
    pub fn new(entries: &[&str]) -> Self {
        let name = format!("glob-reader-{:016x}", RandomState::new().hash_one(()));
        let tree = Self(std::env::temp_dir().join(name));
        fs::create_dir(&tree.0).unwrap();
        for entry in entries {
            let path = tree.0.join(entry.split(' ').next().unwrap());
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            match entry.splitn(3, ' ').collect::<Vec<_>>()[..] {
                #[cfg(unix)]
                [_, "->", target] => std::os::unix::fs::symlink(target, path),
                [_, "=", content] => fs::write(path, content),
                _ if entry.ends_with('/') => fs::create_dir_all(path),
                _ => fs::write(path, ""),
            }
            .unwrap();
        }
        tree
    }

    /// The absolute path, as the engine spells it. An empty `relative` gives the root with a trailing slash.
    pub fn path(&self, relative: &str) -> Vec<u8> {
        let root = real_directory(&super::os_path::path_bytes(&self.0)).unwrap();
        [&root, relative.as_bytes()].concat()
    }
}

impl Drop for TempTree {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
