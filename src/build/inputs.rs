//! The current fingerprint of each input. A dependency is examined once in a build, however many calls have it.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::{Arc, Mutex};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::claims::Key;
use super::outputs::clean::entries_of;
use super::outputs::directory::Locations;
use super::outputs::files::Outputs;
use super::record::{Input, Name};
use super::store::format::Entries;
use crate::changes::Listed;
use crate::changes::file_state::{ABSENT, DIRECTORY, FileState, Fingerprint, UNKNOWN, mix};
use crate::changes::moment::TouchCheck;
use crate::lock::lock;
use crate::sys::{Disk, FileId, Kind, Stat};
use crate::watch::{Subscriber, Watcher};

/// The fingerprints of one value that `collect` has returned, and of its entries if it is a Map.
pub struct Collection {
    pub fingerprint: Fingerprint,
    pub entries: Option<IndexMap<Box<[u8]>, Fingerprint, FxBuildHasher>>,
}

impl Collection {
    pub fn of_map(entries: impl Iterator<Item = (Box<[u8]>, Fingerprint)>) -> Self {
        let entries: IndexMap<_, _, _> = entries.collect();
        let fingerprint =
            entries.iter().fold(mix(0, b""), |hash, (key, it)| mix(hash.rotate_left(1) ^ it, key));
        Self { fingerprint, entries: Some(entries) }
    }
}

#[derive(Default)]
struct Dependency {
    /// What it was when this build first examined it.
    fingerprint: Option<Fingerprint>,
    /// Where it really lies in `outDir`, if it does.
    place: Option<Key>,
}

pub struct Inputs {
    locations: Locations,
    outputs: Arc<Mutex<Outputs>>,
    watcher: Option<Arc<Watcher>>,
    /// The files that the option `dependencies` matches, each with where it lies in `outDir`.
    pub matched: IndexMap<Name, (Listed, Option<Key>), FxBuildHasher>,
    /// They are unknown until `collect` has been called.
    pub collections: Option<FxHashMap<Box<[u8]>, Collection>>,
    dependencies: FxHashMap<Input, Dependency>,
    /// The files that this build has examined, and those of the build before, whose stamps spare reading them.
    files: FxHashMap<Name, FileState>,
    older_files: FxHashMap<Name, FileState>,
    unsaved_files: Vec<Name>,
}

/// One examination of a dependency.
struct Visit<'a> {
    subscriber: Option<Subscriber>,
    check: Option<&'a mut TouchCheck>,
    was_touched: bool,
}

fn subscriber_of(input: &Input) -> Subscriber {
    Subscriber(BuildHasherDefault::<DefaultHasher>::new().hash_one(input))
}

impl Inputs {
    pub fn new(
        locations: Locations,
        outputs: Arc<Mutex<Outputs>>,
        watcher: Option<Arc<Watcher>>,
        older_files: FxHashMap<Name, FileState>,
    ) -> Self {
        let (matched, collections, dependencies, files, unsaved_files) = Default::default();
        Self {
            locations,
            outputs,
            watcher,
            matched,
            collections,
            dependencies,
            files,
            older_files,
            unsaved_files,
        }
    }

    /// `None` if the input counts as unchanged.
    pub fn fingerprint(&self, input: &Input) -> Option<Fingerprint> {
        match input {
            Input::Lookup(id) => {
                let mut parts = id.splitn(2, |&byte| byte == 0);
                Some(match (self.collections.as_ref()?.get(parts.next()?), parts.next()) {
                    (collection, None) => collection.map_or(ABSENT, |it| it.fingerprint),
                    (Some(Collection { entries: Some(it), .. }), Some(key)) => {
                        it.get(key).map_or(ABSENT, |it| *it)
                    }
                    (_, Some(_)) => UNKNOWN,
                })
            }
            Input::Matched(path) => match self.matched.get(path) {
                Some((file, _)) => (!file.is_hidden).then_some(file.state.fingerprint),
                None => Some(ABSENT),
            },
            _ => {
                Some(self.dependencies.get(input).and_then(|it| it.fingerprint).unwrap_or(UNKNOWN))
            }
        }
    }

