//! Edits a string that is written on several lines, and keeps each line break whose words are still
//! side by side. Changing one word then changes one line.

use std::collections::HashMap;
use std::ops::Range;

use super::align::{Origin, align};
use super::layout::{line_end, next_line};
use crate::matter::data::value::Value;

/// How one style of string writes the text of a line.
pub struct Quoting<'a> {
    /// A backslash at the end of a line joins it to the next.
    pub has_escapes: bool,
    pub decode: &'a dyn Fn(&str) -> Option<String>,
    /// Also gets the line as it was written, if it is unchanged.
    pub encode: &'a dyn Fn(&str, Option<&str>) -> Option<String>,
}

/// Where a line's text is, without the blanks around it.
struct Line {
    in_source: Range<usize>,
    in_value: Range<usize>,
}

const BLANKS: [char; 4] = [' ', '\t', '\n', '\r'];

/// What lies between two lines, in the source and in the value, is only blanks and a backslash. So no
/// style's rules of folding are needed to pair the two.
fn lines_of(source: &str, value: &str, quoting: &Quoting) -> Option<Vec<Line>> {
    let (mut lines, mut at, mut passed) = (Vec::new(), 0, 0);
    while at < source.len() {
        let whole = &source[at..line_end(source, at)];
        let start = at + whole.len() - whole.trim_start_matches(BLANKS).len();
        let mut text = whole.trim_matches(BLANKS);
        if quoting.has_escapes && (text.len() - text.trim_end_matches('\\').len()) % 2 == 1 {
            text = text[..text.len() - 1].trim_end_matches(BLANKS);
        }
        at = next_line(source, at);
        if text.is_empty() {
            continue;
        }
        let (decoded, rest) = ((quoting.decode)(text)?, &value[passed..]);
        let blanks = |text: &str| text.len() - text.trim_start_matches(BLANKS).len();
        let from = passed + blanks(rest).checked_sub(blanks(&decoded))?;
        passed = value[from..].starts_with(&decoded).then_some(from + decoded.len())?;
        lines.push(Line { in_source: start..start + text.len(), in_value: from..passed });
    }
    Some(lines)
}

/// Words, and each other character by itself, since some scripts have no spaces.
fn words_of(text: &str) -> Vec<Range<usize>> {
    let mut words: Vec<Range<usize>> = Vec::new();
    let is_in_word = |at: usize| text.as_bytes()[at].is_ascii_alphanumeric();
    for (at, char) in text.char_indices().filter(|(_, char)| !BLANKS.contains(char)) {
        match words.last_mut() {
            Some(word) if word.end == at && is_in_word(at) && is_in_word(at - 1) => word.end += 1,
            _ => words.push(at..at + char.len_utf8()),
        }
    }
    words
}

/// Whether there is a blank before the range, and after it.
fn blanks_around(text: &str, range: &Range<usize>) -> (bool, bool) {
    (text[..range.start].ends_with(BLANKS), text[range.end..].starts_with(BLANKS))
}

/// `source` is the text between the quotes, which reads as `old`. Gives `None` if it has one line, if
/// `new` has nothing in common with `old`, or if the style cannot hold `new`.
pub fn rewrap(source: &str, old: &str, new: &str, quoting: &Quoting) -> Option<String> {
    let lines = lines_of(source, old, quoting)?;
    let [first, .., last] = &lines[..] else { return None };
    let (old_words, new_words) = (words_of(old), words_of(new));
    let values = |text: &str, words: &[Range<usize>]| -> Vec<_> {
        words.iter().map(|word| Value::Text(text[word.clone()].into())).collect()
    };
    let mut successors = vec![None; old_words.len()];
    for (origin, word) in
        align(&values(old, &old_words), &values(new, &new_words)).into_iter().zip(&new_words)
    {
        if let Origin::Stays(at) = origin {
            successors[at] = Some((word, old[old_words[at].clone()] == new[word.clone()]));
        }
    }
    successors.iter().flatten().find(|(_, is_same)| *is_same)?;

    // The blanks that were at `range` are at `start` now, with the same kind of neighbours.
    let moved_to = |range: &Range<usize>, start: usize| {
        let moved = start..start + range.len();
        (new.get(moved.clone())? == &old[range.clone()]
            && blanks_around(new, &moved) == blanks_around(old, range))
        .then_some(moved)
    };
    let tail = last.in_value.end..old.len();
    let mut passed = moved_to(&(0..first.in_value.start), 0)?.end;
    let end = moved_to(&tail, new.len().checked_sub(tail.len())?)?.start;
    let written: HashMap<_, _> = lines
        .iter()
        .map(|line| (&old[line.in_value.clone()], &source[line.in_source.clone()]))
        .collect();
    let encode = |text: &str| (quoting.encode)(text, written.get(text).copied());

    let mut out = String::from(&source[..first.in_source.start]);
    for pair in lines.windows(2) {
        let between = pair[0].in_value.end..pair[1].in_value.start;
        let next = old_words.partition_point(|word| word.end <= between.start);
        let after_word = next.checked_sub(1).and_then(|at| {
            let (word, is_same) = successors[at]?;
            Some((word.end + between.start - old_words[at].end, is_same))
        });
        let before_word = successors.get(next).copied().flatten().and_then(|(word, is_same)| {
            Some(((word.start + between.start).checked_sub(old_words[next].start)?, is_same))
        });
        let mut starts: Vec<_> = after_word.into_iter().chain(before_word).collect();
        starts.sort_by_key(|(_, is_same)| !is_same);
        let mut places = starts.into_iter().filter_map(|(start, _)| moved_to(&between, start));
        if let Some(place) = places.find(|place| passed < place.start && place.end < end) {
            out += &encode(&new[passed..place.start])?;
            out += &source[pair[0].in_source.end..pair[1].in_source.start];
            passed = place.end;
        }
    }
    Some(out + &encode(new.get(passed..end)?)? + &source[last.in_source.end..])
}
