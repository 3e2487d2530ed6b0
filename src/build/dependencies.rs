//! The paths that calls have declared with `addDependency`. Each is looked at once in a build, however
//! many calls depend on it.

use rustc_hash::FxHashMap;

use super::ledger::Dependency;
use super::outputs::Outputs;
use super::owners::Key;
use super::sight::{Content, Sight, UNKNOWN, is_directory, mix};
use crate::sys::{Disk, Kind, OsPath, Stat};
use crate::watch::Watcher;

#[derive(Default)]
pub struct Known {
    pub sight: Sight,
    /// What it was when this build first looked.
    pub at_start: Option<Content>,
    /// Where it really lies in `outDir`, if it does.
    pub place: Option<Key>,
    /// Whether the watch follows it, and if so as a directory.
    watched: Option<bool>,
}

#[derive(Default)]
pub struct Dependencies(pub FxHashMap<Dependency, Known>);

impl Known {
    fn locate(&mut self, path: &[u8], outputs: &mut Outputs) {
        self.place =
            outputs.out_dir.place_behind(path).map(|place| outputs.out_dir.folding.key(&place));
        outputs.protected.extend(self.place.clone());
    }

    /// The watch comes first, so that an edit is either seen here or sends an event.
    pub fn look(&mut self, path: &[u8], watcher: Option<&Watcher>) -> Option<Stat> {
        if let Some(watcher) = watcher {
            let is_listed = OsPath::new(path)
                .and_then(|it| Stat::at(&it, true))
                .is_ok_and(|it| it.kind == Kind::Directory);
            if self.watched.replace(is_listed) != Some(is_listed) {
                watcher.depend_on(path, is_listed);
            }
        }
        let stat;
        (self.sight, stat) = self.sight.again(path, true, &mut Disk::default());
        self.at_start.get_or_insert(self.sight.content);
        if let Some(watcher) = watcher.filter(|_| {
            self.sight.content == UNKNOWN || self.watched != Some(is_directory(self.sight.content))
        }) {
            watcher.retry(path);
        }
        stat
    }
}

impl Dependencies {
    pub fn add(&mut self, path: &[u8], outputs: &mut Outputs) -> Dependency {
        if let Some((known, _)) = self.0.get_key_value(path) {
            return known.clone();
        }
        let (path, mut known) = (Dependency::from(path), Known::default());
        known.locate(&path, outputs);
        self.0.insert(path.clone(), known);
        path
    }

    /// Gives whether any stamp or content is different.
    pub fn look_at_all(&mut self, outputs: &mut Outputs, watcher: Option<&Watcher>) -> bool {
        let (round, mut has_changed) = (watcher.map(Watcher::round), false);
        for (path, known) in &mut self.0 {
            // A round drops the subscriptions of the paths that it covers.
            known.watched.take_if(|_| round.as_ref().is_some_and(|round| round.covers(path)));
            let before = known.sight;
            known.at_start = None;
            known.look(path, watcher);
            known.locate(path, outputs);
            has_changed |= known.sight != before;
        }
        has_changed
    }

    /// It does not depend on their order.
    pub fn hash_at_start(&self) -> u64 {
        self.0.iter().fold(0, |sum, (path, known)| {
            sum.wrapping_add(mix(known.at_start.unwrap_or(UNKNOWN), path))
        })
    }

    pub fn has_directory(&self, path: &[u8]) -> bool {
        self.0.get(path).is_some_and(|known| known.watched == Some(true))
    }
}
