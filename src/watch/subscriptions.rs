//! Which paths of the walk an event concerns. Events name real directories, and symlinks may lead the
//! walk to one of those by many paths. No path here ends in `/`, so that of Unix's root is empty.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::path::split_name;
use crate::pattern::loose_name;

type Path = Vec<u8>;
/// `None` for all the names of a directory.
pub type Name = Option<Box<[u8]>>;
/// A name as it is spelled, and the path that it marks.
type Named = (Box<[u8]>, Path);

/// Sets and not lists, since thousands of symlinks may lead through one name, and leave it one by one.
#[derive(Default)]
pub struct Directory {
    /// The paths by which the walk lists it.
    pub listed_as: FxHashSet<Path>,
    /// Single names with the path that each marks, by the form that all their spellings share.
    named: FxHashMap<Vec<u8>, FxHashSet<Named>>,
    /// Whether the system watches it, and if so recursively.
    pub watch: Option<bool>,
    /// It was removed or moved, so its watch may be on another directory, or on none.
    pub is_stale: bool,
}

impl Directory {
    pub fn names(&self) -> impl Iterator<Item = &[u8]> {
        self.named.values().flatten().map(|(name, _)| &name[..])
    }
}

#[derive(Default)]
pub struct Subscriptions {
    pub directories: BTreeMap<Path, Directory>,
    by_target: BTreeMap<Path, FxHashSet<(Path, Name)>>,
    /// The directories that may have no target left.
    maybe_unused: BTreeSet<Path>,
}

/// The keys that are `path` or lie below it.
pub fn within<'a, T>(
    map: &'a BTreeMap<Path, T>,
    path: &[u8],
) -> impl Iterator<Item = &'a Path> + use<'a, T> {
    let below = [path, b"/"].concat();
    let inside = map.range::<Path, _>((Bound::Included(below.clone()), Bound::Unbounded));
    let inside = inside.take_while(move |(key, _)| key.starts_with(&below));
    map.get_key_value(path).into_iter().chain(inside).map(|(key, _)| key)
}

impl Subscriptions {
    pub fn add(&mut self, real: &[u8], name: Name, target: &[u8]) {
        if self.by_target.entry(target.into()).or_default().insert((real.into(), name.clone())) {
            let directory = self.directories.entry(real.into()).or_default();
            match name {
                None => directory.listed_as.insert(target.into()),
                Some(name) => directory
                    .named
                    .entry(loose_name(&name))
                    .or_default()
                    .insert((name, target.into())),
            };
        }
    }

    /// For paths that are about to be scanned, which adds again what they still need. `None` for all.
    pub fn forget(&mut self, paths: Option<&BTreeSet<Path>>) {
        let Some(paths) = paths else {
            self.by_target.clear();
            for directory in self.directories.values_mut() {
                (directory.listed_as, directory.named) = Default::default();
            }
            return self.maybe_unused.extend(self.directories.keys().cloned());
        };
        for path in paths {
            for target in within(&self.by_target, path).cloned().collect::<Vec<_>>() {
                for (real, name) in self.by_target.remove(&target).unwrap_or_default() {
                    self.remove(real, name, &target);
                }
            }
        }
    }

    fn remove(&mut self, real: Path, name: Name, target: &Path) {
        let Some(directory) = self.directories.get_mut(&real) else { return };
        if let Some(name) = name {
            let key = loose_name(&name);
            let targets = directory.named.entry(key.clone()).or_default();
            targets.remove(&(name, target.clone()));
            if targets.is_empty() {
                directory.named.remove(&key);
            }
        } else {
            directory.listed_as.remove(target);
        }
        self.maybe_unused.insert(real);
    }

    /// Removes the directories that nothing depends on, and gives those that were watched.
    pub fn take_unused(&mut self) -> Vec<Path> {
        let mut unused = Vec::new();
        // From the deepest up, since a recursive watch serves the directories below it.
        for real in std::mem::take(&mut self.maybe_unused).into_iter().rev() {
            let serves_others = |it: &Directory| {
                it.watch == Some(true) && within(&self.directories, &real).nth(1).is_some()
            };
            let is_unused = |it: &Directory| {
                it.listed_as.is_empty() && it.named.is_empty() && !serves_others(it)
            };
            if self.directories.get(&real).is_some_and(is_unused) {
                unused.extend(self.directories.remove(&real).and_then(|it| it.watch).map(|_| real));
            }
        }
        unused
    }

