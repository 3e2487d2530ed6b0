//! Front matter, for Files that are in JS already.

use napi::JsString;
use napi::bindgen_prelude::*;
use napi_derive::napi;

use super::batch::{Batch, batch_to_js};
use super::error::OrThrow;
use super::string::lossy_string;
use super::text::encoding;
use crate::error::Error as Fault;
use crate::matter::{self, Edit};
use crate::read;
use crate::text::{Body, Encoding};

#[napi(object, object_to_js = false)]
pub struct Block<'env> {
    #[napi(ts_type = "Uint8Array")]
    pub head: Uint8ArraySlice<'env>,
    pub encoding: Option<String>,
    pub is_stripped: bool,
    pub is_followed: bool,
    /// The write is probably the first half of a move.
    pub goes_along: Option<bool>,
    /// `data.matter` as it was after reading, and as it is: JSON arrays of tokens.
    pub before: Option<String>,
    pub after: Option<String>,
}

impl Block<'_> {
    pub fn convert(self) -> crate::error::Result<(matter::Block, Option<Edit>)> {
        let tokens = |json: String| {
            serde_json::from_str(&json).map_err(|error| Fault::Internal(error.to_string()))
        };
        let edit = self
            .before
            .zip(self.after)
            .map(|(before, after)| Ok(Edit { before: tokens(before)?, after: tokens(after)? }));
        let block = matter::Block {
            head: self.head.to_vec(),
            encoding: self.encoding.as_deref().map_or(Ok(Encoding::Utf8), encoding)?,
            is_stripped: self.is_stripped,
            is_followed: self.is_followed,
            goes_along: self.goes_along == Some(true),
        };
        Ok((block, edit.transpose()?))
    }
}

pub fn to_body(value: Option<Either<String, Uint8ArraySlice>>, is_well_formed: bool) -> Body {
    match value {
        Some(Either::A(text)) => Body::Text { text, is_well_formed },
        Some(Either::B(bytes)) => Body::Bytes(bytes.to_vec()),
        None => Body::None,
    }
}

/// A batch of one record, without a value. It is Markdown if any of `names` says so.
#[napi(catch_unwind)]
pub fn find_matter<'env>(
    env: &'env Env,
    bytes: &[u8],
    names: Vec<String>,
    label: Option<String>,
) -> Result<Batch<'env>> {
    let is_markdown = names.iter().any(|name| matter::is_markdown(name.as_bytes()));
    let encoding = label.as_deref().map(encoding).transpose().or_throw(env)?;
    batch_to_js(env, read::Batch::of_bytes(bytes, is_markdown, encoding), false)
}

#[napi(catch_unwind)]
pub fn stringify<'env>(
    env: &'env Env,
    block: Block,
    #[napi(ts_arg_type = "string | Uint8Array")] value: Either<String, Uint8ArraySlice>,
    path: String,
) -> Result<JsString<'env>> {
    let (block, edit) = block.convert().or_throw(env)?;
    let joined = block.join(&to_body(Some(value), true), edit.as_ref());
    match joined.map_err(|why| Fault::LossyWrite { path: path.into(), why }).or_throw(env)? {
        Body::Bytes(bytes) => lossy_string(env, Encoding::Utf8.decode_file(&bytes).text.as_bytes()),
        text => lossy_string(env, text.as_bytes()),
    }
}

/// JSON: the line and column at which the body starts, then `[parent, key, line, column]` for each
/// key and item, where `parent` is a place in this list.
#[napi(catch_unwind)]
pub fn places(env: &Env, block: Block) -> Result<String> {
    let (block, _) = block.convert().or_throw(env)?;
    let head = block.text();
    let body = crate::message::Place::after(&head);
    let keys = matter::places(&head)
        .into_iter()
        .map(|it| (it.parent, it.key, it.place.line, it.place.column));
    let all: Vec<_> =
        [(0, String::new(), body.line, body.column)].into_iter().chain(keys).collect();
    serde_json::to_string(&all).map_err(|error| Error::from_reason(error.to_string()))
}
