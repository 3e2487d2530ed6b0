//! One `buildGlob` or `watchBuild`, as JS drives it. For each build JS calls `begin`, runs the scans and
//! `examine_outputs`, and then calls `advance` until that gives a report. In between it makes the calls.

use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::time::Duration;

use super::claims::CallId;
use super::inputs::Collection;
use super::outputs::clean;
use super::outputs::directory::{OutDir, shown};
use super::outputs::files::Outputs;
use super::outputs::write::OutputWriter;
use super::record::{Input, Kind, Name};
use super::recording::{Ended, Ending};
use super::retry::{BASES, Failures};
use super::round::Round;
use super::state::{Config, State};
use super::steps::{Report, RunningBuild};
use crate::changes::{Listed, Scan};
use crate::error::{Error, Result};
use crate::lock::lock;
use crate::path::split_name;
use crate::pool;
use crate::sys::{now_ns, wait_for_file_clock};
use crate::walk::{Matches, Plan};
use crate::watch::Subscriber;
use crate::write::{create_directories, remove_if_empty};

/// Calls are recorded in groups on another thread, soon enough that a kill loses next to nothing.
const RECORDING_DELAY: Duration = Duration::from_millis(25);

pub enum Step<T> {
    /// Nothing has changed that a watch has to build for.
    Idle,
    /// JS has to list the modules. These files may be among them.
    ListModules(Vec<Vec<u8>>),
    Calls(T),
    Done(Round, Box<Report>),
}

#[derive(Default)]
struct Progress {
    /// It is there from the first `begin` until `close`.
    state: Option<State>,
    /// Of the sources, and of the option `dependencies`.
    scans: [Option<Arc<Scan>>; 2],
    build: Option<RunningBuild>,
    /// Directories that are removed again if no build gets to use them.
    created: Vec<Vec<u8>>,
}

pub struct Builder {
    pub config: Config,
    progress: Mutex<Progress>,
    outputs: Arc<Mutex<Outputs>>,
    /// The calls that have ended and are not recorded yet.
    ended: Mutex<Vec<Ended>>,
    failures: Mutex<Failures>,
    is_closed: Arc<RwLock<bool>>,
}

fn not_begun() -> Error {
    Error::Internal("the build has not begun".into())
}

impl Builder {
    pub fn new(config: Config) -> Result<Self> {
        config.clean.as_ref().map(|keep| clean::matcher(keep, false)).transpose()?;
        let (progress, outputs, ended, failures, is_closed) = Default::default();
        Ok(Self { config, progress, outputs, ended, failures, is_closed })
    }

    /// Locks the snapshot and creates `outDir`. That comes before the moment from which inputs count as
    /// touched, since either may be in a directory that a call depends on.
    pub fn begin(&self) -> Result<()> {
        let Progress { state, created, .. } = &mut *lock(&self.progress);
        if *self.is_closed.read().unwrap_or_else(PoisonError::into_inner) {
            return Ok(());
        }
        let (locations, mut outputs) = (&self.config.locations, lock(&self.outputs));
        outputs.out_dir = OutDir::find(locations, outputs.out_dir.folding)?;
        lock(&outputs.log).lock(&locations.snapshot_files, created)?;
        create_directories(&outputs.out_dir.real, created)?;
        outputs.identity = outputs.out_dir.identity();
        outputs.dependencies.clear();
        outputs.cleaned_dir = self.config.clean.as_ref().map(|_| locations.out_dir.clone());
        drop(outputs);
        let state = match state {
            Some(state) => state,
            None => state.insert(State::load(self.config.clone(), &self.outputs)?),
        };
        let mut guard = lock(&self.outputs);
        let outputs = &mut *guard;
        if std::mem::replace(&mut state.head.identity, outputs.identity) != outputs.identity {
            let folding = outputs.out_dir.probe_folding(&outputs.temporary_name(b""));
            (state.head.folding, outputs.out_dir.folding) = (folding, folding);
            outputs.files =
                outputs.files.drain(..).map(|(_, it)| (folding.key(&it.path), it)).collect();
        }
        let places = locations.snapshot_files.iter().filter_map(|it| outputs.out_dir.place_of(it));
        (outputs.snapshot_files, outputs.began_ns, outputs.probed) =
            (places.collect(), now_ns(), None);
        drop(guard);
        if lock(&state.log).len_if_in_place().is_none() {
            state.start_over();
            if state.head.reset == Some("first") {
                lock(&state.log).create_if_missing()?;
            }
        }
        Ok(())
    }

