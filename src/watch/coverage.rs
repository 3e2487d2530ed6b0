//! Gets each path that a walk depends on watched or polled, before the walk looks at it. An edit then
//! either comes before that look, or sends an event.

use std::sync::Arc;
use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::events::Shared;
use super::polls::Sight;
use super::system::{Failure, IS_RECURSIVE, System};
use crate::error::{Error, Result};
use crate::path::{Style, split_name, without_slash};
use crate::sys::{real_path, symlink_target};

const MAX_SYMLINKS: usize = 40;

/// FSEvents watches only whole trees, and restarts its stream at each change of its paths.
const IS_FSEVENTS: bool = cfg!(target_vendor = "apple");

/// Why the walk depends on one name in a directory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    /// A pattern names it.
    Named,
    /// It is on the way to a symlink's target, or it is an ignore file or a `.git`.
    Indirect,
    /// It is where a symlink ends.
    Target,
}

#[derive(Debug, PartialEq)]
enum Means {
    Watch,
    Poll,
    /// The stream on a directory further down tells when one above it goes.
    Nothing,
}

/// On macOS, a watch on each ancestor of a base would get every event of the volume.
fn means_on_fsevents(need: Need, is_directory: bool, is_symlink: bool) -> Means {
    match need {
        Need::Named if is_directory => Means::Nothing,
        Need::Named | Need::Target if !is_directory && !is_symlink => Means::Watch,
        _ => Means::Poll,
    }
}

pub struct Coverage {
    shared: Arc<Shared>,
    /// Its thread locks `shared`, so it is never called while that is locked.
    pub system: System,
    /// Where the directories of this scan really are.
    real: FxHashMap<Vec<u8>, Vec<u8>>,
    /// The real directories whose watch has failed in this scan.
    unwatchable: FxHashSet<Vec<u8>>,
    exhausted: Option<Error>,
}

impl Coverage {
    pub fn new(shared: Arc<Shared>, system: System) -> Self {
        Self {
            shared,
            system,
            real: FxHashMap::default(),
            unwatchable: FxHashSet::default(),
            exhausted: None,
        }
    }

    /// Any name in the directory may count. Call `apply` before listing it.
    pub fn list(&mut self, real: &[u8], target: &[u8]) {
        self.shared.lock().subscriptions.add(real, None, target);
        if self.unwatchable.contains(real) {
            self.shared.lock().unwatched.insert(real.into());
        } else {
            self.want(real, IS_RECURSIVE);
        }
    }

    pub fn name(&mut self, real: &[u8], name: &[u8], target: &[u8], need: Need) {
        self.shared.lock().subscriptions.add(real, Some(name.into()), target);
        let path = || [real, b"/", name].concat();
        let means = match () {
            () if self.unwatchable.contains(real) => Means::Poll,
            () if IS_FSEVENTS => means_on_fsevents(
                need,
                matches!(Sight::of(&path()), Sight::Directory(..)),
                symlink_target(&path()).is_some(),
            ),
            () => Means::Watch,
        };
        match means {
            Means::Watch => self.want(real, false),
            Means::Poll => self.poll(path()),
            Means::Nothing => {}
        }
        self.apply();
    }

    fn poll(&self, path: Vec<u8>) {
        let sight = Sight::of(&path);
        // An earlier sight stays, since another target may not have seen what has changed since.
        self.shared.lock().polls.entry(path).or_insert(sight);
    }

    fn want(&mut self, real: &[u8], is_recursive: bool) {
        let subscriptions = &mut self.shared.lock().subscriptions;
        if IS_RECURSIVE && subscriptions.is_in_recursive_watch(real) {
            return;
        }
        let Some(directory) = subscriptions
            .directories
            .get_mut(real)
            .filter(|it| it.is_stale || it.watch < Some(is_recursive))
        else {
            return;
        };
        let is_recursive = is_recursive || directory.watch == Some(true);
        if directory.watch.replace(is_recursive).is_some() {
            self.system.unwatch(real);
        }
        directory.is_stale = false;
        self.system.watch(real, is_recursive);
    }

    /// Starts the watches that are wanted. On macOS that waits for the end of the scan, unless they
    /// are sure to fail, since the scan has to know what to poll.
    pub fn apply(&mut self) {
        if !IS_FSEVENTS || self.system.refuses_all() {
            self.apply_now();
        }
    }

