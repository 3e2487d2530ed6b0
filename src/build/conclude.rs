//! The end of a build: finds out what its calls have read, saves the snapshot, and sums up for JS.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ledger::{Call, Failure, Ledger};
use super::out_dir::shown;
use super::outputs::Outputs;
use super::owners::CallId;
use super::sight::{ABSENT, Content, Sight, UNKNOWN, Witness, is_same};
use super::state::{Builder, State, content_of, input_of};
use crate::changes::Listed;
use crate::error::{Error, Result};
use crate::lock::lock;
use crate::pool;
use crate::sys::Disk;

/// No string of JS may be as long as the results of a large site can be.
const BYTES_PER_CHUNK: usize = 4 << 20;

#[derive(Default)]
pub struct Results {
    pub paths: Vec<Box<[u8]>>,
    /// JSON arrays, which together have an item for each path.
    pub chunks: Vec<String>,
}

impl Results {
    pub(super) fn of(ledger: &Ledger) -> Self {
        let mut results = Self::default();
        for (call, result) in ledger.calls[..ledger.source_count()]
            .iter()
            .filter_map(|call| Some((call, call.result()?)))
        {
            results.paths.push(call.path.clone());
            match results.chunks.last_mut().filter(|chunk| chunk.len() < BYTES_PER_CHUNK) {
                Some(chunk) => chunk.extend([",", result]),
                None => results.chunks.push(["[", result].concat()),
            }
        }
        results.chunks.iter_mut().for_each(|chunk| chunk.push(']'));
        results
    }
}

#[derive(Default)]
pub struct Summary {
    pub results: Results,
    pub built: Vec<Box<[u8]>>,
    pub written: Vec<Vec<u8>>,
    pub removed: Vec<Vec<u8>>,
    /// With the source's path, which is empty for `finish`, and with the cause unless JS has that.
    pub failures: Vec<(CallId, Box<[u8]>, Option<Error>)>,
    /// From removing outputs and saving the snapshot.
    pub errors: Vec<Error>,
    pub reset: Option<&'static str>,
}

fn name_of(call: &Call) -> String {
    if call.id.is_empty() { "`finish`".into() } else { shown(&call.path) }
}

/// What each of these files has been since the build began, or `UNKNOWN`.
fn contents_since(start_ns: i64, files: Vec<&Listed>) -> Vec<Content> {
    let mut all: Vec<_> = files.into_iter().map(|file| (file, UNKNOWN)).collect();
    pool::for_each_slice(&mut all, |slice| {
        let (mut witness, disk) = (Witness::new(start_ns), &mut Disk::default());
        for (file, content) in slice {
            let path = file.absolute_path();
            let (now, stat) =
                Sight { content: content_of(file), stamp: file.stamp }.again(&path, true, disk);
            *content = if witness.was_touched(&path, stat) { UNKNOWN } else { now.content };
        }
    });
    all.into_iter().map(|(_, content)| content).collect()
}

impl Builder {
    pub(super) fn conclude(&self, state: &mut State, outputs: &mut Outputs) -> Summary {
        let [written, removed] = outputs.take_changes();
        let mut summary = Summary {
            written,
            removed,
            errors: std::mem::take(&mut state.errors),
            ..self.summarise(state)
        };
        let ledger = &mut state.ledger;
        summary.built = ledger.calls[..ledger.source_count()]
            .iter()
            .filter(|it| it.was_made)
            .map(|it| it.path.clone())
            .collect();
        summary.failures = take_failures(ledger, &outputs.out_dir.spelled);

        let has_called = ledger.calls.iter().any(|call| call.was_made);
        state.has_doubts = false;
        let key = if has_called { self.record_inputs(state, outputs) } else { state.ledger.key };
        let records = state.ledger.calls.iter().flat_map(|call| &call.record);
        let used: FxHashSet<_> = records
            .flat_map(|it| it.dependencies.iter().map(|(path, _)| path).chain(&it.kept))
            .collect();
        state.dependencies.0.retain(|path, _| used.contains(path));
        state.world = state.scanned ^ state.dependencies.hash_at_start();
        self.retry_unread(state);

        outputs.stamp_written();
        state.is_unsaved |= has_called
            || outputs.is_unsaved
            || summary.reset.is_some()
            || !summary.failures.is_empty();
        (state.head.key, state.head.reset) = (key, None);
        state.created.clear();
        if state.is_unsaved || state.trackers.iter().any(|tracker| tracker.is_unsaved()) {
            summary.errors.extend(self.save(state, outputs).err());
        }
        summary
    }

    fn summarise(&self, state: &State) -> Summary {
        let reset =
            state.head.reset.or((!is_same(state.head.key, state.ledger.key)).then_some("key"));
        Summary { results: Results::of(&state.ledger), reset, ..Summary::default() }
    }

    /// For a build that cannot make its calls. Nothing is removed or saved. With `tries_again`, a watch
    /// does not wait for a change.
    pub fn abandon(&self, tries_again: bool) -> Result<Summary> {
        let state = &mut *lock(&self.state);
        if let Some(watcher) = self.config.watcher.as_ref().filter(|_| tries_again) {
            state.world = UNKNOWN;
            watcher.retry(b"");
        }
        state.has_doubts = false;
        self.end_round().map(|()| self.summarise(state))
    }

