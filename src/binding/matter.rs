//! Front matter, for Files that are in JS already: the record of what was read, `stringify()` and `locate()`.

use napi::JsString;
use napi::bindgen_prelude::*;
use napi_derive::napi;

use super::batch::{Batch, batch_to_js};
use super::error::OrThrow;
use super::text::{encoding, lossy_string};
use crate::error::Error as EngineError;
use crate::file::content::{
    Content, Destination, Document, Purpose, Request, Split, decide, split,
};
use crate::file::{self, Found, Source};
use crate::matter::{self, Edit};
use crate::message::Place;
use crate::read;
use crate::text::Body;

#[napi(object, object_to_js = false)]
pub struct Dialect {
    pub is_markdown: bool,
    pub dates: bool,
    pub merge_keys: bool,
}

impl From<Dialect> for matter::Dialect {
    fn from(Dialect { is_markdown, dates, merge_keys }: Dialect) -> Self {
        Self { is_markdown, dates, merge_keys }
    }
}

/// What the reader found at the start of a file, and what has become of `data.matter` since.
#[napi(object, object_to_js = false)]
pub struct MatterRecord<'env> {
    #[napi(
        ts_type = "'none' | 'valid' | 'invalid' | 'unparsed' | 'stray' | 'rejected' | 'forgotten' | 'skipped' | 'unread'"
    )]
    pub state: String,
    #[napi(ts_type = "Uint8Array")]
    pub head: Uint8ArraySlice<'env>,
    pub encoding: Option<String>,
    pub dialect: Dialect,
    pub is_stripped: bool,
    /// `value` as it was read.
    #[napi(ts_type = "Uint8Array | string")]
    pub value: Option<Either<String, Uint8ArraySlice<'env>>>,
    pub stringified: Option<Vec<f64>>,
    /// `data.matter` as it was after reading, and as it is: JSON arrays of tokens.
    pub before: Option<String>,
    pub after: Option<String>,
    /// The keys are written in the order of `after`.
    pub reorder: Option<bool>,
}

impl MatterRecord<'_> {
    pub fn convert(self) -> crate::error::Result<(file::Record, Option<Edit>)> {
        let tokens = |json: String| {
            serde_json::from_str(&json).map_err(|error| EngineError::Internal(error.to_string()))
        };
        let reorder = self.reorder == Some(true);
        let edit = self.before.zip(self.after).map(|(before, after)| {
            Ok(Edit { before: tokens(before)?, after: tokens(after)?, reorder })
        });
        let record = file::Record {
            found: match &*self.state {
                "none" => Found::Nothing,
                "valid" => Found::Valid,
                "rejected" => Found::Rejected,
                "forgotten" => Found::Forgotten,
                "skipped" => Found::Skipped,
                "unread" => Found::Unread,
                _ => Found::Broken,
            },
            head: self.head.to_vec(),
            encoding: self.encoding.as_deref().map(encoding).transpose()?,
            dialect: self.dialect.into(),
            is_stripped: self.is_stripped,
            value: to_body(self.value, true),
            stringified: self
                .stringified
                .into_iter()
                .flatten()
                .map(|digest| digest as u64)
                .collect(),
        };
        Ok((record, edit.transpose()?))
    }
}

pub fn to_body(value: Option<Either<String, Uint8ArraySlice>>, is_well_formed: bool) -> Body {
    match value {
        Some(Either::A(text)) => Body::Text { text, is_well_formed },
        Some(Either::B(bytes)) => Body::Bytes(bytes.to_vec()),
        None => Body::None,
    }
}

#[napi(catch_unwind)]
pub fn is_markdown(path: String) -> bool {
    matter::is_markdown(path.as_bytes())
}

/// A batch of one entry, without a value.
#[napi(catch_unwind)]
pub fn find_matter<'env>(
    env: &'env Env,
    bytes: &[u8],
    dialect: Dialect,
    label: Option<String>,
) -> Result<Batch<'env>> {
    let encoding = label.as_deref().map(encoding).transpose().or_throw(env)?;
    batch_to_js(env, read::Batch::of_bytes(bytes, dialect.into(), encoding))
}

#[napi(object, object_from_js = false)]
pub struct Stringified<'env> {
    pub text: JsString<'env>,
    /// For the record's `stringified`.
    pub digests: Vec<f64>,
}

#[napi(catch_unwind)]
pub fn stringify<'env>(
    env: &'env Env,
    record: MatterRecord,
    #[napi(ts_arg_type = "string | Uint8Array | undefined")] value: Option<
        Either<String, Uint8ArraySlice>,
    >,
    is_untouched: bool,
    path: String,
) -> Result<Stringified<'env>> {
    let (record, data) = record.convert().or_throw(env)?;
    let (source, value) =
        (Source { record, is_untouched, ..Source::default() }, to_body(value, true));
    let destination =
        Destination { path: path.as_bytes(), is_source: false, is_empty: true, bytes: &Vec::new };
    let request = Request {
        source: &source,
        value: &value,
        purpose: Purpose::Stringify(data.as_ref()),
        destination,
    };
    let decision = decide(&request)
        .map_err(|why| EngineError::LossyWrite { path: path.clone().into(), why })
        .or_throw(env)?;
    let Content::Bytes(bytes) = decision.content else {
        return Err(EngineError::Internal("`stringify()` has no text".into())).or_throw(env);
    };
    Ok(Stringified {
        text: lossy_string(env, &bytes)?,
        digests: decision.stringified.into_iter().map(|it| it as f64).collect(),
    })
}

#[napi(object, object_from_js = false)]
pub struct Parts {
    #[napi(ts_type = "'yaml' | 'toml' | 'json'")]
    pub language: Option<&'static str>,
    pub raw: String,
    pub body: String,
}

#[napi(catch_unwind)]
pub fn split_matter(
    env: &Env,
    record: MatterRecord,
    #[napi(ts_arg_type = "string | Uint8Array | undefined")] value: Option<
        Either<String, Uint8ArraySlice>,
    >,
    is_untouched: bool,
    path: String,
) -> Result<Parts> {
    let (record, _) = record.convert().or_throw(env)?;
    let Split { language, raw, body } =
        split(&Source { record, is_untouched, ..Source::default() }, &to_body(value, true))
            .map_err(|why| EngineError::LossyWrite { path: path.into(), why })
            .or_throw(env)?;
    Ok(Parts { language, raw, body })
}

/// JSON: the line and column at which the body starts, then `[parent, key, line, column]` for each
/// key and item, where `parent` is a place in this list.
#[napi(catch_unwind)]
pub fn places(env: &Env, record: MatterRecord) -> Result<String> {
    let (record, _) = record.convert().or_throw(env)?;
    let document = Document::of_bytes(&record.head, &record);
    let head = document.text();
    let body = Place::after(&head);
    let keys = matter::places(&head, record.dialect)
        .into_iter()
        .map(|it| (it.parent, it.key, it.place.line, it.place.column));
    let all: Vec<_> =
        [(0, String::new(), body.line, body.column)].into_iter().chain(keys).collect();
    serde_json::to_string(&all).map_err(|error| Error::from_reason(error.to_string()))
}
