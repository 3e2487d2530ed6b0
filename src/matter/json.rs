//! Parses, lays out and splices JSON front matter. serde_json only validates it; JS parses the text as
//! it is.

use serde_core::de::IgnoredAny;

use super::errors::{Cause, Invalid, Refusal, excerpt, special_space_name};
use super::limits::{MAX_NODES, TOO_MANY_NODES};
use crate::matter::data::node::{Node, is_safe_integer};
use crate::matter::data::text::number_text;
use crate::matter::data::value::Value;
use crate::matter::edit::flow::{Flow, Notation};
use crate::matter::edit::job::Job;
use crate::matter::edit::layout::{Entry, Layout, Shape};
use crate::matter::edit::moves::Moves;

/// The brackets and scalars of valid JSON, each with its offset.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let (bytes, mut end) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let start = end + bytes.get(end..)?.iter().position(|byte| !b" \t\r\n,:".contains(byte))?;
        end = start + 1;
        if bytes[start] == b'"' {
            while *bytes.get(end)? != b'"' {
                end += 1 + usize::from(bytes[end] == b'\\');
            }
            end += 1;
        } else if !b"[]{}".contains(&bytes[start]) {
            end += bytes[end..].iter().take_while(|byte| !b" \t\r\n,]}".contains(byte)).count();
        }
        Some((start, text.get(start..end)?))
    })
}

pub fn parse(text: &str, max_depth: usize) -> Result<Node<'_>, Invalid> {
    if text.trim_ascii().is_empty() {
        return Ok(Node::Null);
    }
    serde_json::from_str::<IgnoredAny>(text).map_err(|error| advise(text, &error))?;
    let (mut depth, mut nodes) = (0, 0);
    for (offset, token) in tokens(text) {
        match token {
            "]" | "}" => depth -= 1,
            _ => (depth, nodes) = (depth + usize::from(matches!(token, "[" | "{")), nodes + 1),
        }
        if depth > max_depth || nodes > MAX_NODES {
            return Err(Invalid {
                cause: if depth > max_depth { Cause::TooDeep } else { TOO_MANY_NODES },
                offset,
            });
        }
    }
    let root = text.trim_ascii();
    let is_falsy = matches!(root, "null" | "false" | "\"\"") || root.parse() == Ok(0.0);
    Ok(if is_falsy { Node::Null } else { Node::Json(root) })
}

fn advise(text: &str, error: &serde_json::Error) -> Invalid {
    if error.is_eof() {
        return Invalid::syntax(
            "the JSON ends too early; close each `\"`, `[` and `{`",
            text.len(),
        );
    }
    let line_start: usize = text.split_inclusive('\n').take(error.line() - 1).map(str::len).sum();
    let offset = text.floor_char_boundary((line_start + error.column()).saturating_sub(1));
    let (before, rest) = (text[..offset].trim_ascii_end(), &text[offset..]);
    let found = excerpt(rest.lines().next().unwrap_or_default());
    let message = match rest.chars().next().unwrap_or_default() {
        ']' | '}' if before.ends_with(',') => {
            return Invalid::syntax(
                "JSON allows no comma after the last entry; remove it",
                before.len() - 1,
            );
        }
        '/' | '#' => "JSON has no comments; remove this one".into(),
        '\'' | '“' | '”' => "JSON takes only straight double quotes; type `\"`".into(),
        '"' | '{' | '[' if !before.ends_with([',', ':', '[', '{']) => {
            format!("a `,` or `:` is missing before {found}")
        }
        char => match special_space_name(char) {
            Some(name) => format!("{name} is not a space in JSON; type a plain space"),
            None => format!(
                "JSON cannot have {found} here; put keys and text in double quotes, inside one pair of braces"
            ),
        },
    };
    Invalid::syntax(message, offset)
}

pub fn layout(text: &str) -> Option<Layout> {
    fn layout<'a>(
        (start, token): (usize, &str),
        rest: &mut impl Iterator<Item = (usize, &'a str)>,
    ) -> Option<Layout> {
        let mut it =
            Layout { range: start..start + token.len(), is_map: token == "{", ..Layout::default() };
        while matches!(token, "[" | "{") && it.shape == Shape::Atom {
            let (start, first) = rest.next()?;
            match first {
                "]" | "}" => (it.shape, it.range.end) = (Shape::Flow, start + 1),
                key if it.is_map => it.entries.push(Entry {
                    key: serde_json::from_str(key).unwrap_or_else(|_| key.into()),
                    key_range: start..start + key.len(),
                    start,
                    value: layout(rest.next()?, rest)?,
                    ..Entry::default()
                }),
                _ => it.entries.push(Entry {
                    start,
                    value: layout((start, first), rest)?,
                    ..Entry::default()
                }),
            }
        }
        Some(it)
    }
    let mut tokens = tokens(text);
    tokens.next().map_or_else(|| Some(Layout::default()), |first| layout(first, &mut tokens))
}

pub fn value(text: &str, layout: &Layout) -> Value {
    let entries = layout.entries.iter();
    match &text[layout.range.clone()] {
        _ if layout.is_map => Value::Map(
            entries.map(|entry| (entry.key.clone(), value(text, &entry.value))).collect(),
        ),
        _ if layout.shape == Shape::Flow => {
            Value::List(entries.map(|entry| value(text, &entry.value)).collect())
        }
        "null" | "" => Value::Null,
        own @ ("true" | "false") => Value::Bool(own == "true"),
        own if own.starts_with('"') => {
            serde_json::from_str(own).map_or_else(|_| Value::Other(own.into()), Value::Text)
        }
        own => Value::Number(own.parse().unwrap_or(f64::NAN)),
    }
}

pub fn key(key: &str) -> String {
    Json.key(key, "")
}

struct Json;

impl Notation for Json {
    const ASSIGN: &'static str = ": ";

    const REINDENTS: bool = true;

    fn key(&self, key: &str, _: &str) -> String {
        serde_json::to_string(key).unwrap_or_default()
    }

    fn scalar(&self, value: &Value, _: &str) -> Result<String, Refusal> {
        match value {
            Value::Null => Ok("null".into()),
            Value::Bool(value) => Ok(value.to_string()),
            Value::Number(number) if number.to_bits() == (-0f64).to_bits() => Ok("-0".into()),
            Value::Number(number) if number.is_finite() => Ok(number_text(*number)),
            Value::BigInt(number) if is_safe_integer(*number) => Ok(number.to_string()),
            Value::Text(text) | Value::Date(text) => Ok(self.key(text, "")),
            _ => Err(value.unwritable("JSON")),
        }
    }
}

pub fn splice(job: &Job, root: &Layout, old: &Value, new: &Value) -> Result<String, Refusal> {
    let Job { text, line_end, .. } = job;
    if root.range.is_empty() {
        let braces = format!("{{{line_end}}}{line_end}");
        let root = layout(&braces).unwrap_or_default();
        let job = Job { text: &braces, moves: Moves::default(), ..*job };
        return Ok([text, &*splice(&job, &root, &Value::empty(), new)?].concat());
    }
    let inside = Flow { job, notation: Json }.splice(root, old, new)?;
    Ok([&text[..root.range.start], &inside, &text[root.range.end..]].concat())
}
