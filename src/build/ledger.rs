//! What each call has read and made, and from that, which calls are due. Nothing in here touches the disk.
//!
//! Calls write straight into `outDir`, in any order. Who has an output is decided afterwards, from all
//! records, old and new alike. A winner whose output is not on disk then is simply due again. So the
//! outcome depends neither on `jobs` nor on which calls an earlier build has made.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::owners::{CallId, Key, Owners, collide};
use super::sight::{Content, is_same, mix};
use crate::error::Error;

/// Callbacks that give other outputs each time could keep each other due for ever.
const MAX_PASSES: usize = 12;

/// An absolute path.
pub type Dependency = Arc<[u8]>;

#[derive(Clone)]
pub struct Output {
    pub key: Key,
    /// From `outDir`, as it was spelled.
    pub path: Arc<[u8]>,
    pub content: Content,
}

/// The last call for one source, or of `finish`.
#[derive(Default)]
pub struct Record {
    /// The build's key, and the call's own input, as hashes.
    pub key: u64,
    pub input: u64,
    pub has_failed: bool,
    /// As JS has serialised it.
    pub result: Option<Box<str>>,
    pub outputs: Vec<Output>,
    pub dependencies: Vec<(Dependency, Content)>,
    /// After a failure, the dependencies of the last success, since the fix may be in one of them.
    pub kept: Vec<Dependency>,
}

pub enum Failure {
    /// JS has what was thrown.
    Thrown,
    Error(Error),
    DependsOnOutput(Dependency),
}

#[derive(Default)]
pub struct Call {
    /// The source's path from `cwd`. It is empty for `finish`.
    pub id: Box<[u8]>,
    /// The source's path as `glob` spells it.
    pub path: Box<[u8]>,
    /// For a source, its content, path and root. For `finish`, the results.
    pub input: u64,
    pub record: Option<Record>,
    /// Its source cannot be read, so its record stands whatever has changed.
    pub is_unreadable: bool,
    pub was_made: bool,
    /// It has run at a bad moment, such as beside another that wrote the same path.
    pub is_disturbed: bool,
    /// Altered outputs that were in its way. It gets another turn if their own calls make them anew.
    pub blockers: Vec<Key>,
    pub failure: Option<Failure>,
    /// The earlier call that has one of its outputs.
    pub rival: Option<CallId>,
}

/// What is on disk now.
pub trait Facts {
    fn output(&self, key: &[u8]) -> Content;
    /// How many outputs are on record, with those that no call has.
    fn output_count(&self) -> usize;
    fn is_altered(&self, key: &[u8]) -> bool;
    fn dependency(&self, path: &[u8]) -> Content;
    /// Where a dependency lies in `outDir`, if it does.
    fn place_of(&self, path: &[u8]) -> Option<&[u8]>;
}

#[derive(Debug, PartialEq)]
pub enum Due {
    /// After the first pass, they have to run one at a time.
    Sources {
        calls: Vec<CallId>,
        is_first_pass: bool,
    },
    Finish(CallId),
    Nothing,
}

#[derive(Default)]
pub struct Ledger {
    pub key: u64,
    /// In `glob`'s order, and then `finish`.
    pub calls: Vec<Call>,
    pub owners: Owners,
    passes: usize,
    is_as_before: bool,
}

impl Call {
    /// Its record, unless the callback has failed.
    fn success(&self) -> Option<&Record> {
        self.record.as_ref().filter(|record| !record.has_failed)
    }

    pub fn result(&self) -> Option<&str> {
        self.success().filter(|_| self.rival.is_none())?.result.as_deref()
    }

    fn is_finish(&self) -> bool {
        self.id.is_empty()
    }

    fn has_other_inputs(&self, key: u64, facts: &impl Facts) -> bool {
        self.success().is_none_or(|record| {
            !is_same(record.key, key)
                || !is_same(record.input, self.input)
                || record
                    .dependencies
                    .iter()
                    .any(|(path, content)| !is_same(*content, facts.dependency(path)))
        })
    }

    fn is_unblocked(&self, facts: &impl Facts) -> bool {
        !self.blockers.is_empty() && !self.blockers.iter().any(|key| facts.is_altered(key))
    }

    fn lacks_an_output(&self, facts: &impl Facts) -> bool {
        let mut outputs =
            self.success().filter(|_| self.rival.is_none()).into_iter().flat_map(|it| &it.outputs);
        outputs.any(|output| !is_same(output.content, facts.output(&output.key)))
    }

