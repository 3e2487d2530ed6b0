//! What a batch holds about one file.

use super::content::Matter;
use super::value::Value;
use crate::error::Error;
use crate::matter::State;
use crate::message::Message;
use crate::text::Encoding;

#[derive(Default)]
pub struct Record {
    pub value: Value,
    /// 0 where the file was not opened.
    pub fingerprint: u64,
    /// 0 where it was not read.
    pub digest: u64,
    pub mode: u32,
    pub bom: Option<Encoding>,
    pub is_lossy: bool,
    pub has_matter: bool,
    pub block: BlockState,
    pub head_len: usize,
    pub is_followed: bool,
    pub starts_root: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub enum BlockState {
    #[default]
    None,
    Valid,
    Invalid,
    Unparsed,
    Stray,
}

/// What few records have.
#[derive(Default)]
pub struct Extras {
    pub record: usize,
    pub error: Option<Error>,
    /// The error only says that the file is gone, or is a file no longer.
    pub is_gone: bool,
    pub messages: Vec<Message>,
    pub tagged_matter: Option<String>,
    /// The absolute path, where it is not UTF-8.
    pub real_path: Option<Vec<u8>>,
}

impl Extras {
    pub fn is_empty(&self) -> bool {
        self.error.is_none()
            && self.messages.is_empty()
            && self.tagged_matter.is_none()
            && self.real_path.is_none()
    }
}

/// The front matter of the records of a batch.
#[derive(Default)]
pub struct Blocks {
    /// The items of a JSON array: the front matter of each record that has some.
    pub matters: String,
    /// The bytes of each file up to the end of its block, for writing it back.
    pub heads: Vec<u8>,
}

impl Blocks {
    #[inline]
    pub fn add(
        &mut self,
        matter: Option<Matter>,
        bytes: &[u8],
        record: &mut Record,
        extras: &mut Extras,
    ) {
        if let Some(matter) = matter {
            (record.head_len, record.is_followed) = (matter.head_len, matter.is_followed);
            self.heads.extend_from_slice(&bytes[..matter.head_len]);
            record.block = match matter.state {
                State::Valid(json) if json.is_tagged => {
                    extras.tagged_matter = Some(json.text);
                    BlockState::Valid
                }
                State::Valid(json) => {
                    self.matters.extend((!self.matters.is_empty()).then_some(','));
                    self.matters.push_str(&json.text);
                    record.has_matter = true;
                    BlockState::Valid
                }
                State::Invalid => BlockState::Invalid,
                State::Unparsed => BlockState::Unparsed,
                State::Stray => BlockState::Stray,
            };
        }
    }
}