    /// Has a watch scan everything again soon, since `begin` has failed.
    pub fn retry_begin(&self) -> Result<()> {
        lock(&self.progress).state.iter_mut().for_each(|state| state.scanned = None);
        self.config.watcher.as_ref().inspect(|watcher| watcher.retry(b""));
        self.end_round()
    }

    fn end_round(&self) -> Result<()> {
        self.config.watcher.as_ref().map_or(Ok(()), |watcher| watcher.end_round())
    }

    pub fn examine_outputs(&self) {
        Outputs::examine_all(&self.outputs);
    }

    pub fn open_scan(&self, is_of_sources: bool) -> Result<Arc<Scan>> {
        let (progress, index) = (&mut *lock(&self.progress), usize::from(!is_of_sources));
        let tracker = progress.state.as_ref().ok_or_else(not_begun)?.trackers[index].clone();
        Ok(progress.scans[index].insert(Scan::new(tracker).into()).clone())
    }

    /// `describe` gets the calls that are due. `scan_errors` is any text that differs when those do.
    pub fn advance<T>(
        &self,
        scan_errors: &str,
        describe: impl FnOnce(&Round, Kind, Vec<CallId>) -> T,
    ) -> Result<Step<T>> {
        let Progress { state, scans, build: under_way, created } = &mut *lock(&self.progress);
        let state = state.as_mut().ok_or_else(not_begun)?;
        if let [Some(sources), matched] = std::mem::take(scans) {
            let matched = matched.map(|scan| scan.to_listing()).transpose()?;
            *under_way = state.start_build(sources.to_listing()?, matched, scan_errors);
        }
        let Some(build) = under_way else {
            return self.end_round().map(|()| Step::Idle);
        };
        self.record_ended(state, build);
        let list_modules = |state: &State| {
            Step::ListModules(
                state.code.suspects.iter().map(|it| self.config.locations.absolute(it)).collect(),
            )
        };
        if !state.code.suspects.is_empty() {
            return Ok(list_modules(state));
        }
        if let Some((kind, ids)) = state.next_calls(build) {
            return Ok(Step::Calls(describe(&build.round, kind, ids)));
        }
        if !build.round.unsaved.is_empty() {
            return Ok(list_modules(state));
        }
        let failures = std::mem::take(&mut *lock(&self.failures));
        let (round, report) = state.end_build(under_way.take().ok_or_else(not_begun)?, failures)?;
        created.retain(|_| round.is_abandoned());
        Ok(Step::Done(round, report.into()))
    }

    fn record_ended(&self, state: &mut State, build: &mut RunningBuild) {
        let ended = std::mem::take(&mut *lock(&self.ended));
        if !ended.is_empty() {
            state.record(&mut build.round, ended);
        }
        if !self.config.tracks_code {
            state.save_records(&mut build.round);
        }
    }

    fn record_now(&self) {
        if let Progress { state: Some(state), build: Some(build), .. } = &mut *lock(&self.progress)
        {
            self.record_ended(state, build);
        }
    }

    /// Takes the absolute paths of the loaded modules. No call may end between the listing and this.
    pub fn take_modules(&self, modules: &[Vec<u8>]) {
        let Progress { state: Some(state), build, .. } = &mut *lock(&self.progress) else { return };
        state.code.take_list(modules, &self.config.locations);
        if let Some(build) = build.as_mut().filter(|_| self.config.tracks_code) {
            self.record_ended(state, build);
            state.record_modules();
            state.save_records(&mut build.round);
        }
    }

    /// The paths from `cwd` of the modules that have changed since the process started.
    pub fn changed_modules(&self) -> Vec<Name> {
        lock(&self.progress).state.iter().flat_map(|state| state.code.changed.clone()).collect()
    }

    pub fn take_collections(&self, collections: impl Iterator<Item = (Box<[u8]>, Collection)>) {
        if let Some(state) = &mut lock(&self.progress).state {
            state.inputs.collections = Some(collections.collect());
        }
    }

    /// The sources of these calls, for a run that reads them.
    pub fn matches(&self, calls: &[u32]) -> Result<(Arc<Plan>, Vec<Matches>)> {
        let Progress {
            state: Some(State { sources: Some(sources), .. }), build: Some(build), ..
        } = &*lock(&self.progress)
        else {
            return Err(not_begun());
        };
        let files =
            calls.iter().filter_map(|&id| sources.files.get(build.round.source_of(id as usize)?));
        Ok((
            sources.plan.clone(),
            Matches::gather(&files.map(Listed::as_match).collect::<Vec<_>>()),
        ))
    }

