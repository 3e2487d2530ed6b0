//! What a File knows about the file that it came from.
//!
//! The `Source` of js/file/source.ts owns this knowledge. Each operation gets a copy, and gives back
//! the part that it has changed.

use crate::digest::Digest;
use crate::matter::Dialect;
use crate::text::{Body, Encoding};

#[derive(Default)]
pub struct Source {
    /// The same for all operations of one File.
    pub id: u64,
    pub on_disk: OnDisk,
    pub record: Record,
    /// `None` if it was read as a Buffer.
    pub encoding: Option<Encoding>,
    pub bom: Option<Encoding>,
    /// Decoding has lost bytes.
    pub is_lossy: bool,
    /// The user has assigned the encoding or the BOM.
    pub is_chosen: bool,
    /// The File was made from a clone or spread of a found one, which forgets all the above.
    pub is_clone: bool,
    /// Its path is still the first of its history, which is all that a clone knows of its source.
    pub has_first_path: bool,
    /// `new File(file)` was called on it, as programs do that move a file by writing it.
    pub has_copy: bool,
    /// It belongs to a report of changes, which wants to know what it writes back.
    pub is_tracked: bool,
    /// Its permissions when it was read.
    pub mode: Option<u32>,
    /// `value` is the very one that was read.
    pub is_untouched: bool,
    /// Only its front matter was read.
    pub lacks_body: bool,
}

/// The part that operations change. The queue hands it on to the waiting operations of the same File.
#[derive(Clone, Default, PartialEq)]
pub struct OnDisk {
    /// Where the file was found, or has been moved to.
    pub path: Option<Vec<u8>>,
    /// The root that it has been moved under.
    pub root: Option<Vec<u8>>,
    /// `None` if it was never read.
    pub digest: Option<Digest>,
    /// The front matter that a File with a stripped value has last written there. Empty if it wrote none.
    /// A File that lacks its body has the bytes here, as Latin-1, in the form of `Record::head`.
    pub head: Option<String>,
}

/// What the reader found at the start of the file. It is recorded once, and no write changes it.
#[derive(Default)]
pub struct Record {
    pub found: Found,
    /// The file's bytes up to the end of its front matter, with any BOM. Empty if it has none.
    pub head: Vec<u8>,
    /// The encoding that the reader was asked for, which a BOM overrules.
    pub encoding: Option<Encoding>,
    pub dialect: Dialect,
    pub is_stripped: bool,
    /// `value` as it was read. It is kept for Markdown and for files with front matter.
    pub value: Body,
    /// The digests of each front matter, and of each whole text, that `stringify()` has given.
    pub stringified: Vec<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Found {
    #[default]
    Nothing,
    Valid,
    /// Front matter that does not parse, or text that was probably meant as front matter.
    Broken,
    /// The schema has rejected it.
    Rejected,
    /// The File is a clone whose front matter had been stripped.
    Forgotten,
    /// The file was read with `matter: false`.
    Skipped,
    Unread,
}
