//! The state of each call in one build, and which calls come next. Nothing in here touches the disk.
//!
//! Calls write straight into `outDir`, in any order. Who has an output is decided afterwards, from all
//! records, old and new alike. A call whose output is not on disk then is simply due again. So the
//! outcome depends neither on `jobs` nor on which calls an earlier build has made.

use std::sync::Arc;

use super::claims::{CallId, Claims, Folding, Key, collide};
use super::record::{Current, Input, Kind, Name, Reason, Record, reason};
use crate::changes::file_state::{Fingerprint, is_same, mix};
use crate::error::Error;

/// Callbacks that give other outputs each time could keep each other due for ever.
pub const MAX_ATTEMPTS: u8 = 12;

pub enum CallState {
    Clean,
    Due(Reason),
    Running,
    Done,
    Failed(Failure),
    /// Its source cannot be read, so its record stands whatever has changed.
    Unreadable,
    /// Its source is gone, or `summarize` has failed for it.
    Skipped,
}

pub enum Failure {
    /// JS has what was thrown.
    Thrown,
    /// The report takes the error.
    Error(Option<Box<Error>>),
    /// This earlier call has an output that collides with this one.
    Duplicate(CallId, Name),
    DependsOnOutput(Name),
    TooManyAttempts,
}

pub struct Call {
    pub kind: Kind,
    /// A source's path from `cwd`, or for `generate` the collection's name, a NUL and the key.
    pub id: Name,
    /// The same, but with a source's path as `glob` spells it.
    pub name: Name,
    /// The fingerprint of its argument, where that is known.
    pub source: Option<Fingerprint>,
    pub state: CallState,
    pub record: Option<Arc<Record>>,
    /// It is there once the call has been made in this build.
    pub attempts: Option<Box<Attempts>>,
}

pub struct Attempts {
    /// Why the first was made, and the record before it.
    pub reason: Reason,
    pub previous: Option<Arc<Record>>,
    pub count: u8,
    /// Other calls' outputs that were in the way of the last. It is repeated once none of them is altered.
    pub conflicts: Vec<Key>,
}

/// What a round needs to know besides the fingerprints.
pub trait Context: Current {
    /// The calls of `generate` and `finish`.
    fn later_calls(&self) -> Vec<Call>;
    /// Whether `collect` has to be called before a lookup can be answered.
    fn lacks_collections(&self) -> bool;
    /// Whether the last build has ended with every call up to date, with no stale output left, and none
    /// of its sources or callbacks is gone.
    fn was_complete(&self) -> bool;
    fn output_count(&self) -> usize;
    fn record_count(&self, kind: Kind) -> usize;
    fn is_altered(&self, key: &[u8]) -> bool;
    /// Where a dependency lies in `outDir`, if it does.
    fn place_of(&self, input: &Input) -> Option<&Key>;
}

#[derive(Default)]
pub struct Round {
    /// In the order of a clean build.
    pub calls: Vec<Call>,
    /// The callback whose turn it is. During that of `finish`, earlier calls are repeated where needed.
    pub stage: Option<Kind>,
    pub claims: Claims,
    /// The calls whose new records are not in the snapshot yet.
    pub unsaved: Vec<CallId>,
    pub folding: Folding,
    pub keeps_on_error: bool,
}

impl Call {
    /// Whether its last attempt has succeeded, though another call may have one of its outputs.
    fn has_returned(&self) -> bool {
        matches!(
            self.state,
            CallState::Failed(Failure::Duplicate(..)) | CallState::Clean | CallState::Done
        )
    }

    /// Its record before this build.
    pub fn previous(&self) -> Option<&Record> {
        self.attempts.as_ref().map_or(&self.record, |it| &it.previous).as_deref()
    }

    fn make_due(&mut self, reason: Option<Reason>) {
        let is_exhausted = self.attempts.as_ref().is_some_and(|it| it.count >= MAX_ATTEMPTS);
        match reason {
            Some(_) if is_exhausted => self.state = CallState::Failed(Failure::TooManyAttempts),
            Some(reason) => self.state = CallState::Due(reason),
            None => {}
        }
    }

    fn check(&mut self, now: &impl Current) {
        if matches!(self.state, CallState::Clean | CallState::Due(_)) {
            self.state = CallState::Clean;
            self.make_due(reason(self.record.as_deref(), self.source, now));
        }
    }

