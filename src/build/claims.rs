//! Which call has which output. Two outputs collide if they are one path, or if one is a directory of the other.

use rustc_hash::FxHashMap;

use super::record::{Name, Output};
use crate::changes::file_state::{Fingerprint, is_same};
use crate::path::ancestors;
use crate::pattern::{decomposed, fold, loose_name};

/// A path from `outDir`, in a form that is the same for all spellings that its disk takes for one name.
pub type Key = Name;

/// The place of a call in the order of a clean build.
pub type CallId = usize;

/// How the disk of `outDir` compares names.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Folding {
    pub ignores_case: bool,
    /// It takes `é` for `e` and an accent, as macOS does.
    pub ignores_composition: bool,
}

impl Folding {
    pub fn key(self, path: &Name) -> Key {
        match (self.ignores_case, self.ignores_composition) {
            (false, false) => path.clone(),
            (true, false) => fold(path).into(),
            (false, true) => decomposed(path).into(),
            (true, true) => loose_name(path).into(),
        }
    }
}

pub fn collide(a: &[u8], b: &[u8]) -> bool {
    let is_within = |a: &[u8], b: &[u8]| matches!(a.strip_prefix(b), Some([] | [b'/', ..]));
    is_within(a, b) || is_within(b, a)
}

#[derive(Default)]
pub struct Claims {
    /// The first call that makes each file, and what another has to write to share it.
    files: FxHashMap<Key, (CallId, Option<Fingerprint>)>,
    /// The first call with an output below each directory. `outDir` itself is the empty path.
    directories: FxHashMap<Box<[u8]>, CallId>,
}

impl Claims {
    pub fn add(&mut self, key: Key, call: CallId, shared: Option<Fingerprint>) {
        for directory in ancestors(&key).rev().skip(1) {
            if self.directories.get(directory).is_some_and(|&first| first <= call) {
                break;
            }
            self.directories.insert(directory.into(), call);
        }
        let claim = self.files.entry(key).or_insert((call, shared));
        *claim = (call, shared).min(*claim);
    }

    /// Gives the call all of these outputs, or none. Then it returns the earlier call that has one, and which.
    pub fn add_all<'a>(
        &mut self,
        outputs: impl Iterator<Item = &'a Output> + Clone,
        call: CallId,
        folding: Folding,
    ) -> Option<(CallId, &'a Output)> {
        let shared = |output: &Output| (!output.is_declared).then_some(output.fingerprint);
        let rivals = outputs.clone().filter_map(|output| {
            let shares = |other| shared(output).is_some_and(|own| is_same(own, other));
            Some((self.rival(&folding.key(&output.path), shares)?, output))
        });
        let rival = rivals.filter(|(rival, _)| *rival < call).min_by_key(|(rival, _)| *rival);
        for output in outputs.filter(|_| rival.is_none()) {
            self.add(folding.key(&output.path), call, shared(output));
        }
        rival
    }

    /// The call is about to run again, and may not make this file any more.
    pub fn remove(&mut self, key: &[u8], call: CallId) {
        if self.files.get(key).is_some_and(|(first, _)| *first == call) {
            self.files.remove(key);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    pub fn has_file(&self, key: &[u8]) -> bool {
        self.files.contains_key(key)
    }

    /// Whether the path is an output, or a directory with one.
    pub fn has(&self, key: &[u8]) -> bool {
        self.has_file(key) || self.directories.contains_key(key)
    }

    /// The first call with an output that collides with this one, unless `shares` accepts its fingerprint.
    pub fn rival(&self, key: &[u8], shares: impl Fn(Fingerprint) -> bool) -> Option<CallId> {
        let same = self.files.get(key).filter(|(_, shared)| !shared.is_some_and(shares));
        let above = ancestors(key).rev().skip(1).filter_map(|path| self.files.get(path));
        above.chain(same).map(|(call, _)| call).chain(self.directories.get(key)).min().copied()
    }
}