    pub fn writer(&self, call: CallId) -> Box<dyn crate::file::Outputs> {
        Box::new(OutputWriter {
            outputs: self.outputs.clone(),
            is_closed: self.is_closed.clone(),
            call,
        })
    }

    pub fn add_dependency(&self, call: CallId, given: &[u8], is_recursive: bool) -> Result<()> {
        let path = self.config.locations.relative(given);
        let absolute = self.config.locations.absolute(&path);
        let (directory, name) = split_name(&absolute);
        if self.config.locations.is_snapshot_file(directory, name) {
            let message = format!(
                "{} is this build's snapshot or its lock, and cannot be one of its dependencies; do not pass it to `addDependency`",
                shown(&absolute)
            );
            return Err(Error::Misplaced { path: absolute, message });
        }
        let outputs = &mut *lock(&self.outputs);
        let input = if is_recursive { Input::Tree(path) } else { Input::Path(path) };
        outputs.running.entry(call).or_default().dependencies.insert(input);
        let place = outputs.out_dir.place_behind(&absolute);
        outputs.dependencies.extend(place);
        Ok(())
    }

    /// Call once its writes have ended.
    pub fn end_call(
        self: &Arc<Self>,
        id: CallId,
        ending: Ending,
        messages: Option<Box<str>>,
        lookups: Vec<Name>,
    ) {
        let outputs = &mut *lock(&self.outputs);
        let (mut call, error) = outputs.end_call(id);
        match &ending {
            Ending::Returned(_) if error.is_none() && call.conflicts.is_empty() => {
                outputs.claims.add_all(call.outputs.values(), id, outputs.out_dir.folding);
            }
            Ending::Threw(finished_streams) => {
                for key in finished_streams.iter().filter_map(|path| outputs.out_dir.place_of(path))
                {
                    call.outputs.entry(key).and_modify(|output| output.is_declared = false);
                }
            }
            _ => {}
        }
        let failures = &mut *lock(&self.failures);
        failures.has_system_error |=
            matches!(ending, Ending::Unreadable) || matches!(error, Some(Error::Io { .. }));
        if matches!(ending, Ending::Threw(_))
            && self.config.watcher.is_some()
            && failures.first_ns.is_none()
        {
            // The wait tells what the call has written itself from what is changed right after it.
            wait_for_file_clock(*failures.first_ns.insert(now_ns()));
        }
        let ended = &mut *lock(&self.ended);
        ended.push(Ended { id, ending, messages, lookups, call, error });
        if ended.len() == 1 {
            let builder = self.clone();
            pool::spawn(move || {
                std::thread::sleep(RECORDING_DELAY);
                builder.record_now();
            });
        }
    }

    /// One of the package's own reads or writes has failed in the system.
    pub fn note_system_error(&self) {
        lock(&self.failures).has_system_error = true;
    }

    /// Waits until a watch has to scan again.
    pub fn wait(&self) {
        let Some(watcher) = &self.config.watcher else { return };
        let trackers: Vec<_> =
            lock(&self.progress).state.iter().flat_map(|it| it.trackers.clone()).collect();
        let mut tests: Vec<_> =
            trackers.iter().filter(|it| it.has_scanned()).map(|it| it.matters()).collect();
        let bases = BASES.target();
        let matters = |path: &[u8]| {
            // Such an event must not delay a build for a source, as a mark would.
            if path.starts_with(&bases) {
                lock(&self.progress).state.iter_mut().for_each(|state| state.retry.note_event());
                return false;
            }
            Subscriber::is_any(path) || tests.iter_mut().any(|matters| matters(path))
        };
        watcher.wait(matters, true, || lock(&self.progress).state.as_ref()?.retry.deadline());
    }

    /// Records the calls that have ended, unlocks the snapshot, and removes what was created for a build
    /// that never came to write.
    pub fn close(&self) {
        self.config.watcher.as_ref().inspect(|watcher| watcher.close());
        *self.is_closed.write().unwrap_or_else(PoisonError::into_inner) = true;
        self.record_now();
        let progress = std::mem::take(&mut *lock(&self.progress));
        let outputs = std::mem::take(&mut *lock(&self.outputs));
        *lock(&outputs.log) = Default::default();
        progress.created.iter().rev().for_each(|directory| _ = remove_if_empty(directory));
        // JS frees the builder only at some later collection.
        pool::spawn(move || drop((progress, outputs)));
    }
}
