//! A batch as JS sees it. `js/file/records.ts` is the other end of this layout.

use std::ops::Range;

use napi::bindgen_prelude::*;

use napi::JsString;
use napi_derive::napi;

use super::error::to_js;
use super::string::lossy_string;
use crate::error::printable;
use crate::read::{self, Value};
use crate::text::Encoding;

/// A record is its flags, the offset and length of its bytes, its fingerprint, its digest and the length of its head.
#[napi]
pub const RECORD_FIELDS: u32 = 6;
/// The BOM's place in `bomNames()`, from 1.
#[napi]
pub const BOM_BITS: u32 = 7;
#[napi]
pub const IS_LOSSY: u32 = 8;
#[napi]
pub const HAS_MATTER: u32 = 16;
#[napi]
pub const HAS_TEXT: u32 = 32;
#[napi]
pub const HAS_BYTES: u32 = 64;
#[napi]
pub const STARTS_SLAB: u32 = 128;
#[napi]
pub const STARTS_ROOT: u32 = 256;
#[napi]
pub const IS_FOLLOWED: u32 = 512;
/// The three bits from here up are the block's place in `blockStates()`.
#[napi]
pub const BLOCK_SHIFT: u32 = 10;
/// The bits from here up are the permissions.
#[napi]
pub const MODE_SHIFT: u32 = 16;

#[napi(object, object_from_js = false)]
pub struct Batch<'env> {
    pub records: BufferSlice<'env>,
    /// The texts, or the slabs that the bytes lie in.
    #[napi(ts_type = "(string | Buffer)[]")]
    pub values: Vec<Unknown<'env>>,
    pub roots: Vec<JsString<'env>>,
    /// A JSON array.
    pub matters: Option<JsString<'env>>,
    /// Bytes, as Latin-1.
    pub heads: Option<JsString<'env>>,
    pub stats: Option<BufferSlice<'env>>,
    pub hashes: Option<Vec<String>>,
    pub extras: Option<Vec<Extras<'env>>>,
}

/// What few records have.
#[napi(object, object_from_js = false)]
pub struct Extras<'env> {
    pub record: u32,
    #[napi(ts_type = "Error")]
    pub error: Option<Object<'env>>,
    pub is_gone: bool,
    pub messages: Vec<Message>,
    pub tagged_matter: Option<String>,
    pub real_path: Option<BufferSlice<'env>>,
}

#[napi(object, object_from_js = false)]
pub struct Message {
    pub rule: &'static str,
    pub reason: String,
    pub line: u32,
    pub column: u32,
}

#[napi(catch_unwind, ts_return_type = "('none' | 'valid' | 'invalid' | 'unparsed' | 'stray')[]")]
pub fn block_states() -> Vec<String> {
    use read::BlockState::*;
    let mut states = [None, Valid, Invalid, Unparsed, Stray];
    states.sort_by_key(|state| *state as u32);
    states.map(|state| format!("{state:?}").to_lowercase()).into()
}

#[napi(catch_unwind)]
pub fn bom_names() -> Vec<String> {
    Encoding::WITH_BOM.map(Encoding::name).into()
}

/// Keeping one small file keeps its slab, so this is the most that it can keep.
const SLAB_BYTES: usize = 64 << 10;
/// From here on a copy would hold up the event loop, so an async read hands over its own memory.
/// A sync one cannot: that memory is freed by a finalizer, which waits for the loop to turn.
const HAND_OVER_FROM: usize = 4 << 20;

fn floats<'env>(env: &'env Env, numbers: impl Iterator<Item = f64>) -> Result<BufferSlice<'env>> {
    let numbers: Vec<[u8; 8]> = numbers.map(f64::to_ne_bytes).collect();
    BufferSlice::copy_from(env, numbers.as_flattened())
}

