//! A File's operations, on their way into the queue.

use std::sync::Arc;

use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;

use super::error::OrThrow;
use super::location::{Location, to_bytes};
use super::matter::{Block, to_body};
use super::outcome::{Outcome, outcomes_to_js};
use super::task::{promise, stay_loaded};
use super::text::encoding;
use crate::digest::Digest;
use crate::error::Error as Fault;
use crate::operation::{self, Action, Known, Queue, Sidecar, Source};
use crate::options::{MoveOptions, ReadOptions, RemoveOptions, WriteOptions};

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

/// Each field costs a call, so this has only what most operations have.
#[napi(object, object_to_js = false)]
pub struct Operation<'env> {
    #[napi(ts_type = "'read' | 'write' | 'append' | 'move' | 'remove' | 'stream'")]
    pub action: String,
    pub cwd: String,
    pub path: String,
    #[napi(ts_type = "Uint8Array | string")]
    pub body: Option<Either<String, Uint8ArraySlice<'env>>>,
    /// The rest is about the File's source.
    pub id: i64,
    pub found_at: Option<String>,
    /// 0 if it was never read.
    pub digest: f64,
    pub encoding: Option<String>,
    /// Its permissions, and the `SOURCE_` bits.
    pub flags: u32,
    pub details: Option<Details<'env>>,
}

/// What few operations have.
#[derive(Default)]
#[napi(object, object_to_js = false)]
pub struct Details<'env> {
    pub options: Option<Vec<String>>,
    /// The body is text with half a surrogate pair.
    pub is_ill_formed: Option<bool>,
    pub sidecars: Option<Sidecars>,
    pub block: Option<Block<'env>>,
    /// Nothing is removed if that would take away what was written there.
    pub spared: Option<Location>,
    /// Where `found_at` starts, if not at `cwd`.
    pub found_in: Option<String>,
    #[napi(ts_type = "Buffer")]
    pub real_path: Option<Uint8ArraySlice<'env>>,
    /// The length and the hash of what was appended to the source.
    pub appended: Option<Vec<f64>>,
    pub bom: Option<String>,
}

#[napi(object, object_to_js = false)]
pub struct Sidecars {
    pub map: Option<Uint8Array>,
    pub min: Option<Uint8Array>,
    pub min_map: Option<Uint8Array>,
}

impl Operation<'_> {
    fn source(&self, details: &mut Details) -> crate::error::Result<Source> {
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
            known: Known { path: path.transpose()?, digest: (digest.whole != 0).then_some(digest) },
            encoding: self.encoding.as_deref().map(encoding).transpose()?,
            bom: details.bom.as_deref().map(encoding).transpose()?,
            is_lossy: has(SOURCE_IS_LOSSY),
            is_chosen: has(SOURCE_IS_CHOSEN),
            is_clone: has(SOURCE_IS_CLONE),
            is_tracked: has(SOURCE_IS_TRACKED),
            mode: has(SOURCE_HAS_MODE).then_some(self.flags & 0o7777),
            is_untouched: has(SOURCE_IS_UNTOUCHED),
            block: details.block.take().map(Block::convert).transpose()?,
        })
    }

    /// Bytes are copied: JS may change or transfer its own while another thread writes.
    fn convert(mut self, ticket: u32) -> crate::error::Result<operation::Operation> {
        let mut details = self.details.take().unwrap_or_default();
        let path = to_bytes(&self.cwd, &self.path, details.real_path.as_deref())?;
        let (source, options) = (self.source(&mut details)?, details.options.unwrap_or_default());
        let body = to_body(self.body, details.is_ill_formed != Some(true));
        let sidecars = details.sidecars.into_iter().flat_map(|it| {
            [(Sidecar::Map, it.map), (Sidecar::Min, it.min), (Sidecar::MinMap, it.min_map)]
        });
        let sidecars = sidecars.filter_map(|(sidecar, bytes)| Some((sidecar, bytes?.to_vec())));
        let action = match &*self.action {
            "read" => Action::Read(ReadOptions::unpack(options)?),
            "write" => Action::Write {
                body,
                sidecars: sidecars.collect(),
                options: WriteOptions::unpack(options)?,
            },
            "append" => Action::Append(body),
            "move" => Action::Move(MoveOptions::unpack(options)?),
            "remove" => Action::Remove {
                sidecars: sidecars.map(|(sidecar, _)| sidecar).collect(),
                spared: details.spared.as_ref().map(Location::to_bytes).transpose()?,
                options: RemoveOptions::unpack(options)?,
            },
            "stream" => Action::PrepareStream,
            other => return Err(Fault::Internal(format!("`{other}` is no action"))),
        };
        Ok(operation::Operation { ticket, path, source, action })
    }
}

type SharedQueue = Arc<Queue>;

#[napi(catch_unwind)]
pub fn create_queue() -> External<SharedQueue> {
    stay_loaded();
    External::new(Arc::default())
}

#[napi(catch_unwind)]
pub fn submit(
    env: &Env,
    queue: &External<SharedQueue>,
    ticket: u32,
    operation: Operation,
) -> Result<()> {
    operation.convert(ticket).map(|operation| queue.submit(operation)).or_throw(env)
}

/// Gives its outcome, and those of the submitted ones that are over by then.
#[napi(catch_unwind)]
pub fn run_now<'env>(
    env: &'env Env,
    queue: &External<SharedQueue>,
    ticket: u32,
    operation: Operation,
) -> Result<Vec<Outcome<'env>>> {
    outcomes_to_js(env, queue.run(operation.convert(ticket).or_throw(env)?), false)
}

/// Only this promise keeps the process alive for the submitted operations.
#[napi(catch_unwind, ts_return_type = "Promise<void>")]
pub fn when_any_is_over(env: &Env, queue: &External<SharedQueue>) -> Result<napi_value> {
    promise(env, |resolve| queue.listen(resolve))
}

#[napi(catch_unwind)]
pub fn take_outcomes<'env>(
    env: &'env Env,
    queue: &External<SharedQueue>,
) -> Result<Vec<Outcome<'env>>> {
    outcomes_to_js(env, queue.take_outcomes(), true)
}
