//! Writes the edits of `data.matter` into the text of a block, and proves the result by parsing it again.

use super::format::Format;
use super::invalid::{Cause, Refusal};
use super::json;
use super::layout::{Spot, line_end, next_line};
use super::limits::with_enough_stack;
use super::merge::merge;
use super::read::{FrontMatter, read, with_line_feeds};
use super::value::Value;
use crate::text::Encoding;

/// A valid block, with the file's start up to the end of its closing line.
pub struct Parsed<'a> {
    pub found: FrontMatter,
    /// Between the fences, with the last line break.
    pub inside: &'a str,
    pub root: Spot,
    pub value: Value,
}

pub enum Failure {
    TooDeep,
    Refused(Refusal),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl<'a> Parsed<'a> {
    pub fn new(head: &'a str, max_depth: usize) -> Result<Self, Failure> {
        let unreadable = |why: &str| Refusal::new(format!("would not read back: {why}"));
        let found =
            read(head.as_bytes(), Encoding::Utf8, true).filter(|found| found.end() == head.len());
        let found =
            found.ok_or_else(|| unreadable("it does not fit between the fences of its block"))?;
        let (format, range) = (found.format, found.fenced.inside.clone());
        let text = with_line_feeds(head[range.clone()].into());
        let node = format.parse(&text, max_depth).map_err(|invalid| match invalid.cause {
            Cause::TooDeep => Failure::TooDeep,
            cause => unreadable(&cause.into_words()).into(),
        })?;
        if !found.is_valid() {
            return Err(unreadable("it passes the limit of 4 MiB").into());
        }
        let inside = &head[range.start..range.end.max(found.fenced.close.start)];
        let root = format
            .layout(&head[range], &node)
            .ok_or_else(|| Refusal::new("is written in a way that cannot be edited"))?;
        let value = match format {
            _ if node.is_falsy() => Value::empty(),
            Format::Json => json::value(inside, &root),
            _ => Value::of(&node),
        };
        Ok(Self { found, inside, root, value })
    }
}

/// The line break that `text` uses first.
pub fn line_end_of(text: &str) -> Option<&str> {
    Some(&text[line_end(text, 0)..next_line(text, 0)]).filter(|it| !it.is_empty())
}

/// `head` with the difference between `before` and `after` made, both as js/matter/describe.ts gives them.
pub fn edit(head: &str, before: &[String], after: &[String]) -> Result<String, String> {
    let attempt = |max_depth| {
        let value = |tokens: &[String]| {
            Value::from_tokens(&mut tokens.iter(), max_depth).ok_or(Failure::TooDeep)
        };
        let (before, after) = (value(before)?, value(after)?);
        if before == after {
            return Ok(head.into());
        }
        let old = Parsed::new(head, max_depth)?;
        let wanted = merge(Some(&old.value), &before, &after)?;
        if wanted == old.value {
            return Ok(head.into());
        }
        let line_end = line_end_of(head).unwrap_or("\n");
        let inside =
            old.found.format.splice(old.inside, &old.root, (&old.value, &wanted), line_end)?;
        let start = old.found.fenced.inside.start;
        let edited = [&head[..start], &inside, &head[start + old.inside.len()..]].concat();
        match Parsed::new(&edited, max_depth) {
            Ok(new) => wanted.expect(&new.value)?,
            Err(Failure::Refused(refusal)) => {
                return Err(blame(&old.value, &wanted, refusal).into());
            }
            Err(failure) => return Err(failure),
        }
        Ok(edited)
    };
    with_enough_stack(attempt, |it| matches!(it, Err(Failure::TooDeep))).map_err(|failure| {
        match failure {
            Failure::TooDeep => {
                Refusal::new("is nested more than 128 deep, or holds itself").into_words()
            }
            Failure::Refused(refusal) => refusal.into_words(),
        }
    })
}

/// Puts a refusal of the whole on the first key that was edited.
fn blame(old: &Value, new: &Value, refusal: Refusal) -> Refusal {
    match old.expect(new) {
        Ok(()) => refusal,
        Err(edit) => refusal.at_key_of(edit),
    }
}
