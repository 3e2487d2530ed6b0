//! What one `buildGlob` or `watchBuild` keeps from step to step, and how that is loaded and saved.

use std::sync::{Arc, Mutex};

use super::claims::Key;
use super::code::{Code, Thread};
use super::globals::Globals;
use super::inputs::Inputs;
use super::outputs::barrier::OutDirBarrier;
use super::outputs::directory::{Locations, OutDir};
use super::outputs::files::Outputs;
use super::record::{Current, Input, Kind, Name, Reason, Record};
use super::retry::Retry;
use super::round::{Call, CallState, Context};
use super::store::format::{Contents, Entries, Head, OutputEntry, Records, size_of_record};
use super::store::{self, log::Log};
use crate::changes::file_state::{ABSENT, Fingerprint, UNKNOWN, mix};
use crate::changes::wire::resolve;
use crate::changes::{Listing, Tracker};
use crate::error::Result;
use crate::lock::lock;
use crate::path::{Style, without_slash};
use crate::sys::real_path;
use crate::watch::Watcher;

#[derive(Clone)]
pub struct Config {
    pub locations: Locations,
    /// The option `key`, with the options that change what a File holds.
    pub key: String,
    pub callbacks: Vec<Kind>,
    /// The collections that `generate` has a callback for.
    pub generated: Vec<String>,
    /// With `fsStats`, a callback can see the mtime.
    pub has_stats: bool,
    pub keeps_on_error: bool,
    pub tracks_code: bool,
    /// The patterns of `keep`, if `cleanOutDir` is set.
    pub clean: Option<Vec<String>>,
    pub thread: Thread,
    pub watcher: Option<Arc<Watcher>>,
}

pub struct State {
    pub config: Config,
    /// Where several are locked, the state comes first, then the outputs, and then the log.
    pub outputs: Arc<Mutex<Outputs>>,
    pub log: Arc<Mutex<Log>>,
    pub head: Head,
    saved_head: Head,
    pub records: Records,
    /// About how many bytes they take in the snapshot, once that has been needed.
    pub records_size: Option<usize>,
    pub globals: Globals,
    pub inputs: Inputs,
    pub code: Code,
    pub retry: Retry,
    /// Of the sources, and of the option `dependencies`.
    pub trackers: [Arc<Tracker>; 2],
    pub sources: Option<Listing>,
    /// A hash of what the last build's scans have found. A watch builds if that or a dependency changes.
    pub scanned: Option<u64>,
    /// A build that `start` or `collect` has failed does not count.
    pub has_ended_a_build: bool,
}

/// The inputs and outputs as they are now.
pub struct Now<'a> {
    pub state: &'a State,
    pub outputs: &'a Outputs,
    pub was_complete: bool,
}

impl Current for Now<'_> {
    fn input(&self, input: &Input) -> Option<Fingerprint> {
        match input {
            Input::RunningCode(_) => Some(self.state.config.thread.id),
            _ => self.state.inputs.fingerprint(input),
        }
    }

    fn globals(&self, set: u64) -> Option<Reason> {
        self.state.globals.reason(set)
    }

    fn output(&self, path: &Name) -> Fingerprint {
        let Outputs { files, out_dir, .. } = self.outputs;
        // A path is mostly its own key.
        let file = files.get(path).or_else(|| files.get(&out_dir.folding.key(path)));
        file.map_or(ABSENT, |file| file.now.fingerprint)
    }
}

impl Context for Now<'_> {
    fn later_calls(&self) -> Vec<Call> {
        let (state, mut calls) = (self.state, Vec::new());
        let call = |kind, id: Name, source| state.call(kind, id.clone(), id, source);
        let Some(collections) = &state.inputs.collections else {
            let ids = state.records[Kind::Generate as usize].keys();
            calls.extend(ids.map(|id| call(Kind::Generate, id.clone(), None)));
            calls.extend(state.single_call(Kind::Finish, None));
            return calls;
        };
        for name in state.config.generated.iter().map(String::as_bytes) {
            for (key, value) in collections.get(name).iter().flat_map(|it| &it.entries).flatten() {
                calls.push(call(Kind::Generate, [name, b"\0", key].concat().into(), Some(*value)));
            }
        }
        calls.extend(state.single_call(Kind::Finish, None));
        calls
    }

    fn lacks_collections(&self) -> bool {
        self.state.inputs.collections.is_none()
    }

    fn was_complete(&self) -> bool {
        self.was_complete
    }

    fn output_count(&self) -> usize {
        self.outputs.files.len()
    }

    fn record_count(&self, kind: Kind) -> usize {
        self.state.records[kind as usize].len()
    }

    fn is_altered(&self, key: &[u8]) -> bool {
        self.outputs.is_altered(key)
    }

    fn place_of(&self, input: &Input) -> Option<&Key> {
        self.state.inputs.place_of(input)
    }
}

