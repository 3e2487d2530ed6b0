//! Tells what a File's current value starts with, by comparing it with the record of what was read.
//!
//! Slide decks and pages about front matter have more headers in their bodies, and an edit can bring
//! one to the top. So text is only taken for front matter if the body as read cannot account for it.

use std::cell::LazyCell;
use std::collections::HashSet;

use super::document::Document;
use crate::digest;
use crate::file::source::{Found, Record};
use crate::matter::{FrontMatter, LookAlike, look_alike, with_line_feeds};

#[derive(Debug, PartialEq)]
pub enum Start {
    /// The front matter that was read, or that `stringify()` gave. It has this many bytes.
    Own(usize),
    /// No front matter. That includes a header which was part of the body as read.
    Body,
    /// Valid front matter that the user has written or edited as text.
    Typed { head: String, len: usize, has_keys: bool },
    /// Front matter that is not valid, or that only another tool reads.
    Unreadable(LookAlike),
    /// The front matter that was read is still there, but on this line.
    MovedDown(usize),
}

/// How `stringify()`'s text is known again.
pub fn digest_of(text: &str) -> u64 {
    digest::of(with_line_feeds(text.into()).trim_end_matches('\n').as_bytes())
}

/// Whether the file as read may have had front matter that the reader could not give as data.
pub fn had_unreadable_start(record: &Record, as_read: Option<&Document>) -> bool {
    let is_look_alike =
        |it: &Document| look_alike(&it.lines(), record.dialect.is_markdown).is_some();
    record.found == Found::Broken
        || (record.found == Found::Nothing && as_read.is_none_or(is_look_alike))
}

/// `as_read` is `None` where the value as read was not kept.
pub fn start_of(value: &Document, record: &Record, as_read: Option<&Document>) -> Start {
    let head = Document::of_bytes(&record.head, record);
    let own_len = value.len_of_prefix(&head).filter(|_| record.found == Found::Valid);
    // These two are nearly all writes, and need no look at the rest of the text.
    if let Some(len) = own_len.filter(|_| !record.is_stripped) {
        return Start::Own(len);
    }
    let leading = value.front_matter(record);
    if record.is_stripped && leading.is_none() {
        return Start::Body;
    }

    let (text, head) = (value.lines(), head.lines());
    let body = LazyCell::new(|| {
        let whole = as_read.map(Document::lines).unwrap_or_default();
        whole.strip_prefix(&*head).filter(|_| !record.is_stripped).unwrap_or(&whole).to_owned()
    });
    let is_added = |part: &str| {
        let count = |text: &str| text.matches(part.trim()).count();
        count(&text) > count(&body)
    };
    let valid = leading.as_ref().filter(|it| it.is_valid());
    let len = own_len.or(valid.map(FrontMatter::end));
    let first = match len {
        Some(len) => with_line_feeds(value.text_up_to(len)),
        None => text.split_inclusive('\n').filter(|it| !it.trim().is_empty()).take(2).collect(),
    };

    let was_given = |text: &str| record.stringified.contains(&digest_of(text));
    if let Some(len) = len.filter(|_| first.trim_end() == head.trim_end() || was_given(&first)) {
        let is_certain =
            !body.contains(first.trim()) || was_given(&text) || text[first.len()..] == **body;
        if is_certain || (!record.is_stripped && first.trim_end() == head.trim_end()) {
            return Start::Own(len);
        }
    }

    let keys = keys_of(&head);
    let like_own = |text: &str| headers(text, |line| keys.contains(key_of(line)));
    if !record.is_stripped && !head.is_empty() {
        let below: Vec<_> = like_own(&text).into_iter().filter(|&line| line > 1).collect();
        let is_moved = if valid.is_some() {
            text[first.len()..].matches(head.trim()).count() > body.matches(head.trim()).count()
        } else {
            below.len() > like_own(&body).len()
        };
        if let Some(&line) = below.first().filter(|_| is_moved) {
            return Start::MovedDown(line);
        }
    }

    // Where the value had no front matter of its own, an edited header of the body shows in their number.
    let had_own = !record.is_stripped && record.found != Found::Nothing;
    let count = |text: &str| headers(text, |line| key_of(line) != line).len();
    let is_from_body =
        !is_added(&first) || (!had_own && (1..=count(&body)).contains(&count(&text)));
    let was_unreadable = had_unreadable_start(record, as_read);
    if is_from_body && !was_unreadable {
        return Start::Body;
    }
    let resembles_own = || first.lines().any(|line| keys.contains(key_of(line.trim())));
    let own_is_prose = || {
        record.found != Found::Valid
            || keys.iter().all(|key| head.lines().any(|line| line.trim() == *key))
    };
    match valid {
        Some(it) if it.is_collection() || own_is_prose() => Start::Typed {
            head: value.text_up_to(it.end()).into(),
            len: it.end(),
            has_keys: it.has_keys(),
        },
        _ if record.found == Found::Valid && !resembles_own() => Start::Body,
        _ => unreadable(&text, record, leading.as_ref()).map_or(Start::Body, Start::Unreadable),
    }
}

fn unreadable(text: &str, record: &Record, leading: Option<&FrontMatter>) -> Option<LookAlike> {
    let Some(leading) = leading else { return look_alike(text, record.dialect.is_markdown) };
    Some(match leading.messages.last() {
        Some(message) => LookAlike { line: message.place.line, what: message.reason.clone() },
        None => LookAlike { line: 1, what: "a delimiter of dashes".into() },
    })
}

/// A line up to its `:` or `=`, or all of it.
fn key_of(line: &str) -> &str {
    line.split_once([':', '=']).map_or(line, |(key, _)| key.trim_end())
}

/// What the lines between the delimiters start with. Empty front matter has only its closing delimiter.
fn keys_of(head: &str) -> HashSet<&str> {
    let lines: Vec<_> =
        head.lines().map(str::trim).filter(|line| !line.is_empty()).skip(1).collect();
    let inside = if lines.len() > 1 { &lines[..lines.len() - 1] } else { &lines };
    inside.iter().map(|line| key_of(line)).collect()
}

/// The lines, from 1, that end in an opening delimiter and are followed by a line that passes `is_key`.
fn headers(text: &str, is_key: impl Fn(&str) -> bool) -> Vec<usize> {
    const OPENINGS: [&str; 7] = ["---", "+++", "{", "---yaml", "---yml", "---toml", "---json"];
    let (mut found, mut opening) = (Vec::new(), None);
    for (number, line) in
        (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
    {
        found.extend(opening.take_if(|_| is_key(line)));
        if !line.starts_with('#') {
            opening = OPENINGS.iter().any(|it| line.ends_with(it)).then_some(number);
        }
    }
    found
}