    /// A source that the scan has seen and the read has not sends no event when the fault passes.
    fn retry_unread(&self, state: &mut State) {
        let files = state.sources.iter().flat_map(|sources| &sources.files);
        for (file, _) in files
            .zip(&state.ledger.calls)
            .filter(|(file, call)| call.is_unreadable && !file.is_hidden)
        {
            self.config.watcher.as_ref().inspect(|watcher| watcher.retry(&file.absolute_path()));
            state.has_doubts = true;
        }
    }

    /// Completes the records of this build's calls, and gives the key that they were made with. What may
    /// have changed while a call could read it is recorded as `UNKNOWN`, which makes that call due again.
    fn record_inputs(&self, state: &mut State, outputs: &mut Outputs) -> u64 {
        let (start_ns, watcher) = (outputs.start_ns, self.config.watcher.as_deref());
        let mut doubt = |path: &[u8], content: Content| {
            if let Some(watcher) = watcher.filter(|_| content == UNKNOWN) {
                watcher.mark(Some(path.into()));
                state.has_doubts = true;
            }
            content
        };
        let is_output = |outputs: &mut Outputs, file: &Listed| {
            let place = outputs.out_dir.place_of(&file.absolute_path());
            place.is_some_and(|place| {
                outputs.made.contains_key(&outputs.out_dir.folding.key(&place))
            })
        };
        let globals: Vec<_> = state
            .global_dependencies
            .iter()
            .filter(|(_, file)| !is_output(outputs, file))
            .collect();
        let contents = contents_since(start_ns, globals.iter().map(|(_, file)| file).collect());
        let contents = globals.iter().zip(contents).map(|((path, file), content)| {
            (
                &path[..],
                if file.is_hidden {
                    content_of(file)
                } else {
                    doubt(&file.absolute_path(), content)
                },
            )
        });
        let key = self.key_of(contents);

        let Some(sources) = &state.sources else { return key };
        let made = || {
            sources
                .files
                .iter()
                .zip(&state.ledger.calls)
                .enumerate()
                .filter(|(_, (_, call))| call.was_made)
        };
        let contents = contents_since(start_ns, made().map(|(_, (file, _))| file).collect());
        let inputs: Vec<_> = made()
            .zip(contents)
            .map(|((id, (file, _)), content)| {
                (
                    id,
                    input_of(
                        &sources.plan,
                        file,
                        doubt(&file.absolute_path(), content),
                        &mut Vec::new(),
                    ),
                )
            })
            .collect();
        for (id, input) in inputs {
            state.ledger.calls[id].record.iter_mut().for_each(|record| record.input = input);
        }

        let (mut witness, mut seen) = (Witness::new(start_ns), FxHashMap::default());
        for record in state
            .ledger
            .calls
            .iter_mut()
            .filter(|call| call.was_made)
            .flat_map(|call| &mut call.record)
        {
            record.key = key;
            for (path, content) in &mut record.dependencies {
                *content = *seen.entry(path.clone()).or_insert_with(|| {
                    let known = state.dependencies.0.entry(path.clone()).or_default();
                    let was_absent = known.at_start == Some(ABSENT);
                    let stat = known.look(path, watcher);
                    // Each build touches the directories in `outDir`, which says nothing of a file that is missing there.
                    let stays_absent =
                        was_absent && known.place.is_some() && known.sight.content == ABSENT;
                    let content = if !stays_absent && witness.was_touched(path, stat) {
                        UNKNOWN
                    } else {
                        known.sight.content
                    };
                    // In `outDir`, the build itself has most likely touched it.
                    if known.place.is_some() { content } else { doubt(path, content) }
                });
            }
        }
        key
    }
}

/// Also leaves each record with only what the next build needs.
fn take_failures(ledger: &mut Ledger, out_dir: &[u8]) -> Vec<(CallId, Box<[u8]>, Option<Error>)> {
    let duplicate = |call: &Call| {
        let [other_path, path] = ledger.collision(call)?.map(|path| [out_dir, &path].concat());
        Some(Error::DuplicateOutput {
            path,
            other_path,
            makers: [name_of(&ledger.calls[call.rival?]), name_of(call)],
        })
    };
    let duplicates: Vec<_> = ledger
        .calls
        .iter()
        .enumerate()
        .filter_map(|(id, call)| Some((id, duplicate(call)?)))
        .collect();
    for (id, error) in duplicates {
        ledger.calls[id].failure = Some(Failure::Error(error));
    }
    let mut failures = Vec::new();
    for (id, call) in ledger.calls.iter_mut().enumerate() {
        let Some(record) = &mut call.record else { continue };
        let Some(failure) = call.failure.take() else {
            record.kept.retain(|_| record.has_failed);
            continue;
        };
        (record.has_failed, record.result, record.outputs) = (true, None, Vec::new());
        let cause = match failure {
            Failure::Thrown => None,
            Failure::Error(error) => Some(error),
            Failure::DependsOnOutput(path) => {
                let message = format!(
                    "The dependency {} is an output of this build; pass what is needed through `results` and `finish`, or use a second build",
                    shown(&path)
                );
                Some(Error::Misplaced { path: path.to_vec(), message })
            }
        };
        failures.push((id, call.path.clone(), cause));
    }
    failures
}
