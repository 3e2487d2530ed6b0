//! A File's operations on their way into the queue, and their outcomes on the way back.

use std::sync::Arc;

use napi::JsString;
use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;

use super::batch::{Batch, batch_to_js};
use super::build::Building;
use super::error::{OrThrow, to_js};
use super::location::{Location, to_bytes};
use super::matter::{MatterRecord, to_body};
use super::task::{promise, stay_loaded};
use super::text::{encoding, lossy_string};
use crate::digest::Digest;
use crate::error::Error as EngineError;
use crate::file::{self, Action, Queue, Sidecar, Source};
use crate::options::{MoveOptions, ReadOptions, RemoveOptions, WriteOptions};
use crate::sys::{Kind, Stat};
use crate::write::Change as Written;

#[napi]
pub const SOURCE_IS_LOSSY: u32 = 1 << 12;
#[napi]
pub const SOURCE_IS_CHOSEN: u32 = 1 << 13;
#[napi]
pub const SOURCE_IS_CLONE: u32 = 1 << 14;
#[napi]
pub const SOURCE_IS_TRACKED: u32 = 1 << 15;
#[napi]
pub const SOURCE_IS_UNTOUCHED: u32 = 1 << 16;
#[napi]
pub const SOURCE_HAS_MODE: u32 = 1 << 17;
#[napi]
pub const SOURCE_HAS_COPY: u32 = 1 << 18;
#[napi]
pub const SOURCE_HAS_FIRST_PATH: u32 = 1 << 19;
#[napi]
pub const SOURCE_LACKS_BODY: u32 = 1 << 20;

/// What most operations have. These cross as arguments, since reading a property costs a call.
struct Operation<'env> {
    action: String,
    cwd: String,
    path: String,
    body: Option<Either<String, Uint8ArraySlice<'env>>>,
    /// The rest is about the File's source.
    id: i64,
    found_at: Option<String>,
    /// 0 if it was never read.
    digest: f64,
    encoding: Option<String>,
    /// Its permissions, and the `SOURCE_` bits.
    flags: u32,
    details: Option<Details<'env>>,
}

/// What few operations have.
#[derive(Default)]
#[napi(object, object_to_js = false)]
pub struct Details<'env> {
    pub options: Option<Vec<String>>,
    /// The body is text with half a surrogate pair.
    pub is_ill_formed: Option<bool>,
    pub sidecars: Option<Sidecars>,
    pub record: Option<MatterRecord<'env>>,
    /// Nothing is removed if that would take away what was written there.
    pub spared: Option<Location>,
    /// For a move and a removal: the absolute root that the file was found under, and the current one.
    pub roots: Option<Vec<String>>,
    /// Where `found_at` starts, if not at `cwd`.
    pub found_in: Option<String>,
    #[napi(ts_type = "Buffer")]
    pub real_path: Option<Uint8ArraySlice<'env>>,
    /// The length and the hash of what was appended to the source.
    pub appended: Option<Vec<f64>>,
    pub written_head: Option<String>,
    pub bom: Option<String>,
}

#[napi(object, object_to_js = false)]
pub struct Sidecars {
    pub map: Option<Uint8Array>,
    pub min: Option<Uint8Array>,
    pub min_map: Option<Uint8Array>,
}

