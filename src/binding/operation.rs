//! A File's operations, on their way into the queue.

use std::sync::Arc;

use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;

use super::error::OrThrow;
use super::location::Location;
use super::matter::{Block, to_body};
use super::outcome::{Outcome, outcomes_to_js};
use super::task::{promise, stay_loaded};
use super::text::encoding;
use crate::digest::Digest;
use crate::error::Error as Fault;
use crate::operation::{self, Action, Known, Queue, Sidecar};
use crate::options::{MoveOptions, ReadOptions, RemoveOptions, WriteOptions};

#[napi(object, object_to_js = false)]
pub struct Operation<'env> {
    #[napi(ts_type = "'read' | 'write' | 'append' | 'move' | 'remove' | 'stream'")]
    pub action: String,
    pub location: Location,
    pub source: Source,
    pub options: Vec<String>,
    #[napi(ts_type = "string | Uint8Array")]
    pub body: Option<Either<String, Uint8ArraySlice<'env>>>,
    /// The body is text with half a surrogate pair.
    pub is_ill_formed: Option<bool>,
    pub sidecars: Option<Sidecars>,
    pub block: Option<Block<'env>>,
    /// Nothing is removed if that would take away what was written there.
    pub spared: Option<Location>,
}

#[napi(object, object_to_js = false)]
pub struct Source {
    pub id: i64,
    pub location: Option<Location>,
    /// 0 if it was never read.
    pub digest: f64,
    /// The length and the hash of what was appended since.
    pub appended: Option<Vec<f64>>,
    pub encoding: Option<String>,
    pub bom: Option<String>,
    pub is_lossy: bool,
    pub is_chosen: bool,
    pub is_clone: bool,
    pub is_tracked: bool,
    pub mode: Option<u32>,
    pub is_untouched: bool,
}

#[napi(object, object_to_js = false)]
pub struct Sidecars {
    pub map: Option<Uint8Array>,
    pub min: Option<Uint8Array>,
    pub min_map: Option<Uint8Array>,
}

impl Source {
    fn convert(self, block: Option<Block>) -> crate::error::Result<operation::Source> {
        let appended =
            |at: usize| self.appended.iter().flatten().nth(at).map_or(0, |it| *it as u64);
        let digest =
            Digest { whole: self.digest as u64, appended_len: appended(0), appended: appended(1) };
        Ok(operation::Source {
            id: self.id as u64,
            known: Known {
                path: self.location.as_ref().map(Location::to_bytes).transpose()?,
                digest: (digest.whole != 0).then_some(digest),
            },
            encoding: self.encoding.as_deref().map(encoding).transpose()?,
            bom: self.bom.as_deref().map(encoding).transpose()?,
            is_lossy: self.is_lossy,
            is_chosen: self.is_chosen,
            is_clone: self.is_clone,
            is_tracked: self.is_tracked,
            mode: self.mode,
            is_untouched: self.is_untouched,
            block: block.map(Block::convert).transpose()?,
        })
    }
}

impl Operation<'_> {
    /// Bytes are copied: JS may change or transfer its own while another thread writes.
    fn convert(self, ticket: u32) -> crate::error::Result<operation::Operation> {
        let body = to_body(self.body, self.is_ill_formed != Some(true));
        let sidecars = self.sidecars.into_iter().flat_map(|it| {
            [(Sidecar::Map, it.map), (Sidecar::Min, it.min), (Sidecar::MinMap, it.min_map)]
        });
        let sidecars = sidecars.filter_map(|(sidecar, bytes)| Some((sidecar, bytes?.to_vec())));
        let action = match &*self.action {
            "read" => Action::Read(ReadOptions::unpack(self.options)?),
            "write" => Action::Write {
                body,
                sidecars: sidecars.collect(),
                options: WriteOptions::unpack(self.options)?,
            },
            "append" => Action::Append(body),
            "move" => Action::Move(MoveOptions::unpack(self.options)?),
            "remove" => Action::Remove {
                sidecars: sidecars.map(|(sidecar, _)| sidecar).collect(),
                spared: self.spared.as_ref().map(Location::to_bytes).transpose()?,
                options: RemoveOptions::unpack(self.options)?,
            },
            "stream" => Action::PrepareStream,
            other => return Err(Fault::Internal(format!("`{other}` is no action"))),
        };
        Ok(operation::Operation {
            ticket,
            path: self.location.to_bytes()?,
            source: self.source.convert(self.block)?,
            action,
        })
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
