//! Where the values of front matter lie in its text. Each language builds this only for `locate`, a
//! failed schema or a write, so plain reading does not pay for it.

use std::ops::Range;

/// The position and form of one value.
#[derive(Default)]
pub struct Layout {
    pub range: Range<usize>,
    pub shape: Shape,
    pub is_map: bool,
    pub entries: Vec<Entry>,
    /// A YAML tag, which has to go if it does not fit a new value.
    pub tag: Option<Range<usize>>,
    /// Where a YAML anchor or tag before it starts.
    pub properties_start: Option<usize>,
    /// Past the `:`, `-` or `=` before it, and any anchor and tag.
    pub lead_end: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Shape {
    /// It is only ever replaced as a whole.
    #[default]
    Atom,
    /// Between brackets, with commas.
    Flow,
    /// An entry to a line, or to several: YAML's block style, or TOML's list of `[[tables]]`.
    Lines,
    /// A TOML table below its header, which is its range. That of the root is empty.
    Section,
    /// A TOML table that only dotted keys make.
    Dotted,
    /// A TOML table that only the headers of those inside it make.
    Implied,
}

/// A key with its value, or an item.
#[derive(Default)]
pub struct Entry {
    /// As in JS, and empty for an item.
    pub key: String,
    /// Of the key as it is written.
    pub key_range: Range<usize>,
    /// Where TOML has the key again, in further headers and dotted keys.
    pub repeats: Vec<Range<usize>>,
    /// It is a `<<` that merges.
    pub is_merge: bool,
    /// With any `-`, `?` or dotted keys before it.
    pub start: usize,
    pub value: Layout,
}

impl Layout {
    /// Where the value at `keys` stands, or else the nearest one above it that is in the text.
    pub fn offset_of<'a>(&self, keys: impl Iterator<Item = &'a str>) -> usize {
        let (mut layout, mut offset) = (self, 0);
        for key in keys {
            let entry = if layout.is_map {
                layout.entries.iter().find(|entry| entry.key == key)
            } else {
                key.parse().ok().and_then(|at: usize| layout.entries.get(at))
            };
            let Some(entry) = entry else { break };
            (layout, offset) = (&entry.value, entry.place());
        }
        offset
    }
}

impl Entry {
    /// Where a linter points.
    pub fn place(&self) -> usize {
        match self {
            Self { key_range, .. } if !key_range.is_empty() => key_range.start,
            Self { value, .. } if !value.range.is_empty() => value.range.start,
            _ => self.start,
        }
    }
}

pub fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind(['\n', '\r']).map_or(0, |found| found + 1)
}

/// Before its line break.
pub fn line_end(text: &str, at: usize) -> usize {
    text[at..].find(['\n', '\r']).map_or(text.len(), |len| at + len)
}

pub fn next_line(text: &str, at: usize) -> usize {
    let end = line_end(text, at);
    text.len().min(end + if text[end..].starts_with("\r\n") { 2 } else { 1 })
}

/// The blanks that the line of `at` starts with.
pub fn indent_at(text: &str, at: usize) -> &str {
    let line = &text[line_start(text, at)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

pub fn has_lines(text: &str) -> bool {
    text.contains(['\n', '\r'])
}

/// For parsers that take no lone CR. The offsets stay the same.
pub fn without_lone_returns(text: &str) -> String {
    text.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n")
}
