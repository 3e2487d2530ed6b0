//! Turns a call that has ended into its record. An input that may have changed while the call could read it
//! is recorded as `UNKNOWN`, which makes the call due again.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::claims::CallId;
use super::outputs::files::RunningCall;
use super::record::{Input, Kind, Name, Record, differs};
use super::round::{self, Failure, Round};
use super::state::State;
use super::store::format::{Entries, InputSet, size_of_record};
use crate::changes::Listed;
use crate::changes::file_state::{ABSENT, Fingerprint, UNKNOWN, mix};
use crate::changes::moment::TouchCheck;
use crate::error::Error;
use crate::lock::lock;
use crate::path::split_name;
use crate::sys::Disk;
use crate::write::umask;

/// How a call has ended. Values are as JS has serialised them.
pub enum Ending {
    Returned(Option<Box<str>>),
    /// With the absolute paths of the streams that it has finished.
    Threw(Vec<Vec<u8>>),
    /// Its source was there for the scan, but could not be read for the call.
    Unreadable,
    Gone,
}

pub struct Ended {
    pub id: CallId,
    pub ending: Ending,
    pub messages: Option<Box<str>>,
    pub lookups: Vec<Name>,
    pub call: RunningCall,
    /// From examining the outputs that it has declared.
    pub error: Option<Error>,
}

/// Whether a file that a scan has found is as it was then, and has not been touched since the calls began.
fn is_intact(file: &Listed, check: &mut TouchCheck, disk: &mut Disk) -> bool {
    let path = file.absolute_path();
    let found = file.state.examine(&path, true, disk);
    found.state.fingerprint == file.state.fingerprint && !check.was_touched(&path, found.stat)
}

impl State {
    fn touch_check(&self) -> TouchCheck {
        TouchCheck::new(lock(&self.outputs).probe().0)
    }

    /// Chooses the set of global inputs for a new build, and notes the modules that have changed.
    pub fn check_globals(&mut self) {
        let Self { config, globals, inputs, code, .. } = self;
        let key = mix(
            mix(umask().unwrap_or(0).into(), env!("CARGO_PKG_VERSION").as_bytes()),
            config.key.as_bytes(),
        );
        let is_module = |input: &Input| matches!(input, Input::Module(_));
        let is_first = self.ended_builds == 0;
        code.cleared.clear();
        for (input, &recorded) in globals.inputs().filter(|(it, _)| !is_first && is_module(it)) {
            if differs(recorded, inputs.fingerprint(input)) {
                code.note_change(input);
            }
        }
        let loaded = code.loaded.iter().filter(|_| config.tracks_code).cloned().map(Input::Module);
        let mut wanted: Vec<_> =
            loaded.filter(|it| inputs.fingerprint_or_examine(it) != ABSENT).collect();
        let modules = wanted.len();
        wanted.extend(inputs.matched.keys().cloned().map(Input::Matched).chain([Input::Key]));
        let now = |input: &Input| match input {
            Input::Key => Some(key),
            // Building everything again would not help, since the running code stays the same.
            Input::Module(path)
                if !config.tracks_code || (!is_first && code.changed.contains(path)) =>
            {
                None
            }
            _ => inputs.fingerprint(input),
        };
        // What a watch's own loop has loaded since its first build cannot have shaped any output.
        let required = &wanted[if is_first { 0 } else { modules }..];
        if !globals.check(required, now, |input| !config.tracks_code && is_module(input)) {
            let fingerprint = |input: &Input| match input {
                Input::Matched(path) => inputs.matched[path].0.state.fingerprint,
                _ => inputs.fingerprint(input).filter(|_| *input != Input::Key).unwrap_or(key),
            };
            let set: InputSet =
                wanted.iter().map(|input| (input.clone(), fingerprint(input))).collect();
            set.iter().for_each(|(input, fingerprint)| self.note_if_new(input, *fingerprint));
            self.globals.begin_set(set);
        }
        for path in &self.config.thread.changed_modules {
            let path = self.config.locations.relative(path);
            if self.inputs.matched.contains_key(&path) || self.config.tracks_code {
                self.code.changed.insert(path);
            }
        }
    }

    /// A file that is newer than the process may have been loaded before its change, unless it has the content
    /// that an earlier build has recorded.
    fn note_if_new(&mut self, input: &Input, fingerprint: Fingerprint) {
        let (Input::Module(path) | Input::Matched(path)) = input else { return };
        if self.globals.has_recorded(input, fingerprint) {
            return;
        }
        let (moment, path) = (self.touch_check().moment, self.config.locations.absolute(path));
        let (directory, name) = split_name(&path);
        let stat = Disk::default().stat(directory, name, true);
        if stat.is_ok_and(|stat| moment.is_newer(&stat, self.config.thread.process_start_ns)) {
            self.code.note_change(input);
        }
    }

    /// Adds the modules that have been loaded since the build began.
    pub fn record_modules(&mut self) {
        for input in self.code.loaded.clone().into_iter().map(Input::Module) {
            let fingerprint = self.inputs.fingerprint_or_examine(&input);
            if fingerprint != ABSENT && !self.globals.has_current(&input) {
                self.note_if_new(&input, fingerprint);
                self.globals.add(input, fingerprint);
            }
        }
    }

