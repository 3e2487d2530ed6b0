//! Parses the TOML that `simple` declines, with the `toml` crate, and converts it to a `Node` within
//! the limits.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::nesting::safe_part;
use crate::matter::data::date::Timestamp;
use crate::matter::data::node::{Node, Style, is_safe_integer};
use crate::matter::edit::layout::{line_end, line_start};
use crate::matter::errors::{Cause, Invalid, excerpt, special_space_name};
use crate::matter::limits::{MAX_NODES, TOO_MANY_NODES};

pub fn parse(text: &str, max_depth: usize) -> Result<Node<'_>, Invalid> {
    let part = safe_part(text, max_depth)?;
    let table = DeTable::parse(part).map_err(|error| advise(text, &error))?;
    if part.len() < text.len() {
        return Err(Invalid::syntax("TOML cannot have this here; fix or remove it", part.len()));
    }
    let root = Spanned::new(table.span(), DeValue::Table(table.into_inner()));
    Converter { text, nodes: 0 }.node(root, max_depth)
}

struct Converter<'a> {
    text: &'a str,
    nodes: usize,
}

impl<'a> Converter<'a> {
    fn node(&mut self, value: Spanned<DeValue<'a>>, max_depth: usize) -> Result<Node<'a>, Invalid> {
        let span = value.span();
        let invalid = |cause| Invalid { cause, offset: span.start };
        let too_large = || Invalid::syntax("the number is too large; put it in quotes", span.start);
        let deeper = || max_depth.checked_sub(1).ok_or_else(|| invalid(Cause::TooDeep));
        self.nodes += 1;
        if self.nodes > MAX_NODES {
            return Err(invalid(TOO_MANY_NODES));
        }
        Ok(match value.into_inner() {
            DeValue::String(text) => Node::Text(text, Style::Other),
            DeValue::Boolean(value) => Node::Bool(value),
            DeValue::Datetime(_) => Node::Text(self.text[span.clone()].into(), Style::TomlDate),
            DeValue::Float(number) => {
                Node::Number(number.as_str().parse().map_err(|_| too_large())?)
            }
            DeValue::Integer(number) => match i128::from_str_radix(number.as_str(), number.radix())
                .map_err(|_| too_large())?
            {
                number if is_safe_integer(number) => Node::Number(number as f64),
                number => Node::BigInt(number),
            },
            DeValue::Array(items) => {
                let max_depth = deeper()?;
                Node::List(
                    items
                        .into_iter()
                        .map(|item| self.node(item, max_depth))
                        .collect::<Result<_, _>>()?,
                )
            }
            DeValue::Table(table) => {
                let (max_depth, mut items) = (deeper()?, Vec::with_capacity(2 * table.len()));
                for (key, value) in table {
                    self.nodes += 1;
                    items.extend([
                        Node::Text(key.into_inner(), Style::Other),
                        self.node(value, max_depth)?,
                    ]);
                }
                Node::Object(items)
            }
        })
    }
}

/// Adds to the crate's message what it is about, and what to type for the usual mistakes.
fn advise(text: &str, error: &toml::de::Error) -> Invalid {
    let span = error.span().unwrap_or_default();
    let offset = text.floor_char_boundary(span.start);
    let start = line_start(text, offset);
    let line = &text[start..line_end(text, offset)];
    let (key, value) = line.split_once('=').unwrap_or((line, ""));
    let unquoted = &line[..line.find(['"', '\'', '#']).unwrap_or(line.len())];
    if let Some((at, name)) =
        unquoted.char_indices().find_map(|(at, char)| Some((at, special_space_name(char)?)))
    {
        return Invalid::syntax(
            format!("{name} is not a space in TOML; type a plain space"),
            start + at,
        );
    }
    let (is_in_value, value) = (offset > start + key.len(), value.trim());
    let message = match key.split_once(':') {
        Some((name, _)) if !key.contains(['"', '\'', '[', '#']) => {
            format!(
                "TOML has `=` after a key, not `:`; write {}",
                excerpt(&format!("{} = \"…\"", name.trim()))
            )
        }
        _ if is_in_value && value.is_empty() => {
            format!("the key {} has no value; write `\"\"` for none", excerpt(key.trim()))
        }
        _ if is_in_value
            && Timestamp::of_toml(value.split('#').next().unwrap_or_default().trim()).is_some() =>
        {
            format!(
                "the value of {} is not a date that exists; fix it, and write it as 2026-01-05",
                excerpt(key.trim())
            )
        }
        _ if is_in_value && !value.starts_with(['"', '\'', '[', '{']) => {
            format!(
                "the value of {} is not a number, date or boolean; quote the value, with straight quotes",
                excerpt(key.trim())
            )
        }
        _ => {
            let subject = text.get(span).filter(|it| !it.trim().is_empty()).unwrap_or(line.trim());
            format!("{}, at {}", error.message(), excerpt(subject))
        }
    };
    Invalid::syntax(message, offset)
}
