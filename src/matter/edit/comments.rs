//! What becomes of the lines between entries, in YAML and TOML.
//!
//! The comments directly above an entry are its own, and move with it. What a blank line sets apart is
//! a gap, which stays, since it may be about a whole section. So do the comments of a removed entry.

use super::align::Origin;
use super::layout::{indent_at, line_start, next_line};

pub fn is_comment(line: &str) -> bool {
    line.trim_start_matches([' ', '\t']).starts_with('#')
}

/// The start of the comment lines directly above the line of `at`, but not before `floor`.
pub fn comments_above(text: &str, floor: usize, at: usize) -> usize {
    let mut start = line_start(text, at);
    while start > floor {
        let above = line_start(text, start - if text[..start].ends_with("\r\n") { 2 } else { 1 });
        if !is_comment(&text[above..]) {
            break;
        }
        start = above;
    }
    start
}

/// The comment after a value that ends at `end`, as a line of its own, indented as the line of `start`.
pub fn comment_as_line(text: &str, start: usize, end: usize) -> String {
    let rest = &text[end..next_line(text, end)];
    if is_comment(rest) {
        [indent_at(text, start), rest.trim_start()].concat()
    } else {
        String::new()
    }
}

/// The comments among these lines, each starting in `column`.
pub fn comments_at(lines: &str, column: usize, line_end: &str) -> String {
    let comments = lines.split(['\n', '\r']).filter(|line| is_comment(line));
    comments.map(|line| [&" ".repeat(column), line.trim_start(), line_end].concat()).collect()
}

/// For each entry of the result, and last for the end, the gaps that come before it. `gaps` has the
/// one above each old entry.
///
/// A gap stays above its entry, so moving one key does not shift every blank line. Where all gaps are
/// alike, or one would end up first or last, they keep their positions instead.
pub fn place_gaps(origins: &[Origin], gaps: &[impl AsRef<str>]) -> Vec<String> {
    let gaps: Vec<_> = gaps.iter().map(AsRef::as_ref).collect();
    let stays =
        |origin: &Origin| if let Origin::Stays(place) = origin { Some(*place) } else { None };
    let has_any = |gaps: &[&str]| gaps.iter().any(|gap| !gap.is_empty());
    let keeps_positions = gaps.windows(2).skip(1).all(|pair| pair[0] == pair[1])
        || origins.first().and_then(stays).is_some_and(|place| has_any(&gaps[1..=place]))
        || origins.iter().rev().find_map(stays).is_none_or(|place| has_any(&gaps[place + 1..]));
    let mut places: Vec<_> = origins.iter().filter_map(|origin| origin.place()).collect();
    places.sort_unstable();
    let (mut places, mut passed) = (places.into_iter(), 0);
    let ends = origins.iter().map(|origin| match origin {
        Origin::New => None,
        _ if keeps_positions => places.next().map(|place| place + 1),
        _ => stays(origin).map(|place| place + 1),
    });
    let take = |end: Option<usize>| {
        end.map_or_else(String::new, |end| gaps[std::mem::replace(&mut passed, end)..end].concat())
    };
    ends.chain([Some(gaps.len())]).map(take).collect()
}

/// Indents the lines after the first by `to - from` more.
pub fn shift(text: &str, from: usize, to: usize) -> String {
    let mut lines = text.split_inclusive(['\n', '\r']);
    let mut out = String::from(lines.next().unwrap_or_default());
    for line in lines {
        let indent = line.len() - line.trim_start_matches(' ').len();
        if !line.starts_with(['\n', '\r']) {
            out.extend(std::iter::repeat_n(' ', (indent + to).saturating_sub(from)));
        }
        out += &line[indent..];
    }
    out
}
