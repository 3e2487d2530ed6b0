//! Gives the front matter as it was read, and the current value without it, for `splitMatter()`.

use super::document::Document;
use super::start::{Start, start_of};
use crate::file::source::{Found, Record, Source};
use crate::matter::{FrontMatter, State};
use crate::text::Body;

#[derive(Default)]
pub struct Split {
    pub language: Option<&'static str>,
    pub raw: String,
    pub body: String,
}

pub fn split(source: &Source, value: &Body) -> Result<Split, String> {
    let record = &source.record;
    let (head, document) =
        (Document::of_bytes(&record.head, record), Document::of_value(value, record)?);
    let as_read = if source.is_untouched { value } else { &record.value };
    let as_read = (!matches!(as_read, Body::None)).then(|| Document::of_value(as_read, record));
    let len = len_of_front_matter(&document, record, &head, as_read.transpose()?.as_ref());
    let body = document.text_of(len..usize::MAX).into_owned();
    Ok(match head.front_matter(record).filter(is_delimited) {
        Some(found) => {
            let raw = head.text_of(found.raw()).into_owned();
            Split { language: Some(found.language.name()), raw, body }
        }
        None => Split { body, ..Split::default() },
    })
}

fn is_delimited(found: &FrontMatter) -> bool {
    !matches!(found.state, State::Stray)
}

/// As for a write, a header that an edit has brought to the top is part of the body.
fn len_of_front_matter(
    value: &Document,
    record: &Record,
    head: &Document,
    as_read: Option<&Document>,
) -> usize {
    if matches!(record.found, Found::Skipped | Found::Unread | Found::Forgotten) {
        return 0;
    }
    if let Some(len) = value.len_of_prefix(head).filter(|_| !record.is_stripped) {
        return len;
    }
    match start_of(value, record, as_read) {
        Start::Own(len) => len,
        _ if record.is_stripped => 0,
        Start::Typed { len, .. } => len,
        Start::Unreadable(_) => value.front_matter(record).map_or(0, |it| it.end()),
        Start::Body | Start::MovedDown(_) => 0,
    }
}
