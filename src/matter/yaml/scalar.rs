//! What a scalar means in YAML 1.2's core schema, with the explicit tags that `yaml` knows besides.

use std::borrow::Cow;

use granit_parser::ScalarStyle;

use crate::matter::data::date::yaml_time_of;
use crate::matter::data::node::{Node, Style};

/// `tag` is the name after `!!`, and empty for a tag from elsewhere. As in `yaml`, text that does
/// not fit its tag stays text.
pub fn resolve<'a>(
    text: Cow<'a, str>,
    style: &ScalarStyle,
    tag: Option<&str>,
) -> Result<Node<'a>, &'static str> {
    let node = match tag {
        None if matches!(style, ScalarStyle::Plain { .. }) => return Ok(resolve_plain(text)),
        Some("merge") if text == "<<" => return Ok(resolve_plain(text)),
        Some("null") => null(&text),
        Some("bool") => boolean(&text),
        Some("int") => integer(&text),
        Some("float") if integer(&text).is_none() => float(&text),
        Some("binary") => return Ok(Node::Binary(text)),
        Some("timestamp") => {
            Some(date(&text).ok_or("!!timestamp needs a date that starts with yyyy-mm-dd")?)
        }
        _ => None,
    };
    let style = match style {
        ScalarStyle::SingleQuoted { .. } => Style::SingleQuoted,
        ScalarStyle::DoubleQuoted { .. } => Style::DoubleQuoted,
        _ => Style::Other,
    };
    Ok(node.unwrap_or(Node::Text(text, style)))
}

/// For a scalar with no quotes and no tag.
pub fn resolve_plain(text: Cow<'_, str>) -> Node<'_> {
    let node = match text.as_bytes() {
        [b'0'..=b'9' | b'+' | b'-' | b'.', ..] => integer(&text).or_else(|| float(&text)),
        _ => null(&text).or_else(|| boolean(&text)),
    };
    node.unwrap_or(Node::Text(text, Style::Plain))
}

fn null(text: &str) -> Option<Node<'static>> {
    matches!(text, "" | "~" | "null" | "Null" | "NULL").then_some(Node::Null)
}

fn boolean(text: &str) -> Option<Node<'static>> {
    matches!(text, "true" | "True" | "TRUE" | "false" | "False" | "FALSE")
        .then(|| Node::Bool(text.len() == 4))
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

fn integer(text: &str) -> Option<Node<'static>> {
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        _ => (unsigned(text), 10),
    };
    if digits.is_empty() || !digits.chars().all(|char| char.is_digit(radix)) {
        return None;
    }
    let roughly = || {
        digits
            .chars()
            .filter_map(|char| char.to_digit(radix))
            .fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit))
    };
    Some(Node::Number(match radix {
        10 => text.parse().ok()?,
        _ => u128::from_str_radix(digits, radix).map_or_else(|_| roughly(), |number| number as f64),
    }))
}

fn float(text: &str) -> Option<Node<'static>> {
    Some(Node::Number(match unsigned(text) {
        ".inf" | ".Inf" | ".INF" if text.starts_with('-') => f64::NEG_INFINITY,
        ".inf" | ".Inf" | ".INF" => f64::INFINITY,
        ".nan" | ".NaN" | ".NAN" if text.len() == 4 => f64::NAN,
        // Rust's grammar is YAML's, but for the words `inf` and `nan`.
        digits if digits.starts_with(|char: char| char == '.' || char.is_ascii_digit()) => {
            text.parse().ok()?
        }
        _ => return None,
    }))
}

fn date(text: &str) -> Option<Node<'static>> {
    fn fields<const N: usize>(text: &str, separator: char, widths: [usize; N]) -> Option<[i64; N]> {
        let is_number = |field: &str, width| {
            field.len() <= width && field.bytes().all(|byte| byte.is_ascii_digit())
        };
        let numbers = text.split(separator).enumerate().map(|(at, field)| {
            field
                .parse()
                .ok()
                .filter(|_| widths.get(at).is_some_and(|&width| is_number(field, width)))
        });
        numbers.collect::<Option<Vec<_>>>()?.try_into().ok()
    }
    let (day, time) = text.split_once(['t', 'T', ' ', '\t']).unwrap_or((text, "0:0:0"));
    let [year, month, day] = fields(day, '-', [4, 2, 2]).filter(|_| day.find('-') == Some(4))?;
    let (time, zone) = time.split_at(time.find(['Z', '+', '-']).unwrap_or(time.len()));
    let (time, fraction) = time.trim().split_once('.').unwrap_or((time.trim(), "0"));
    let [hour, minute, second] = fields(time, ':', [2, 2, 2])?;
    let [millisecond] = fields(format!("{fraction}00").get(..3)?, ':', [3])?;
    let offset = match unsigned(zone) {
        "" | "Z" => 0,
        zone => fields(zone, ':', [2, 2])
            .map(|[hours, minutes]| hours * 60 + minutes)
            .or_else(|| Some(fields(zone, ':', [2])?[0] * 60))?,
    };
    let offset = if zone.starts_with('-') { -offset } else { offset };
    Some(Node::Date(yaml_time_of([year, month, day, hour, minute, second, millisecond], offset)))
}
