//! Which path of the walk an event in a directory concerns. A directory is known by where it really is,
//! and may be reached by many paths. No path here ends in `/`, so that of Unix's root is empty.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;

use rustc_hash::{FxHashMap, FxHashSet};

type Path = Vec<u8>;
/// `None` for all the names of a directory.
pub type Name = Option<Box<[u8]>>;

#[derive(Default)]
pub struct Directory {
    /// The paths to mark. For all names, they are the directory's own, to which the name is added.
    targets: FxHashMap<Name, Vec<Path>>,
    /// Whether the system watches it, and if so recursively.
    pub watch: Option<bool>,
    /// It was removed or moved, so its watch may be on another directory, or on none.
    pub is_stale: bool,
}

#[derive(Default)]
pub struct Subscriptions {
    pub directories: BTreeMap<Path, Directory>,
    by_target: BTreeMap<Path, FxHashSet<(Path, Name)>>,
    /// Those that may have no target left.
    doubtful: BTreeSet<Path>,
}

/// The keys that are `path` or lie below it.
fn within<T>(map: &BTreeMap<Path, T>, path: &[u8]) -> Vec<Path> {
    let below = [path, b"/"].concat();
    let inside = map
        .range::<[u8], _>((Bound::Included(&below[..]), Bound::Unbounded))
        .take_while(|(key, _)| key.starts_with(&below));
    map.get_key_value(path).into_iter().chain(inside).map(|(key, _)| key.clone()).collect()
}

impl Subscriptions {
    pub fn add(&mut self, real: &[u8], name: Name, target: &[u8]) {
        let own = self.by_target.entry(target.into()).or_default();
        if own.insert((real.into(), name.clone())) {
            self.directories
                .entry(real.into())
                .or_default()
                .targets
                .entry(name)
                .or_default()
                .push(target.into());
        }
    }

    /// For paths that are about to be scanned, which adds what they still need. `None` for all.
    pub fn forget(&mut self, paths: Option<&BTreeSet<Path>>) {
        let Some(paths) = paths else {
            self.by_target.clear();
            self.directories.values_mut().for_each(|directory| directory.targets.clear());
            return self.doubtful.extend(self.directories.keys().cloned());
        };
        for target in
            paths.iter().flat_map(|path| within(&self.by_target, path)).collect::<Vec<_>>()
        {
            for (real, name) in self.by_target.remove(&target).unwrap_or_default() {
                let Some(directory) = self.directories.get_mut(&real) else { continue };
                let targets = directory.targets.entry(name.clone()).or_default();
                targets.retain(|other| *other != target);
                if targets.is_empty() {
                    directory.targets.remove(&name);
                    self.doubtful.insert(real);
                }
            }
        }
    }

    /// Removes the directories that nothing depends on, and gives those that were watched.
    pub fn take_unused(&mut self) -> Vec<Path> {
        let mut unused = Vec::new();
        // From the deepest up, since a recursive watch serves the directories below it.
        for real in std::mem::take(&mut self.doubtful).into_iter().rev() {
            let serves_others = |directory: &Directory| {
                directory.watch == Some(true) && within(&self.directories, &real).len() > 1
            };
            if self
                .directories
                .get(&real)
                .is_some_and(|it| it.targets.is_empty() && !serves_others(it))
            {
                unused.extend(
                    self.directories
                        .remove(&real)
                        .and_then(|directory| directory.watch)
                        .map(|_| real),
                );
            }
        }
        unused
    }

    /// `None` for all.
    pub fn mark_stale(&mut self, real: Option<&[u8]>) {
        for path in real.map_or_else(
            || self.directories.keys().cloned().collect(),
            |real| within(&self.directories, real),
        ) {
            self.directories.entry(path).and_modify(|directory| directory.is_stale = true);
        }
    }

    /// What an event for `name` in the directory `real` concerns.
    pub fn targets(&self, real: &[u8], name: &[u8]) -> Vec<Path> {
        let of = |name: Name| {
            self.directories
                .get(real)
                .and_then(|directory| directory.targets.get(&name))
                .into_iter()
                .flatten()
        };
        of(None)
            .map(|directory| [directory, &b"/"[..], name].concat())
            .chain(of(Some(name.into())).cloned())
            .collect()
    }
}
