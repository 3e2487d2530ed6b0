//! One build from its scans to its end: sets up the round, hands out the calls that are due, and sums up.

use rustc_hash::FxHashSet;

use super::claims::{CallId, Claims};
use super::outputs::directory::shown;
use super::record::{Input, Kind, Name, Record};
use super::retry::{Bases, Failures};
use super::round::{Attempts, Call, CallState, Failure, MAX_ATTEMPTS, Round};
use super::state::{Now, State};
use super::store::format::Entries;
use crate::changes::file_state::{UNKNOWN, mix};
use crate::changes::{Listed, Listing};
use crate::error::{Error, Result};
use crate::lock::lock;

/// A build that is under way.
#[derive(Default)]
pub struct RunningBuild {
    pub round: Round,
    pub report: Report,
    /// As `Context::was_complete`.
    pub was_complete: bool,
    pub has_scan_errors: bool,
}

/// What JS tells the user, apart from what is in the round. Paths start at `cwd`.
#[derive(Default)]
pub struct Report {
    pub written: Vec<Vec<u8>>,
    pub removed: Vec<Vec<u8>>,
    /// With the cause, unless JS has that.
    pub failures: Vec<(CallId, Option<Error>)>,
    /// From removing outputs and saving the snapshot.
    pub errors: Vec<Error>,
    pub reset: Option<&'static str>,
    pub out_dir: Vec<u8>,
    /// The outputs that no call makes, and that stay because they were altered.
    pub altered: Vec<Vec<u8>>,
    /// The patterns of the option `dependencies` that match nothing.
    pub unmatched: Vec<String>,
    /// It is a retry of a watch, and no output, value or message has changed so far.
    pub is_repetition: bool,
}

fn name_of(call: &Call) -> String {
    match call.kind {
        Kind::Finish => "`finish`".into(),
        _ => shown(&call.name).replacen('\0', ":", 1),
    }
}

impl State {
    /// Takes the files of the option `dependencies`, apart from this build's outputs.
    fn take_matched(&mut self, Listing { plan, files }: Listing) {
        let (outputs, scratch) = (&mut *lock(&self.outputs), &mut Vec::new());
        for file in files {
            let place = outputs.out_dir.place_of(&file.absolute_path());
            if place.as_ref().is_some_and(|key| outputs.files.contains_key(key)) {
                continue;
            }
            // Without a snapshot, what a `**` finds in `outDir` is most likely an old output.
            if self.head.reset.is_none()
                || outputs.out_dir.place_of(plan.base_of(file.as_match())).is_some()
            {
                outputs.dependencies.extend(place.clone());
            }
            self.inputs.matched.insert(file.path_from_cwd(&plan, scratch), (file, place));
        }
    }

    /// The calls up to those of `build`, each with its record.
    fn first_calls(&self, Listing { plan, files }: &Listing) -> Vec<Call> {
        let scratch = &mut Vec::new();
        let call = |file: &Listed| {
            let id = file.path_from_cwd(plan, scratch);
            // This is all that a callback learns from its File.
            scratch.clear();
            scratch.extend(
                self.config.has_stats.then_some(file.mtime_ns.to_le_bytes()).iter().flatten(),
            );
            scratch.extend(file.path.iter().chain(b"\0"));
            plan.spell_root(file.as_match(), scratch);
            let mut call = self.call(
                Kind::Build,
                id,
                file.path.clone(),
                Some(mix(file.state.fingerprint, scratch)),
            );
            if file.is_hidden {
                call.state = CallState::Unreadable;
            }
            call
        };
        let builds: Vec<_> = files.iter().map(call).collect();
        let mut calls = Vec::from_iter(self.single_call(Kind::Start, None));
        for build in builds.iter().filter(|_| self.config.callbacks.contains(&Kind::Summarize)) {
            let mut call =
                self.call(Kind::Summarize, build.id.clone(), build.name.clone(), build.source);
            if matches!(build.state, CallState::Unreadable) {
                call.state = CallState::Unreadable;
            }
            calls.push(call);
        }
        let generated = mix(0, self.config.generated.join("\0").as_bytes());
        calls.extend(self.single_call(Kind::Collect, Some(generated)));
        calls.extend(builds);
        calls
    }

