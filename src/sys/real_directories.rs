//! Resolves the symlinks in directories' paths, with a cache, since a build writes many files into few
//! directories.

use rustc_hash::FxHashMap;

use super::os_path::symlink_target;
use crate::path::{Style, split_name};

/// More than any system follows.
pub const MAX_HOPS: usize = 64;
const MAX_DIRECTORIES: usize = 4096;

/// It is valid until a symlink changes.
#[derive(Default)]
pub struct RealDirectories {
    directories: FxHashMap<Vec<u8>, Vec<u8>>,
}

impl RealDirectories {
    /// Unlike `realpath`, this gives the same result before and after missing directories are created,
    /// so two writes into one new directory agree about their paths. Both paths end in `/`.
    pub fn of(&mut self, directory: &[u8]) -> Vec<u8> {
        if let Some(real) = self.directories.get(directory) {
            return real.clone();
        }
        if self.directories.len() > MAX_DIRECTORIES {
            self.directories.clear();
        }
        let names_of = |path: &[u8]| {
            let mut names: Vec<Vec<u8>> = Style::NATIVE.components(path).map(Vec::from).collect();
            names.reverse();
            names
        };
        let (mut names, mut hops) = (names_of(directory), 0);
        let mut real = [&names.pop().unwrap_or_default()[..], b"/"].concat();
        while let Some(name) = names.pop() {
            let path = [&real[..], &name, b"/"].concat();
            let entry = &path[..path.len() - 1];
            if name == b".." {
                let parent = split_name(&real[..real.len() - 1]).0.len();
                real.truncate(if parent == 0 { real.len() } else { parent });
            } else if name == b"." {
            } else if let Some(known) = self.directories.get(&path) {
                real.clone_from(known);
            } else if let Some(target) = (hops < MAX_HOPS).then(|| symlink_target(entry)).flatten()
            {
                hops += 1;
                names.append(&mut names_of(&target));
                real = [&names.pop().unwrap_or_default()[..], b"/"].concat();
            } else {
                self.directories.insert(path.clone(), path.clone());
                real = path;
            }
        }
        self.directories.insert(directory.into(), real.clone());
        real
    }
}