    pub fn record(&mut self, round: &mut Round, ended: Vec<Ended>) {
        let (check, mut examined) = (&mut self.touch_check(), FxHashMap::default());
        let sources = self.sources.as_ref().map_or(&[][..], |it| &it.files);
        let source_of = |id| sources.get(round.source_of(id)?);
        let mut disk = Disk::default();
        let is_touched =
            |it: &Ended| source_of(it.id).is_some_and(|file| !is_intact(file, check, &mut disk));
        let touched: Vec<_> = ended.iter().map(is_touched).collect();
        drop(disk);

        for (ended, is_touched) in ended.into_iter().zip(touched) {
            let Ended { id, ending, messages, lookups, call: running, error } = ended;
            let Some(call) = round.calls.get_mut(id) else { continue };
            let (value, failure) = match (ending, error) {
                (Ending::Unreadable, _) => {
                    call.state = round::State::Unreadable;
                    continue;
                }
                (Ending::Gone, _) => {
                    (call.state, call.record, call.attempts) = (round::State::Skipped, None, None);
                    continue;
                }
                (Ending::Threw(_), _) => (None, Some(Failure::Thrown)),
                (Ending::Returned(value), error) => {
                    (value, error.map(|it| Failure::Error(it.into())))
                }
            };
            let source = call.source.filter(|_| !is_touched).unwrap_or(UNKNOWN);
            let mut inputs = Vec::with_capacity(2 + running.dependencies.len() + lookups.len());
            inputs.extend([(Input::Globals, self.globals.current), (Input::Source, source)]);
            for input in running.dependencies {
                let examine = || self.inputs.examine(&input, Some(check));
                let fingerprint = *examined.entry(input.clone()).or_insert_with(examine);
                if call.kind == Kind::Start && failure.is_none() {
                    self.globals.add(input.clone(), fingerprint);
                }
                inputs.push((input, fingerprint));
            }
            for input in lookups.into_iter().map(Input::Lookup) {
                inputs.push((input.clone(), self.inputs.fingerprint(&input).unwrap_or(UNKNOWN)));
            }
            let outputs = running.outputs.into_values().collect();
            let mut record = Record { inputs, outputs, value, messages, failure: None };
            if failure.is_some() {
                record = record.into_failure(call.previous(), round.keeps_on_error);
            }
            call.attempts.iter_mut().for_each(|it| it.conflicts.clone_from(&running.conflicts));
            (call.record, call.state) =
                (Some(record.into()), failure.map_or(round::State::Done, round::State::Failed));
            round.unsaved.push(id);
        }
    }

    /// The global inputs that the calls so far may have seen in another state than their set has.
    fn doubtful_globals(&mut self) -> Vec<(Input, Fingerprint)> {
        let (check, mut doubtful) = (&mut self.touch_check(), Vec::new());
        let all: Vec<_> = self.globals.inputs().map(|(input, it)| (input.clone(), *it)).collect();
        for (input, recorded) in all {
            let is_intact = match &input {
                Input::Module(_) if self.inputs.examine(&input, None) == recorded => true,
                Input::Module(_) => (self.code.note_change(&input), true).1,
                Input::Matched(path) => match self.inputs.matched.get(path) {
                    // Without a snapshot, a `**` may have matched what has turned out to be an output.
                    Some((_, Some(place))) if lock(&self.outputs).files.contains_key(place) => {
                        self.globals.remove(&input);
                        true
                    }
                    Some((file, _))
                        if file.is_hidden || is_intact(file, check, &mut Disk::default()) =>
                    {
                        true
                    }
                    Some((file, _)) => {
                        let now =
                            file.state.examine(&file.absolute_path(), true, &mut Disk::default());
                        self.note_if_new(&input, now.state.fingerprint);
                        false
                    }
                    None => false,
                },
                Input::Path(_) | Input::Tree(_) => {
                    !differs(recorded, Some(self.inputs.examine(&input, Some(check))))
                }
                _ => true,
            };
            doubtful.extend((!is_intact).then_some((input, UNKNOWN)));
        }
        let running = self.code.changed.first().cloned().map(Input::RunningCode);
        doubtful.extend(running.map(|input| (input, self.config.thread.id)));
        doubtful
    }

    /// Stores the new records. With `trackCode`, the modules have to be listed after their calls have ended.
    pub fn save_records(&mut self, round: &mut Round) {
        if round.unsaved.is_empty() {
            return;
        }
        let (doubtful, mut entries) = (self.doubtful_globals(), Entries::default());
        for id in std::mem::take(&mut round.unsaved) {
            let call = &mut round.calls[id];
            if let Some(record) = call.record.as_mut().filter(|_| !doubtful.is_empty()) {
                Arc::make_mut(record).inputs.extend(doubtful.iter().cloned());
            }
            self.store_record(call, &mut entries);
        }
        self.append(entries);
    }

    pub fn store_record(&mut self, call: &round::Call, entries: &mut Entries) {
        let Some(record) = &call.record else { return };
        let old = self.records[call.kind as usize].insert(call.id.clone(), record.clone());
        let size = |record: Option<&Record>| record.map_or(0, |it| size_of_record(&call.id, it));
        self.records_size =
            self.records_size.map(|it| it + size(Some(record)) - size(old.as_deref()));
        if call.kind != Kind::Start && old.as_ref() != Some(record) {
            entries.record(call.kind, &call.id, Some(record));
        }
    }
}