    /// Returns `None` if a watch has nothing to build for. `scan_errors` is any text that differs when those do.
    pub fn start_build(
        &mut self,
        sources: Listing,
        matched: Option<Listing>,
        scan_errors: &str,
    ) -> Option<RunningBuild> {
        let (mut build, needed_restart) = (RunningBuild::default(), !self.code.changed.is_empty());
        self.inputs.matched.clear();
        if let Some(matched) = matched {
            build.report.unmatched.extend(
                self.sources.is_none().then(|| matched.plan.unmatched()).into_iter().flatten(),
            );
            self.take_matched(matched);
        }
        let has_changed = self.inputs.refresh();
        self.check_globals();
        let calls = self.first_calls(&sources);
        self.sources = Some(sources);

        let is_readable = |call: &&Call| !matches!(call.state, CallState::Unreadable);
        let found = calls.iter().filter(is_readable).filter_map(|call| call.source);
        let matched =
            self.inputs.matched.iter().map(|(path, (it, _))| mix(it.state.fingerprint, path));
        let scanned = found.chain(matched).fold(mix(0, scan_errors.as_bytes()), u64::wrapping_add);
        if self.scanned.replace(scanned) != Some(scanned)
            || has_changed
            || needed_restart == self.code.changed.is_empty()
        {
            self.retry.count = 0;
        } else if self.retry.is_due(Bases {
            plan: &self.sources.as_ref()?.plan,
            watcher: self.config.watcher.as_ref()?,
            locations: &self.config.locations,
        }) {
            (self.retry.count, build.report.is_repetition) = (self.retry.count + 1, true);
        } else {
            return None;
        }

        let has_all = |kind: Kind| match kind {
            Kind::Start | Kind::Generate => true,
            Kind::Finish => {
                self.records[kind as usize].is_empty() || self.config.callbacks.contains(&kind)
            }
            _ => {
                calls.iter().filter(|it| it.kind == kind && it.record.is_some()).count()
                    == self.records[kind as usize].len()
            }
        };
        build.was_complete = self.head.is_complete && Kind::ALL.into_iter().all(has_all);
        // The claims of a watch's last build still hold if the calls have the same numbers.
        if !build.was_complete
            || calls.iter().any(|it| it.record.is_none() && it.kind != Kind::Start)
        {
            lock(&self.outputs).claims = Claims::default();
        }
        build.has_scan_errors = !scan_errors.is_empty();
        build.report.reset =
            self.head.reset.or(self.globals.reason(self.head.globals).map(|_| "key"));
        let (folding, keeps_on_error) = (self.head.folding, self.config.keeps_on_error);
        build.round = Round { calls, folding, keeps_on_error, ..Round::default() };
        Some(build)
    }

    /// The calls to make next, which are then running. When there are none, the stale outputs are removed.
    pub fn next_calls(&mut self, build: &mut RunningBuild) -> Option<(Kind, Vec<CallId>)> {
        let (round, was_complete) = (&mut build.round, build.was_complete);
        let shared = self.outputs.clone();
        let outputs = &mut *lock(&shared);
        let kind = loop {
            let now = &Now { state: self, outputs, was_complete };
            if let Some(kind) = round.next(now) {
                if kind >= Kind::Build && round.claims.is_empty() && outputs.claims.is_empty() {
                    round.judge(now);
                }
                break kind;
            }
            if round.is_abandoned() || round.keeps_claims(now) {
                return None;
            }
            let swept = outputs.sweep(&round.claims);
            outputs.claims = std::mem::take(&mut round.claims);
            build.report.errors = swept.errors;
            build.report.altered.extend(
                swept.altered.iter().map(|it| [&outputs.out_dir.spelled, &it[..]].concat()),
            );
            if !round.repeat_readers_of(&swept.removed, &Now { state: self, outputs, was_complete })
            {
                return None;
            }
        };
        outputs.probe();
        if !round.claims.is_empty() {
            outputs.claims = std::mem::take(&mut round.claims);
        }
        if kind == Kind::Collect && !self.config.generated.is_empty() {
            outputs.claims = Claims::default();
        }
        self.head.is_complete = false;
        let range = round.range(kind);
        let start = |id: &CallId| {
            let call = &mut round.calls[*id];
            let CallState::Due(reason) = &call.state else { return false };
            let (reason, previous) = (reason.clone(), call.record.clone());
            let first = || Attempts { reason, previous, count: 0, conflicts: Vec::new() }.into();
            call.attempts.get_or_insert_with(first).count += 1;
            call.state = CallState::Running;
            for output in call.record.iter().flat_map(|record| &record.outputs) {
                outputs.claims.remove(&round.folding.key(&output.path), *id);
            }
            true
        };
        Some((kind, range.filter(start).collect()))
    }