    /// Takes in what the callback has done.
    pub fn end(&mut self, mut record: Record, failure: Option<Failure>) {
        record.kept = match self.record.take() {
            Some(old) if old.has_failed || self.was_made => old.kept,
            old => old.into_iter().flat_map(|old| old.dependencies).map(|(path, _)| path).collect(),
        };
        (record.has_failed, record.input) = (failure.is_some(), self.input);
        (self.record, self.failure, self.was_made) = (Some(record), failure, true);
    }
}

impl Ledger {
    /// Starts a build of these calls, and hands each its record. Gives whether any record is left over.
    pub fn restart(&mut self, key: u64, calls: impl Iterator<Item = Call>) -> bool {
        let (mut old, mut skipped) =
            (std::mem::take(&mut self.calls).into_iter(), FxHashMap::default());
        let with_record = |mut call: Call| {
            // Nearly all come in their old order, and need no lookup.
            call.record = skipped
                .remove(&call.id)
                .or_else(|| {
                    old.find_map(|it| {
                        if it.id == call.id {
                            Some(it.record)
                        } else {
                            skipped.insert(it.id, it.record).and(None)
                        }
                    })
                })
                .flatten();
            call
        };
        *self = Self { key, calls: calls.map(with_record).collect(), ..Self::default() };
        !skipped.is_empty() || old.len() > 0
    }

    /// Nothing was due and no output is left over, so `owners` was not worked out.
    pub fn is_as_before(&self) -> bool {
        self.is_as_before
    }

    pub fn source_count(&self) -> usize {
        self.calls.len() - usize::from(self.calls.last().is_some_and(Call::is_finish))
    }

    fn sources_where(&self, is_due: impl Fn(&Call) -> bool) -> Vec<CallId> {
        (0..self.source_count())
            .filter(|&id| !self.calls[id].is_unreadable && is_due(&self.calls[id]))
            .collect()
    }

    /// What to call next. Ask again when those calls have ended, until nothing is due.
    pub fn next(&mut self, facts: &impl Facts) -> Due {
        self.passes += 1;
        if self.passes == 1 {
            let calls = self.sources_where(|call| {
                call.has_other_inputs(self.key, facts) || call.lacks_an_output(facts)
            });
            if !calls.is_empty() {
                self.judge(&calls);
                return Due::Sources { calls, is_first_pass: true };
            }
            // The last build has left no two records with one output.
            let owned: usize =
                self.calls.iter().filter_map(Call::success).map(|it| it.outputs.len()).sum();
            self.is_as_before = owned == facts.output_count()
                && self.calls.iter().all(|call| !call.is_unreadable)
                && !self.is_finish_due(facts);
            if self.is_as_before {
                return Due::Nothing;
            }
        }
        let mut calls = self.sources_where(|call| call.is_disturbed || call.is_unblocked(facts));
        if calls.is_empty() {
            self.fail_dependents(self.source_count(), facts);
            self.judge(&[]);
            calls = self.sources_where(|call| call.lacks_an_output(facts));
        }
        if !calls.is_empty() && self.passes < MAX_PASSES {
            calls.iter().for_each(|&id| self.calls[id].is_disturbed = false);
            return Due::Sources { calls, is_first_pass: false };
        }
        if self.is_finish_due(facts) && self.passes < 2 * MAX_PASSES {
            return Due::Finish(self.source_count());
        }
        // Only now is it known what `finish` writes.
        if self.fail_dependents(self.calls.len(), facts) { self.next(facts) } else { Due::Nothing }
    }

    fn is_finish_due(&mut self, facts: &impl Facts) -> bool {
        let count = self.source_count();
        let (sources, [finish]) = self.calls.split_at_mut(count) else { return false };

        let results = sources.iter().filter_map(|call| Some((&call.path, call.result()?)));
        finish.input =
            results.fold(1, |hash, (path, result)| mix(mix(hash, path), result.as_bytes()));
        let has_other_inputs = match &finish.record {
            Some(record) if finish.was_made => record.input != finish.input,
            _ => finish.has_other_inputs(self.key, facts),
        };
        std::mem::take(&mut finish.is_disturbed)
            || has_other_inputs
            || finish.lacks_an_output(facts)
    }