    pub fn fingerprint_or_examine(&mut self, input: &Input) -> Fingerprint {
        let known = self.dependencies.get(input).and_then(|it| it.fingerprint);
        known.unwrap_or_else(|| self.examine(input, None))
    }

    pub fn place_of(&self, input: &Input) -> Option<&Key> {
        self.dependencies.get(input.path().and(Some(input))?)?.place.as_ref()
    }

    /// The absolute paths of all dependencies.
    pub fn paths(&self) -> impl Iterator<Item = Vec<u8>> {
        let paths = self.dependencies.keys().filter_map(Input::path).chain(self.files.keys());
        let matched = self.matched.values().map(|(file, _)| file.absolute_path());
        paths.map(|path| self.locations.absolute(path)).chain(matched)
    }

    /// Keeps just these dependencies, and has a watch let go of the others.
    pub fn keep_only<'a>(&mut self, used: impl Iterator<Item = &'a Input>) {
        let used: FxHashSet<_> = used.filter(|it| it.path().is_some()).collect();
        for (input, _) in self.dependencies.extract_if(|input, _| !used.contains(input)) {
            self.watcher.as_ref().inspect(|watcher| watcher.unsubscribe(subscriber_of(&input)));
        }
        used.into_iter().for_each(|input| _ = self.dependencies.entry(input.clone()).or_default());
    }

    /// Examines all dependencies for a new build. Returns whether any but a module has changed since the last.
    pub fn refresh(&mut self) -> bool {
        if !self.files.is_empty() {
            self.older_files = std::mem::take(&mut self.files);
        }
        let (round, mut has_changed) = (self.watcher.as_ref().map(|it| it.round()), false);
        for (input, old) in std::mem::take(&mut self.dependencies) {
            // After an event, the path may lead through other directories.
            let is_watched = old.fingerprint.is_some()
                && !round.as_ref().is_some_and(|it| it.concerns(subscriber_of(&input)));
            let now = self.visit(&input, is_watched, None).0;
            has_changed |= Some(now) != old.fingerprint && !matches!(input, Input::Module(_));
        }
        has_changed
    }

    /// Examines a dependency again. With a check, it returns `UNKNOWN` unless a call can only have read this.
    pub fn examine(&mut self, input: &Input, check: Option<&mut TouchCheck>) -> Fingerprint {
        let first = self.dependencies.get(input).and_then(|it| it.fingerprint);
        let is_checked = check.is_some();
        let (now, was_touched) = self.visit(input, first.is_some(), check);
        // Each build touches the directories in `outDir`, which says nothing of a file that stays missing there.
        let stays_absent = first == Some(ABSENT) && self.place_of(input).is_some();
        let is_doubtful = first.is_some_and(|it| it != now) || (was_touched && !stays_absent);
        if is_checked && is_doubtful { UNKNOWN } else { now }
    }

    fn visit(
        &mut self,
        input: &Input,
        is_watched: bool,
        check: Option<&mut TouchCheck>,
    ) -> (Fingerprint, bool) {
        let Some(path) = input.path() else { return (UNKNOWN, false) };
        let absolute = self.locations.absolute(path);
        let subscriber = (self.watcher.is_some() && !is_watched).then(|| subscriber_of(input));
        // The watch comes first, so that an edit is either seen here or sends an event.
        if let Some((watcher, subscriber)) = self.watcher.as_ref().zip(subscriber) {
            watcher.unsubscribe(subscriber);
            watcher.subscribe(subscriber, &absolute, false);
        }
        let visit = &mut Visit { subscriber, check, was_touched: false };
        let now = match (self.visit_file(path, visit), input) {
            ((DIRECTORY, Some(stat)), Input::Tree(_)) => {
                self.visit_tree(path, &mut vec![stat.id], visit)
            }
            ((DIRECTORY, _), _) => self.names_in(&absolute, visit).map_or(UNKNOWN, |names| {
                names.iter().fold(DIRECTORY, |hash, (name, _)| mix(hash, name))
            }),
            ((fingerprint, _), _) => fingerprint,
        };
        if let Some(watcher) = self.watcher.as_ref().filter(|_| now == UNKNOWN) {
            watcher.retry(&subscriber_of(input).target());
        }
        let outputs = &mut *lock(&self.outputs);
        let place = outputs.out_dir.place_behind(&absolute);
        outputs.dependencies.extend(place.clone());
        let dependency = self.dependencies.entry(input.clone()).or_default();
        (dependency.fingerprint, dependency.place) = (dependency.fingerprint.or(Some(now)), place);
        (now, visit.was_touched)
    }

    fn visit_file(&mut self, path: &Name, visit: &mut Visit) -> (Fingerprint, Option<Stat>) {
        let absolute = self.locations.absolute(path);
        let known = self.files.get(path).or(self.older_files.get(path)).copied();
        let found = known.unwrap_or_default().examine(&absolute, true, &mut Disk::default());
        self.files.insert(path.clone(), found.state);
        if found.state.stamp.is_some() && known != Some(found.state) {
            self.unsaved_files.push(path.clone());
        }
        // Adding an output to a directory changes nothing that counts.
        let is_own = || {
            let outputs = &mut *lock(&self.outputs);
            let place = outputs.out_dir.place_behind(&absolute);
            found.state.fingerprint == DIRECTORY
                && place.is_some_and(|key| key.is_empty() || outputs.claims.has(&key))
        };
        visit.was_touched |= visit
            .check
            .as_mut()
            .is_some_and(|it| it.was_touched(&absolute, found.stat) && !is_own());
        (found.state.fingerprint, found.stat)
    }

    /// The sorted names in a directory, without the snapshot's files.
    fn names_in(&self, directory: &[u8], visit: &Visit) -> Option<Vec<(Vec<u8>, Kind)>> {
        if let Some((watcher, subscriber)) = self.watcher.as_ref().zip(visit.subscriber) {
            watcher.subscribe(subscriber, directory, true);
        }
        let directory = [directory, b"/"].concat();
        let mut names = entries_of(&directory).ok()?;
        names.retain(|(name, _)| !self.locations.is_snapshot_file(&directory, name));
        names.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        Some(names)
    }

    /// `above` has the directories on the way here, so that a symlink to one of them ends the descent.
    fn visit_tree(
        &mut self,
        directory: &[u8],
        above: &mut Vec<FileId>,
        visit: &mut Visit,
    ) -> Fingerprint {
        let Some(names) = self.names_in(&self.locations.absolute(directory), visit) else {
            return UNKNOWN;
        };
        let mut hash = DIRECTORY;
        for (name, kind) in names {
            let path = Name::from([directory, b"/", &name].concat());
            let absolute = self.locations.absolute(&path);
            if kind != Kind::Directory && lock(&self.outputs).is_own(&absolute) {
                continue;
            }
            if let Some((watcher, subscriber)) =
                self.watcher.as_ref().zip(visit.subscriber).filter(|_| kind == Kind::Symlink)
            {
                watcher.subscribe(subscriber, &absolute, false);
            }
            let fingerprint = match self.visit_file(&path, visit) {
                (DIRECTORY, Some(stat)) if !above.contains(&stat.id) => {
                    above.push(stat.id);
                    (self.visit_tree(&path, above, visit), above.pop()).0
                }
                (fingerprint, _) => fingerprint,
            };
            match fingerprint {
                UNKNOWN => return UNKNOWN,
                // A directory without files does not count.
                DIRECTORY => self.files.remove(&path).map_or((), drop),
                _ => hash = mix(mix(hash, &name), &fingerprint.to_le_bytes()),
            }
        }
        hash
    }

    /// Adds the stamps that the snapshot lacks, or with `is_whole` all of them.
    pub fn save(&mut self, entries: &mut Entries, is_whole: bool) {
        let unsaved = std::mem::take(&mut self.unsaved_files);
        let paths = if is_whole { self.files.keys().cloned().collect() } else { unsaved };
        for (path, state) in paths.iter().filter_map(|path| self.files.get_key_value(path)) {
            state.stamp.inspect(|_| entries.file(path, *state));
        }
    }

    /// About how many bytes the stamps take in the snapshot.
    pub fn size(&self) -> usize {
        self.files
            .iter()
            .filter(|(_, it)| it.stamp.is_some())
            .map(|(path, _)| 46 + path.len())
            .sum()
    }
}