    /// Explains each failure, and makes a failure of the record of a call that has failed after it returned.
    fn take_failures(
        &mut self,
        RunningBuild { round, report, .. }: &mut RunningBuild,
        entries: &mut Entries,
    ) {
        for (id, call) in round.calls.iter().enumerate() {
            let CallState::Failed(failure) = &call.state else { continue };
            let spelled = |path: &Name| [&report.out_dir, &path[..]].concat();
            let misplaced = |path, message| Error::Misplaced { path, message };
            let cause = match failure {
                Failure::Thrown | Failure::Error(_) => None,
                Failure::Duplicate(rival, path) => Some(Error::DuplicateOutput {
                    path: spelled(path),
                    other_path: spelled(round.colliding_output(*rival, path).unwrap_or(path)),
                    makers: [name_of(&round.calls[*rival]), name_of(call)],
                }),
                Failure::DependsOnOutput(path) => {
                    let path = self.config.locations.absolute(path);
                    let message = format!(
                        "The dependency {} is an output of this build; pass what is needed through `collect` or `finish`, or use a second build",
                        shown(&path)
                    );
                    Some(misplaced(path, message))
                }
                Failure::TooManyAttempts => {
                    let message = format!(
                        "It was called {MAX_ATTEMPTS} times, and its outputs still collide with those of other calls; make the paths and contents that it writes depend only on its inputs"
                    );
                    Some(misplaced(report.out_dir.clone(), message))
                }
            };
            report.failures.push((id, cause));
        }
        for (id, cause) in &mut report.failures {
            let call = &mut round.calls[*id];
            if let CallState::Failed(Failure::Error(error)) = &mut call.state {
                *cause = error.take().map(|it| *it);
            }
            let Some(mut record) =
                call.record.as_deref().filter(|it| it.failure.is_none()).cloned()
            else {
                continue;
            };
            record.outputs.iter_mut().for_each(|output| output.is_declared = false);
            call.record = Some(record.into_failure(call.previous(), round.keeps_on_error).into());
            self.store_record(call, entries);
            if call.kind == Kind::Start {
                // It has no record in the snapshot, so only an outdated set has it called again.
                self.globals.outdate();
            }
        }
    }

    /// Drops the records of the calls that are gone, and the sets of global inputs that no record has.
    fn forget_unused(&mut self, round: &Round, entries: &mut Entries) {
        for (kind, records) in Kind::ALL.into_iter().zip(&mut self.records) {
            let ids = || round.of(kind).iter().filter(|it| it.record.is_some()).map(|it| &it.id);
            if ids().count() < records.len() {
                let kept: FxHashSet<_> = ids().collect();
                self.records_size = None;
                records
                    .extract_if(|id, _| !kept.contains(id))
                    .for_each(|(id, _)| entries.record(kind, &id, None));
            }
        }
        if self.globals.sets.len() > 1 {
            let records = self.records[1..].iter().flat_map(|it| it.values());
            let used: FxHashSet<_> =
                records.filter_map(|it| it.fingerprint_of(&Input::Globals)).collect();
            self.globals.sets.retain(|set, _| *set == self.globals.current || used.contains(set));
        }
    }

