//! Holds the global inputs against the disk, before a build and after its calls.

use super::record::{Input, differs};
use super::state::State;
use super::store::format::InputSet;
use crate::changes::file_state::{ABSENT, Fingerprint, UNKNOWN, mix};
use crate::changes::moment::TouchCheck;
use crate::lock::lock;
use crate::sys::{Disk, nearest_stat};
use crate::write::umask;

impl State {
    pub fn touch_check(&self) -> TouchCheck {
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
        let is_first = !self.has_ended_a_build;
        code.cleared.clear();
        for (input, before) in std::mem::take(&mut code.last_seen) {
            if is_module(&input) {
                inputs.fingerprint_or_examine(&input);
            }
            if differs(before, inputs.fingerprint(&input)) {
                code.note_change(&input);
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
            let last =
                self.globals.sets.get(&self.head.globals).into_iter().flat_map(|it| it.keys());
            let gone = last.filter(|it| matches!(it, Input::Matched(_)) && !set.contains_key(*it));
            for input in gone.cloned().collect::<Vec<_>>() {
                self.note_if_new(&input, ABSENT);
            }
            self.globals.begin_set(set);
        }
        let files = self
            .globals
            .inputs()
            .filter(|(it, _)| matches!(it, Input::Module(_) | Input::Matched(_)));
        self.code.last_seen = files.map(|(input, it)| (input.clone(), *it)).collect();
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
        // A file that is gone has changed its directory.
        let stat = nearest_stat(&path);
        if stat.is_some_and(|stat| moment.is_newer(&stat, self.config.thread.process_start_ns)) {
            self.code.note_change(input);
        }
    }

    /// Adds the modules that have been loaded since the build began.
    pub fn record_modules(&mut self) {
        for input in self.code.loaded.clone().into_iter().map(Input::Module) {
            let fingerprint = self.inputs.fingerprint_or_examine(&input);
            if fingerprint != ABSENT && !self.globals.has_current(&input) {
                self.note_if_new(&input, fingerprint);
                self.code.last_seen.push((input.clone(), fingerprint));
                self.globals.add(input, fingerprint);
            }
        }
    }

    /// The global inputs that the calls so far may have seen in another state than their set has.
    pub fn doubtful_globals(&mut self) -> Vec<(Input, Fingerprint)> {
        let (check, mut doubtful) = (&mut self.touch_check(), Vec::new());
        let all: Vec<_> = self.globals.inputs().map(|(input, it)| (input.clone(), *it)).collect();
        for (input, recorded) in all {
            let is_intact = match &input {
                Input::Module(_) if self.inputs.examine(&input, None) == recorded => true,
                Input::Module(_) => {
                    self.code.note_change(&input);
                    true
                }
                Input::Matched(path) => match self.inputs.matched.get(path) {
                    // Without a snapshot, a `**` may have matched what has turned out to be an output.
                    Some((_, Some(place))) if lock(&self.outputs).files.contains_key(place) => {
                        self.globals.remove(&input);
                        true
                    }
                    Some((file, _))
                        if file.is_hidden || file.is_intact(check, &mut Disk::default()) =>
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
}
