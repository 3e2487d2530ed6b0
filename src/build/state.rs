//! What one `buildGlob` or `watchBuild` keeps from step to step. `builder`, `conclude` and `load` have its methods.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::dependencies::Dependencies;
use super::ledger::{Dependency, Ledger};
use super::outputs::Outputs;
use super::owners::CallId;
use super::sight::{self, Content, mix};
use super::snapshot::Head;
use crate::changes::{Listed, Listing, Scan, Tracker};
use crate::error::Error;
use crate::walk::Plan;
use crate::watch::Watcher;

/// Paths are absolute, and those of directories end in `/`.
pub struct Config {
    pub cwd: Vec<u8>,
    pub out_dir: Vec<u8>,
    pub snapshot: Option<Vec<u8>>,
    /// The option `key`, with the options that change what a File holds.
    pub key: String,
    pub has_finish: bool,
    pub watcher: Option<Arc<Watcher>>,
}

pub struct Builder {
    pub config: Config,
    /// Where both are locked, this one comes first.
    pub(super) state: Mutex<State>,
    pub(super) outputs: Arc<Mutex<Outputs>>,
}

#[derive(Default)]
pub(super) struct State {
    pub head: Head,
    /// Of the sources, and of the option `dependencies`. There are none before the first build.
    pub trackers: Vec<Arc<Tracker>>,
    pub scans: [Option<Arc<Scan>>; 2],
    pub sources: Option<Listing>,
    /// The files that the option `dependencies` matches, by their paths from `cwd`.
    pub global_dependencies: Vec<(Vec<u8>, Listed)>,
    pub dependencies: Dependencies,
    pub ledger: Ledger,
    pub declared: FxHashMap<CallId, Vec<Dependency>>,
    pub errors: Vec<Error>,
    /// Directories that are removed again if no build gets to use them.
    pub created: Vec<Vec<u8>>,
    /// A hash of the key, the sources and the scans' errors, as the last build found them.
    pub scanned: u64,
    /// The same with the dependencies. A watch builds only if this changes, or if it has doubts.
    pub world: u64,
    /// The last build may have read something else than it has recorded.
    pub has_doubts: bool,
    pub builds_for_doubt: u32,
    pub is_unsaved: bool,
    pub is_closed: bool,
}

pub(super) fn content_of(file: &Listed) -> Content {
    sight::of_file(file.digest, file.is_executable)
}

/// All that a call learns from its File.
pub(super) fn input_of(plan: &Plan, file: &Listed, content: Content, scratch: &mut Vec<u8>) -> u64 {
    scratch.clear();
    plan.spell_root(file.as_match(), scratch);
    mix(mix(content, &file.path), scratch)
}