    fn clean_out_dir(&mut self, build: &mut RunningBuild) {
        let RunningBuild { round, report, has_scan_errors, .. } = build;
        if *has_scan_errors
            || !report.errors.is_empty()
            || !round.is_up_to_date()
            || round.of(Kind::Build).is_empty()
        {
            return;
        }
        let Some(keep) = &self.config.clean else { return };
        let inputs =
            self.inputs.paths().chain(self.config.locations.snapshot_files.iter().cloned());
        report.errors.extend(lock(&self.outputs).clean(keep, inputs).err());
        // A watch does this once.
        self.config.clean.take_if(|_| report.errors.is_empty());
        report.altered.clear();
    }

    pub fn end_build(
        &mut self,
        mut build: RunningBuild,
        failures: Failures,
    ) -> Result<(Round, Report)> {
        let (mut entries, is_abandoned) = (Entries::default(), build.round.is_abandoned());
        let has_same = |call: &Call| {
            let [old, new] = [call.previous(), call.record.as_deref()]
                .map(|it| it.into_iter().flat_map(Record::dependencies));
            call.attempts.is_none() || old.eq(new)
        };
        let has_same_dependencies = build.was_complete && build.round.calls.iter().all(has_same);
        build.report.out_dir.clone_from(&lock(&self.outputs).out_dir.spelled);
        self.take_failures(&mut build, &mut entries);
        if is_abandoned {
            // The collections of an earlier call must not stand in for those of one that has failed.
            self.inputs
                .collections
                .take_if(|_| build.round.of(Kind::Collect).iter().any(|it| it.attempts.is_some()));
        } else {
            self.forget_unused(&build.round, &mut entries);
        }
        if !has_same_dependencies || entries.size() > 0 || self.globals.current != self.head.globals
        {
            self.keep_used_inputs();
        }
        if !is_abandoned {
            self.clean_out_dir(&mut build);
            let (report, mut outputs) = (&mut build.report, lock(&self.outputs));
            [report.written, report.removed] = outputs.take_changes();
            outputs.stamp_written();
            drop(outputs);
            self.head.is_complete = report.errors.is_empty() && build.round.is_up_to_date();
            (self.head.reset, self.head.globals) = (None, self.globals.current);
            let has_changes = report.written.len() + report.removed.len() > 0;
            report.errors.extend(self.commit(entries, has_changes).err());
            report.is_repetition &= !has_changes;
            self.has_ended_a_build = true;
        }
        self.plan_retry(&mut build, failures)?;
        Ok((build.round, build.report))
    }

    fn plan_retry(&mut self, build: &mut RunningBuild, mut failures: Failures) -> Result<()> {
        let (Some(watcher), Some(sources)) = (&self.config.watcher, &self.sources) else {
            return Ok(());
        };
        watcher.end_round()?;
        let made = || build.round.calls.iter().filter(|call| call.attempts.is_some());
        let is_alike = |(a, b): (&Record, &Record)| a.value == b.value && a.messages == b.messages;
        build.report.is_repetition &=
            made().all(|call| call.record.as_deref().zip(call.previous()).is_none_or(is_alike));
        let is_doubtful =
            |(input, it): &(Input, u64)| *it == UNKNOWN && !matches!(input, Input::Lookup(_));
        let records = made().filter(|call| call.kind != Kind::Start).flat_map(|call| &call.record);
        let has_doubts = records.flat_map(|record| &record.inputs).any(is_doubtful);
        failures.has_system_error |= !build.report.errors.is_empty();
        let moment = (!build.report.failures.is_empty()).then(|| lock(&self.outputs).probe().0);
        self.retry.plan(
            failures,
            moment,
            has_doubts,
            Bases { plan: &sources.plan, watcher, locations: &self.config.locations },
        );
        Ok(())
    }
}
