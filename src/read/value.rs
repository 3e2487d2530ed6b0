//! The values of a batch, in forms that V8 copies without looking at them.

use std::borrow::Cow;
use std::ops::Range;

#[derive(Default)]
pub enum Value {
    #[default]
    None,
    Bytes(Range<usize>),
    Latin1(Range<usize>),
    /// Of the batch's UTF-16, where the others are of its bytes.
    Wide(Range<usize>),
}

/// A text that no longer borrows the bytes that it came from.
pub(super) enum Text {
    /// It is the end of those bytes, of this length.
    Ascii(usize),
    Latin1(usize),
    OwnedLatin1(String),
    Wide(Range<usize>),
}

impl Text {
    pub fn new(text: Cow<str>, wide: &mut Vec<u16>) -> Self {
        // In UTF-8, only the characters past U+00FF have a byte past 0xC3.
        match (text.bytes().fold(0, u8::max), text) {
            (..0x80, Cow::Borrowed(text)) => Self::Ascii(text.len()),
            (..=0xc3, Cow::Borrowed(text)) => Self::Latin1(text.len()),
            (..=0xc3, Cow::Owned(text)) => Self::OwnedLatin1(text),
            (_, text) => {
                let from = wide.len();
                wide.resize(from + text.len(), 0);
                let len = encoding_rs::mem::convert_str_to_utf16(&text, &mut wide[from..]);
                wide.truncate(from + len);
                Self::Wide(from..from + len)
            }
        }
    }

    /// Takes the place of the file's bytes, which are those from `start` on.
    pub fn store(self, bytes: &mut Vec<u8>, start: usize) -> Value {
        match self {
            Self::Ascii(len) => Value::Latin1(bytes.len() - len..bytes.len()),
            Self::Latin1(len) => Value::Latin1(narrow(bytes, bytes.len() - len)),
            Self::OwnedLatin1(text) => {
                bytes.truncate(start);
                bytes.extend_from_slice(text.as_bytes());
                Value::Latin1(narrow(bytes, start))
            }
            Self::Wide(range) => {
                bytes.truncate(start);
                Value::Wide(range)
            }
        }
    }
}

/// Turns the UTF-8 from `start` on into Latin-1, in place. V8 would too, but on the event loop.
fn narrow(bytes: &mut Vec<u8>, start: usize) -> Range<usize> {
    let (mut from, mut to) = (start, start);
    while let Some(len) = memchr::memchr2(0xc2, 0xc3, &bytes[from..]) {
        bytes.copy_within(from..from + len, to);
        bytes[to + len] = bytes[from + len] << 6 | bytes[from + len + 1] & 0x3f;
        (from, to) = (from + len + 2, to + len + 1);
    }
    bytes.drain(to..from);
    start..bytes.len()
}
