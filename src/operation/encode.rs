//! Decides which bytes a value becomes, and refuses what would lose any.

use std::borrow::Cow;

use super::links::Target;
use super::source::Source;
use crate::error::{Error, Result};
use crate::sys::Kind;
use crate::text::{Body, Encoding};

pub fn refuse(path: &[u8], why: impl Into<String>) -> Error {
    Error::LossyWrite { path: path.to_vec(), why: why.into() }
}

/// For a text that is on its way to `target`.
pub struct Encoder<'a> {
    pub source: &'a Source,
    pub target: &'a Target<'a>,
    pub is_at_source: bool,
}

impl Encoder<'_> {
    fn encoding(&self) -> Encoding {
        match self.source {
            source if source.is_chosen || self.is_at_source => {
                source.encoding.or(source.bom).unwrap_or(Encoding::Utf8)
            }
            _ => Encoding::Utf8,
        }
    }

    fn old_bytes(&self) -> Vec<u8> {
        let is_file = self.target.old.is_some_and(|old| old.kind == Kind::File);
        is_file.then(|| std::fs::read(&self.target.path).ok()).flatten().unwrap_or_default()
    }

    /// The bytes of a body that is added to a file.
    pub fn part<'b>(&self, body: &'b Body) -> Result<Cow<'b, [u8]>> {
        match body {
            Body::Bytes(bytes) => Ok(bytes.into()),
            Body::None => Ok(Cow::default()),
            Body::Text { is_well_formed: false, .. } => Err(refuse(
                self.target.given,
                "the text has half a surrogate pair, which no encoding holds; see `toWellFormed()`",
            )),
            Body::Text { text, .. } => self.encoding().encode(text).map_err(|why| {
                refuse(
                    self.target.given,
                    format!("{why}; assign `file.encoding` to write another encoding"),
                )
            }),
        }
    }

    /// The bytes of a body that is all of a file.
    pub fn whole<'b>(&self, body: &'b Body) -> Result<Cow<'b, [u8]>> {
        let Body::Text { text, is_well_formed: true } = body else { return self.part(body) };
        if !self.source.is_chosen && (self.is_at_source || self.source.is_clone) {
            self.check_decoding(text)?;
        }
        let bytes = self.part(body)?;
        let bom = self.source.bom.filter(|_| self.source.is_chosen || self.is_at_source);
        Ok(match bom.map(Encoding::bom) {
            Some(mark) if self.lacks_mark(&bytes, mark) => [mark, &bytes].concat().into(),
            _ => bytes,
        })
    }

    /// `Buffer#toString` keeps the mark that our decoding drops. Text that starts with one has the
    /// file's own, unless the file has one more.
    fn lacks_mark(&self, bytes: &[u8], mark: &[u8]) -> bool {
        let marks = |bytes: &[u8]| bytes.chunks(mark.len()).take_while(|it| *it == mark).count();
        marks(bytes) == 0 || marks(&self.old_bytes()) > marks(bytes)
    }

    /// Refuses a text that cannot stand for the bytes that it was decoded from.
    fn check_decoding(&self, text: &str) -> Result<()> {
        // `toString()` on a Buffer replaces bytes too, and only the text shows it.
        let is_suspect = self.source.encoding.is_none() && text.contains('\u{fffd}');
        if !self.source.is_lossy && !is_suspect {
            return Ok(());
        }
        let (old, mut encoding) = (self.old_bytes(), self.encoding());
        // It also reads all as UTF-8, and so makes two U+FFFD of another encoding's mark.
        let is_misread = is_suspect
            && encoding != Encoding::Utf8
            && text.contains('\0')
            && text.contains("\u{fffd}\u{fffd}");
        if is_misread {
            encoding = Encoding::Utf8;
        }
        let (name, remedy) = (encoding.name(), "assign `file.encoding` to accept");
        let why = if is_misread
            || encoding.decode_file(&old).has_replaced
            || (self.source.is_lossy && old.is_empty())
        {
            format!(
                "it has bytes that were lost when it was decoded as {name}; read it with the right `encoding`, or {remedy} the loss"
            )
        } else if self.source.is_lossy {
            format!(
                "it is valid {name}, but has a character whose code would not come back, since {name} has two codes for it or cannot write it; read it as a Buffer to keep the bytes, or {remedy} the change"
            )
        } else {
            return Ok(());
        };
        Err(refuse(self.target.given, why))
    }
}