/// What the snapshot holds, and its size. It is as if empty where it is missing or damaged.
fn read(locations: &Locations, out_dir: &OutDir) -> Result<(Contents, u64)> {
    let path = locations.snapshot_files.first();
    let found = path.map(|path| store::log::read(path, u64::MAX)).transpose()?.flatten();
    let empty = |reset| Contents { head: Head { reset, ..Head::default() }, ..Contents::default() };
    let (mut contents, size) = match found {
        None => (empty(Some("first")), 0),
        Some((bytes, _)) => {
            (store::decode(&bytes).unwrap_or_else(|| empty(Some("damaged"))), bytes.len())
        }
    };
    let hashes = [&out_dir.spelled, &locations.out_dir].map(|path| mix(0, path));
    let stored = std::mem::replace(&mut contents.head.out_dir, hashes);
    // Nothing is removed from an earlier `outDir`, and every call is due.
    if stored != [0; 2] && stored[0] != hashes[0] && stored[1] != hashes[1] {
        let outdated =
            Arc::new(Record { inputs: vec![(Input::Key, UNKNOWN)], ..Record::default() });
        contents
            .records
            .iter_mut()
            .flat_map(|it| it.values_mut())
            .for_each(|it| *it = outdated.clone());
        (contents.outputs, contents.len, contents.head.reset) = (Vec::new(), None, Some("key"));
    }
    // A module outside the checkout, such as a global one, has stayed where it was if the checkout has moved.
    let old_cwd = std::mem::replace(&mut contents.head.real_cwd, locations.real_cwd.clone());
    let relocate = |(input, fingerprint)| match input {
        Input::Module(path) if path.starts_with(b"../") => {
            let as_before = |_| without_slash(&resolve(&old_cwd, &path)).to_vec();
            let absolute = real_path(&locations.absolute(&path)).unwrap_or_else(as_before);
            (Input::Module(locations.relative(&absolute)), fingerprint)
        }
        other => (other, fingerprint),
    };
    if old_cwd != locations.real_cwd && !old_cwd.is_empty() {
        contents.globals.values_mut().for_each(|set| *set = set.drain(..).map(relocate).collect());
        contents.len = None;
    }
    Ok((contents, size as u64))
}

impl State {
    pub fn load(config: Config, shared: &Arc<Mutex<Outputs>>) -> Result<Self> {
        let (locations, mut outputs) = (&config.locations, lock(shared));
        let (contents, size) = read(locations, &outputs.out_dir)?;
        let Contents { head, scans, globals, records, files, len, .. } = contents;
        let snapshot = locations.snapshot_files.first();
        outputs.salt = snapshot
            .map_or(config.thread.id, |it| mix(0, &Style::NATIVE.relative(&locations.cwd, it)));
        outputs.out_dir.folding = head.folding;
        outputs.files.reserve(contents.outputs.len());
        for (at, (path, entry)) in contents.outputs.into_iter().enumerate() {
            if let OutputEntry::Changing { from, .. } | OutputEntry::Declared { from, .. } = entry
                && at >= contents.reported_outputs
            {
                outputs.before.entry(path.clone()).or_insert(from);
                outputs.remove_temporary(&path);
            }
            outputs.apply(&path, entry);
        }
        let mut is_for_sources = false;
        let trackers = scans.map(|stored| {
            is_for_sources = !is_for_sources;
            let barrier = Arc::new(OutDirBarrier { outputs: shared.clone(), is_for_sources });
            let (own_files, watcher) = (locations.snapshot_files.clone(), config.watcher.clone());
            Arc::new(Tracker::for_build(own_files, stored, watcher, barrier))
        });
        let mut state = Self {
            inputs: Inputs::new(locations.clone(), shared.clone(), config.watcher.clone(), files),
            globals: Globals::new(globals),
            code: Code::default(),
            retry: Retry::default(),
            outputs: shared.clone(),
            log: outputs.log.clone(),
            saved_head: head.clone(),
            sources: None,
            records_size: None,
            scanned: None,
            has_ended_a_build: false,
            config,
            head,
            records,
            trackers,
        };
        drop(outputs);
        len.inspect(|&len| lock(&state.log).resume_at(len, size));
        if !state.config.callbacks.contains(&Kind::Collect) {
            state.inputs.collections = Some(Default::default());
        }
        state.keep_used_inputs();
        Ok(state)
    }