    /// The empty path stands for all.
    pub fn mark_stale(&mut self, real: &[u8]) {
        let paths: Vec<_> = if real.is_empty() {
            self.directories.keys().cloned().collect()
        } else {
            within(&self.directories, real).cloned().collect()
        };
        for path in paths {
            self.directories.entry(path).and_modify(|directory| directory.is_stale = true);
        }
    }

    /// Whether the system sends events for the names in this directory.
    pub fn is_watched(&self, real: &[u8]) -> bool {
        let watch = |path: &[u8]| {
            self.directories.get(path).filter(|it| !it.is_stale).and_then(|it| it.watch)
        };
        watch(real).is_some() || self.is_in_recursive_watch(real)
    }

    pub fn is_in_recursive_watch(&self, real: &[u8]) -> bool {
        let covers = |slash| {
            self.directories
                .get(&real[..slash])
                .is_some_and(|it| it.watch == Some(true) && !it.is_stale)
        };
        memchr::memchr_iter(b'/', real).any(covers)
    }

    /// Whether the last scan went into or through this path of the walk.
    pub fn has_target_within(&self, path: &[u8]) -> bool {
        within(&self.by_target, path).next().is_some()
    }

    /// For an event at a real path: the walk's paths that depend on that very name, and those that
    /// it is in a listed directory.
    pub fn targets(&self, path: &[u8]) -> (Vec<Path>, Vec<Path>) {
        let (parent, name) = split_name(path);
        let Some(directory) = self.directories.get(parent.strip_suffix(b"/").unwrap_or(parent))
        else {
            return Default::default();
        };
        let named =
            directory.named.get(&loose_name(name)).into_iter().flatten().map(|(typed, target)| {
                // A disk that takes `docs` for `Docs` reports the stored name, under which the walk has to find it.
                let is_respelled = **typed != *name && split_name(target).1 == &**typed;
                if is_respelled {
                    target[..target.len().saturating_sub(typed.len() + 1)].to_vec()
                } else {
                    target.clone()
                }
            });
        (
            named.collect(),
            directory.listed_as.iter().map(|it| [it, &b"/"[..], name].concat()).collect(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> Subscriptions {
        let mut it = Subscriptions::default();
        for (real, name, target) in [
            ("/p", Some("docs"), "/p/docs"),
            ("/p", Some(".gitignore"), "/p"),
            ("/p", Some("café.md"), "/p/café.md"),
            ("/store", None, "/p/docs/link"),
            ("/store", Some("f"), "/p/docs/a.md"),
        ] {
            it.add(real.as_bytes(), name.map(|name| name.as_bytes().into()), target.as_bytes());
            it.directories.get_mut(real.as_bytes()).unwrap().watch = Some(false);
        }
        it
    }

    #[test]
    fn an_event_concerns_the_paths_that_depend_on_it() {
        let joined = |paths: Vec<Path>| String::from_utf8(paths.join(&b' ')).unwrap();
        for (event, named, listed) in [
            ("/p/docs", "/p/docs", ""),
            ("/p/Docs", "/p", ""),
            ("/p/cafe\u{301}.md", "/p", ""),
            ("/p/.gitignore", "/p", ""),
            ("/p/other", "", ""),
            ("/store/f", "/p/docs/a.md", "/p/docs/link/f"),
            ("/store/g", "", "/p/docs/link/g"),
        ] {
            let targets = sample().targets(event.as_bytes());
            assert_eq!((&*joined(targets.0), &*joined(targets.1)), (named, listed), "{event}");
        }
    }

    #[test]
    fn a_directory_is_unwatched_with_its_last_target() {
        for (scanned, unused) in
            [("/p/docs/link", &[][..]), ("/p/docs", &["/store"]), ("/p", &["/store", "/p"])]
        {
            let mut it = sample();
            it.forget(Some(&[scanned.into()].into()));
            assert_eq!(
                it.take_unused(),
                unused.iter().map(|it| it.as_bytes()).collect::<Vec<_>>(),
                "{scanned}"
            );
        }
    }
}
