//! Completes a File of which only the front matter was read, for `write({ matter: true })`. The body is
//! taken from the disk as it is now, and its bytes are written as they are.

use std::io::Read;

use super::content::{Destination, Document, Purpose, Request, edited_head};
use super::save::open;
use super::source::Source;
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::matter::Edit;
use crate::options::WriteOptions;
use crate::sys::{DescriptorPermit, Stat};
use crate::text::{Body, Encoding};

pub struct Completed {
    pub value: Body,
    /// For `Purpose::WriteCompleted`.
    pub head: Option<String>,
}

/// The whole file that is to be written to `path`.
pub fn complete(
    path: &[u8],
    data: Option<&Edit>,
    source: &mut Source,
    options: &WriteOptions,
) -> Result<Completed> {
    let own = source.on_disk.path.clone().unwrap_or_default();
    let checks = options.check_source != Some(false);
    let (bytes, mode) = match DescriptorPermit::patiently(|| load(source, &own)) {
        Err(Error::Io { source, .. }) if checks && is_absent(&source) => {
            return Err(Error::SourceChanged { path: own, is_gone: true });
        }
        loaded => loaded?,
    };
    // A private file stays private at another path, as it does after a whole read.
    (source.mode, source.is_untouched) = (Some(mode), true);

    let record = &source.record;
    let spelled = |head: &[u8]| Encoding::Latin1.decode(head).text.into_owned();
    let on_disk = Document::of_bytes(&bytes, record);
    let as_read = spelled(&record.head);
    let known = source.on_disk.head.as_ref().unwrap_or(&as_read);
    if spelled(on_disk.head(record)) != *known {
        // Undoing an edit that has been written is an edit too.
        let has_edits =
            *known != as_read || data.is_none_or(|data| data.before != data.after || data.reorder);
        if !has_edits {
            return Ok(Completed { value: Body::Bytes(bytes), head: None });
        } else if checks {
            return Err(Error::SourceChanged { path: own, is_gone: false });
        }
    }
    let value = with_edits(&on_disk, data, source, path)
        .map_err(|why| Error::LossyWrite { path: path.into(), why })?;
    let head = spelled(Document::of_bytes(value.as_bytes(), record).head(record));
    Ok(Completed { value, head: Some(head) })
}

/// The source's bytes and permissions.
fn load(source: &Source, path: &[u8]) -> Result<(Vec<u8>, u32)> {
    let (mut file, mut bytes) = (open(source)?, Vec::new());
    let stat = Stat::of(&file).map_err(|error| Error::io(error, "fstat", path))?;
    file.read_to_end(&mut bytes).map_err(|error| Error::io(error, "read", path))?;
    Ok((bytes, stat.mode))
}

/// Edits start from the front matter as it was read, so the decision is made for that above today's body.
fn with_edits(
    on_disk: &Document,
    data: Option<&Edit>,
    source: &Source,
    path: &[u8],
) -> std::result::Result<Body, String> {
    let as_read = Document::of_bytes(&source.record.head, &source.record);
    let len = on_disk.front_matter(&source.record).map_or(0, |it| it.end());
    let head = as_read.text();
    let body = on_disk.text_of(len..usize::MAX);
    let needs_line_end = !head.is_empty() && !head.ends_with(['\n', '\r']) && !body.is_empty();
    let text = [&*head, if needs_line_end { "\n" } else { "" }, &body].concat();
    let request = Request {
        source,
        value: &Body::Bytes(text.into()),
        purpose: Purpose::WriteData(data),
        destination: Destination { path, is_source: false, is_empty: true, bytes: &Vec::new },
    };
    let edited = edited_head(&request, data)?;
    on_disk.with_head(edited.as_deref().unwrap_or(&head), len, &as_read)
}
