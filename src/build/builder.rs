//! One `buildGlob` or `watchBuild`. For each build JS calls `begin`, runs the scans and `look_at_outputs`, and then calls `advance`
//! until that gives a summary. Whatever `advance` names in between, JS calls.

use std::fs;
use std::sync::{Arc, Mutex};

use super::barrier::OutDirBarrier;
use super::conclude::{Results, Summary};
use super::dependencies::Dependencies;
use super::ledger::{Call, Due, Facts, Failure, Record};
use super::out_dir::{OutDir, create_directories, shown};
use super::outputs::Outputs;
use super::owners::{CallId, Owners};
use super::sight::{ABSENT, Content, UNKNOWN, mix};
use super::sink::Sink;
use super::state::{Builder, Config, State, content_of, input_of};
use crate::changes::{Listed, Listing, Scan, Tracker};
use crate::error::{Error, Result};
use crate::lock::lock;
use crate::path::{split_name, without_slash};
use crate::sys::{OsPath, now_ns, wait_for_file_clock};
use crate::walk::{Matches, Plan};

/// A callback that keeps touching its own inputs must not keep a watch busy for ever.
const MAX_BUILDS_FOR_DOUBT: u32 = 3;

pub enum Next {
    /// Nothing has changed that a watch has to build for.
    Idle,
    Sources {
        calls: Vec<CallId>,
        is_first_pass: bool,
    },
    Finish(CallId, Results),
    Done(Box<Summary>),
}

struct OnDisk<'a>(&'a Outputs, &'a Dependencies);

impl Facts for OnDisk<'_> {
    fn output(&self, key: &[u8]) -> Content {
        self.0.made.get(key).map_or(ABSENT, |made| made.now.content)
    }

    fn output_count(&self) -> usize {
        self.0.made.len()
    }

    fn is_altered(&self, key: &[u8]) -> bool {
        self.0.is_altered(key)
    }

    fn dependency(&self, path: &[u8]) -> Content {
        self.1.0.get(path).map_or(UNKNOWN, |known| known.sight.content)
    }

    fn place_of(&self, path: &[u8]) -> Option<&[u8]> {
        self.1.0.get(path)?.place.as_deref()
    }
}

impl Builder {
    pub fn new(config: Config) -> Self {
        Self { config, state: Mutex::default(), outputs: Arc::default() }
    }

    /// Creates `outDir` and locks the snapshot. That comes before the time from which inputs count as
    /// touched, since either may be in a directory that a call depends on.
    pub fn begin(&self) -> Result<()> {
        let (state, outputs) = (&mut *lock(&self.state), &mut *lock(&self.outputs));
        if state.is_closed {
            return Ok(());
        }
        outputs.out_dir = OutDir::find(&self.config.out_dir, &self.config.cwd, state.head.folding)?;
        if state.trackers.is_empty() {
            let stored = self.load(state, outputs)?;
            let trackers = stored.into_iter().zip([true, false]).map(|(stored, is_for_sources)| {
                let barrier =
                    Arc::new(OutDirBarrier { outputs: self.outputs.clone(), is_for_sources });
                Tracker::for_build(
                    self.config.snapshot.clone(),
                    stored,
                    self.config.watcher.clone(),
                    barrier,
                )
                .into()
            });
            state.trackers = trackers.collect();
        } else if outputs.store.as_ref().is_some_and(|store| !store.is_in_place()) {
            self.save(state, outputs)?;
        }
        create_directories(&outputs.out_dir.real, &mut state.created)?;
        let identity = outputs.out_dir.identity();
        if std::mem::replace(&mut state.head.identity, identity) != identity {
            outputs.out_dir.probe_folding(&outputs.temporary_name(b""));
            (state.head.folding, state.is_unsaved) = (outputs.out_dir.folding, true);
            outputs.rekey();
            let records = state.ledger.calls.iter_mut().flat_map(|call| &mut call.record);
            records
                .flat_map(|record| &mut record.outputs)
                .for_each(|it| it.key = state.head.folding.key(&it.path));
        }
        let place =
            self.config.snapshot.as_deref().and_then(|path| outputs.out_dir.place_behind(path));
        outputs.snapshot_key = place.map(|place| state.head.folding.key(&place));
        (outputs.start_ns, outputs.umask) = (now_ns(), None);
        outputs.protected.clear();
        Ok(())
    }