pub fn batch_to_js(env: &Env, mut batch: read::Batch, is_async: bool) -> Result<Batch<'_>> {
    let mut records = Vec::with_capacity(batch.records.len());
    let mut values = Vec::new();
    let mut slabs: Vec<Range<usize>> = Vec::new();
    for record in &batch.records {
        let bom = Encoding::WITH_BOM
            .iter()
            .position(|&bom| Some(bom) == record.bom)
            .map_or(0, |index| index as u32 + 1);
        let mut flags = bom
            | (record.block as u32) << BLOCK_SHIFT
            | if record.is_followed { IS_FOLLOWED } else { 0 }
            | (record.mode & 0o777) << MODE_SHIFT
            | if record.is_lossy { IS_LOSSY } else { 0 }
            | if record.has_matter { HAS_MATTER } else { 0 }
            | if record.starts_root { STARTS_ROOT } else { 0 };
        let (mut offset, mut len) = (0, 0);
        let text = match &record.value {
            Value::None => None,
            Value::Latin1(range) => Some(env.create_string_latin1(&batch.bytes[range.clone()])?),
            Value::Wide(range) => Some(env.create_string_utf16(&batch.wide[range.clone()])?),
            Value::Bytes(range) => {
                match slabs
                    .last_mut()
                    .filter(|slab| range.end - slab.start <= SLAB_BYTES && slab.start % 8 == 0)
                {
                    Some(slab) => (offset, slab.end) = (range.start - slab.start, range.end),
                    None => {
                        slabs.push(range.clone());
                        flags |= STARTS_SLAB;
                    }
                }
                (flags, len) = (flags | HAS_BYTES, range.len());
                None
            }
        };
        flags |= if text.is_some() { HAS_TEXT } else { 0 };
        values.extend(text.map(|text| text.to_unknown()));
        records.push([
            flags.into(),
            offset as f64,
            len as f64,
            record.fingerprint as f64,
            record.digest as f64,
            record.head_len as f64,
        ]);
    }
    for slab in slabs {
        let buffer = if is_async
            && slab.len() >= HAND_OVER_FROM
            && slab.len() == batch.bytes.len()
            && records.len() == 1
        {
            BufferSlice::from_data(env, std::mem::take(&mut batch.bytes))?
        } else {
            BufferSlice::copy_from(env, &batch.bytes[slab])?
        };
        values.push(buffer.to_unknown());
    }

    let matters = || lossy_string(env, &[b"[", batch.blocks.matters.as_bytes(), b"]"].concat());
    let stats = || floats(env, batch.stats.iter().flat_map(|stats| stats.0));
    let extras = batch.extras.into_iter().map(|extras| extras_to_js(env, extras));
    Ok(Batch {
        records: floats(env, records.into_iter().flatten())?,
        values,
        roots: batch.roots.iter().map(|root| lossy_string(env, root)).collect::<Result<_>>()?,
        matters: (!batch.blocks.matters.is_empty()).then(matters).transpose()?,
        heads: (!batch.blocks.heads.is_empty())
            .then(|| env.create_string_latin1(&batch.blocks.heads))
            .transpose()?,
        stats: (!batch.stats.is_empty()).then(stats).transpose()?,
        hashes: unless_empty(batch.hashes),
        extras: unless_empty(extras.collect::<Result<_>>()?),
    })
}

/// Each property that is left out spares a call.
pub fn unless_empty<T>(list: Vec<T>) -> Option<Vec<T>> {
    (!list.is_empty()).then_some(list)
}

fn extras_to_js(env: &Env, extras: read::Extras) -> Result<Extras<'_>> {
    let messages = extras.messages.into_iter().map(|message| Message {
        rule: message.rule.id(),
        reason: printable(&message.reason),
        line: message.place.line as u32,
        column: message.place.column as u32,
    });
    Ok(Extras {
        record: extras.record as u32,
        error: extras.error.map(|error| to_js(env, &error)).transpose()?,
        is_gone: extras.is_gone,
        messages: messages.collect(),
        tagged_matter: extras.tagged_matter,
        real_path: extras.real_path.map(|path| BufferSlice::copy_from(env, path)).transpose()?,
    })
}
