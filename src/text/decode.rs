//! Decodes the bytes that were read, and notes any loss, so that a later write can refuse to corrupt
//! the file.

use std::borrow::Cow;

use super::encoding::Encoding;
use crate::message::{Message, Place, Rule};

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Some bytes were not valid, and became U+FFFD.
    pub has_replaced: bool,
}

impl Encoding {
    /// Takes the bytes after any BOM.
    pub fn decode(self, bytes: &[u8]) -> Decoded<'_> {
        let by =
            |encoding: &'static encoding_rs::Encoding| encoding.decode_without_bom_handling(bytes);
        let (text, has_replaced) = match self {
            Self::Utf8 => by(encoding_rs::UTF_8),
            Self::Utf16Le => by(encoding_rs::UTF_16LE),
            Self::Utf16Be => by(encoding_rs::UTF_16BE),
            Self::Legacy(encoding) => by(encoding),
            Self::Latin1 => (encoding_rs::mem::decode_latin1(bytes), false),
            Self::Hex => (data_encoding::HEXLOWER.encode(bytes).into(), false),
            Self::Base64 => (data_encoding::BASE64.encode(bytes).into(), false),
            Self::Base64Url => (data_encoding::BASE64URL_NOPAD.encode(bytes).into(), false),
            Self::Ascii => {
                collect(bytes.iter().map(|byte| byte.is_ascii().then(|| char::from(*byte))))
            }
            Self::Utf32Le | Self::Utf32Be => {
                let read =
                    if self.is_big_endian() { u32::from_be_bytes } else { u32::from_le_bytes };
                collect(bytes.chunks(4).map(|unit| char::from_u32(read(unit.try_into().ok()?))))
            }
        };
        Decoded { text, has_replaced }
    }

    /// Decodes a whole file, obeying and dropping its BOM.
    pub fn decode_file(self, bytes: &[u8]) -> Decoded<'_> {
        match self.sniff(bytes).filter(|_| !self.is_raw()) {
            Some(declared) => declared.decode(&bytes[declared.bom().len()..]),
            None => self.decode(bytes),
        }
    }

    /// For the start of a file that is read as UTF-8, and has a NUL beside each of its first letters.
    pub fn warning_of_utf16(self, bytes: &[u8]) -> Option<Message> {
        let name = match (self, bytes) {
            (Self::Utf8, [b'\t'..=b'~', 0, b'\t'..=b'~', 0, b'\t'..=b'~', 0, ..]) => "utf16le",
            (Self::Utf8, [0, b'\t'..=b'~', 0, b'\t'..=b'~', 0, b'\t'..=b'~', ..]) => "utf16be",
            _ => return None,
        };
        let reason = format!(
            "The text looks like UTF-16 without a BOM; if it is, set the `encoding` option to `{name}`"
        );
        Some(Message { rule: Rule::Encoding, reason, place: Place::after("") })
    }

    /// Whether encoding the text would give other bytes. Some East Asian encodings have two codes
    /// for one character, so that even valid bytes may not come back.
    pub fn loses(self, bytes: &[u8], decoded: &Decoded) -> bool {
        let is_ambiguous = matches!(self, Self::Legacy(encoding) if !encoding.is_single_byte());
        decoded.has_replaced
            || (is_ambiguous && self.encode(&decoded.text).ok().is_none_or(|again| again != bytes))
    }
}

fn collect(chars: impl Iterator<Item = Option<char>>) -> (Cow<'static, str>, bool) {
    let mut has_replaced = false;
    let text = chars
        .inspect(|char| has_replaced |= char.is_none())
        .map(|char| char.unwrap_or('\u{fffd}'))
        .collect();
    (Cow::Owned(text), has_replaced)
}

impl Decoded<'_> {
    /// For text that starts a file.
    pub fn warning(&self, encoding: Encoding) -> Option<Message> {
        if let Some(warning) = encoding.warning_of_utf16(self.text.as_bytes()) {
            return Some(warning);
        }
        let at = self.has_replaced.then(|| self.text.find('\u{fffd}'))??;
        let name = if encoding == Encoding::Utf8 { "UTF-8".into() } else { encoding.name() };
        let reason = format!(
            "Bytes that are not valid {name} became U+FFFD; set the `encoding` option to the file's own, such as `windows-1252`"
        );
        Some(Message { rule: Rule::Encoding, reason, place: Place::after(&self.text[..at]) })
    }
}
