//! Applies the edits of `data.matter` to the text of the front matter, for a write or `stringify()`.

use std::collections::HashSet;

use super::job::{Goal, Job};
use super::layout::{Layout, line_end, next_line};
use super::merge::merge;
use super::moves::{Moves, renames};
use super::order::{is_ordered_throughout, order_like};
use crate::matter::data::value::Value;
use crate::matter::detect::read::{FrontMatter, read, with_line_feeds};
use crate::matter::dialect::Dialect;
use crate::matter::errors::{Cause, EDIT_THE_TEXT, Refusal};
use crate::matter::json;
use crate::matter::language::Language;
use crate::matter::limits::with_enough_stack;
use crate::message::Place;
use crate::text::Encoding;

/// Valid front matter, parsed for editing from a head: a file's start up to the end of its closing
/// delimiter.
pub struct Parsed<'a> {
    head: &'a str,
    dialect: Dialect,
    max_depth: usize,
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
    pub fn new(head: &'a str, dialect: Dialect, max_depth: usize) -> Result<Self, Failure> {
        let unreadable = |why: &str| Refusal::new(format!("would not read back: {why}"));
        let found = read(head.as_bytes(), Encoding::Utf8, Dialect { is_markdown: true, ..dialect })
            .filter(|found| found.end() == head.len());
        let found = found.ok_or_else(|| {
            unreadable("it does not fit between the front matter's delimiters; change the value")
        })?;
        let (language, range) = (found.language, found.delimited.inside.clone());
        let text = with_line_feeds(head[range.clone()].into());
        let node =
            language.parse(&text, dialect.merge_keys, max_depth).map_err(
                |invalid| match invalid.cause {
                    Cause::TooDeep => Failure::TooDeep,
                    Cause::Syntax(_) => {
                        unreadable(&format!("an alias may have lost its anchor; {EDIT_THE_TEXT}"))
                            .into()
                    }
                    cause => unreadable(&cause.into_message()).into(),
                },
            )?;
        if !found.is_valid() {
            return Err(unreadable("it exceeds the limit of 4 MiB; store less in it").into());
        }
        let inside = &head[found.raw()];
        let root = language.layout(&head[range], &node).ok_or_else(|| {
            Refusal::new(
                "is written in a way that cannot be edited; make this edit in `value` instead",
            )
        })?;
        let value = match language {
            _ if node.is_falsy() => Value::empty(),
            Language::Json => json::value(inside, &root),
            _ => Value::of(&node, dialect.dates),
        };
        Ok(Self { head, dialect, max_depth, found, inside, root, value })
    }

    /// Renames come first and by themselves, so that to the splicers a renamed entry is one that stays.
    fn splice_tidily(&self, wanted: &Value) -> Result<String, Failure> {
        let mut keys = Vec::new();
        for (entry, key) in renames(&self.root, &self.value, wanted) {
            keys.extend(
                [&entry.key_range].into_iter().chain(&entry.repeats).map(|range| (range, key)),
            );
        }
        if keys.is_empty() {
            return self.splice(wanted, Goal::Tidy);
        }
        keys.sort_by_key(|(range, _)| range.start);
        let (mut head, mut passed) = (String::new(), 0);
        for (range, key) in keys {
            let (start, like) =
                (self.found.delimited.inside.start + range.start, &self.inside[range.clone()]);
            head += self.head.get(passed..start).unwrap_or_default();
            head += &self.found.language.key(key, like, self.dialect.dates);
            passed = start + like.len();
        }
        head += &self.head[passed..];
        let renamed = Parsed::new(&head, self.dialect, self.max_depth)?;
        if renamed.value == *wanted { Ok(head) } else { renamed.splice(wanted, Goal::Tidy) }
    }

    /// Whether some `&name` has a `*name`. Prose rarely does, and only counts as an alias to be safe.
    fn may_have_alias(&self) -> bool {
        let names = |sign| {
            let rests = self.inside.split(sign).skip(1);
            rests.filter_map(|rest| rest.split([' ', '\t', '\r', '\n', ',', ']', '}']).next())
        };
        let anchors: HashSet<_> = names('&').filter(|name| !name.is_empty()).collect();
        names('*').any(|name| anchors.contains(name))
    }

    /// A `|+` block owns the blank lines below it, so it gets another value when its neighbours change.
    /// This splices, and then writes such values anew. An alias would be lost that way, so it is refused.
    fn splice_and_mend(&self, wanted: &Value, goal: Goal) -> Result<String, Failure> {
        match self.splice(wanted, goal) {
            Err(Failure::Refused(refusal)) if !self.may_have_alias() => {
                let edited = self.splice_unchecked(wanted, goal)?;
                Parsed::new(&edited, self.dialect, self.max_depth)
                    .and_then(|edited| edited.splice(wanted, Goal::Plain))
                    .map_err(|_| refusal.into())
            }
            result => result,
        }
    }

    fn splice_unchecked(&self, wanted: &Value, goal: Goal) -> Result<String, Refusal> {
        let Self { head, inside, root, value, .. } = self;
        let job = Job {
            text: inside,
            line_end: line_end_of(head).unwrap_or("\n"),
            dates: self.dialect.dates,
            goal,
            moves: if goal == Goal::Tidy {
                Moves::new(root, value, wanted)
            } else {
                Moves::default()
            },
        };
        let mut text = self.found.language.splice(&job, root, value, wanted)?;
        if job.moves.has_carried() {
            text = self.found.language.splice(&job, root, value, wanted)?;
        }
        let start = self.found.delimited.inside.start;
        Ok([&head[..start], &text, &head[start + inside.len()..]].concat())
    }

    /// The head with `wanted` as its data. The result is parsed again and must equal that. So a case
    /// that a splicer gets wrong, such as an edit to a value that an alias repeats, is never written.
    fn splice(&self, wanted: &Value, goal: Goal) -> Result<String, Failure> {
        let edited = self.splice_unchecked(wanted, goal)?;
        match Parsed::new(&edited, self.dialect, self.max_depth) {
            Ok(new) => wanted.validate_read_back(&new.value)?,
            Err(Failure::Refused(refusal)) => {
                return Err(at_first_edited_key(&self.value, wanted, refusal).into());
            }
            Err(failure) => return Err(failure),
        }
        Ok(edited)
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
    /// The keys are written in the order of `after`.
    pub reorder: bool,
}

