//! Writes TOML's keys and scalars for `splice`, in the quotes of the value that they replace where
//! possible.

use toml::de::DeValue;

use crate::matter::data::date::{Timestamp, text_of};
use crate::matter::data::text::number_text;
use crate::matter::data::value::Value;
use crate::matter::edit::escape::escape;
use crate::matter::edit::flow::Notation;
use crate::matter::edit::rewrap::{Quoting, rewrap};
use crate::matter::errors::Refusal;

pub struct Toml<'a> {
    pub dates: bool,
    pub line_end: &'a str,
}

fn is_date(text: &str) -> bool {
    text.starts_with(|char: char| char.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-:.+ ".contains(&byte))
        && DeValue::parse(text)
            .is_ok_and(|it| it.get_ref().is_datetime() && it.span().len() == text.len())
}

fn would_close(text: &str, quotes: &str) -> bool {
    text.contains(quotes) || text.ends_with(&quotes[..1])
}

fn is_delimiter(line: &str) -> bool {
    line.starts_with("+++") || line.starts_with("---")
}

fn escape_basic(text: &str, escapes_quotes: bool) -> String {
    escape(text, |char| match char {
        '"' if escapes_quotes => Some("\\\"".into()),
        _ => char.is_control().then(|| format!("\\u{:04X}", u32::from(char))),
    })
}

/// Whether the key can be written without quotes.
#[inline]
pub fn is_bare_key(key: &str) -> bool {
    !key.is_empty()
        && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-')
}

impl Toml<'_> {
    /// What stands between `"""`.
    fn basic_lines(&self, text: &str) -> String {
        let escapes_quotes = would_close(text, "\"\"\"");
        let lines = text.split('\n').map(|line| match escape_basic(line, escapes_quotes) {
            line if is_delimiter(&line) => format!("\\u{:04X}{}", line.as_bytes()[0], &line[1..]),
            line => line,
        });
        lines.collect::<Vec<_>>().join(self.line_end)
    }

    fn text(&self, text: &str, like: &str) -> String {
        let is_raw = |allowed: &str| {
            !text.contains(|char: char| char.is_control() && !allowed.contains(char))
        };
        // A line break straight after the quotes is dropped.
        let has_first_break =
            text.starts_with('\n') || like.get(3..).is_some_and(|it| it.starts_with(['\r', '\n']));
        let first_break = if has_first_break { self.line_end } else { "" };

        if like.starts_with("'''")
            && is_raw("\t\n")
            && !would_close(text, "'''")
            && !text.split('\n').any(is_delimiter)
        {
            format!("'''{first_break}{}'''", text.replace('\n', self.line_end))
        } else if like.starts_with("'''") || like.starts_with("\"\"\"") {
            format!("\"\"\"{first_break}{}\"\"\"", self.basic_lines(text))
        } else if like.starts_with('\'') && is_raw("\t") && !text.contains('\'') {
            format!("'{text}'")
        } else {
            format!("\"{}\"", escape_basic(text, true))
        }
    }
}

/// In the quotes of `like`.
pub fn key(key: &str, like: &str) -> String {
    Toml { dates: false, line_end: "" }.key(key, like)
}

impl Notation for Toml<'_> {
    const ASSIGN: &'static str = " = ";

    fn key(&self, key: &str, like: &str) -> String {
        if is_bare_key(key) && !like.starts_with(['"', '\'']) {
            key.into()
        } else {
            self.text(key, like)
        }
    }

    fn rewrap(&self, own: &str, old: &str, new: &str) -> Option<String> {
        let inside = own.strip_prefix("\"\"\"")?.strip_suffix("\"\"\"")?;
        let decode = |line: &str| match line.contains('\\') {
            true => Some(
                DeValue::parse(&format!("\"\"\"{line}\"\"\"")).ok()?.get_ref().as_str()?.into(),
            ),
            false => Some(line.into()),
        };
        let encode = |text: &str, written: Option<&str>| {
            Some(written.map_or_else(|| self.basic_lines(text), String::from))
        };
        let quoting = Quoting { has_escapes: true, decode: &decode, encode: &encode };
        Some(format!("\"\"\"{}\"\"\"", rewrap(inside, old, new, &quoting)?))
    }

    fn scalar(&self, value: &Value, like: &str) -> Result<String, Refusal> {
        let is_quoted = like.starts_with(['"', '\'']);
        Ok(match value {
            Value::Bool(value) => value.to_string(),
            Value::Number(number) if number.is_nan() => "nan".into(),
            Value::Number(number) if number.is_infinite() => {
                if *number < 0.0 { "-inf" } else { "inf" }.into()
            }
            Value::Number(number) if number.to_bits() == (-0f64).to_bits() => "-0.0".into(),
            Value::Number(number) => {
                // JS has one kind of number, but other readers of the file have two.
                let was_float =
                    like.contains(['.', 'e', 'E']) && like.replace('_', "").parse::<f64>().is_ok();
                let text = number_text(*number);
                let needs_point = !text.contains(['.', 'e'])
                    && (was_float || number.abs() >= (1u64 << 53) as f64);
                text + if needs_point { ".0" } else { "" }
            }
            Value::BigInt(number) if i64::try_from(*number).is_ok() => number.to_string(),
            Value::Time(time) => text_of(*time, Timestamp::of_toml(like)),
            Value::Date(text) if !is_quoted && is_date(text) => text.clone(),
            // With `dates`, only a time without a date still reads back as a string.
            Value::Text(text)
                if is_date(like)
                    && is_date(text)
                    && !(self.dates && Timestamp::of_toml(text).is_some()) =>
            {
                text.clone()
            }
            Value::Text(text) | Value::Date(text) => self.text(text, like),
            _ => return Err(value.unwritable("TOML")),
        })
    }
}
