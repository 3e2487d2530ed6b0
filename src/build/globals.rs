//! The inputs that all calls share: the key, the modules, the option `dependencies`, and what `start` declares.
//!
//! They are stored once, as a numbered set that records refer to. When one changes, a new set begins. Older
//! sets stay while a record has them, as after a kill or for a source that cannot be read.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::record::{Input, Reason, differs};
use super::store::format::{Entries, InputSet};
use crate::changes::file_state::{Fingerprint, UNKNOWN, mix};
use crate::sys::now_ns;

#[derive(Default)]
pub struct Globals {
    pub sets: IndexMap<u64, InputSet>,
    /// The set that this build's calls get.
    pub current: u64,
    /// Why each set is out of date, if it is.
    reasons: FxHashMap<u64, Option<Reason>>,
    /// How many inputs of the current set the snapshot has.
    saved_len: usize,
}

impl Globals {
    pub fn new(sets: IndexMap<u64, InputSet>) -> Self {
        Self { sets, ..Self::default() }
    }

    pub fn has_current(&self, input: &Input) -> bool {
        self.sets.get(&self.current).is_some_and(|set| set.contains_key(input))
    }

    pub fn reason(&self, set: u64) -> Option<Reason> {
        self.reasons.get(&set).cloned().unwrap_or(Some(Reason::Key))
    }

    pub fn inputs(&self) -> impl Iterator<Item = (&Input, &Fingerprint)> {
        self.sets.get(&self.current).into_iter().flatten()
    }

    pub fn has_recorded(&self, input: &Input, fingerprint: Fingerprint) -> bool {
        self.sets.values().any(|set| set.get(input) == Some(&fingerprint))
    }

    /// Compares each set with the inputs as they are now, and returns whether one can go on as the current
    /// set. It has to have each of `required`, and is passed over if `is_unfit` for one of its inputs.
    pub fn check(
        &mut self,
        required: &[Input],
        now: impl Fn(&Input) -> Option<Fingerprint>,
        is_unfit: impl Fn(&Input) -> bool,
    ) -> bool {
        let reason = |set: &InputSet| {
            let changed =
                set.iter().filter(|(input, it)| differs(**it, now(input))).map(|(input, _)| input);
            changed
                .chain(required.iter().filter(|it| !set.contains_key(*it)))
                .map(Input::reason)
                .min()
        };
        self.reasons = self.sets.iter().map(|(number, set)| (*number, reason(set))).collect();
        let is_usable = |(number, set): &(&u64, &InputSet)| {
            self.reasons[number].is_none() && !set.keys().any(&is_unfit)
        };
        let Some((&number, set)) = self.sets.iter().rfind(is_usable) else { return false };
        if number != self.current {
            // A set that an earlier build of this watch has begun may not be saved yet.
            self.saved_len = if self.current == 0 { set.len() } else { 0 };
        }
        self.current = number;
        true
    }

    pub fn begin_set(&mut self, inputs: InputSet) {
        // The number must differ from those of all sets that the snapshot has ever had.
        self.current = mix(self.current, &now_ns().to_le_bytes());
        self.sets.insert(self.current, inputs);
        self.reasons.insert(self.current, None);
        self.saved_len = 0;
    }

    /// The current set grows by what `start` declares and by the modules that are loaded later.
    pub fn add(&mut self, input: Input, fingerprint: Fingerprint) {
        self.sets.entry(self.current).or_default().entry(input).or_insert(fingerprint);
    }

    pub fn outdate(&mut self) {
        self.sets.entry(self.current).or_default().insert(Input::Key, UNKNOWN);
        self.saved_len = 0;
    }

    pub fn remove(&mut self, input: &Input) {
        self.sets.entry(self.current).or_default().swap_remove(input);
        self.saved_len = 0;
    }

    /// Adds the current set if the snapshot lacks any of it, or with `is_whole` all sets.
    pub fn save(&mut self, entries: &mut Entries, is_whole: bool) {
        for (&number, set) in &self.sets {
            let is_current = number == self.current;
            if (is_current && std::mem::replace(&mut self.saved_len, set.len()) != set.len())
                || is_whole
            {
                entries.globals(number, set);
            }
        }
    }
}
