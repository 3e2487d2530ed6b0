//! A value, or the start of a file, seen as text whatever its type and encoding.

use std::borrow::Cow;
use std::ops::Range;

use crate::file::source::Record;
use crate::matter::{FrontMatter, line_end_of, read, with_line_feeds};
use crate::text::{Body, Encoding};

pub struct Document<'a> {
    bytes: Cow<'a, [u8]>,
    bom: &'static [u8],
    encoding: Encoding,
    form: Form,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Buffer,
    Text,
    /// A string that only spells bytes, as one in base64 does.
    Spelled(Encoding),
}

impl<'a> Document<'a> {
    fn new(bytes: Cow<'a, [u8]>, asked: Option<Encoding>, form: Form) -> Self {
        let asked = asked.filter(|it| !it.is_digits()).unwrap_or(Encoding::Utf8);
        let marked = asked.sniff(&bytes);
        let bom = marked.map_or(&b""[..], Encoding::bom);
        Self { bytes, bom, encoding: marked.unwrap_or(asked), form }
    }

    /// Bytes of a file, under the encoding that the record's file was read with.
    pub fn of_bytes(bytes: &'a [u8], record: &Record) -> Self {
        Self::new(bytes.into(), record.encoding, Form::Buffer)
    }

    /// Fails for a string that should spell bytes, and does not.
    pub fn of_value(value: &'a Body, record: &Record) -> Result<Self, String> {
        let has_bom = || !Document::of_bytes(&record.head, record).bom.is_empty();
        let spelling = record.encoding.filter(|it| it.is_digits() || (it.is_raw() && has_bom()));
        Ok(match (value, spelling) {
            (Body::Text { text, .. }, Some(it)) => {
                Self::new(it.encode(text)?, Some(it), Form::Spelled(it))
            }
            (Body::Text { text, .. }, None) => Self::new(text.as_bytes().into(), None, Form::Text),
            _ => Self::new(value.as_bytes().into(), None, Form::Buffer),
        })
    }

    fn rest(&self) -> &[u8] {
        &self.bytes[self.bom.len()..]
    }

    /// The text of these bytes, counted from after the BOM.
    pub fn text_of(&self, Range { start, end }: Range<usize>) -> Cow<'_, str> {
        self.encoding.decode(&self.rest()[start..end.min(self.rest().len())]).text
    }

    pub fn text_up_to(&self, len: usize) -> Cow<'_, str> {
        self.text_of(0..len)
    }

    pub fn text(&self) -> Cow<'_, str> {
        self.text_up_to(usize::MAX)
    }

    /// The text with LF for each line end, so that a formatter's change of those hides nothing.
    pub fn lines(&self) -> Cow<'_, str> {
        with_line_feeds(self.text())
    }

    /// Whether its text cannot give its bytes back.
    pub fn is_lossy(&self) -> bool {
        self.encoding.loses(self.rest(), &self.encoding.decode(self.rest()))
    }

    /// What the reader would find at its start, in a file of the record's kind.
    pub fn front_matter(&self, record: &Record) -> Option<FrontMatter> {
        read(self.rest(), self.encoding, record.dialect)
    }

    /// Its bytes up to the end of its front matter, in the form of `Record::head`.
    pub fn head(&self, record: &Record) -> &[u8] {
        &self.bytes[..self.front_matter(record).map_or(0, |it| self.bom.len() + it.end())]
    }

    /// The length of `head`, if the document starts with it.
    pub fn len_of_prefix(&self, head: &Document) -> Option<usize> {
        let (text, is_same_encoding) = (head.text(), self.encoding == head.encoding);
        let bytes =
            if is_same_encoding { head.rest().into() } else { self.encoding.encode(&text).ok()? };
        let after = self.rest().strip_prefix(&*bytes).filter(|_| !text.is_empty())?;
        // A closing delimiter at the very end of a file has no line end, and an edit may have added one.
        (text.ends_with(['\n', '\r']) || after.is_empty()).then_some(bytes.len())
    }

    /// The line end that new front matter should have.
    pub fn line_end(&self) -> String {
        line_end_of(&self.text_up_to(4096)).unwrap_or("\n").into()
    }

    /// The value with `head` in place of its first `len` bytes. `as_read` is the record's head.
    pub fn with_head(&self, head: &str, len: usize, as_read: &Document) -> Result<Body, String> {
        let (mut bom, mut encoding) = (self.bom, self.encoding);
        // Stripping took a UTF-8 BOM from a Buffer. Text gets its own as it is encoded.
        if bom.is_empty() && self.form != Form::Text && as_read.bom == Encoding::Utf8.bom() {
            (bom, encoding) = (as_read.bom, Encoding::Utf8);
        }
        let body = &self.rest()[len..];
        let needs_line_end = !body.is_empty() && !head.is_empty() && !head.ends_with(['\n', '\r']);
        let head =
            [head, if needs_line_end { line_end_of(head).unwrap_or("\n") } else { "" }].concat();
        let head = match self.form {
            Form::Text => head.as_bytes().into(),
            _ if encoding == as_read.encoding && head == as_read.text() => as_read.rest().into(),
            _ if as_read.is_lossy() => return Err(LOSSY_HEAD.into()),
            _ => encoding.encode(&head)?,
        };
        let bytes = [bom, &head, body].concat();
        let text = match self.form {
            Form::Buffer => return Ok(Body::Bytes(bytes)),
            Form::Text => String::from_utf8(bytes).map_err(|error| error.to_string())?,
            Form::Spelled(spelling) => spelling.decode(&bytes).text.into(),
        };
        Ok(Body::Text { text, is_well_formed: true })
    }
}

const LOSSY_HEAD: &str = "the front matter on line 1 has bytes that were lost when it was decoded; read it with the right `encoding`";