    pub fn look_at_outputs(&self) {
        Outputs::look_at_all(&self.outputs);
    }

    pub fn open_scan(&self, is_of_sources: bool) -> Result<Arc<Scan>> {
        let (state, index) = (&mut *lock(&self.state), usize::from(!is_of_sources));
        let tracker = state
            .trackers
            .get(index)
            .ok_or_else(|| Error::Internal("the build has not begun".into()))?;
        Ok(state.scans[index].insert(Scan::new(tracker.clone()).into()).clone())
    }

    /// `scan_errors` is any text that differs when those do.
    pub fn advance(&self, scan_errors: &str) -> Result<Next> {
        let (state, outputs) = (&mut *lock(&self.state), &mut *lock(&self.outputs));
        if let Some(scan) = state.scans[0].take()
            && !self.compare(state, outputs, &scan, scan_errors)?
        {
            return self.end_round().map(|()| Next::Idle);
        }
        loop {
            let due = state.ledger.next(&OnDisk(outputs, &state.dependencies));
            if due != Due::Nothing {
                outputs.owners = state.ledger.owners.clone();
                wait_for_file_clock(outputs.start_ns);
            }
            match due {
                Due::Sources { calls, is_first_pass } => {
                    return Ok(Next::Sources { calls, is_first_pass });
                }
                Due::Finish(call) => return Ok(Next::Finish(call, Results::of(&state.ledger))),
                Due::Nothing => {}
            }
            let mut removed = Owners::default();
            if !state.ledger.is_as_before() {
                (removed, state.errors) = outputs.sweep(&state.ledger.owners);
            }
            if !state.ledger.disturb_readers_of(&removed, &OnDisk(outputs, &state.dependencies)) {
                let summary = self.conclude(state, outputs);
                return self.end_round().map(|()| Next::Done(summary.into()));
            }
        }
    }

    pub(super) fn end_round(&self) -> Result<()> {
        self.config.watcher.as_ref().map_or(Ok(()), |watcher| watcher.end_round())
    }