    /// Gives each output to the first successful call that makes it, leaving out those that are `due`.
    fn judge(&mut self, due: &[CallId]) {
        self.owners = Owners::default();
        for (id, call) in
            self.calls.iter_mut().enumerate().filter(|(id, _)| due.binary_search(id).is_err())
        {
            let outputs = call.success().map_or(&[][..], |record| &record.outputs);
            let rival = outputs.iter().filter_map(|output| self.owners.rival(&output.key)).min();
            outputs
                .iter()
                .filter(|_| rival.is_none())
                .for_each(|output| self.owners.add(&output.key, id));
            call.rival = rival;
        }
    }

    /// Fails each of the first `count` calls that depends on an output of one of them, since what it has
    /// read would depend on the order of the calls. Gives whether there was any.
    fn fail_dependents(&mut self, count: usize, facts: &impl Facts) -> bool {
        let inside = |call: &Call| -> Vec<Dependency> {
            let is_open =
                !call.is_unreadable && !matches!(call.failure, Some(Failure::DependsOnOutput(_)));
            let paths = call
                .record
                .iter()
                .filter(|_| is_open)
                .flat_map(|record| &record.dependencies)
                .map(|(path, _)| path);
            paths.filter(|path| facts.place_of(path).is_some()).cloned().collect()
        };
        let suspects: Vec<_> = self.calls[..count].iter().map(inside).collect();
        if suspects.iter().all(Vec::is_empty) {
            return false;
        }
        let mut all = Owners::default();
        self.calls[..count]
            .iter()
            .filter_map(Call::success)
            .flat_map(|it| &it.outputs)
            .for_each(|it| all.add(&it.key, 0));
        let mut has_failed = false;
        for (call, paths) in self.calls.iter_mut().zip(suspects) {
            if let Some(path) =
                paths.into_iter().find(|path| facts.place_of(path).is_some_and(|key| all.has(key)))
            {
                call.record.iter_mut().for_each(|record| record.has_failed = true);
                (call.failure, has_failed) = (Some(Failure::DependsOnOutput(path)), true);
            }
        }
        has_failed
    }

    /// A call may have read an old output that a clean build would not have had. Gives whether any has.
    pub fn disturb_readers_of(&mut self, removed: &Owners, facts: &impl Facts) -> bool {
        let mut has_found = false;
        for call in self.calls.iter_mut().filter(|call| !call.is_unreadable) {
            let mut paths = call.record.iter().flat_map(|record| &record.dependencies);
            call.is_disturbed =
                paths.any(|(path, _)| facts.place_of(path).is_some_and(|key| removed.has(key)));
            has_found |= call.is_disturbed;
        }
        has_found && self.passes < MAX_PASSES
    }

