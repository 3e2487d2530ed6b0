//! Knows which modules have changed since this process started, so that old code never passes for new.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::outputs::directory::Locations;
use super::record::{Input, Name};
use crate::changes::file_state::Fingerprint;
use crate::sys::real_path;

/// What JS knows about the thread that runs the callbacks.
#[derive(Clone, Default)]
pub struct Thread {
    /// No other thread or process has it.
    pub id: u64,
    pub process_start_ns: i64,
    /// The absolute paths of the modules that its earlier builds have found changed.
    pub changed_modules: Vec<Vec<u8>>,
}

#[derive(Default)]
pub struct Code {
    /// The modules that JS has listed last, by their real paths from `cwd`.
    pub loaded: FxHashSet<Name>,
    /// The files of the option `dependencies` that have changed. Only a list can tell whether one is a module.
    pub suspects: Vec<Name>,
    /// The suspects that this build's lists have cleared.
    pub cleared: FxHashSet<Name>,
    /// The modules and the files of `dependencies`, as the last build of this watch has found them.
    pub last_seen: Vec<(Input, Fingerprint)>,
    pub changed: IndexSet<Name>,
}

impl Code {
    /// The file of a global input has changed since the process started.
    pub fn note_change(&mut self, input: &Input) {
        match input {
            Input::Module(path) => drop(self.changed.insert(path.clone())),
            Input::Matched(path)
                if !self.changed.contains(path) && !self.cleared.contains(path) =>
            {
                self.suspects.push(path.clone())
            }
            _ => {}
        }
    }

    pub fn take_list(&mut self, modules: &[Vec<u8>], locations: &Locations) {
        self.loaded = modules.iter().map(|path| locations.relative(path)).collect();
        for path in std::mem::take(&mut self.suspects) {
            let real = real_path(&locations.absolute(&path)).map(|it| locations.relative(&it));
            if self.loaded.contains(&path) || real.is_ok_and(|it| self.loaded.contains(&it)) {
                self.changed.insert(path);
            } else {
                self.cleared.insert(path);
            }
        }
    }
}
