//! Bytes as JS strings.

use napi::JsString;
use napi::bindgen_prelude::*;

use crate::text::{Encoding, widen};

/// V8's own UTF-8 decoder is slow, so it gets Latin-1 or UTF-16.
pub fn lossy_string<'env>(env: &'env Env, bytes: &[u8]) -> Result<JsString<'env>> {
    if bytes.is_ascii() {
        return env.create_string_latin1(bytes);
    }
    let mut units = Vec::new();
    widen(&Encoding::Utf8.decode(bytes).text, &mut units);
    env.create_string_utf16(&units)
}
