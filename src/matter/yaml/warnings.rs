//! Warns, after parsing, of what is valid YAML but probably not what its author meant.

use super::advice::{misplaced_special_space, split_key};
use super::layout::layout;
use crate::matter::data::node::{Node, Style};
use crate::matter::dialect::Dialect;
use crate::matter::edit::layout::{Layout, Shape};
use crate::matter::errors::excerpt;

/// Front matter with one such mistake often has it on every line.
const MAX_WARNINGS: usize = 10;

/// The offset and the reason of each. Lines end in LF.
#[inline]
pub fn warnings(text: &str, root: &Node, dialect: Dialect) -> Vec<(usize, String)> {
    // The bytes that `<<` and the special spaces start with. Without an early exit, this is vectorised.
    let is_suspect = |byte| matches!(byte, b'<' | 0xc2 | 0xe2 | 0xe3);
    if matches!(root, Node::Text(..))
        || text.bytes().fold(false, |found, byte| found | is_suspect(byte))
    {
        find_warnings(text, root, dialect)
    } else {
        Vec::new()
    }
}

fn warns_of_merges(dialect: Dialect) -> bool {
    dialect.is_markdown && !dialect.merge_keys
}

fn find_warnings(text: &str, root: &Node, dialect: Dialect) -> Vec<(usize, String)> {
    let mut start = 0;
    let spaces = text.split('\n').filter_map(|line| {
        start += line.len() + 1;
        misplaced_special_space(line).map(|(at, message)| {
            (start - line.len() - 1 + at, format!("In the front matter, {message}"))
        })
    });
    let mut warnings: Vec<_> = spaces.take(MAX_WARNINGS).collect();
    if let Node::Text(scalar, Style::Plain | Style::Other) = root {
        let is_url = |key: &str, rest: &str| {
            rest.starts_with("//") || matches!(key, "mailto" | "tel" | "urn")
        };
        let key = split_key(scalar)
            .filter(|(key, rest)| dialect.is_markdown && warnings.is_empty() && !is_url(key, rest));
        warnings.retain(|(at, _)| text[..*at].ends_with(':'));
        warnings.extend(key.map(|(key, _)| {
            let reason = format!(
                "The front matter is one piece of text; for a key {}, type a space after its colon",
                excerpt(key)
            );
            (text.find(key).unwrap_or_default(), reason)
        }));
    } else if (!warnings.is_empty() || (warns_of_merges(dialect) && text.contains("<<")))
        && let Some(layout) = layout(text, root)
    {
        refine_with_layout(text, &layout, dialect, &mut warnings);
    }
    warnings
}

/// Adds merge keys, and drops the spaces that are plainly part of a text.
fn refine_with_layout(
    text: &str,
    layout: &Layout,
    dialect: Dialect,
    warnings: &mut Vec<(usize, String)>,
) {
    if layout.shape == Shape::Atom && text[layout.range.clone()].starts_with(['"', '\'', '|', '>'])
    {
        warnings.retain(|(at, _)| !layout.range.contains(at));
    }
    for entry in &layout.entries {
        if warns_of_merges(dialect)
            && warnings.len() < MAX_WARNINGS
            && &text[entry.key_range.clone()] == "<<"
        {
            let reason = "YAML 1.2 does not merge with `<<`, which is read as an ordinary key; write the keys out, or read the file with `mergeKeys: true`";
            warnings.push((entry.place(), reason.into()));
        }
        refine_with_layout(text, &entry.value, dialect, warnings);
    }
}
