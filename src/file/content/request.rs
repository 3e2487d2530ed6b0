//! What `decide` takes, and what it gives.

use std::borrow::Cow;

use crate::file::source::Source;
use crate::matter::Edit;
use crate::text::Body;

pub struct Request<'a> {
    pub source: &'a Source,
    pub value: &'a Body,
    pub purpose: Purpose<'a>,
    pub destination: Destination<'a>,
}

#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    /// `write({ matter: true })`. There is no edit if `data.matter` is nil.
    WriteData(Option<&'a Edit>),
    /// The same as text, in UTF-8.
    Stringify(Option<&'a Edit>),
    /// `write()` without the option `matter`.
    Write,
    /// `write({ matter: false })`
    WriteValue,
    /// `write({ matter: true })` for a File that lacks its body. The value is the whole new file, and this
    /// is the `OnDisk::head` that it has, unless the front matter is somebody else's.
    WriteCompleted(Option<&'a str>),
    Append,
    /// `createWriteStream()`, whose bytes never pass through here.
    Stream,
}

/// What the caller has found out about the path that is written.
pub struct Destination<'a> {
    pub path: &'a [u8],
    /// It is the file that the File came from, under whatever name.
    pub is_source: bool,
    /// It holds nothing yet, or nothing that a write could destroy.
    pub is_empty: bool,
    /// Gives its bytes. Few decisions need them, so they are not read beforehand.
    pub bytes: &'a dyn Fn() -> Vec<u8>,
}

pub struct Decision<'a> {
    pub content: Content<'a>,
    /// The front matter that the destination has afterwards, where that is the source of a stripped value.
    pub head: Option<String>,
    /// Front matter goes from the file although nobody has asked for that, which deserves a warning.
    pub drops_front_matter: bool,
    /// For `stringify()`: the digests by which its text is known again.
    pub stringified: Vec<u64>,
}

pub enum Content<'a> {
    Bytes(Cow<'a, [u8]>),
    /// The file was never read, so its bytes are copied from where it was found.
    CopyOfSource,
}

impl<'a> From<Content<'a>> for Decision<'a> {
    fn from(content: Content<'a>) -> Self {
        Self { content, head: None, drops_front_matter: false, stringified: Vec::new() }
    }
}
