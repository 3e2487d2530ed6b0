//! Applies the edits of `data.matter` to the text of the front matter, for a write or `stringify()`.

use super::layout::{Layout, line_end, next_line};
use super::merge::merge;
use crate::matter::data::value::Value;
use crate::matter::detect::read::{FrontMatter, read, with_line_feeds};
use crate::matter::errors::{Cause, Refusal};
use crate::matter::json;
use crate::matter::language::Language;
use crate::matter::limits::with_enough_stack;
use crate::message::Place;
use crate::text::Encoding;

/// Valid front matter, parsed for editing from a head: a file's start up to the end of its closing
/// delimiter.
pub struct Parsed<'a> {
    pub found: FrontMatter,
    /// Between the delimiters, with the last line break.
    pub inside: &'a str,
    pub root: Layout,
    pub value: Value,
}

pub enum Failure {
    TooDeep,
    Refused(Refusal),
}

pub fn is_too_deep<T>(result: &Result<T, Failure>) -> bool {
    matches!(result, Err(Failure::TooDeep))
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
        let found = found.ok_or_else(|| {
            unreadable("it does not fit between the front matter's delimiters; change the value")
        })?;
        let (language, range) = (found.language, found.delimited.inside.clone());
        let text = with_line_feeds(head[range.clone()].into());
        let node = language.parse(&text, max_depth).map_err(|invalid| match invalid.cause {
            Cause::TooDeep => Failure::TooDeep,
            cause => unreadable(&cause.into_message()).into(),
        })?;
        if !found.is_valid() {
            return Err(unreadable("it exceeds the limit of 4 MiB; store less in it").into());
        }
        let inside = &head[range.start..range.end.max(found.delimited.close.start)];
        let root = language.layout(&head[range], &node).ok_or_else(|| {
            Refusal::new(
                "is written in a way that cannot be edited; make this edit in `value` instead",
            )
        })?;
        let value = match language {
            _ if node.is_falsy() => Value::empty(),
            Language::Json => json::value(inside, &root),
            _ => Value::of(&node),
        };
        Ok(Self { found, inside, root, value })
    }
}

/// The line break that `text` uses first.
pub fn line_end_of(text: &str) -> Option<&str> {
    Some(&text[line_end(text, 0)..next_line(text, 0)]).filter(|it| !it.is_empty())
}

/// `data.matter` as it was after reading and as it is now, as js/file/matter/describe.ts gives them.
#[derive(Default)]
pub struct Edit {
    pub before: Vec<String>,
    pub after: Vec<String>,
}

/// The first key that the user has changed in the text, from `original` to `edited`, and whose change
/// `result` does not keep. The key is empty if the conflict is in the front matter as a whole.
pub fn overridden_key(original: &str, edited: &str, result: &str) -> Option<String> {
    let attempt = |max_depth| {
        let value = |head| Parsed::new(head, max_depth).map(|parsed| parsed.value);
        let (original, edited, result) = (value(original)?, value(edited)?, value(result)?);
        let (Value::Map(original), Value::Map(edited), Value::Map(result)) =
            (&original, &edited, &result)
        else {
            return Ok((edited != original && edited != result).then(String::new));
        };
        let is_overridden = |key: &&String| {
            edited.get(*key) != original.get(*key) && edited.get(*key) != result.get(*key)
        };
        Ok(edited.keys().chain(original.keys()).find(is_overridden).cloned())
    };
    with_enough_stack(attempt, is_too_deep).unwrap_or(Some(String::new()))
}

/// `head` with the edit made. The error says why that cannot be, naming the key and its line.
pub fn edit(head: &str, Edit { before, after }: &Edit) -> Result<String, String> {
    let attempt = |max_depth| {
        let value = |tokens: &[String]| {
            Value::from_tokens(&mut tokens.iter(), max_depth).ok_or(Failure::TooDeep)
        };
        let (before, after) = (value(before)?, value(after)?);
        if before == after {
            return Ok(head.into());
        }
        let old = Parsed::new(head, max_depth)?;
        splice(head, &old, (&before, &after), max_depth).map_err(|failure| match failure {
            Failure::Refused(refusal) => {
                let offset = old.found.delimited.inside.start + old.root.offset_of(refusal.keys());
                refusal.on_line(Place::after(&head[..offset]).line).into()
            }
            failure => failure,
        })
    };
    with_enough_stack(attempt, is_too_deep).map_err(|failure| match failure {
        Failure::TooDeep => {
            Refusal::new("is nested more than 128 deep, or holds itself; flatten it").into_message()
        }
        Failure::Refused(refusal) => refusal.into_message(),
    })
}

/// The result is parsed again and must equal the wanted data. So a case that a splicer gets wrong, such
/// as an edit to a value that an alias repeats, is refused and never written.
fn splice(
    head: &str,
    old: &Parsed,
    (before, after): (&Value, &Value),
    max_depth: usize,
) -> Result<String, Failure> {
    let wanted = merge(Some(&old.value), before, after)?;
    if wanted == old.value {
        return Ok(head.into());
    }
    let line_end = line_end_of(head).unwrap_or("\n");
    let inside =
        old.found.language.splice(old.inside, &old.root, (&old.value, &wanted), line_end)?;
    let start = old.found.delimited.inside.start;
    let edited = [&head[..start], &inside, &head[start + old.inside.len()..]].concat();
    match Parsed::new(&edited, max_depth) {
        Ok(new) => wanted.validate_read_back(&new.value)?,
        Err(Failure::Refused(refusal)) => {
            return Err(at_first_edited_key(&old.value, &wanted, refusal).into());
        }
        Err(failure) => return Err(failure),
    }
    Ok(edited)
}

/// Attributes a refusal of the whole front matter to the first key that was edited.
fn at_first_edited_key(old: &Value, new: &Value, refusal: Refusal) -> Refusal {
    match old.validate_read_back(new) {
        Ok(()) => refusal,
        Err(edit) => refusal.at_key_of(edit),
    }
}