    fn apply_now(&mut self) -> bool {
        let (has_changed, failed) = self.system.apply();
        for (real, failure) in failed {
            let mut state = self.shared.lock();
            let Some(directory) = state.subscriptions.directories.get_mut(&real) else { continue };
            directory.watch = None;
            match failure {
                Failure::Missing => {}
                Failure::Exhausted(error) => drop(self.exhausted.get_or_insert(error)),
                Failure::Other => {
                    let names: FxHashSet<_> =
                        directory.names().map(|name| [&real, &b"/"[..], name].concat()).collect();
                    let is_listed = !directory.listed_as.is_empty();
                    state.unwatched.extend(is_listed.then(|| real.clone()));
                    drop(state);
                    names.into_iter().for_each(|path| self.poll(path));
                    self.unwatchable.insert(real);
                }
            }
        }
        has_changed
    }

    /// Drops the watches that the scan has not asked for again. Fails if the system has run out of them.
    pub fn end_scan(&mut self) -> Result<()> {
        let unused = self.shared.lock().subscriptions.take_unused();
        unused.iter().for_each(|real| self.system.unwatch(real));
        // The new stream has started after the scan, and knows nothing of the time before it.
        if self.apply_now() && IS_FSEVENTS {
            self.shared.lock().touch(b"", false, Instant::now());
        }
        (self.real, self.unwatchable) = Default::default();
        self.exhausted.take().map_or(Ok(()), Err)
    }

    /// Follows `rest` from the directory `real`, has each name on the way mark `target`, and gives the end.
    pub fn follow(&mut self, mut real: Vec<u8>, rest: &[u8], target: &[u8], last: Need) -> Vec<u8> {
        let mut names: Vec<Vec<u8>> = rest.rsplit(|&byte| byte == b'/').map(Vec::from).collect();
        let mut symlinks = 0;
        while let Some(name) = names.pop() {
            match &name[..] {
                b"" | b"." => {}
                b".." => real.truncate(memchr::memrchr(b'/', &real).unwrap_or(real.len())),
                _ => {
                    self.name(
                        &real,
                        &name,
                        target,
                        if names.is_empty() { last } else { Need::Indirect },
                    );
                    real = [&real, &b"/"[..], &name].concat();
                    if let Some(path) = symlink_target(&real).filter(|_| symlinks < MAX_SYMLINKS) {
                        let mut way = Style::NATIVE.components(&path).map(Vec::from);
                        (real, symlinks) = (way.next().unwrap_or_default(), symlinks + 1);
                        names.extend(way.collect::<Vec<_>>().into_iter().rev());
                    } else {
                        real = as_stored(real);
                    }
                }
            }
        }
        real
    }

    /// The same for an absolute path.
    pub fn follow_from_root(&mut self, path: &[u8], target: &[u8], last: Need) -> Vec<u8> {
        let root = Style::NATIVE.components(path).next().unwrap_or_default();
        self.follow(root.into(), &path[root.len()..], target, last)
    }

    /// The walk has been to the directory above, which is watched for this one's name.
    pub fn real_directory(&mut self, directory: &[u8]) -> Vec<u8> {
        if let Some(real) = self.real.get(directory) {
            return real.clone();
        }
        let (parent, name) = split_name(directory);
        let real =
            match self.real.get(without_slash(parent)).filter(|_| !parent.is_empty()).cloned() {
                None => directory.into(),
                Some(parent) => match [&parent, &b"/"[..], name].concat() {
                    plain if symlink_target(&plain).is_some() => {
                        self.follow(parent, name, directory, Need::Target)
                    }
                    plain if name.is_ascii() => plain,
                    plain => as_stored(plain),
                },
            };
        self.real.insert(directory.into(), real.clone());
        real
    }
}

/// Events of a recursive watch spell names as the disk stores them, which a symlink or a pattern need not.
fn as_stored(path: Vec<u8>) -> Vec<u8> {
    let stored = IS_RECURSIVE.then(|| real_path(&path).ok()).flatten();
    stored.map_or(path.clone(), |stored| [split_name(&path).0, split_name(&stored).1].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fsevents_watches_only_the_nearest_existing_directory() {
        for (what, need, is_directory, is_symlink, expected) in [
            ("an ancestor of a base", Need::Named, true, false, Means::Nothing),
            ("a missing base, or a literal file", Need::Named, false, false, Means::Watch),
            ("/tmp, which is a symlink", Need::Named, false, true, Means::Poll),
            ("a missing /.git", Need::Indirect, false, false, Means::Poll),
            ("the file that a symlink ends at", Need::Target, false, false, Means::Watch),
            ("the directory that one ends at", Need::Target, true, false, Means::Poll),
        ] {
            assert_eq!(means_on_fsevents(need, is_directory, is_symlink), expected, "{what}");
        }
    }
}
