//! Writes keys and scalars for `splice`, so that YAML 1.1 and 1.2 both read them back as the same value.

use super::scalar::resolve_plain;
use super::strings::{double_quoted, needs_escape, rewrap_flow_scalar};
use crate::matter::data::date::{Timestamp, text_of};
use crate::matter::data::node::{Node, is_safe_integer};
use crate::matter::data::text::number_text;
use crate::matter::data::value::Value;

use crate::matter::edit::flow::Notation;
use crate::matter::edit::layout::{Shape, has_lines};
use crate::matter::edit::moves::Source;
use crate::matter::errors::Refusal;

pub struct Yaml<'a> {
    pub is_in_flow: bool,
    pub dates: bool,
    pub line_end: &'a str,
}

/// What ends a plain text between brackets. PyYAML counts `?` among them.
const FLOW_SIGNS: [char; 6] = [',', '[', ']', '{', '}', '?'];

/// In any parser's reading: Ruby's allows commas between digits, and Go's a prefix in upper case.
fn is_yaml_1_1_number(text: &str) -> bool {
    let text = &*text.to_ascii_lowercase().replace(',', "_");
    let text = text.strip_prefix(['-', '+']).unwrap_or(text);
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_');
    if let Some(digits) = ["0x", "0b", "0o"].iter().find_map(|prefix| text.strip_prefix(prefix)) {
        return !digits.is_empty()
            && digits.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'_');
    }
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let exponent = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mut sixties = whole.split(':');
    !text.is_empty()
        && !text.starts_with(['_', ':'])
        && !exponent.is_empty()
        && [exponent, fraction, sixties.next().unwrap_or_default()].into_iter().all(is_digits)
        && sixties.all(|part| matches!(part.as_bytes(), [b'0'..=b'9'] | [b'0'..=b'5', b'0'..=b'9']))
}

/// The years before 100 do not.
fn reads_back(time: i64) -> bool {
    Timestamp::of_yaml(&text_of(time, None)).is_some_and(|it| it.yaml_time() == time)
}

/// A date that YAML 1.1 reads as one, though it is no ISO text.
fn is_loose_date(text: &str) -> bool {
    let (day, time) = text.split_once([' ', 't', 'T']).unwrap_or((text, "00:00"));
    let parts: Vec<_> = day
        .split('-')
        .map(|part| part.bytes().all(|byte| byte.is_ascii_digit()).then_some(part.len()))
        .collect();
    let is_time = time.contains(':')
        && time.bytes().all(|byte| byte.is_ascii_digit() || b":.+-Z ".contains(&byte));
    is_time
        && matches!(parts[..], [Some(4), Some(1 | 2), Some(1 | 2)])
        && (day.len() < 10 || text.contains([' ', 't']))
}

impl Yaml<'_> {
    /// `like` is a plain text that it replaces.
    fn is_plain(&self, text: &str, like: &str) -> bool {
        let starts_well = match text.as_bytes() {
            [] | [b'-' | b'?' | b':'] | [b'-' | b'?' | b':', b' ', ..] => false,
            // Ruby reads a Symbol.
            [b':', ..] => false,
            [first, ..] => !b" ,[]{}#&*!|>'\"%@`".contains(first),
        };
        let is_word = matches!(
            &*text.to_ascii_lowercase(),
            "y" | "n"
                | "yes"
                | "no"
                | "on"
                | "off"
                | "true"
                | "false"
                | "null"
                | ".inf"
                | "+.inf"
                | "-.inf"
                | ".nan"
                | "<<"
                | "="
        );
        starts_well
            && !is_word
            && !["---", "..."].iter().any(|delimiter| text.starts_with(delimiter))
            && !text.ends_with([' ', ':'])
            && ![": ", " #"].iter().any(|sign| text.contains(sign))
            && !text
                .contains(|char: char| needs_escape(char) || (char.is_whitespace() && char != ' '))
            && !(self.is_in_flow && text.contains(FLOW_SIGNS))
            && matches!(resolve_plain(text.into()), Node::Text(..))
            && !is_yaml_1_1_number(text)
            && (!is_loose_date(text) || is_loose_date(like))
            && !(self.dates && Timestamp::of_yaml(text).is_some())
    }

    fn text(&self, text: &str, like: &str) -> String {
        if like.starts_with('\'') && !text.contains(needs_escape) {
            return format!("'{}'", text.replace('\'', "''"));
        }
        if !like.starts_with(['"', '\'']) && self.is_plain(text, like) {
            return text.into();
        }
        format!("\"{}\"", double_quoted(text))
    }
}

