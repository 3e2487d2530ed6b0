//! Makes JS strings of bytes: of paths and batches, and of values that are in JS already.

use napi::JsString;
use napi::bindgen_prelude::*;
use napi_derive::napi;

use super::error::OrThrow;

use crate::error::Error as EngineError;
use crate::text::{Encoding, MAX_STRING_LEN, widen};

/// V8's own UTF-8 decoder is slow, so it gets Latin-1 or UTF-16.
pub fn lossy_string<'env>(env: &'env Env, bytes: &[u8]) -> Result<JsString<'env>> {
    if bytes.is_ascii() {
        return env.create_string_latin1(bytes);
    }
    let mut units = Vec::new();
    widen(&Encoding::Utf8.decode(bytes).text, &mut units);
    env.create_string_utf16(&units)
}

pub fn encoding(label: &str) -> crate::error::Result<Encoding> {
    Encoding::from_label(label)
        .ok_or_else(|| EngineError::Argument(format!("'{label}' is not a known `encoding`")))
}

#[napi(catch_unwind)]
pub fn set_max_string_length(length: i64) {
    MAX_STRING_LEN.store(length as u64, std::sync::atomic::Ordering::Relaxed);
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
) -> Result<JsString<'env>> {
    let encoding = encoding(&label).or_throw(env)?;
    let limit = encoding.max_bytes();
    if bytes.len() as u64 > limit {
        return Err(EngineError::TooLarge { path: path.into(), limit }).or_throw(env);
    }
    lossy_string(env, encoding.decode_file(bytes).text.as_bytes())
}