    /// The key that these contents of `global_dependencies` give.
    pub(super) fn key_of<'a>(&self, files: impl Iterator<Item = (&'a [u8], Content)>) -> u64 {
        let own = mix(mix(0, env!("CARGO_PKG_VERSION").as_bytes()), self.config.key.as_bytes());
        files.fold(own, |key, (path, content)| mix(mix(key, path), &content.to_le_bytes()))
    }

    /// Sets the ledger against what the scans have found. Gives whether there is news.
    fn compare(
        &self,
        state: &mut State,
        outputs: &mut Outputs,
        scan: &Scan,
        scan_errors: &str,
    ) -> Result<bool> {
        let sources = scan.to_listing()?;
        let from_cwd = |plan: &Plan, file: &Listed| {
            let mut path = Vec::with_capacity(file.path.len());
            plan.spell_from_cwd(file.as_match(), &mut path);
            path
        };
        state.global_dependencies.clear();
        if let Some(Listing { plan, files }) =
            state.scans[1].take().map(|scan| scan.to_listing()).transpose()?
        {
            let files = files
                .into_iter()
                .filter(|file| outputs.admit_dependency(&plan, file, state.head.reset.is_some()));
            state.global_dependencies.extend(files.map(|file| (from_cwd(&plan, &file), file)));
        }
        let key = self.key_of(
            state.global_dependencies.iter().map(|(path, file)| (&path[..], content_of(file))),
        );
        state.is_unsaved |= state.dependencies.look_at_all(outputs, self.config.watcher.as_deref());

        let mut scratch = Vec::new();
        let calls = sources.files.iter().map(|file| Call {
            id: from_cwd(&sources.plan, file).into(),
            path: file.path.clone(),
            input: input_of(&sources.plan, file, content_of(file), &mut scratch),
            is_unreadable: file.is_hidden,
            ..Call::default()
        });
        state.is_unsaved |=
            state.ledger.restart(key, calls.chain(self.config.has_finish.then(Call::default)));
        state.sources = Some(sources);

        let start = mix(key, scan_errors.as_bytes());
        state.scanned = state
            .ledger
            .calls
            .iter()
            .fold(start, |hash, call| mix(hash, &call.input.to_le_bytes()));
        let world = state.scanned ^ state.dependencies.hash_at_start();
        let is_different = std::mem::replace(&mut state.world, world) != world;
        state.builds_for_doubt =
            if is_different { 0 } else { state.builds_for_doubt + u32::from(state.has_doubts) };
        Ok(is_different || (state.has_doubts && state.builds_for_doubt <= MAX_BUILDS_FOR_DOUBT))
    }

    /// The sources of these calls, for a run that reads them.
    pub fn matches(&self, calls: &[u32]) -> Result<(Arc<Plan>, Vec<Matches>)> {
        let state = lock(&self.state);
        let sources = state
            .sources
            .as_ref()
            .ok_or_else(|| Error::Internal("nothing has been scanned".into()))?;
        let files = calls.iter().filter_map(|&call| sources.files.get(call as usize));
        Ok((
            sources.plan.clone(),
            Matches::gather(&files.map(Listed::as_match).collect::<Vec<_>>()),
        ))
    }

    pub fn sink(&self, call: CallId) -> Box<dyn crate::file::Outputs> {
        Box::new(Sink { outputs: self.outputs.clone(), call })
    }

    pub fn add_dependency(&self, call: CallId, path: &[u8]) -> Result<()> {
        if self.config.snapshot.as_deref() == Some(path) {
            let message = format!(
                "{} is this build's snapshot, and cannot be one of its dependencies; do not pass it to `addDependency`",
                shown(path)
            );
            return Err(Error::Misplaced { path: path.into(), message });
        }
        let state = &mut *lock(&self.state);
        let path = state.dependencies.add(without_slash(path), &mut lock(&self.outputs));
        state.declared.entry(call).or_default().push(path);
        Ok(())
    }

    /// Call once its writes have ended.
    pub fn end_call(&self, id: CallId, result: Option<String>, has_thrown: bool) {
        let (state, outputs) = (&mut *lock(&self.state), &mut *lock(&self.outputs));
        let (draft, error) = outputs.end_call(id);
        let written: Vec<_> = draft.outputs.into_values().collect();
        let failure = has_thrown.then_some(Failure::Thrown).or(error.map(Failure::Error));
        if failure.is_none()
            && written
                .iter()
                .all(|it| outputs.owners.rival(&it.key).is_none_or(|rival| rival >= id))
        {
            written.iter().for_each(|output| outputs.owners.add(&output.key, id));
        }
        let mut declared = state.declared.remove(&id).unwrap_or_default();
        declared.sort_unstable();
        declared.dedup();
        // What the call has read is found out by `conclude`.
        let dependencies = declared.into_iter().map(|path| (path, UNKNOWN)).collect();
        let record = Record {
            result: result.map(Box::from),
            outputs: written,
            dependencies,
            ..Record::default()
        };
        if let Some(call) = state.ledger.calls.get_mut(id) {
            call.end(record, failure);
            (call.is_disturbed, call.blockers) = (draft.is_disturbed, draft.blockers);
        }
    }

    /// The source was there for the scan, but could not be read for its call.
    pub fn skip_call(&self, id: CallId, is_gone: bool) {
        let state = &mut *lock(&self.state);
        if let Some(call) = state.ledger.calls.get_mut(id) {
            call.is_unreadable = true;
            call.record.take_if(|_| is_gone);
        }
        state.is_unsaved = true;
    }

    /// Waits until a watch has to scan again.
    pub fn wait(&self) {
        let Some(watcher) = &self.config.watcher else { return };
        let trackers = lock(&self.state).trackers.clone();
        let mut tests: Vec<_> =
            trackers.iter().filter(|it| it.has_scanned()).map(|it| it.matters()).collect();
        let is_listed = |path: &[u8]| {
            lock(&self.state).dependencies.has_directory(without_slash(split_name(path).0))
        };
        watcher.wait(|path| is_listed(path) || tests.iter_mut().any(|matters| matters(path)), true);
    }

    /// Releases the snapshot, and removes what was created for a build that never came to write.
    pub fn close(&self) {
        self.config.watcher.as_ref().inspect(|watcher| watcher.close());
        let (state, outputs) = (&mut *lock(&self.state), &mut *lock(&self.outputs));
        outputs.store = None;
        for directory in state.created.iter().rev() {
            let _ = OsPath::new(directory).and_then(|path| fs::remove_dir(&*path));
        }
        // JS frees the builder only at some later collection.
        let old = (std::mem::take(state), std::mem::take(&mut outputs.made));
        state.is_closed = true;
        crate::pool::spawn(move || drop(old));
    }
}