/// A key that can stand anywhere, in the quotes of `like`.
pub fn key(key: &str, like: &str, dates: bool) -> String {
    Yaml { is_in_flow: true, dates, line_end: "" }.key(key, like)
}

impl Notation for Yaml<'_> {
    const ASSIGN: &'static str = ": ";

    fn key(&self, key: &str, like: &str) -> String {
        self.text(key, like)
    }

    fn scalar(&self, value: &Value, like: &str) -> Result<String, Refusal> {
        Ok(match value {
            Value::Null => "null".into(),
            Value::Bool(value) => value.to_string(),
            Value::Number(number) if number.is_nan() => ".nan".into(),
            Value::Number(number) if number.is_infinite() => {
                if *number < 0.0 { "-.inf" } else { ".inf" }.into()
            }
            Value::Number(number) if number.to_bits() == (-0f64).to_bits() => "-0.0".into(),
            // YAML 1.1 needs a point before an exponent.
            Value::Number(number) => match number_text(*number) {
                text if text.contains('.') => text,
                text => text.replace('e', ".0e"),
            },
            Value::BigInt(number) if is_safe_integer(*number) => number.to_string(),
            Value::Text(text) | Value::Date(text) => self.text(text, like),
            Value::Time(time) if reads_back(*time) => text_of(*time, Timestamp::of_yaml(like)),
            _ => return Err(value.unwritable("YAML")),
        })
    }

    fn is_styled(&self, text: &str) -> bool {
        text.get(1..text.len() - 1).is_some_and(|inside| self.is_plain(inside, ""))
    }

    fn can_hold(&self, source: &Source, text: &str) -> bool {
        let is_delimited = source.entry().value.shape == Shape::Flow
            || source.parent.shape == Shape::Flow
            || text.ends_with(['"', '\'']) && text.starts_with(['"', '\'', '!', '&']);
        !has_lines(text) && (is_delimited || !self.is_in_flow || !text.contains(FLOW_SIGNS))
    }

    fn rewrap(&self, own: &str, old: &str, new: &str) -> Option<String> {
        let is_plain = self.is_plain(&new.replace('\n', " "), "");
        rewrap_flow_scalar(own, old, new, is_plain, self.line_end)
    }

    fn fits_tag(&self, tag: &str, old: &Value, new: &Value) -> bool {
        match (tag.strip_prefix("!!"), new) {
            (_, Value::List(_) | Value::Map(_)) => {
                old.len().is_some()
                    && (!tag.starts_with("!!")
                        || matches!(old, Value::Map(_)) == matches!(new, Value::Map(_)))
            }
            // Under a tag of the user's own, any scalar reads as text.
            (None, Value::Text(_) | Value::Date(_)) => {
                old.as_text().is_some() && !tag.contains("yaml.org")
            }
            (Some("str"), Value::Text(_) | Value::Date(_))
            | (Some("bool"), Value::Bool(_))
            | (Some("timestamp"), Value::Date(_) | Value::Time(_)) => true,
            (Some("int"), Value::Number(number)) => {
                number.fract() == 0.0
                    && number.abs() < 1e21
                    && number.to_bits() != (-0f64).to_bits()
            }
            (Some("float"), Value::Number(number)) => number.fract() != 0.0,
            _ => false,
        }
    }
}
