//! The steps of a build as JS sees them, and what it can ask of a build that has ended.

use napi::JsString;
use napi::bindgen_prelude::*;
use napi_derive::napi;

use crate::binding::error::{all_to_js, to_js};
use crate::binding::text::lossy_string;
use crate::build::{Kind, Reason, Report, Round, Step};

/// No string of JS may be as long as the results of a large site can be.
const BYTES_PER_CHUNK: usize = 4 << 20;

/// Values by path, before they cross.
#[derive(Default)]
struct Texts {
    paths: Vec<u8>,
    chunks: Vec<String>,
}

#[napi(object, object_from_js = false)]
pub struct Values<'env> {
    /// Each ends in a NUL.
    pub paths: JsString<'env>,
    /// JSON arrays, which together have an item for each path.
    pub chunks: Vec<JsString<'env>>,
}

impl Texts {
    fn new(items: impl Iterator<Item = (impl AsRef<[u8]>, impl AsRef<str>)>) -> Self {
        let mut texts = Self::default();
        for (path, json) in items {
            texts.paths.extend_from_slice(path.as_ref());
            texts.paths.push(0);
            match texts.chunks.last_mut().filter(|chunk| chunk.len() < BYTES_PER_CHUNK) {
                Some(chunk) => chunk.extend([",", json.as_ref()]),
                None => texts.chunks.push(["[", json.as_ref()].concat()),
            }
        }
        texts.chunks.iter_mut().for_each(|chunk| chunk.push(']'));
        texts
    }

    fn to_js<'env>(&self, env: &'env Env) -> Result<Values<'env>> {
        let chunks = self.chunks.iter().map(|chunk| lossy_string(env, chunk.as_bytes()));
        Ok(Values {
            paths: lossy_string(env, &self.paths)?,
            chunks: chunks.collect::<Result<_>>()?,
        })
    }
}

/// What is worked out on the pool for the calls that are due.
pub struct Calls {
    kind: Kind,
    ids: Vec<u32>,
    entries: Option<Vec<String>>,
    values: Option<Texts>,
    is_repeat: bool,
    pending: usize,
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

impl Calls {
    pub fn new(round: &Round, kind: Kind, ids: Vec<usize>) -> Self {
        let argument = match kind {
            Kind::Collect => Some(Kind::Summarize),
            Kind::Finish => Some(Kind::Build),
            _ => None,
        };
        Self {
            kind,
            entries: (kind == Kind::Generate)
                .then(|| ids.iter().map(|&id| text(&round.calls[id].id)).collect()),
            ids: ids.into_iter().map(|id| id as u32).collect(),
            values: argument.map(|kind| Texts::new(round.values(kind))),
            is_repeat: round.stage == Some(Kind::Finish),
            pending: round.pending(),
        }
    }
}

/// It has one of `calls`, `suspects` and `report`, or none if a watch has nothing to build for.
#[derive(Default)]
#[napi(object, object_from_js = false)]
pub struct BuildStep<'env> {
    pub calls: Option<DueCalls<'env>>,
    /// JS has to list the modules. These files may be among them.
    pub suspects: Option<Vec<String>>,
    pub report: Option<BuildReport<'env>>,
    pub changed_modules: Vec<String>,
}

#[napi(object, object_from_js = false)]
pub struct DueCalls<'env> {
    #[napi(ts_type = "'start' | 'summarize' | 'collect' | 'build' | 'generate' | 'finish'")]
    pub kind: String,
    /// The bytes of a Uint32Array.
    pub ids: BufferSlice<'env>,
    /// For `generate`: each collection's name, a NUL and the key.
    pub entries: Option<Vec<String>>,
    /// The summaries for `collect`, or the results for `finish`.
    pub values: Option<Values<'env>>,
    /// They have got in each other's way, and now have to run one at a time.
    pub is_repeat: bool,
    /// How many calls that count as progress are due, these included.
    pub pending: u32,
}

/// The calls of a build that has ended, and its `outDir` from `cwd`.
pub struct Finished(Round, Vec<u8>);

/// Lists of paths are joined by NUL.
#[napi(object, object_from_js = false)]
pub struct BuildReport<'env> {
    pub finished: External<Finished>,
    pub built: JsString<'env>,
    pub written: JsString<'env>,
    pub removed: JsString<'env>,
    pub altered: JsString<'env>,
    pub unmatched: Vec<String>,
    pub failures: Vec<CallFailure<'env>>,
    #[napi(ts_type = "Error[]")]
    pub errors: Vec<Object<'env>>,
    #[napi(ts_type = "'first' | 'damaged' | 'key'")]
    pub reset: Option<&'static str>,
    pub is_repetition: bool,
}

