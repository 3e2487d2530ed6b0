//! Joins a File's block, as it was read or with its edits, to its value.

use std::borrow::Cow;

use super::edit::{edit, line_end_of};
use super::read::{State, read, starts_with_block};
use crate::text::{Body, Encoding};

/// What a File remembers of its block.
pub struct Block {
    /// The file's bytes up to the end of the closing line, with any BOM. Empty if it had no block.
    pub head: Vec<u8>,
    /// The one that was asked for, which a BOM overrules.
    pub encoding: Encoding,
    pub is_stripped: bool,
    /// The body started with something like a second block, which must not be taken for the first.
    pub is_followed: bool,
    /// The write is probably the first half of a move.
    pub goes_along: bool,
}

/// `data.matter` as it was after reading, and as it is.
pub struct Edit {
    pub before: Vec<String>,
    pub after: Vec<String>,
}

/// The BOM, the encoding that holds, and the bytes after the BOM.
fn unmark(bytes: &[u8], asked: Encoding) -> (&'static [u8], Encoding, &[u8]) {
    let asked = if asked.is_digits() { Encoding::Utf8 } else { asked };
    let bom = asked.sniff(bytes);
    let mark = bom.map_or(&b""[..], Encoding::bom);
    (mark, bom.unwrap_or(asked), &bytes[mark.len()..])
}

impl Block {
    /// The valid block that a whole file starts with, as if it had been stripped from it.
    pub fn of_file(&self, bytes: &[u8]) -> Option<Self> {
        let (mark, encoding, rest) = unmark(bytes, self.encoding);
        let found = read(rest, encoding, true).filter(|found| found.is_valid())?;
        Some(Self { head: bytes[..mark.len() + found.end()].into(), ..*self })
    }

    pub fn text(&self) -> Cow<'_, str> {
        let (_, encoding, bytes) = unmark(&self.head, self.encoding);
        encoding.decode(bytes).text
    }

    pub fn is_new_form(&self) -> bool {
        read(self.text().as_bytes(), Encoding::Utf8, true).is_some_and(|found| found.is_new_form)
    }

    /// Whether its text cannot give its bytes back.
    pub fn is_lossy(&self) -> bool {
        let (_, encoding, bytes) = unmark(&self.head, self.encoding);
        encoding.loses(bytes, &encoding.decode(bytes))
    }

    /// The length of the block that a value starts with, where that is the File's and not part of its body.
    fn len_in(&self, bytes: &[u8], encoding: Encoding) -> usize {
        let Some(found) = read(bytes, encoding, true) else { return 0 };
        let was_left_in = !self.is_stripped && !self.head.is_empty();
        let is_own = match found.state {
            State::Stray => false,
            _ if was_left_in && encoding.decode(&bytes[..found.end()]).text == self.text() => true,
            _ if self.is_followed => starts_with_block(&bytes[found.end()..], encoding),
            _ => {
                was_left_in
                    || found.has_keys()
                    || encoding.decode(&bytes[..found.end()]).text == self.text()
            }
        };
        if is_own { found.end() } else { 0 }
    }

    pub fn is_in(&self, body: &Body) -> bool {
        let (_, encoding, bytes) = unmark(body.as_bytes(), Encoding::Utf8);
        self.len_in(bytes, encoding) > 0
    }

    /// The value with this block before its body. The error says why that cannot be.
    pub fn join(&self, body: &Body, edits: Option<&Edit>) -> Result<Body, String> {
        let Body::Text { text, is_well_formed } = body else {
            return self.join_bytes(body.as_bytes(), Encoding::Utf8, edits, false).map(Body::Bytes);
        };
        let has_mark = !unmark(&self.head, self.encoding).0.is_empty();
        let text = if self.encoding.is_digits() || (self.encoding.is_raw() && has_mark) {
            // Such a string only spells the bytes.
            let bytes =
                self.join_bytes(&self.encoding.encode(text)?, self.encoding, edits, false)?;
            self.encoding.decode(&bytes).text.into()
        } else {
            let bytes = self.join_bytes(text.as_bytes(), Encoding::Utf8, edits, true)?;
            String::from_utf8(bytes).map_err(|error| error.to_string())?
        };
        Ok(Body::Text { text, is_well_formed: *is_well_formed })
    }

    fn join_bytes(
        &self,
        value: &[u8],
        asked: Encoding,
        edits: Option<&Edit>,
        is_text: bool,
    ) -> Result<Vec<u8>, String> {
        let (own_mark, own_encoding, own_bytes) = unmark(&self.head, self.encoding);
        let (mut mark, mut encoding, rest) = unmark(value, asked);
        // Stripping took a UTF-8 BOM from a Buffer. Text gets its own as it is written.
        if mark.is_empty() && !is_text && own_encoding == Encoding::Utf8 && !own_mark.is_empty() {
            (mark, encoding) = (own_mark, own_encoding);
        }
        let body = &rest[self.len_in(rest, encoding)..];
        let start = encoding.decode(&body[..body.len().min(4096)]).text;
        let old = match self.text() {
            text if text.is_empty() => {
                format!("---{0}---{0}", line_end_of(&start).unwrap_or("\n")).into()
            }
            text => text,
        };
        let mut new =
            edits.map_or_else(|| Ok(old.to_string()), |it| edit(&old, &it.before, &it.after))?;
        if self.head.is_empty() && new == old {
            return Ok(value.into());
        }
        if !body.is_empty() && !new.ends_with(['\n', '\r']) {
            new += line_end_of(&old).unwrap_or("\n");
        }
        let head = if new == old && encoding == own_encoding && !is_text {
            own_bytes.into()
        } else if self.is_lossy() && !is_text {
            return Err("its block has bytes that were lost when it was decoded; read it with the right `encoding`".into());
        } else {
            encoding.encode(&new)?
        };
        Ok([mark, &head, body].concat())
    }
}
