//! A batch as JS sees it. `js/file/entries.ts` is the other end of this layout.
//!
//! Each call across Node-API costs about as much as reading a small file. So a batch crosses as a
//! few flat buffers, and only what is rare gets objects of its own.

use napi::JsString;
use napi::bindgen_prelude::*;
use napi_derive::napi;

use super::buffers::{Grouping, LargeFile};
use super::error::to_js;
use super::text::lossy_string;
use crate::error::printable;
use crate::read::{self, MatterState, Skip, Value};
use crate::text::Encoding;

/// An entry is its flags, the offset and length of its bytes, the place of its root, the hint at
/// its id, its digest, and the start and end of its head.
#[napi]
pub const ENTRY_FIELDS: u32 = 8;
/// The BOM's place in `bomNames()`, from 1.
#[napi]
pub const BOM_BITS: u32 = 7;
#[napi]
pub const IS_LOSSY: u32 = 8;
#[napi]
pub const IS_MARKDOWN: u32 = 16;
/// A write may have to compare with the value as it was read.
#[napi]
pub const KEEPS_VALUE: u32 = 32;
#[napi]
pub const HAS_BYTES: u32 = 64;
#[napi]
pub const STARTS_GROUP: u32 = 128;
/// Only the front matter was read.
#[napi]
pub const LACKS_BODY: u32 = 256;
/// The three bits from here up are the front matter's place in `matterStates()`.
#[napi]
pub const MATTER_SHIFT: u32 = 10;
/// The bits from here up are the permissions.
#[napi]
pub const MODE_SHIFT: u32 = 16;

#[napi(object, object_from_js = false)]
pub struct Batch<'env> {
    pub entries: BufferSlice<'env>,
    /// With an `encoding`: the text of each entry.
    pub texts: Option<Vec<JsString<'env>>>,
    /// Without one: the buffers that the entries' bytes lie in.
    pub groups: Option<Vec<BufferSlice<'env>>>,
    /// In place of `groups`, if the only entry is large.
    pub large: Option<LargeFile>,
    pub roots: Vec<JsString<'env>>,
    /// A JSON array with an item for each entry, up to the last that has front matter.
    pub matters: Option<JsString<'env>>,
    /// A JSON array that leads to the numbers in `matters` which are Dates.
    pub date_paths: Option<String>,
    /// Bytes, as Latin-1.
    pub heads: Option<JsString<'env>>,
    pub stats: Option<BufferSlice<'env>>,
    pub hashes: Option<Vec<String>>,
    pub extras: Option<Vec<Extras<'env>>>,
}

/// What few entries have.
#[napi(object, object_from_js = false)]
pub struct Extras<'env> {
    pub entry: u32,
    #[napi(ts_type = "Error")]
    pub error: Option<Object<'env>>,
    pub is_gone: bool,
    #[napi(ts_type = "'size' | 'binary'")]
    pub skip: Option<&'static str>,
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
pub fn matter_states() -> Vec<String> {
    use MatterState::*;
    let mut states = [None, Valid, Invalid, Unparsed, Stray];
    states.sort_by_key(|state| *state as u32);
    states.map(|state| format!("{state:?}").to_lowercase()).into()
}

#[napi(catch_unwind)]
pub fn bom_names() -> Vec<String> {
    Encoding::WITH_BOM.map(Encoding::name).into()
}

fn floats<'env>(env: &'env Env, numbers: impl Iterator<Item = f64>) -> Result<BufferSlice<'env>> {
    let numbers: Vec<[u8; 8]> = numbers.map(f64::to_ne_bytes).collect();
    BufferSlice::copy_from(env, numbers.as_flattened())
}

fn flags_of(entry: &read::Entry) -> u32 {
    let bom = Encoding::WITH_BOM.iter().position(|&bom| Some(bom) == entry.bom);
    // Front matter needs the body as read, and a private or executable file needs to know that it is copied.
    let keeps_value =
        entry.is_markdown || entry.matter != MatterState::None || entry.mode & 0o555 != 0o444;
    bom.map_or(0, |place| place as u32 + 1)
        | (entry.matter as u32) << MATTER_SHIFT
        | (entry.mode & 0o777) << MODE_SHIFT
        | if entry.is_lossy { IS_LOSSY } else { 0 }
        | if entry.is_markdown { IS_MARKDOWN } else { 0 }
        | if entry.lacks_body { LACKS_BODY } else { 0 }
        | if keeps_value { KEEPS_VALUE } else { 0 }
}

pub fn batch_to_js(env: &Env, mut batch: read::Batch) -> Result<Batch<'_>> {
    let mut grouping = Grouping::default();
    let mut entries = Vec::with_capacity(batch.entries.len());
    for entry in &batch.entries {
        let (mut flags, mut range) = (flags_of(entry), 0..0);
        if let Value::Bytes(own) = &entry.value {
            let starts_group;
            (starts_group, range) = grouping.add(own.clone());
            flags |= HAS_BYTES | if starts_group { STARTS_GROUP } else { 0 };
        }
        entries.push([
            flags.into(),
            range.start as f64,
            range.len() as f64,
            entry.root as f64,
            entry.id_hint as f64,
            entry.digest as f64,
            entry.head.start as f64,
            entry.head.end as f64,
        ]);
    }
    let is_text = |entry: &read::Entry| matches!(entry.value, Value::Latin1(_) | Value::Wide(_));
    let text_of = |entry: &read::Entry| match &entry.value {
        Value::Latin1(range) => env.create_string_latin1(&batch.buffers.bytes[range.clone()]),
        Value::Wide(range) => env.create_string_utf16(&batch.buffers.wide[range.clone()]),
        Value::None | Value::Bytes(_) => env.create_string(""),
    };
    let texts = batch
        .entries
        .iter()
        .any(is_text)
        .then(|| batch.entries.iter().map(text_of).collect::<Result<_>>())
        .transpose()?;
    let large = grouping.take_large(&mut batch.buffers.bytes, batch.entries.len());
    let groups = grouping.copy_from(env, &batch.buffers.bytes)?;
    let date_paths = batch.matters.date_paths();
    let read::Matters { json, heads, .. } = &mut batch.matters;
    json.extend((!json.is_empty()).then_some(']'));
    let stats = || floats(env, batch.stats.iter().flat_map(|stats| stats.0));
    let extras = batch.extras.into_iter().map(|extras| extras_to_js(env, extras));
    Ok(Batch {
        entries: floats(env, entries.into_iter().flatten())?,
        texts,
        groups: unless_empty(groups),
        large,
        roots: batch.roots.iter().map(|root| lossy_string(env, root)).collect::<Result<_>>()?,
        matters: (!json.is_empty()).then(|| lossy_string(env, json.as_bytes())).transpose()?,
        date_paths,
        heads: (!heads.is_empty()).then(|| env.create_string_latin1(heads)).transpose()?,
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
        entry: extras.entry as u32,
        error: extras.error.map(|error| to_js(env, &error)).transpose()?,
        is_gone: extras.is_gone,
        skip: extras.skip.map(|skip| match skip {
            Skip::Size => "size",
            Skip::Binary => "binary",
        }),
        messages: messages.collect(),
        tagged_matter: extras.tagged_matter,
        real_path: extras.real_path.map(|path| BufferSlice::copy_from(env, path)).transpose()?,
    })
}