    /// For a call that has lost: the output of its rival, and its own that collides with that.
    pub fn collision(&self, call: &Call) -> Option<[Arc<[u8]>; 2]> {
        let [first, own] = [self.calls.get(call.rival?)?, call]
            .map(|it| it.success().map_or(&[][..], |it| &it.outputs));
        let own = own.iter().find(|it| self.owners.rival(&it.key) == call.rival)?;
        Some([first.iter().find(|it| collide(&it.key, &own.key))?.path.clone(), own.path.clone()])
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::super::sight::ABSENT;
    use super::*;

    /// Each output has the id of the call that wrote it last. A dependency's content is 9, unless it is `changed`.
    #[derive(Default)]
    struct Disk(BTreeMap<Vec<u8>, Content>);

    impl Facts for Disk {
        fn output(&self, key: &[u8]) -> Content {
            self.0.get(key).copied().unwrap_or(ABSENT)
        }

        fn output_count(&self) -> usize {
            self.0.len()
        }

        fn is_altered(&self, _: &[u8]) -> bool {
            false
        }

        fn dependency(&self, path: &[u8]) -> Content {
            if path == b"changed" { 8 } else { 9 }
        }

        fn place_of(&self, path: &[u8]) -> Option<&[u8]> {
            (path == b"dist/x").then_some(b"x")
        }
    }

    /// In a script, `>x` writes x, `<x` depends on it, and `!` throws.
    fn run(call: &mut Call, script: &str, disk: &mut Disk) {
        let words = |sign| {
            script
                .split(' ')
                .filter_map(move |word| word.strip_prefix(sign))
                .map(|it| Arc::from(it.as_bytes()))
        };
        let content = mix(0, &call.id);
        let outputs: Vec<_> =
            words('>').map(|path: Key| Output { key: path.clone(), path, content }).collect();
        disk.0.extend(outputs.iter().map(|it| (it.key.to_vec(), content)));
        let dependencies = words('<').map(|path| (path, 9)).collect();
        let record =
            Record { key: 1, result: Some("1".into()), outputs, dependencies, ..Record::default() };
        call.end(record, script.contains('!').then_some(Failure::Thrown));
    }

    /// Gives the calls in their order, and those that have failed. A name in capitals has been edited; `f` is `finish`.
    fn build(ledger: &mut Ledger, scripts: &str, disk: &mut Disk) -> (String, String) {
        let scripts: Vec<_> = scripts.split(", ").filter_map(|it| it.split_once(':')).collect();

        let call = |(name, _): &(&str, &str)| {
            let id: Box<[u8]> = name.to_lowercase().replace('f', "").as_bytes().into();

            Call { id, input: mix(0, name.as_bytes()), ..Call::default() }
        };
        ledger.restart(1, scripts.iter().map(call));
        let mut made = String::new();
        loop {
            let ids = match ledger.next(disk) {
                Due::Sources { calls, .. } => calls,
                Due::Finish(id) => vec![id],
                Due::Nothing => break,
            };
            for id in ids {
                run(&mut ledger.calls[id], scripts[id].1, disk);
                made += scripts[id].0;
            }
        }
        let failed = ledger
            .calls
            .iter()
            .zip(&scripts)
            .filter(|(call, _)| call.failure.is_some() || call.rival.is_some());
        (made, failed.map(|(_, (name, _))| *name).collect())
    }

    #[test]
    fn what_is_called_and_what_fails() {
        for (rule, before, now, called, failed) in [
            ("a first build calls all", "", "a:>a, b:>b, f:>i", "abf", ""),
            ("nothing has changed", "a:>a <d, f:>i", "a:>a <d, f:>i", "", ""),
            (
                "an edit with the same result spares finish",
                "a:>a, b:>b, f:>i",
                "a:>a, B:>b, f:>i",
                "B",
                "",
            ),
            ("a removal changes the results", "a:>a, b:>b, f:>i", "a:>a, f:>i", "f", ""),
            ("a dependency has changed", "a:<changed, b:<d", "a:<changed, b:<d", "a", ""),
            ("finish has dependencies too", "a:, f:<changed", "a:, f:<changed", "f", ""),
            ("a failure is tried again, once", "a:!, f:!", "a:!, f:!", "af", "af"),
            ("the first has the output, and restores it", "", "a:>x, b:>x", "aba", "b"),
            (
                "a new first one takes it without a call of the other",
                "b:>x",
                "a:>x, b:>x",
                "a",
                "b",
            ),
            ("a failed call takes nothing", "b:>x", "a:>x !, b:>x", "ab", "a"),
            ("a loser's other outputs are free", "", "a:>x, b:>x >y, c:>y", "abca", "b"),
            ("a path that is another's directory", "", "a:>x/y, b:>x", "ab", "b"),
            ("finish comes last", "", "a:>x, f:>x", "afa", "f"),
            ("a dependency on an output", "", "a:<dist/x, b:>x", "ab", "a"),
            ("also on one that is new", "a:<dist/x", "a:<dist/x, b:>x", "b", "a"),
            ("also on one of finish", "", "a:<dist/x, f:>x", "aff", "a"),
            ("but not on one that is no longer made", "b:>x", "a:<dist/x, B:>y", "aB", ""),
        ] {
            let (mut ledger, mut disk) = Default::default();
            build(&mut ledger, before, &mut disk);
            assert_eq!(
                build(&mut ledger, now, &mut disk),
                (called.into(), failed.into()),
                "{rule}"
            );
        }
    }

    #[test]
    fn a_missing_output_is_made_again() {
        let (mut ledger, mut disk) = Default::default();
        build(&mut ledger, "a:>a, b:>b, f:>i", &mut disk);
        disk.0.retain(|path, _| path == b"a");
        assert_eq!(build(&mut ledger, "a:>a, b:>b, f:>i", &mut disk).0, "bf");
    }

    #[test]
    fn a_failure_keeps_the_dependencies_of_the_last_success() {
        let (mut ledger, mut disk) = Default::default();
        for scripts in ["a:<one", "A:<two !", "A:<three !"] {
            build(&mut ledger, scripts, &mut disk);
        }
        let record = ledger.calls[0].record.as_ref().unwrap();
        assert_eq!(
            (&*record.dependencies[0].0, &*record.kept.concat()),
            (&b"three"[..], &b"one"[..])
        );
    }
}