/// The first key that the user has changed in the text, from `original` to `edited`, and whose change
/// `result` does not keep. The key is empty if the conflict is in the front matter as a whole.
pub fn overridden_key(
    original: &str,
    edited: &str,
    result: &str,
    dialect: Dialect,
) -> Option<String> {
    let attempt = |max_depth| {
        let value = |head| Parsed::new(head, dialect, max_depth).map(|parsed| parsed.value);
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
pub fn edit(head: &str, edit: &Edit, dialect: Dialect) -> Result<String, String> {
    let attempt = |max_depth| {
        let values = |dates| {
            let value =
                |tokens: &[String]| Value::from_tokens(&mut tokens.iter(), dates, max_depth);
            value(&edit.before).zip(value(&edit.after)).ok_or(Failure::TooDeep)
        };
        let (mut before, mut after) = values(dialect.dates)?;
        if before == after && !edit.reorder {
            return Ok(head.into());
        }
        let old = Parsed::new(head, dialect, max_depth)?;
        // JSON has no dates, so a Date reads back as a string there under any option.
        if dialect.dates && old.found.language == Language::Json {
            (before, after) = values(false)?;
        }
        apply(&old, &before, &after, edit.reorder).map_err(|failure| match failure {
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

fn apply(old: &Parsed, before: &Value, after: &Value, reorder: bool) -> Result<String, Failure> {
    let mut wanted = merge(&old.value, before, after)?;
    let edited = match wanted == old.value {
        true => old.head.into(),
        false => old.splice_tidily(&wanted).or_else(|failure| match failure {
            Failure::Refused(_) => old.splice_and_mend(&wanted, Goal::Plain),
            Failure::TooDeep => Err(failure),
        })?,
    };
    if !reorder {
        return Ok(edited);
    }
    order_like(&mut wanted, after);
    let parsed = Parsed::new(&edited, old.dialect, old.max_depth)?;
    if is_ordered_throughout(&parsed.value, &wanted) {
        return Ok(edited);
    }
    parsed.splice_and_mend(&wanted, Goal::Reorder).map_err(|failure| match failure {
        Failure::Refused(_) if parsed.may_have_alias() => Refusal::new(
            "would not read back in this order, perhaps since an alias would stand above its anchor; keep that key below the anchor's, or leave out `reorder`",
        )
        .into(),
        Failure::Refused(_) => Refusal::new("would not read back in this order; leave out `reorder`").into(),
        Failure::TooDeep => failure,
    })
}

/// Attributes a refusal of the whole front matter to the first key that was edited.
fn at_first_edited_key(old: &Value, new: &Value, refusal: Refusal) -> Refusal {
    match old.validate_read_back(new) {
        Ok(()) => refusal,
        Err(edit) => refusal.at_key_of(edit),
    }
}