impl Operation<'_> {
    fn source(&self, details: &mut Details, record: file::Record) -> crate::error::Result<Source> {
        let appended =
            |at: usize| details.appended.iter().flatten().nth(at).map_or(0, |it| *it as u64);
        let digest =
            Digest { whole: self.digest as u64, appended_len: appended(0), appended: appended(1) };
        let found_in = details.found_in.as_ref().unwrap_or(&self.cwd);
        let path =
            self.found_at.as_ref().map(|at| to_bytes(found_in, at, details.real_path.as_deref()));
        let has = |bit| self.flags & bit != 0;
        Ok(Source {
            id: self.id as u64,
            on_disk: file::OnDisk {
                path: path.transpose()?,
                root: None,
                digest: (digest.whole != 0).then_some(digest),
                head: details.written_head.take(),
            },
            record,
            encoding: self.encoding.as_deref().map(encoding).transpose()?,
            bom: details.bom.as_deref().map(encoding).transpose()?,
            is_lossy: has(SOURCE_IS_LOSSY),
            is_chosen: has(SOURCE_IS_CHOSEN),
            is_clone: has(SOURCE_IS_CLONE),
            has_first_path: has(SOURCE_HAS_FIRST_PATH),
            has_copy: has(SOURCE_HAS_COPY),
            is_tracked: has(SOURCE_IS_TRACKED),
            mode: has(SOURCE_HAS_MODE).then_some(self.flags & 0o7777),
            is_untouched: has(SOURCE_IS_UNTOUCHED),
            lacks_body: has(SOURCE_LACKS_BODY),
        })
    }

    /// Bytes are copied: JS may change or transfer its own while another thread writes.
    fn convert(mut self, ticket: u32) -> crate::error::Result<file::Operation> {
        let mut details = self.details.take().unwrap_or_default();
        let (record, data) =
            details.record.take().map(MatterRecord::convert).transpose()?.unwrap_or_default();
        let source = self.source(&mut details, record)?;
        let on_disk = |path: &str| to_bytes(&self.cwd, path, details.real_path.as_deref());
        let root =
            |at: usize| on_disk(details.roots.iter().flatten().nth(at).map_or(".", String::as_str));
        let (path, options) = (on_disk(&self.path)?, details.options.unwrap_or_default());
        let value = to_body(self.body, details.is_ill_formed != Some(true));
        let sidecars = details.sidecars.into_iter().flat_map(|it| {
            [(Sidecar::Map, it.map), (Sidecar::Min, it.min), (Sidecar::MinMap, it.min_map)]
        });
        let sidecars = sidecars.filter_map(|(sidecar, bytes)| Some((sidecar, bytes?.to_vec())));
        let action = match &*self.action {
            "read" => Action::Read(ReadOptions::unpack(options)?),
            "write" => Action::Write {
                value,
                data,
                sidecars: sidecars.collect(),
                options: WriteOptions::unpack(options)?,
            },
            "append" => Action::Append(value),
            "move" => Action::Move {
                old_root: root(0)?,
                root: root(1)?,
                options: MoveOptions::unpack(options)?,
            },
            "remove" => Action::Remove {
                sidecars: sidecars.map(|(sidecar, _)| sidecar).collect(),
                spared: details.spared.as_ref().map(Location::to_bytes).transpose()?,
                root: root(1)?,
                options: RemoveOptions::unpack(options)?,
            },
            "stream" => Action::PrepareStream,
            other => return Err(EngineError::Internal(format!("`{other}` is no action"))),
        };
        Ok(file::Operation { ticket, path, source, action, outputs: None })
    }
}

#[napi(object, object_from_js = false)]
pub struct Outcome<'env> {
    pub ticket: u32,
    #[napi(ts_type = "Error")]
    pub error: Option<Object<'env>>,
    pub changes: Vec<Change<'env>>,
    pub on_disk: Option<OnDisk<'env>>,
    pub batch: Option<Batch<'env>>,
    pub has_dropped_front_matter: Option<bool>,
    /// The digest of the whole source, after a tracked File has changed it.
    pub written: Option<f64>,
}

/// Each number is a hash, and is left out where there was no file, or is none.
#[napi(object, object_from_js = false)]
pub struct Change<'env> {
    /// Left out for the first, if that leaves a file at the operation's own path.
    pub path: Option<JsString<'env>>,
    pub old_id: Option<f64>,
    pub old_version: Option<f64>,
    pub new_version: Option<f64>,
}

/// What the File now knows about its source.
#[napi(object, object_from_js = false)]
pub struct OnDisk<'env> {
    /// The absolute path, where it is not UTF-8.
    pub real_path: Option<BufferSlice<'env>>,
    pub digest: f64,
    pub appended: Option<Vec<f64>>,
    pub head: Option<String>,
}

