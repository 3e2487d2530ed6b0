//! Decoding and front matter for values that are in JS already.

use napi::JsString;
use napi::bindgen_prelude::*;
use napi_derive::napi;

use super::batch::{Extras, extras_to_js};
use super::error::OrThrow;
use super::string::lossy_string;
use crate::error::Error as Fault;
use crate::options::ReadOptions;
use crate::read::{self, Content};
use crate::text::{Encoding, MAX_STRING_LEN};

pub fn encoding(label: &str) -> crate::error::Result<Encoding> {
    Encoding::from_label(label)
        .ok_or_else(|| Fault::Argument(format!("'{label}' is not a known `encoding`")))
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
        return Err(Fault::TooLarge { path: path.into(), limit }).or_throw(env);
    }
    lossy_string(env, encoding.decode_file(bytes).text.as_bytes())
}

#[napi(object, object_from_js = false)]
pub struct OwnMatter<'env> {
    pub json: Option<String>,
    pub extras: Extras<'env>,
    /// Stripping leaves the first `keptBom` bytes, and those from `start` on.
    pub start: f64,
    pub kept_bom: u32,
}

#[napi(catch_unwind)]
pub fn find_matter<'env>(
    env: &'env Env,
    bytes: &[u8],
    strip_matter: bool,
) -> Result<Option<OwnMatter<'env>>> {
    let content = Content::new(bytes, &ReadOptions { strip_matter, ..ReadOptions::default() });
    let Some(matter) = content.matter else { return Ok(None) };
    let mut extras =
        read::Extras { messages: Vec::from_iter(content.warning), ..Default::default() };
    Ok(Some(OwnMatter {
        json: extras.take_matter(matter),
        extras: extras_to_js(env, extras)?,
        start: content.start as f64,
        kept_bom: content.kept_bom.len() as u32,
    }))
}
