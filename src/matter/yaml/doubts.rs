//! Finds what is valid YAML, but probably not what its author meant.

use super::advice::{false_space, split_key};
use super::layout::layout;
use crate::matter::data::node::Node;
use crate::matter::edit::layout::{Layout, Shape};
use crate::matter::errors::excerpt;

/// A block that has one mostly has many alike.
const MAX_DOUBTS: usize = 10;

/// The offset and the reason of each. Lines end in LF.
#[inline]
pub fn doubts(text: &str, root: &Node, is_markdown: bool) -> Vec<(usize, String)> {
    // The bytes that `<<` and the special spaces start with. Without an early exit, this is vectorised.
    let is_suspect = |byte| matches!(byte, b'<' | 0xc2 | 0xe2 | 0xe3);
    if matches!(root, Node::Text(..))
        || text.bytes().fold(false, |found, byte| found | is_suspect(byte))
    {
        look_closely(text, root, is_markdown)
    } else {
        Vec::new()
    }
}

fn look_closely(text: &str, root: &Node, is_markdown: bool) -> Vec<(usize, String)> {
    let mut start = 0;
    let spaces = text.split('\n').filter_map(|line| {
        start += line.len() + 1;
        false_space(line).map(|(at, words)| {
            (start - line.len() - 1 + at, format!("In the front matter, {words}"))
        })
    });
    let mut doubts: Vec<_> = spaces.take(MAX_DOUBTS).collect();
    if let Node::Text(scalar, "") = root {
        let is_url = |key: &str, rest: &str| {
            rest.starts_with("//") || matches!(key, "mailto" | "tel" | "urn")
        };
        let key = split_key(scalar)
            .filter(|(key, rest)| is_markdown && doubts.is_empty() && !is_url(key, rest));
        doubts.retain(|(at, _)| text[..*at].ends_with(':'));
        doubts.extend(key.map(|(key, _)| {
            let reason = format!(
                "The front matter is one piece of text; for a key {}, type a space after its colon",
                excerpt(key)
            );
            (text.find(key).unwrap_or_default(), reason)
        }));
    } else if (!doubts.is_empty() || (is_markdown && text.contains("<<")))
        && let Some(layout) = layout(text, root)
    {
        sift(text, &layout, is_markdown, &mut doubts);
    }
    doubts
}

/// Adds merge keys, and drops the spaces that are plainly part of a text.
fn sift(text: &str, layout: &Layout, is_markdown: bool, doubts: &mut Vec<(usize, String)>) {
    if layout.shape == Shape::Atom && text[layout.range.clone()].starts_with(['"', '\'', '|', '>'])
    {
        doubts.retain(|(at, _)| !layout.range.contains(at));
    }
    for entry in &layout.entries {
        if is_markdown && doubts.len() < MAX_DOUBTS && &text[entry.key_range.clone()] == "<<" {
            let reason = "YAML 1.2 does not merge with `<<`, which is read as an ordinary key; write the keys out";
            doubts.push((entry.place(), reason.into()));
        }
        sift(text, &entry.value, is_markdown, doubts);
    }
}
