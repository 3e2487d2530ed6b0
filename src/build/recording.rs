//! Turns a call that has ended into its record. An input that may have changed while the call could read it
//! is recorded as `UNKNOWN`, which makes the call due again.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::claims::CallId;
use super::outputs::files::RunningCall;
use super::record::{Input, Kind, Name, Record};
use super::round::{Call, CallState, Failure, Round};
use super::state::State;
use super::store::format::{Entries, size_of_record};
use crate::changes::file_state::UNKNOWN;
use crate::error::Error;
use crate::sys::Disk;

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

impl State {
    pub fn record(&mut self, round: &mut Round, ended: Vec<Ended>) {
        let (check, mut examined) = (&mut self.touch_check(), FxHashMap::default());
        let sources = self.sources.as_ref().map_or(&[][..], |it| &it.files);
        let source_of = |id| sources.get(round.source_of(id)?);
        let mut disk = Disk::default();
        let is_touched =
            |it: &Ended| source_of(it.id).is_some_and(|file| !file.is_intact(check, &mut disk));
        let touched: Vec<_> = ended.iter().map(is_touched).collect();
        drop(disk);

        for (ended, is_touched) in ended.into_iter().zip(touched) {
            let Ended { id, ending, messages, lookups, call: running, error } = ended;
            let Some(call) = round.calls.get_mut(id) else { continue };
            let (value, failure) = match (ending, error) {
                (Ending::Unreadable, _) => {
                    call.state = CallState::Unreadable;
                    continue;
                }
                (Ending::Gone, _) => {
                    (call.state, call.record, call.attempts) = (CallState::Skipped, None, None);
                    continue;
                }
                (Ending::Threw(_), _) => (None, Some(Failure::Thrown)),
                (Ending::Returned(value), error) => {
                    (value, error.map(|it| Failure::Error(Some(it.into()))))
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
                (Some(record.into()), failure.map_or(CallState::Done, CallState::Failed));
            round.unsaved.push(id);
        }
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

    pub fn store_record(&mut self, call: &Call, entries: &mut Entries) {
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