    fn inputs(&self) -> impl Iterator<Item = &Input> {
        let is_left_out = matches!(self.state, CallState::Unreadable | CallState::Skipped);
        let record = self.record.iter().filter(move |_| !is_left_out);
        record.flat_map(|record| &record.inputs).map(|(input, _)| input)
    }
}

impl Round {
    pub fn range(&self, kind: Kind) -> std::ops::Range<CallId> {
        let end_of =
            |is_before: &dyn Fn(Kind) -> bool| self.calls.partition_point(|it| is_before(it.kind));
        end_of(&|it| it < kind)..end_of(&|it| it <= kind)
    }

    /// The place of a call's source in the order of `glob`.
    pub fn source_of(&self, id: CallId) -> Option<usize> {
        let kind = self.calls.get(id)?.kind;
        matches!(kind, Kind::Summarize | Kind::Build).then(|| id - self.range(kind).start)
    }

    pub fn of(&self, kind: Kind) -> &[Call] {
        &self.calls[self.range(kind)]
    }

    fn of_mut(&mut self, kind: Kind) -> &mut [Call] {
        let range = self.range(kind);
        &mut self.calls[range]
    }

    /// The results or the summaries, with the paths of their sources.
    pub fn values(&self, kind: Kind) -> impl Iterator<Item = (&Name, &str)> {
        self.of(kind).iter().filter_map(|call| {
            let record = match call.state {
                CallState::Failed(_) | CallState::Skipped => {
                    call.previous().filter(|_| self.keeps_on_error)
                }
                _ => call.record.as_deref(),
            };
            Some((&call.name, record?.value.as_deref()?))
        })
    }

    /// For each source that has any: the messages of `summarize` and of `build`.
    pub fn messages(&self) -> impl Iterator<Item = (&Name, [Option<&str>; 2])> {
        fn of(call: &Call) -> Option<&str> {
            call.record
                .as_ref()
                .filter(|_| !matches!(call.state, CallState::Skipped))?
                .messages
                .as_deref()
        }
        let summarize = self.of(Kind::Summarize);
        let all = self.of(Kind::Build).iter().enumerate();
        let all = all.map(|(at, build)| (&build.name, [summarize.get(at).and_then(of), of(build)]));
        all.filter(|(_, messages)| *messages != [None; 2])
    }

    /// The calls that have been made, each with the reason for its first attempt.
    pub fn made_calls(&self) -> impl Iterator<Item = (&Call, &Reason)> {
        let made = self.calls.iter().filter(|call| !matches!(call.state, CallState::Unreadable));
        made.filter_map(|call| Some((call, &call.attempts.as_ref()?.reason)))
    }

    /// How many calls of `summarize`, `build` and `generate` are due or running.
    pub fn pending(&self) -> usize {
        let calls =
            [Kind::Summarize, Kind::Build, Kind::Generate].into_iter().flat_map(|it| self.of(it));
        calls.filter(|call| matches!(call.state, CallState::Due(_) | CallState::Running)).count()
    }

    fn hash_of_values(&self, kind: Kind, seed: u64) -> Option<Fingerprint> {
        Some(self.values(kind).fold(seed, |hash, (path, it)| mix(mix(hash, path), it.as_bytes())))
    }

    pub fn has_made_calls(&self) -> bool {
        self.calls.iter().any(|call| call.attempts.is_some())
    }

    pub fn is_up_to_date(&self) -> bool {
        self.calls.iter().all(|call| matches!(call.state, CallState::Clean | CallState::Done))
    }

    /// Whether a failure keeps the other calls from being made.
    pub fn is_abandoned(&self) -> bool {
        let mut calls = self.of(Kind::Start).iter().chain(self.of(Kind::Collect));
        calls.any(|call| matches!(call.state, CallState::Failed(Failure::Thrown)))
    }

    fn first_due(&self) -> Option<Kind> {
        let mut calls = self.calls.iter().take_while(|call| Some(call.kind) <= self.stage);
        calls.find(|call| matches!(call.state, CallState::Due(_))).map(|call| call.kind)
    }

