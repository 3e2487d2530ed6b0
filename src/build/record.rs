//! What is kept of a call, and why a call is due. Nothing in here touches the disk.

use std::sync::Arc;

use crate::changes::file_state::{Fingerprint, is_same};

/// A path or another text that many records share.
pub type Name = Arc<[u8]>;

/// The callbacks, in the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Kind {
    Start,
    Summarize,
    Collect,
    Build,
    Generate,
    Finish,
}

impl Kind {
    pub const ALL: [Self; 6] =
        [Self::Start, Self::Summarize, Self::Collect, Self::Build, Self::Generate, Self::Finish];
}

/// Something that a call depends on. Paths start at `cwd`. A new kind needs its reason below, its
/// fingerprint in `inputs`, and its tag in `store::format`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// The inputs that all calls share. In place of a fingerprint, a record has the number of their set.
    Globals,
    /// The options and the version of this package.
    Key,
    Module(Name),
    /// The code that this thread runs, since the file of this module has changed after it was loaded.
    RunningCode(Name),
    /// The call's argument: a source, the summaries, an entry of a collection, or the results.
    Source,
    /// A file that the option `dependencies` matches.
    Matched(Name),
    /// A file, a directory's names, or the absence of either.
    Path(Name),
    /// The names and contents of all files below a directory.
    Tree(Name),
    /// A collection's name, and for one entry also a NUL and its key.
    Lookup(Name),
}

/// Where several apply, the first counts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    New,
    Key,
    Code(Name),
    Source,
    Dependency(Name),
    Lookup(Name),
    /// The path starts at `outDir`.
    Output(Name),
    Failed,
}

impl Input {
    /// Why a call is due if this input has changed.
    pub fn reason(&self) -> Reason {
        match self.clone() {
            Self::Globals | Self::Key => Reason::Key,
            Self::Module(path) | Self::RunningCode(path) => Reason::Code(path),
            Self::Source => Reason::Source,
            Self::Matched(path) | Self::Path(path) | Self::Tree(path) => Reason::Dependency(path),
            Self::Lookup(name) => Reason::Lookup(name),
        }
    }

    /// The path of an input that no scan finds, and that is therefore examined on its own.
    pub fn path(&self) -> Option<&Name> {
        match self {
            Self::Module(path) | Self::Path(path) | Self::Tree(path) => Some(path),
            _ => None,
        }
    }
}

#[derive(Clone, PartialEq)]
pub struct Output {
    /// From `outDir`, as it was spelled.
    pub path: Name,
    pub fingerprint: Fingerprint,
    /// A stream or another library has written it, so it is not shared with other calls.
    pub is_declared: bool,
}

#[derive(Clone, Default, PartialEq)]
pub struct Record {
    pub inputs: Vec<(Input, Fingerprint)>,
    /// After a failure, a record has outputs and a value only with `keepOnError`.
    pub outputs: Vec<Output>,
    /// The result or the summary, and the messages, as JS has serialised them.
    pub value: Option<Box<str>>,
    pub messages: Option<Box<str>>,
    /// After a failure, the dependencies of the last success. A watch follows them, since the fix may be there.
    pub failure: Option<Vec<Input>>,
}

/// What the inputs and outputs are now.
pub trait Current {
    /// `None` if the input counts as unchanged, whatever was recorded.
    fn input(&self, input: &Input) -> Option<Fingerprint>;
    /// Why this set of global inputs is out of date, if it is.
    fn globals(&self, set: u64) -> Option<Reason>;
    fn output(&self, path: &Name) -> Fingerprint;
}

pub fn differs(recorded: Fingerprint, now: Option<Fingerprint>) -> bool {
    !is_same(recorded, now.unwrap_or(recorded))
}

/// Why a call is due, or `None` if it is clean. `source` is the current fingerprint of its argument.
pub fn reason(
    record: Option<&Record>,
    source: Option<Fingerprint>,
    now: &impl Current,
) -> Option<Reason> {
    let Some(record) = record else { return Some(Reason::New) };
    let changed = record.inputs.iter().filter_map(|(input, recorded)| match input {
        Input::Globals => now.globals(*recorded),
        Input::Source => differs(*recorded, source).then_some(Reason::Source),
        _ => differs(*recorded, now.input(input)).then(|| input.reason()),
    });
    changed.min().or_else(|| match record.failure {
        Some(_) => Some(Reason::Failed),
        None => record.stale_output(now),
    })
}

impl Record {
    pub fn stale_output(&self, now: &impl Current) -> Option<Reason> {
        let stale = self.outputs.iter().find(|it| !is_same(it.fingerprint, now.output(&it.path)));
        stale.map(|output| Reason::Output(output.path.clone()))
    }

    pub fn fingerprint_of(&self, input: &Input) -> Option<Fingerprint> {
        self.inputs.iter().find(|(it, _)| it == input).map(|(_, fingerprint)| *fingerprint)
    }

    /// The inputs that it needs examined and watched.
    pub fn dependencies(&self) -> impl Iterator<Item = &Input> {
        let inputs = self.inputs.iter().map(|(input, _)| input).filter(|it| it.path().is_some());
        inputs.chain(self.failure.iter().flatten())
    }

    /// The record of this attempt as a failure. With `keeps`, it has what the last success has left.
    pub fn into_failure(mut self, previous: Option<&Self>, keeps: bool) -> Self {
        let of_last_success =
            |it: &Self| it.failure.clone().unwrap_or_else(|| it.dependencies().cloned().collect());
        self.failure = Some(previous.map(of_last_success).unwrap_or_default());
        let previous = previous.filter(|_| keeps);
        self.value = previous.and_then(|it| it.value.clone());
        self.outputs.retain(|output| keeps && !output.is_declared);
        self.outputs.extend(previous.into_iter().flat_map(|it| it.outputs.iter().cloned()));
        self.outputs.sort_by(|a, b| a.path.cmp(&b.path));
        self.outputs.dedup_by(|a, b| a.path == b.path);
        self
    }
}
