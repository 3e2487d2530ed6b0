//! Recognises the start of a Markdown file that was meant as front matter, and that `read` has found none in.
//!
//! A wrong guess fails a page under a schema, so a delimiter alone is never enough: data has to follow it.

use std::borrow::Cow;

use super::delimiter::Units;
use crate::matter::yaml;
use crate::text::Encoding;

/// Real front matter is far shorter, and a text of any size gets a quick answer.
const LINES_LOOKED_AT: usize = 500;

/// A key ends within this many characters, as it does for the reader.
const CHARS_LOOKED_AT: usize = 256;

const SUPPORTED: [&str; 6] = ["---", "+++", "---yaml", "---yml", "---toml", "---json"];

/// Editors turn hyphens into the others. `MAY_HAVE_MATTER` in js/file/matter/record.ts has the same list.
fn is_mark(char: char) -> bool {
    matches!(char, '-' | '+' | '\u{2010}'..='\u{2015}' | '\u{2212}')
}

/// Whether the line is made of a delimiter's marks, with or without a language. One alone is an empty item of a list.
fn is_like_delimiter(line: &str) -> bool {
    let label = line.trim_start_matches(|char| is_mark(char) || char == ' ').to_ascii_lowercase();
    line.starts_with(is_mark)
        && !matches!(line.strip_suffix(&label).map(str::trim_end), Some("-" | "+"))
        && matches!(&*label, "" | "yaml" | "yml" | "toml" | "json")
}

/// Whether the line starts with `key:` or `key =`, quoted or not.
fn has_key(line: &str) -> bool {
    let line = line.char_indices().nth(CHARS_LOOKED_AT).map_or(line, |(end, _)| &line[..end]);
    let quoted = line.strip_prefix(['"', '\'']).and_then(|rest| rest.split_once(&line[..1]));
    let is_name = |key: &str| {
        !key.is_empty() && key.chars().all(|char| char.is_alphanumeric() || "_-.".contains(char))
    };
    yaml::starts_with_key(line)
        || quoted.is_some_and(|(_, rest)| rest.trim_start().starts_with([':', '=']))
        || line.split_once('=').is_some_and(|(key, _)| is_name(key.trim_end()))
}

/// Whether the line could stand in front matter, without being a sign of it.
fn is_filler(line: &str) -> bool {
    let is_header = line.starts_with('[') && line.trim_end().ends_with(']');
    line.starts_with('#') || line.trim_end() == "{" || is_header
}

/// Whether the lines are all data, up to one that is like a delimiter.
fn is_closed_data<'a>(lines: impl Iterator<Item = Cow<'a, str>>) -> bool {
    let mut has_keys = false;
    for line in lines {
        if is_like_delimiter(line.trim()) || line.trim_end() == "..." {
            return has_keys;
        }
        let continues =
            has_keys && (line.starts_with([' ', '\t', ']', '}']) || line.starts_with("- "));
        if has_key(line.trim_start()) {
            has_keys = true;
        } else if !(continues || line.trim().is_empty() || is_filler(&line)) {
            return false;
        }
    }
    false
}

/// Where the opening line starts, and what is wrong with it.
pub fn near_miss(units: &Units, encoding: Encoding) -> Option<(usize, String)> {
    let start = units.first_line();
    let mark = units.after_indent(start);
    // This is all that most pages without front matter cost.
    if !encoding.decode(units.peek(mark, 4)).text.starts_with(is_mark) {
        return None;
    }
    let lines = || units.lines(start).take(LINES_LOOKED_AT).map(|line| encoding.decode(line).text);
    let first = lines().next()?;
    let opening = Some(first.trim()).filter(|line| is_like_delimiter(line))?;
    // Below a horizontal rule, a blank line comes before prose such as "Note: this".
    let is_tight =
        lines().skip(1).find(|it| !is_filler(it)).is_some_and(|it| has_key(it.trim_start()));
    let is_closed = is_closed_data(lines().skip(1));
    let why = if !SUPPORTED.contains(&opening) {
        let right = if opening.starts_with('+') { "+++" } else { "---" };
        (is_tight && is_closed).then(|| {
            format!("`{opening}` is not a delimiter; put a line of `{right}` above and below it")
        })?
    } else if !is_tight && !is_closed {
        return None;
    } else if mark > start {
        format!("`{opening}` has to start its line; remove the blanks before it")
    } else if start > 0 && opening != "+++" {
        format!(
            "`{opening}` front matter has to start on the first line; remove the blank lines above it"
        )
    } else {
        format!("it has no closing delimiter; end it with a line of `{}`", &opening[..3])
    };
    Some((start, why))
}
