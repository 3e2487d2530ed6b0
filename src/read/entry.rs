//! What a batch records about each file, for the binding to pass to JS.

use std::fmt::Write;

use super::content::Matter;
use super::skip::Skip;
use super::value::Value;
use crate::error::Error;
use crate::matter::State;
use crate::message::Message;
use crate::text::Encoding;

#[derive(Default)]
pub struct Entry {
    pub value: Value,
    /// 0 where the file was not opened.
    pub id_hint: u64,
    /// 0 where it was not read to its end.
    pub digest: u64,
    /// Only its front matter was read.
    pub lacks_body: bool,
    pub mode: u32,
    pub bom: Option<Encoding>,
    pub is_lossy: bool,
    pub is_markdown: bool,
    pub matter: MatterState,
    /// The range in `Matters::heads` of its bytes up to the end of the front matter.
    pub head: std::ops::Range<usize>,
    /// An index into `Batch::roots`.
    pub root: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum MatterState {
    #[default]
    None,
    Valid,
    Invalid,
    Unparsed,
    Stray,
}

/// What only few files have. It is kept apart, so that `Entry` stays small.
#[derive(Default)]
pub struct Extras {
    pub entry: usize,
    pub error: Option<Error>,
    /// The error only says that the file is gone, or is a file no longer.
    pub is_gone: bool,
    pub skip: Option<Skip>,
    pub messages: Vec<Message>,
    pub tagged_matter: Option<String>,
    /// The absolute path, where it is not UTF-8.
    pub real_path: Option<Vec<u8>>,
}

impl Extras {
    pub fn is_empty(&self) -> bool {
        self.error.is_none()
            && self.skip.is_none()
            && self.messages.is_empty()
            && self.tagged_matter.is_none()
            && self.real_path.is_none()
    }
}

/// The front matter of the entries of a batch.
#[derive(Default)]
pub struct Matters {
    /// An open JSON array with an item for each entry, up to the last that has front matter.
    pub json: String,
    count: usize,
    /// The `date_paths` of that array's items, each followed by its index.
    date_paths: String,
    with_dates: usize,
    /// The bytes of each file up to the end of its front matter, for writing it back.
    pub heads: Vec<u8>,
}

impl Matters {
    /// Where `json` has Dates, if it has any.
    pub fn date_paths(&self) -> Option<String> {
        (self.with_dates > 0).then(|| format!("[{}{}]", self.date_paths, self.with_dates))
    }

    #[inline]
    pub fn add(
        &mut self,
        matter: Option<Matter>,
        bytes: &[u8],
        entry: &mut Entry,
        extras: &mut Extras,
    ) {
        let Some(matter) = matter else { return };
        entry.head = self.heads.len()..self.heads.len() + matter.head_len;
        self.heads.extend_from_slice(&bytes[..matter.head_len]);
        entry.matter = match matter.state {
            State::Valid(json) if json.is_tagged => {
                extras.tagged_matter = Some(json.text);
                MatterState::Valid
            }
            State::Valid(json) => {
                self.json.push(if self.count == 0 { '[' } else { ',' });
                self.json.extend(std::iter::repeat_n("{},", extras.entry - self.count));
                self.json.push_str(&json.text);
                self.count = extras.entry + 1;
                if !json.date_paths.is_empty() {
                    let _ = write!(self.date_paths, "{}{},", json.date_paths, extras.entry);
                    self.with_dates += 1;
                }
                MatterState::Valid
            }
            State::Invalid => MatterState::Invalid,
            State::Unparsed => MatterState::Unparsed,
            State::Stray => MatterState::Stray,
        };
    }
}