fn outcome_to_js(env: &Env, outcome: file::Outcome) -> Result<Outcome<'_>> {
    let version = |stat: Option<Stat>| {
        stat.filter(|it| it.kind == Kind::File).map(|it| it.version_hint() as f64)
    };
    let changes = outcome.changes.iter().enumerate().map(|(at, change)| {
        let is_own = at == 0 && version(change.new).is_some();
        Ok(Change {
            path: (!is_own).then(|| lossy_string(env, &change.path)).transpose()?,
            old_id: change.old.map(|old| old.id.hint() as f64),
            old_version: version(change.old),
            new_version: version(change.new),
        })
    });
    let on_disk = outcome.on_disk.map(|file::OnDisk { path, digest, head, .. }| {
        let real_path = path.filter(|path| str::from_utf8(path).is_err());
        let appended = digest.filter(|it| it.appended_len > 0);
        Ok::<_, Error>(OnDisk {
            real_path: real_path.map(|path| BufferSlice::copy_from(env, path)).transpose()?,
            digest: digest.map_or(0.0, |it| it.whole as f64),
            appended: appended.map(|it| vec![it.appended_len as f64, it.appended as f64]),
            head,
        })
    });
    Ok(Outcome {
        ticket: outcome.ticket,
        error: outcome.error.map(|error| to_js(env, &error)).transpose()?,
        changes: changes.collect::<Result<_>>()?,
        on_disk: on_disk.transpose()?,
        batch: outcome.batch.map(|batch| batch_to_js(env, *batch)).transpose()?,
        written: outcome.written.map(|digest| digest as f64),
        has_dropped_front_matter: outcome.has_dropped_front_matter.then_some(true),
    })
}

type SharedQueue = Arc<Queue>;

#[napi(catch_unwind)]
pub fn create_queue() -> External<SharedQueue> {
    stay_loaded();
    External::new(Arc::default())
}

/// An async call gives nothing, unless it is over already. A sync one gives its outcome, after those of the earlier ones that are
/// over by then. If it has only created a file, it gives just that file's version.
///
/// The usual values are arguments, since one crosses Node-API for a tenth of the cost of a property.
#[napi(catch_unwind)]

pub fn perform<'env>(
    env: &'env Env,
    queue: &External<SharedQueue>,
    ticket: u32,
    is_sync: bool,
    #[napi(ts_arg_type = "'read' | 'write' | 'append' | 'move' | 'remove' | 'stream'")]
    action: String,
    cwd: String,
    path: String,
    #[napi(ts_arg_type = "Uint8Array | string | undefined")] body: Option<
        Either<String, Uint8ArraySlice<'env>>,
    >,
    id: i64,
    found_at: Option<String>,
    digest: f64,
    encoding: Option<String>,
    flags: u32,
    details: Option<Details<'env>>,
    building: Option<&External<Building>>,
    call: Option<u32>,
) -> Result<Option<Either<f64, Vec<Outcome<'env>>>>> {
    let mut operation =
        Operation { action, cwd, path, body, id, found_at, digest, encoding, flags, details }
            .convert(ticket)
            .or_throw(env)?;
    operation.outputs = building.zip(call).map(|(building, call)| building.0.writer(call as usize));
    let outcomes =
        if is_sync { queue.run(operation) } else { Vec::from_iter(queue.start(operation)) };
    if outcomes.is_empty() {
        return Ok(None);
    }
    if let [
        file::Outcome {
            error: None,
            changes,
            on_disk: None,
            written: None,
            has_dropped_front_matter: false,
            ..
        },
    ] = &outcomes[..]
        && let [Written { old: None, new: Some(new), .. }] = &changes[..]
    {
        return Ok(Some(Either::A(new.version_hint() as f64)));
    }
    outcomes
        .into_iter()
        .map(|outcome| outcome_to_js(env, outcome))
        .collect::<Result<_>>()
        .map(|all| Some(Either::B(all)))
}

/// Only this promise keeps the process alive for the submitted operations. It does not carry their
/// outcomes, since a sync call may take later ones before its callback runs.
#[napi(catch_unwind, ts_return_type = "Promise<void>")]
pub fn when_any_is_over(env: &Env, queue: &External<SharedQueue>) -> Result<napi_value> {
    promise(env, |resolve| queue.listen(resolve))
}

#[napi(catch_unwind)]
pub fn take_outcomes<'env>(
    env: &'env Env,
    queue: &External<SharedQueue>,
) -> Result<Vec<Outcome<'env>>> {
    queue.take_outcomes().into_iter().map(|outcome| outcome_to_js(env, outcome)).collect()
}