#[napi(object, object_from_js = false)]
pub struct CallFailure<'env> {
    pub call: u32,
    pub kind: String,
    pub id: String,
    /// Left out if the callback has thrown.
    #[napi(ts_type = "Error")]
    pub cause: Option<Object<'env>>,
}

fn name_of(kind: Kind) -> String {
    format!("{kind:?}").to_lowercase()
}

/// A name with a NUL is that of an entry of a collection.
fn shown(name: &[u8]) -> String {
    text(name).replacen('\0', ":", 1)
}

fn report_to_js(env: &Env, round: Round, report: Report) -> Result<BuildReport<'_>> {
    let failures = report.failures.iter().map(|(id, cause)| {
        let (call, cause) =
            (&round.calls[*id], cause.as_ref().map(|it| to_js(env, it)).transpose()?);
        Ok(CallFailure { call: *id as u32, kind: name_of(call.kind), id: shown(&call.name), cause })
    });
    let built = round.made_calls().filter(|(call, _)| call.kind == Kind::Build);
    let built: Vec<_> = built.map(|(call, _)| &call.name[..]).collect();
    let size = size_of_val(&round.calls[..]);
    Ok(BuildReport {
        failures: failures.collect::<Result<_>>()?,
        built: lossy_string(env, &built.join(&0))?,
        written: lossy_string(env, &report.written.join(&0))?,
        removed: lossy_string(env, &report.removed.join(&0))?,
        altered: lossy_string(env, &report.altered.join(&0))?,
        unmatched: report.unmatched,
        errors: all_to_js(env, &report.errors)?,
        reset: report.reset,
        is_repetition: report.is_repetition,
        // The hint has V8 collect the Builds that a long watch has yielded.
        finished: External::new_with_size_hint(Finished(round, report.out_dir), size),
    })
}

pub fn step_to_js<'env>(
    env: &'env Env,
    step: Step<Calls>,
    changed_modules: &[impl AsRef<[u8]>],
) -> Result<BuildStep<'env>> {
    let changed_modules = changed_modules.iter().map(|path| text(path.as_ref())).collect();
    let mut js = BuildStep { changed_modules, ..BuildStep::default() };
    match step {
        Step::Idle => {}
        Step::ListModules(paths) => js.suspects = Some(paths.iter().map(|it| text(it)).collect()),
        Step::Calls(Calls { kind, ids, entries, values, is_repeat, pending }) => {
            let ids: Vec<_> = ids.into_iter().map(u32::to_ne_bytes).collect();
            js.calls = Some(DueCalls {
                kind: name_of(kind),
                ids: BufferSlice::copy_from(env, ids.as_flattened())?,
                entries,
                values: values.map(|it| it.to_js(env)).transpose()?,
                is_repeat,
                pending: pending as u32,
            });
        }
        Step::Done(round, report) => js.report = Some(report_to_js(env, round, *report)?),
    }
    Ok(js)
}

#[napi(catch_unwind)]
pub fn results_of<'env>(env: &'env Env, finished: &External<Finished>) -> Result<Values<'env>> {
    Texts::new(finished.0.values(Kind::Build)).to_js(env)
}

/// Each item is an array of the messages of `summarize` and of those of `build`.
#[napi(catch_unwind)]
pub fn messages_of<'env>(env: &'env Env, finished: &External<Finished>) -> Result<Values<'env>> {
    let pair =
        |texts: [Option<&str>; 2]| format!("[{}]", texts.map(|it| it.unwrap_or("[]")).join(","));
    Texts::new(finished.0.messages().map(|(path, texts)| (path, pair(texts)))).to_js(env)
}

#[napi(object, object_from_js = false)]
pub struct MadeCall {
    pub kind: String,
    pub id: String,
    pub reason: &'static str,
    pub changed: Option<String>,
}

#[napi(catch_unwind)]
pub fn calls_of(finished: &External<Finished>) -> Vec<MadeCall> {
    let made =
        finished.0.made_calls().filter(|(it, _)| !matches!(it.kind, Kind::Start | Kind::Collect));
    let to_js = made.map(|(call, reason)| {
        let (reason, changed) = match reason {
            Reason::New => ("new", None),
            Reason::Key => ("key", None),
            Reason::Code(path) => ("code", Some(text(path))),
            Reason::Source => ("source", None),
            Reason::Dependency(path) => ("dependency", Some(text(path))),
            Reason::Lookup(name) => ("lookup", Some(shown(name))),
            Reason::Output(path) => ("output", Some(text(&[&finished.1, &path[..]].concat()))),
            Reason::Failed => ("failed", None),
        };
        MadeCall { kind: name_of(call.kind), id: shown(&call.name), reason, changed }
    });
    to_js.collect()
}
