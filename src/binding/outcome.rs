//! What operations did, as JS sees it.

use napi::JsString;
use napi::bindgen_prelude::*;
use napi_derive::napi;

use super::batch::{Batch, batch_to_js};
use super::error::to_js;
use super::string::lossy_string;
use crate::operation;
use crate::sys::{Kind, Stat};

#[napi(object, object_from_js = false)]
pub struct Outcome<'env> {
    pub ticket: u32,
    #[napi(ts_type = "Error")]
    pub error: Option<Object<'env>>,
    pub changes: Vec<Change<'env>>,
    pub known: Option<Known<'env>>,
    pub batch: Option<Batch<'env>>,
    pub has_dropped_block: Option<bool>,
    /// The digest of the whole source, after a write or an append to it that is tracked.
    pub written: Option<f64>,
}

/// Each number is left out where there was no file, or is none.
#[napi(object, object_from_js = false)]
pub struct Change<'env> {
    /// Left out for the first, if that leaves a file at the operation's own path.
    pub path: Option<JsString<'env>>,
    pub old_fingerprint: Option<f64>,
    pub old_stamp: Option<f64>,
    pub new_stamp: Option<f64>,
}

/// What the File now knows about its source.
#[napi(object, object_from_js = false)]
pub struct Known<'env> {
    /// The absolute path, where it is not UTF-8.
    pub real_path: Option<BufferSlice<'env>>,
    pub digest: f64,
    pub appended: Option<Vec<f64>>,
}

pub fn outcomes_to_js(
    env: &Env,
    all: Vec<operation::Outcome>,
    is_async: bool,
) -> Result<Vec<Outcome<'_>>> {
    all.into_iter().map(|outcome| outcome_to_js(env, outcome, is_async)).collect()
}

fn outcome_to_js(env: &Env, outcome: operation::Outcome, is_async: bool) -> Result<Outcome<'_>> {
    let stamp =
        |stat: Option<Stat>| stat.filter(|it| it.kind == Kind::File).map(|it| it.stamp() as f64);
    let changes = outcome.changes.iter().enumerate().map(|(at, change)| {
        let is_own = at == 0 && stamp(change.new).is_some();
        Ok(Change {
            path: (!is_own).then(|| lossy_string(env, &change.path)).transpose()?,
            old_fingerprint: change.old.map(|old| old.fingerprint as f64),
            old_stamp: stamp(change.old),
            new_stamp: stamp(change.new),
        })
    });
    let known = outcome.known.map(|operation::Known { path, digest }| {
        let real_path = path.filter(|path| str::from_utf8(path).is_err());
        let appended = digest.filter(|it| it.appended_len > 0);
        Ok::<_, Error>(Known {
            real_path: real_path.map(|path| BufferSlice::copy_from(env, path)).transpose()?,
            digest: digest.map_or(0.0, |it| it.whole as f64),
            appended: appended.map(|it| vec![it.appended_len as f64, it.appended as f64]),
        })
    });
    Ok(Outcome {
        ticket: outcome.ticket,
        error: outcome.error.map(|error| to_js(env, &error)).transpose()?,
        changes: changes.collect::<Result<_>>()?,
        known: known.transpose()?,
        batch: outcome.batch.map(|batch| batch_to_js(env, *batch, is_async)).transpose()?,
        written: outcome.written.map(|digest| digest as f64),
        has_dropped_block: outcome.has_dropped_block.then_some(true),
    })
}