    /// The callback that has calls due. Ask again when those have ended, until there is none.
    pub fn next(&mut self, now: &impl Context) -> Option<Kind> {
        while !self.is_abandoned() {
            if let Some(kind) = self.first_due() {
                // `start` is called only if there is other work.
                let start = self.of_mut(Kind::Start).iter_mut().find(|it| it.attempts.is_none());
                let Some(start) = start else { return Some(kind) };
                start.state = CallState::Due(Reason::New);
                return Some(Kind::Start);
            }
            let next = Kind::ALL.into_iter().find(|&kind| Some(kind) > self.stage);
            self.stage = next.or(self.stage);
            match next {
                Some(Kind::Summarize) => {
                    self.of_mut(Kind::Summarize).iter_mut().for_each(|call| call.check(now));
                }
                Some(Kind::Collect) => self.check_collect(now),
                Some(Kind::Build)
                    if self.of(Kind::Collect).iter().all(|it| it.attempts.is_none()) => {}
                Some(Kind::Build) => self.check_later_calls(now),
                Some(_) => {}
                None if self.keeps_claims(now) || !self.settle(now) => break,
                None => {}
            }
        }
        None
    }

    /// Whether every output has the one owner that the last build has left it with, as after most edits. Then
    /// none has to be judged again, and none is stale.
    pub fn keeps_claims(&mut self, now: &impl Context) -> bool {
        let keeps = |call: &Call| match (&call.state, &call.record, call.previous()) {
            (CallState::Clean, ..) => true,
            (CallState::Done, Some(new), old) => {
                let paths =
                    |it: &Record| it.outputs.iter().map(|it| it.path.clone()).collect::<Vec<_>>();
                paths(new) == old.map(paths).unwrap_or_default()
                    && call.attempts.iter().all(|it| it.conflicts.is_empty())
                    && new.dependencies().all(|it| now.place_of(it).is_none())
            }
            _ => false,
        };
        let output_count = || {
            self.calls.iter().flat_map(|it| &it.record).map(|it| it.outputs.len()).sum::<usize>()
        };
        now.was_complete()
            && self.calls.iter().all(keeps)
            && self.of(Kind::Generate).iter().filter_map(Call::previous).count()
                == now.record_count(Kind::Generate)
            && (!self.has_made_calls() || output_count() == now.output_count())
            && self.why_finish_is_due(now).is_none()
    }

    fn check_collect(&mut self, now: &impl Context) {
        for (summarize, build) in self.range(Kind::Summarize).zip(self.range(Kind::Build)) {
            match self.calls[summarize].state {
                CallState::Failed(_) | CallState::Skipped => {
                    self.calls[build].state = CallState::Skipped
                }
                CallState::Unreadable => self.calls[build].state = CallState::Unreadable,
                _ => {}
            }
        }
        self.check_later_calls(now);
        let Some(id) = self.range(Kind::Collect).next() else { return };
        self.calls[id].source =
            self.hash_of_values(Kind::Summarize, self.calls[id].source.unwrap_or(1));
        self.calls[id].check(now);
        let is_due = |call: &Call| matches!(call.state, CallState::Due(_));
        // The collections are not stored, and the recorded lookups are current only after a complete build.
        if now.lacks_collections()
            && (!now.was_complete()
                || self.calls.iter().any(is_due)
                || self.why_finish_is_due(now).is_some())
        {
            self.calls[id].state = CallState::Due(Reason::New);
        }
    }

    fn check_later_calls(&mut self, now: &impl Context) {
        self.calls.truncate(self.range(Kind::Build).end);
        self.calls.extend(now.later_calls());
        let later = self.range(Kind::Build).start..self.range(Kind::Generate).end;
        self.calls[later].iter_mut().for_each(|call| call.check(now));
    }

    fn why_finish_is_due(&mut self, now: &impl Current) -> Option<Reason> {
        let id = self.range(Kind::Finish).next()?;
        self.calls[id].source = self.hash_of_values(Kind::Build, 1);
        let Call { record, source, attempts, state, .. } = &self.calls[id];
        match (record, attempts, state) {
            (_, None, _) => reason(record.as_deref(), *source, now),
            (_, _, CallState::Failed(Failure::TooManyAttempts)) | (None, ..) => None,
            (Some(it), ..) => {
                (it.fingerprint_of(&Input::Source) != *source).then_some(Reason::Source)
            }
        }
    }

