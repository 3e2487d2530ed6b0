//! Stores the values of a batch as bytes, Latin-1 or UTF-16, which V8 copies without decoding.

use std::borrow::Cow;
use std::ops::Range;

use crate::text::widen;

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
    OwnedAscii(String),
    /// It is the batch's UTF-16 from here on.
    Latin1(usize),
    Wide(usize),
}

impl Text {
    pub fn new(text: Cow<str>, wide: &mut Vec<u16>) -> Self {
        // In UTF-8, only the characters past U+00FF have a byte past 0xC3. The inner loop is vectorised.
        let mut highest = 0;
        let is_wide = text.as_bytes().chunks(512).any(|chunk| {
            highest = chunk.iter().copied().fold(highest, u8::max);
            highest > 0xc3
        });
        match text {
            Cow::Borrowed(text) if highest.is_ascii() => Self::Ascii(text.len()),
            Cow::Owned(text) if highest.is_ascii() => Self::OwnedAscii(text),
            _ => {
                let from = wide.len();
                widen(&text, wide);
                if is_wide { Self::Wide(from) } else { Self::Latin1(from) }
            }
        }
    }

    /// Takes the place of the file's bytes, which are those from `start` on.
    pub fn store(self, bytes: &mut Vec<u8>, start: usize, wide: &mut Vec<u16>) -> Value {
        if let Self::Ascii(len) = self {
            return Value::Latin1(bytes.len() - len..bytes.len());
        }
        bytes.truncate(start);
        match self {
            Self::Wide(from) => return Value::Wide(from..wide.len()),
            // V8 would narrow it too, but on the event loop.
            Self::Latin1(from) => {
                bytes.extend(wide[from..].iter().map(|&unit| unit as u8));
                wide.truncate(from);
            }
            Self::OwnedAscii(text) => bytes.extend_from_slice(text.as_bytes()),
            Self::Ascii(_) => {}
        }
        Value::Latin1(start..bytes.len())
    }
}
