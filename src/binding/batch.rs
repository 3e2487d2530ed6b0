//! A batch as JS sees it. `js/batch.ts` is the other end of this layout.

use std::ops::Range;

use napi::bindgen_prelude::*;

use super::error::to_js;
use super::text::lossy_string;
use crate::read::{Batch, Note, Value};
use crate::text::{Encoding, Place};

/// The three lowest bits of a record's flags are its BOM.
const IS_LOSSY: u32 = 8;
const HAS_MATTER: u32 = 16;
const HAS_TEXT: u32 = 32;
const HAS_BYTES: u32 = 64;
const STARTS_SLAB: u32 = 128;

/// Keeping one small file keeps its slab, so this is the most that it can keep.
const SLAB_BYTES: usize = 64 << 10;
/// From here on a copy would hold up the event loop, so an async read hands over its own memory.
/// A sync one cannot: that memory is freed by a finalizer, which waits for the loop to turn.
const HAND_OVER_FROM: usize = 4 << 20;

fn floats<'env>(env: &'env Env, numbers: impl Iterator<Item = f64>) -> Result<Unknown<'env>> {
    let numbers: Vec<[u8; 8]> = numbers.map(f64::to_ne_bytes).collect();
    Ok(BufferSlice::copy_from(env, numbers.as_flattened())?.to_unknown())
}

pub fn batch_to_js(env: &Env, mut batch: Batch, is_async: bool) -> Result<Object<'_>> {
    let mut records = Vec::with_capacity(batch.records.len());
    let mut values = Vec::new();
    let mut slabs: Vec<Range<usize>> = Vec::new();
    for record in &batch.records {
        let bom = Encoding::WITH_BOM
            .iter()
            .position(|&bom| Some(bom) == record.bom)
            .map_or(0, |index| index as u32 + 1);
        let mut flags = bom
            | if record.is_lossy { IS_LOSSY } else { 0 }
            | if record.has_matter { HAS_MATTER } else { 0 };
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
        records.push([flags.into(), offset as f64, len as f64, record.fingerprint as f64]);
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

    let mut object = Object::new(env)?;
    object.set("records", floats(env, records.into_iter().flatten())?)?;
    object.set("values", values)?;
    if !batch.matters.is_empty() {
        object
            .set("matters", lossy_string(env, &[b"[", batch.matters.as_bytes(), b"]"].concat())?)?;
    }
    if !batch.stats.is_empty() {
        object.set("stats", floats(env, batch.stats.iter().flat_map(|stats| stats.0))?)?;
    }
    if !batch.hashes.is_empty() {
        object.set("hashes", batch.hashes)?;
    }
    if !batch.notes.is_empty() {
        object.set(
            "notes",
            batch
                .notes
                .into_iter()
                .map(|note| note_to_js(env, note))
                .collect::<Result<Vec<_>>>()?,
        )?;
    }
    Ok(object)
}

pub fn note_to_js(env: &Env, note: Note) -> Result<Object<'_>> {
    let remark = |reason: String, place: Place| {
        let mut remark = Object::new(env)?;
        remark.set("reason", crate::error::printable(&reason))?;
        remark.set("line", place.line as f64)?;
        remark.set("column", place.column as f64)?;
        Ok::<_, Error>(remark)
    };
    let mut object = Object::new(env)?;
    object.set("record", note.record as f64)?;
    if let Some(error) = note.error {
        object.set("error", to_js(env, &error)?)?;
        object.set("isGone", note.is_gone)?;
    }
    if let Some(warning) = note.warning {
        object.set("warning", remark(warning.reason, warning.place)?)?;
    }
    if let Some(invalid) = note.invalid_matter {
        object.set("invalidMatter", remark(invalid.reason, invalid.place)?)?;
    }
    if let Some(json) = note.tagged_matter {
        object.set("taggedMatter", json)?;
    }
    if let Some(path) = note.real_path {
        object.set("realPath", BufferSlice::copy_from(env, path)?.to_unknown())?;
    }
    Ok(object)
}
