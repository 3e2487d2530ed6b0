//! Turns an error of the parser in `full` into a message that tells the author what to type.

use granit_parser::{ErrorKind, ScanError};

use crate::matter::edit::layout::{line_end, line_start};
use crate::matter::errors::{Invalid, excerpt, special_space_name};

/// A name such as people use for keys, and what follows its colon.
pub fn split_key(line: &str) -> Option<(&str, &str)> {
    let (key, rest) = line.split_once(':')?;
    let is_name = key.starts_with(|char: char| char.is_alphabetic() || char == '_')
        && key.chars().all(|char| char.is_alphanumeric() || "_-.".contains(char));
    is_name.then_some((key, rest))
}

pub fn starts_with_key(text: &str) -> bool {
    split_key(text)
        .is_some_and(|(_, rest)| rest.is_empty() || rest.starts_with([' ', '\t', '\r', '\n']))
}

/// Without its indentation and the dashes of lists.
fn content(line: &str) -> &str {
    let mut rest = line.trim_start_matches(' ');
    while let Some(item) = rest.strip_prefix("- ") {
        rest = item.trim_start_matches(' ');
    }
    rest
}

/// A character that stands where YAML needs a plain space: its offset in the line, and what to do.
pub fn misplaced_special_space(line: &str) -> Option<(usize, String)> {
    let start = content(line);
    let candidates = [
        Some((start, "in the indentation")),
        start.strip_prefix('-').map(|rest| (rest, "after the `-`")),
        split_key(start).map(|(_, rest)| (rest, "after the colon")),
    ];
    candidates.into_iter().flatten().find_map(|(rest, location)| {
        let name = special_space_name(rest.chars().next()?)?;
        Some((
            line.len() - rest.len(),
            format!("{name} {location} is not a space in YAML; type a plain space"),
        ))
    })
}

fn missing_space(line: &str) -> Option<(usize, String)> {
    let (key, rest) = split_key(content(line))
        .filter(|(_, rest)| !rest.is_empty() && !rest.starts_with([' ', '\t', '/']))?;
    Some((
        line.len() - rest.len(),
        format!("the key {} needs a space after its colon", excerpt(key)),
    ))
}

pub fn advise(text: &str, error: &ScanError) -> Invalid {
    use ErrorKind::*;
    let offset = error.marker().byte_offset().unwrap_or_default().min(text.len());
    let start = line_start(text, offset);
    let line = &text[start..line_end(text, offset)];
    let above = line_start(text, start.saturating_sub(1));
    let lines = [(start, line), (above, &text[above..line_end(text, above)])];
    if let Some((from, (at, message))) =
        lines.iter().find_map(|(from, line)| Some((from, misplaced_special_space(line)?)))
    {
        return Invalid::syntax(message, from + at);
    }
    let entry =
        content(line).split_once(": ").map(|(key, value)| (excerpt(key), value.trim_start()));
    let (owner, value) = entry.map_or(("this item".into(), content(line)), |(key, value)| {
        (format!("the value of {key}"), value)
    });
    let is_in_value = offset >= start + line.len() - value.len();
    let first = value.chars().next().unwrap_or_default();
    let has_tab = matches!(
        error.kind(),
        TabNotAllowed
            | TabInBlockIndentation
            | TabInIndentation
            | TabInPlainScalar
            | TabAtBlockScalarStart
    ) || line.trim_start_matches(' ').starts_with('\t')
        || (content(line).contains(":\t") && !value.contains(": "));
    let message = match error.kind() {
        _ if has_tab => {
            "YAML allows only spaces here, and this is a tab; replace it with spaces".into()
        }
        UnknownQuotedScalarEscape | InvalidQuotedScalarHexEscape => {
            format!("{owner} has a `\\` that starts no escape; write `\\\\`, or use single quotes")
        }
        UnclosedQuotedScalar | InvalidQuotedScalarIndent => {
            "a quote is not closed; close it on its line, or indent the lines that follow".into()
        }
        InvalidTrailingSingleQuotedScalar => format!(
            "{owner} goes on after its closing quote; write a `'` inside it as `''`, or quote the value with `\"`"
        ),
        InvalidTrailingDoubleQuotedScalar => format!(
            "{owner} goes on after its closing quote; write a `\"` inside it as `\\\"`, or quote the value with `'`"
        ),
        UnclosedFlowCollection { open } => {
            format!("a `{open}` is not closed; close it, or quote the value")
        }
        UnexpectedCharacter { character } if character.is_control() => {
            format!("it holds the control character U+{:04X}; remove it", u32::from(*character))
        }
        _ if is_in_value && ("*&!@%`|>,[]{}".contains(first) || value.starts_with("- ")) => {
            format!("{owner} starts with `{first}`, which has a meaning in YAML; quote the value")
        }
        _ if is_in_value
            && (value.contains(": ") || value.contains(":\t") || value.ends_with(':')) =>
        {
            format!(
                "{owner} holds a `:` before a space, which would start another key; quote the value"
            )
        }
        kind => {
            if let Some((from, (at, message))) =
                lines.iter().find_map(|(from, line)| Some((from, missing_space(line)?)))
            {
                return Invalid::syntax(message, from + at);
            }
            match kind {
                SimpleKeyExpected => "a line is neither `key: value` nor `- item`; indent it if it goes on with the value above".into(),
                ExpectedBlockMappingKey | ExpectedBlockSequenceEntry | InvalidIndentation | MappingValueNotAllowed | BlockSequenceEntryNotAllowed => {
                    format!("{} does not fit the lines above; indent it like its siblings, or quote the value before it", excerpt(line.trim()))
                }
                _ => error.info(),
            }
        }
    };
    Invalid::syntax(message, offset)
}