    /// Finds the calls that others have got in the way of, and then `finish`. Returns whether there are any.
    fn settle(&mut self, now: &impl Context) -> bool {
        let finish = self.range(Kind::Finish);
        for call in &mut self.calls {
            let Some(attempts) = &mut call.attempts else { continue };
            if !attempts.conflicts.iter().any(|key| now.is_altered(key)) {
                let conflict = std::mem::take(&mut attempts.conflicts).pop();
                call.make_due(conflict.map(Reason::Output));
            }
        }
        if self.first_due().is_some() {
            self.judge(now);
            return true;
        }
        self.fail_readers_of_outputs(finish.start, now);
        self.judge(now);
        let mut has_found = false;
        for id in 0..self.calls.len() {
            let is_finish = finish.contains(&id);
            let mut reason =
                (is_finish && !has_found).then(|| self.why_finish_is_due(now)).flatten();
            let call = &mut self.calls[id];
            if matches!(call.state, CallState::Clean | CallState::Done) && !(is_finish && has_found)
            {
                reason = reason.or_else(|| call.record.as_ref()?.stale_output(now));
            }
            has_found |= reason.is_some();
            call.make_due(reason);
        }
        // Only now is it known what `finish` writes.
        has_found || self.fail_readers_of_outputs(finish.end, now)
    }

    /// Gives each output to the first successful call that makes it, and then those that are left to the
    /// failed calls that keep them.
    pub fn judge(&mut self, now: &impl Context) {
        let (mut claims, folding) = (Claims::default(), self.folding);
        let mut others = Vec::new();
        for (id, call) in self.calls.iter_mut().enumerate() {
            let Some(record) = &call.record else { continue };
            let is_unreadable = matches!(call.state, CallState::Unreadable);
            if record.failure.is_none() && is_unreadable {
                claims.add_all(record.outputs.iter(), id, folding);
            } else if call.has_returned() {
                call.state = match claims.add_all(record.outputs.iter(), id, folding) {
                    Some((rival, own)) => {
                        CallState::Failed(Failure::Duplicate(rival, own.path.clone()))
                    }
                    None if call.attempts.is_some() => CallState::Done,
                    None => CallState::Clean,
                };
            }
            let has_failed = matches!(call.state, CallState::Failed(_) | CallState::Skipped);
            others.extend(((has_failed && self.keeps_on_error) || is_unreadable).then_some(id));
        }
        for call in others.into_iter().map(|id| &self.calls[id]) {
            let records = call.record.as_deref().into_iter().chain(call.previous());
            for output in records.flat_map(|record| &record.outputs) {
                let key = folding.key(&output.path);
                // What another call has written there since is not this one's to keep.
                if (is_same(output.fingerprint, now.output(&output.path)) || now.is_altered(&key))
                    && claims.rival(&key, |_| false).is_none()
                {
                    claims.add(key, CallId::MAX, None);
                }
            }
        }
        self.claims = claims;
    }

    /// Fails each of the first `count` calls that depends on an output of one of them, since what it has
    /// read would depend on the order of the calls. Returns whether there was any.
    fn fail_readers_of_outputs(&mut self, count: usize, now: &impl Context) -> bool {
        let is_inside = |it: &Input| matches!(it, Input::Path(_)) && now.place_of(it).is_some();
        if !self.calls[..count].iter().flat_map(Call::inputs).any(is_inside) {
            return false;
        }
        let (mut outputs, mut has_failed) = (Claims::default(), false);
        let records =
            self.calls[..count].iter().filter(|it| it.has_returned()).flat_map(|it| &it.record);
        for output in records.flat_map(|record| &record.outputs) {
            outputs.add(self.folding.key(&output.path), 0, None);
        }
        let is_output =
            |it: &&Input| is_inside(it) && now.place_of(it).is_some_and(|key| outputs.has(key));
        for call in &mut self.calls[..count] {
            let path = call.inputs().find(is_output).and_then(Input::path).cloned();
            let is_known = matches!(call.state, CallState::Failed(Failure::DependsOnOutput(_)));
            if let Some(path) = path.filter(|_| !is_known) {
                (call.state, has_failed) =
                    (CallState::Failed(Failure::DependsOnOutput(path)), true);
            }
        }
        has_failed
    }

    /// A call may have read a stale output, which a clean build would not have had. Returns whether any has.
    pub fn repeat_readers_of(&mut self, removed: &Claims, now: &impl Context) -> bool {
        let first = self.range(Kind::Build).start;
        for call in &mut self.calls[first..] {
            let input =
                call.inputs().find(|it| now.place_of(it).is_some_and(|key| removed.has(key)));
            call.make_due(input.map(Input::reason));
        }
        self.first_due().is_some()
    }

    /// The output of `rival` that collides with `path`.
    pub fn colliding_output(&self, rival: CallId, path: &Name) -> Option<&Name> {
        let (key, outputs) = (self.folding.key(path), &self.calls[rival].record.as_ref()?.outputs);
        outputs.iter().map(|it| &it.path).find(|it| collide(&self.folding.key(it), &key))
    }
}