    pub fn call(&self, kind: Kind, id: Name, name: Name, source: Option<Fingerprint>) -> Call {
        let record = self.records[kind as usize].get(&id).cloned();
        Call { kind, id, name, source, record, state: CallState::Clean, attempts: None }
    }

    /// The call of a callback that runs once in a build, if there is that callback.
    pub fn single_call(&self, kind: Kind, source: Option<Fingerprint>) -> Option<Call> {
        let call = || self.call(kind, Name::default(), Name::default(), source);
        self.config.callbacks.contains(&kind).then(call)
    }

    pub fn keep_used_inputs(&mut self) {
        let of_calls =
            self.records.iter().flat_map(|it| it.values()).flat_map(|it| it.dependencies());
        let is_tracked = |it: &&Input| self.config.tracks_code || !matches!(it, Input::Module(_));
        let globals = self.globals.sets.values().flat_map(|set| set.keys()).filter(is_tracked);
        self.inputs.keep_only(of_calls.chain(globals));
    }

    /// Adds what the snapshot lacks apart from records and outputs, or with `is_whole` all of that.
    fn add_unsaved(&mut self, entries: &mut Entries, is_whole: bool) {
        if std::mem::replace(&mut self.saved_head, self.head.clone()) != self.head || is_whole {
            entries.head(&self.head);
        }
        for (index, tracker) in self.trackers.iter().enumerate() {
            tracker.encode(is_whole).iter().for_each(|part| entries.scan(index, part));
        }
        self.globals.save(entries, is_whole);
        self.inputs.save(entries, is_whole);
    }

    fn all_entries(&mut self) -> Entries {
        let mut entries = Entries::default();
        self.add_unsaved(&mut entries, true);
        // What `start` has declared is among the global inputs.
        for (kind, records) in Kind::ALL.into_iter().zip(&self.records).skip(1) {
            records.iter().for_each(|(id, record)| entries.record(kind, id, Some(record)));
        }
        entries
    }

    /// Has the snapshot written anew before anything is appended to it.
    pub fn start_over(&mut self) {
        let (mut entries, mut unreported) = (self.all_entries(), Entries::default());
        let outputs = &mut *lock(&self.outputs);
        outputs.save(&mut entries, true);
        for (path, &from) in &outputs.before {
            unreported.output(path, &OutputEntry::Changing { from, to: ABSENT });
        }
        lock(&self.log).start_over(&entries, &unreported);
    }

    /// Appends the records of calls that have ended. A failure shows at the end of the build, if it lasts.
    pub fn append(&mut self, mut entries: Entries) {
        if entries.size() > 0 && !self.config.locations.snapshot_files.is_empty() {
            self.add_unsaved(&mut entries, false);
            if lock(&self.log).append(&entries).is_err() {
                self.start_over();
            }
        }
    }

    /// Ends a build in the snapshot, which is compacted once a sixth of it is out of date.
    pub fn commit(&mut self, mut entries: Entries, has_changes: bool) -> Result<()> {
        let files = self.config.locations.snapshot_files.clone();
        lock(&self.outputs).save(&mut entries, false);
        if files.is_empty() {
            return Ok(());
        }
        self.add_unsaved(&mut entries, false);
        lock(&self.log).lock(&files, &mut Vec::new())?;
        let len = lock(&self.log).len_if_in_place();
        if len.is_some() && entries.size() == 0 && !has_changes {
            return Ok(());
        }
        if len.is_none_or(|len| 5 * (len as usize + entries.size()) > 6 * self.compacted_size()) {
            let mut all = self.all_entries();
            lock(&self.outputs).save(&mut all, true);
            match lock(&self.log).compact(&all) {
                Err(_) if len.is_some() => {}
                result => return result,
            }
        }
        let result = lock(&self.log).commit(&entries);
        result.inspect_err(|_| self.start_over())
    }

    /// An estimate, which takes far less time than encoding.
    fn compacted_size(&mut self) -> usize {
        let records = self.records.iter().flatten().map(|(id, record)| size_of_record(id, record));
        let sources = self.sources.iter().flat_map(|it| &it.files).map(|it| &it.path);
        let outputs = lock(&self.outputs);
        let paths = sources.chain(self.inputs.matched.keys()).chain(outputs.files.keys());
        let globals = 40 * self.globals.inputs().count();
        *self.records_size.get_or_insert_with(|| records.sum())
            + paths.map(|path| 45 + path.len()).sum::<usize>()
            + self.inputs.size()
            + globals
    }
}
