//! Bytes as JS strings.

use napi::JsString;
use napi::bindgen_prelude::*;

/// V8's own UTF-8 decoder is slow, so it gets Latin-1 or UTF-16.
pub fn lossy_string<'env>(env: &'env Env, bytes: &[u8]) -> Result<JsString<'env>> {
    if bytes.is_ascii() {
        return env.create_string_latin1(bytes);
    }
    let mut units = vec![0; bytes.len() + 1];
    let len = encoding_rs::mem::convert_utf8_to_utf16(bytes, &mut units);
    env.create_string_utf16(&units[..len])
}
