//! Decoding and front matter for values that are in JS already.

use napi::JsString;
use napi::bindgen_prelude::*;
use napi_derive::napi;

use super::batch::note_to_js;
use super::error::OrThrow;
use super::options::{ReadConfig, encoding};
use crate::error::Error as Fault;
use crate::read::{Content, Note};
use crate::text::Encoding;

/// V8's own UTF-8 decoder is slow, so it gets Latin-1 or UTF-16.
pub fn lossy_string<'env>(env: &'env Env, bytes: &[u8]) -> Result<JsString<'env>> {
    if bytes.is_ascii() {
        return env.create_string_latin1(bytes);
    }
    let mut units = vec![0; bytes.len() + 1];
    let len = encoding_rs::mem::convert_utf8_to_utf16(bytes, &mut units);
    env.create_string_utf16(&units[..len])
}

/// The one name of the encoding that `label` stands for.
#[napi(catch_unwind)]
pub fn encoding_name(label: String) -> Option<String> {
    Encoding::from_label(&label).map(Encoding::name)
}

#[napi(catch_unwind)]
pub fn decode<'env>(
    env: &'env Env,
    bytes: &[u8],
    label: String,
    path: String,
    max_chars: f64,
) -> Result<JsString<'env>> {
    let encoding = encoding(&label).or_throw(env)?;
    let limit = encoding.max_bytes(max_chars as u64);
    if bytes.len() as u64 > limit {
        return Err(Fault::TooLarge { path: path.into(), limit }).or_throw(env);
    }
    lossy_string(env, encoding.decode_file(bytes).text.as_bytes())
}

/// `start` and `keptBom` say which bytes are left when the block is stripped.
#[napi(catch_unwind)]
pub fn find_matter<'env>(
    env: &'env Env,
    bytes: &[u8],
    config: ReadConfig,
) -> Result<Option<Object<'env>>> {
    let content = Content::new(bytes, &config.to_options().or_throw(env)?);
    let Some(matter) = content.matter else { return Ok(None) };
    let mut note = Note { warning: content.warning, ..Note::default() };
    let plain = note.take_matter(matter);
    let mut object = note_to_js(env, note)?;
    object.set("start", content.start as f64)?;
    object.set("keptBom", content.kept_bom.len() as u32)?;
    if let Some(json) = plain {
        object.set("matter", json)?;
    }
    Ok(Some(object))
}
