//! What a File knows about the file that it came from.

use std::fs::File;
use std::io::{self, ErrorKind};

use super::links::{Target, is_same_entry, real_place};
use crate::digest::Digest;
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::matter::{Block, Edit};
use crate::path::split_name;
use crate::sys::{Kind, Reachable, Stat};
use crate::text::Encoding;

/// The part that operations change, and so hand on to those of the same File that wait behind them.
#[derive(Clone, Default, PartialEq)]
pub struct Known {
    /// Where it was found.
    pub path: Option<Vec<u8>>,
    /// `None` if it was never read.
    pub digest: Option<Digest>,
}

#[derive(Default)]
pub struct Source {
    /// The same for all operations of one File.
    pub id: u64,
    pub known: Known,
    /// `None` if it was read as a Buffer.
    pub encoding: Option<Encoding>,
    pub bom: Option<Encoding>,
    pub is_lossy: bool,
    /// The user assigned the encoding or the BOM.
    pub is_chosen: bool,
    /// The File was made from a clone or spread of a found one, which forgets all the above.
    pub is_clone: bool,
    /// It belongs to a report of changes, which wants to know what it writes back.
    pub is_tracked: bool,
    /// Its permissions when it was read.
    pub mode: Option<u32>,
    /// `value` is the very one that was read.
    pub is_untouched: bool,
    /// Where it was stripped, or has edits to be written.
    pub block: Option<(Block, Option<Edit>)>,
}

impl Source {
    /// Whether writing `target` writes the source, under whatever name.
    pub fn is_at(&self, target: &Target, breaks_links: bool) -> bool {
        let Some(own) = self.known.path.as_deref() else { return false };
        if own == target.given {
            return true;
        }
        let found = Reachable::new(own).and_then(|own| Stat::at(&own, true));
        let Some(old) = target.old else {
            return found.is_err() && real_place(own) == real_place(target.given);
        };
        let is_same_file = found.is_ok_and(|own| own.fingerprint == old.fingerprint);
        let is_same_name =
            || Target::find(own).is_ok_and(|own| is_same_entry(&own.path, &target.path));
        is_same_file && (!breaks_links || old.links <= 1 || is_same_name())
    }

    /// Spares the usual write of an output a look at the source. A new file of another name is the
    /// source only if that is a link whose target has gone, and then a plain value is written the same.
    pub fn is_plainly_elsewhere(&self, target: &Target) -> bool {
        let is_plain = self.block.is_none()
            && self.bom.is_none()
            && !self.is_lossy
            && !self.is_tracked
            && self.encoding.is_none_or(|encoding| encoding == Encoding::Utf8);
        let is_other = |own: &[u8]| split_name(own).1 != split_name(target.given).1;
        is_plain
            && target.old.is_none()
            && !target.is_linked
            && self.known.path.as_deref().is_some_and(is_other)
    }

    pub fn open(&self) -> Result<File> {
        let path = self.known.path.as_deref().unwrap_or_default();
        let open = || {
            let path = Reachable::new(path)?;
            match Stat::at(&path, true)?.kind {
                Kind::File => File::open(&*path),
                _ => Err(ErrorKind::InvalidInput.into()),
            }
        };
        open().map_err(|error| Error::io(error, "open", path))
    }

    /// Refuses if the bytes on disk are not those that the File knows.
    pub fn check(&self) -> Result<()> {
        let (Some(path), Some(digest)) = (&self.known.path, self.known.digest) else {
            return Ok(());
        };
        let changed = |is_gone| Error::SourceChanged { path: path.clone(), is_gone };
        let is_gone =
            |error: &io::Error| is_absent(error) || error.kind() == ErrorKind::InvalidInput;
        match self.open() {
            Ok(file) => match digest.matches(&file) {
                Ok(is_same) => is_same.then_some(()).ok_or_else(|| changed(false)),
                Err(error) => Err(Error::io(error, "read", path)),
            },
            Err(Error::Io { source, .. }) if is_gone(&source) => Err(changed(true)),
            Err(error) => Err(error),
        }
    }
}
