//! Bash's brace expansion, which comes before parsing. The size of the result is computed without
//! expanding it, so that `prepare` can refuse a pattern such as `{1..9000000000}`.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use super::escape::escape;
use super::syntax::{MAX_NESTING, TOO_NESTED};
use crate::error::{Error, Result};

pub struct Expansion<'a> {
    text: &'a str,
    /// Empty where the text has no group.
    parts: Vec<(Range<usize>, Part<'a>)>,
}

#[derive(Clone)]
enum Part<'a> {
    Text(Cow<'a, str>),
    Choice(Vec<Vec<Part<'a>>>),
    Sequence(Sequence),
}

#[derive(Clone, Copy)]
struct Sequence {
    first: i64,
    step: i128,
    count: u64,
    /// Zero-padded to this width; `None` for letters.
    width: Option<usize>,
    longest: usize,
}

#[derive(Clone, Copy)]
pub struct Size {
    pub count: u64,
    pub bytes: u64,
}

impl<'a> Expansion<'a> {
    pub(super) fn new(text: &'a str, braces: bool) -> Result<Self> {
        let mut parts = Vec::new();
        if braces && text.contains('{') {
            parts = Parser::new(text).parts(0..text.len(), 0)?;
        }
        if parts.iter().all(|(_, part)| matches!(part, Part::Text(_))) {
            parts.clear();
        }
        Ok(Self { text, parts })
    }

    pub(super) fn size(&self) -> Size {
        if self.parts.is_empty() {
            return Size { count: 1, bytes: self.text.len() as u64 };
        }
        size_of_all(self.parts.iter().map(|(_, part)| part))
    }

    /// Where the first group starts.
    pub fn group_start(&self) -> Option<usize> {
        let (range, _) = self.parts.iter().find(|(_, part)| !matches!(part, Part::Text(_)))?;
        Some(range.start)
    }

    /// How many directory names stand whole before the first group; `None` without a group.
    pub fn names_before_group(&self) -> Option<usize> {
        Some(
            self.text[..self.group_start()?]
                .rsplit('/')
                .skip(1)
                .filter(|name| !name.is_empty())
                .count(),
        )
    }

    pub fn for_each(&self, mut visit: impl FnMut(&str) -> Result<()>) -> Result<()> {
        if self.parts.is_empty() {
            return visit(self.text);
        }
        let mut parts = self.with_own_texts();
        // The literal choices multiply too. They are dropped if they would make the expansion much larger.
        let (with, without) = (size_of_all(&parts).bytes, self.size().bytes);
        if with > without.saturating_mul(2).max(256 << 10) {
            parts = self.parts.iter().map(|(_, part)| part.clone()).collect();
        }
        expand(&parts).iter().filter(|text| !text.is_empty()).try_for_each(|text| visit(text))
    }

    /// Gives each segment with braces one more choice, its literal text, so that a directory named
    /// `{a,b}` matches.
    fn with_own_texts(&self) -> Vec<Part<'a>> {
        let mut all = Vec::new();
        let mut segment: Vec<Part<'a>> = Vec::new();
        let mut start = 0;
        let mut close = |segment: &mut Vec<Part<'a>>, range: Range<usize>| {
            let own = &self.text[range];
            if own.contains('/') || segment.iter().all(|part| matches!(part, Part::Text(_))) {
                all.append(segment);
            } else {
                all.push(Part::Choice(vec![
                    std::mem::take(segment),
                    vec![Part::Text(escape(own).into())],
                ]));
            }
        };
        for (range, part) in &self.parts {
            let text = &self.text[range.clone()];
            match (part, text.find('/'), text.rfind('/')) {
                (Part::Text(_), Some(first), Some(last)) => {
                    segment.push(Part::Text(text[..first].into()));
                    close(&mut segment, start..range.start + first);
                    start = range.start + last + 1;
                    close(&mut vec![Part::Text(text[first..=last].into())], start..start);
                    segment.push(Part::Text(text[last + 1..].into()));
                }
                _ => segment.push(part.clone()),
            }
        }
        close(&mut segment, start..self.text.len());
        all
    }
}

fn size_of_all<'a: 'b, 'b>(parts: impl IntoIterator<Item = &'b Part<'a>>) -> Size {
    parts.into_iter().map(Part::size).fold(Size { count: 1, bytes: 0 }, |a, b| Size {
        count: a.count.saturating_mul(b.count),
        bytes: a.bytes.saturating_mul(b.count).saturating_add(b.bytes.saturating_mul(a.count)),
    })
}

fn expand(parts: &[Part]) -> Vec<String> {
    let mut texts = vec![String::new()];
    for part in parts {
        match &part.texts()[..] {
            [only] => texts.iter_mut().for_each(|text| text.push_str(only)),
            tails => {
                let join = |head: &String| {
                    tails.iter().map(|tail| [&**head, tail].concat()).collect::<Vec<_>>()
                };
                texts = texts.iter().flat_map(join).collect();
            }
        }
    }
    texts
}

impl Part<'_> {
    fn size(&self) -> Size {
        match self {
            Self::Text(text) => Size { count: 1, bytes: text.len() as u64 },
            Self::Sequence(Sequence { count, longest, .. }) => {
                Size { count: *count, bytes: count.saturating_mul(*longest as u64) }
            }
            Self::Choice(branches) => {
                branches.iter().map(size_of_all).fold(Size { count: 0, bytes: 0 }, |a, b| Size {
                    count: a.count.saturating_add(b.count),
                    bytes: a.bytes.saturating_add(b.bytes),
                })
            }
        }
    }

    fn texts(&self) -> Vec<String> {
        match self {
            Self::Text(text) => vec![text.to_string()],
            Self::Choice(branches) => branches.iter().flat_map(|branch| expand(branch)).collect(),
            Self::Sequence(sequence) => {
                (0..sequence.count).map(|index| sequence.item(index)).collect()
            }
        }
    }
}

impl Sequence {
    fn parse(text: &str) -> Option<Self> {
        let mut fields = text.splitn(3, "..");
        let (from, to) = (fields.next()?, fields.next()?);
        let step =
            fields.next().map_or(Some(1), |step| step.parse::<i64>().ok())?.unsigned_abs().max(1);
        let longest = from.len().max(to.len());
        let (first, last, width) = match (from.as_bytes(), to.as_bytes()) {
            (&[a], &[b]) if a.is_ascii_alphabetic() && b.is_ascii_alphabetic() => {
                (a.into(), b.into(), None)
            }
            _ => {
                let is_padded = |number: &str| {
                    let digits = number.strip_prefix('-').unwrap_or(number);
                    digits.len() > 1 && digits.starts_with('0')
                };
                let width = if is_padded(from) || is_padded(to) { longest } else { 0 };
                (from.parse::<i64>().ok()?, to.parse::<i64>().ok()?, Some(width))
            }
        };
        let count = (first.abs_diff(last) / step).saturating_add(1);
        let step = if last < first { -i128::from(step) } else { step.into() };
        Some(Self { first, step, count, width, longest })
    }

    fn item(&self, index: u64) -> String {
        let value = i128::from(self.first) + self.step * i128::from(index);
        let Some(width) = self.width else {
            return escape(char::from(value as u8).encode_utf8(&mut [0; 4]));
        };
        // Padded by hand: `format!` takes no width above 65,535.
        let digits = value.unsigned_abs().to_string();
        let mut text = String::from(if value < 0 { "-" } else { "" });
        let zeros = "0".repeat(width.saturating_sub(text.len() + digits.len()));
        let _ = write!(text, "{zeros}{digits}");
        text
    }
}

struct Parser<'a> {
    text: &'a str,
    /// For each `{`, the place of the `}` that balances it.
    partner: Vec<Option<usize>>,
    last_stray_close: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        let mut parser = Self { text, partner: vec![None; text.len()], last_stray_close: 0 };
        let mut open = Vec::new();
        for (at, byte) in unescaped(text, 0..text.len()) {
            match byte {
                b'{' => open.push(at),
                b'}' => match open.pop() {
                    Some(start) => parser.partner[start] = Some(at),
                    None => parser.last_stray_close = at,
                },
                _ => {}
            }
        }
        parser
    }

    fn parts(&self, range: Range<usize>, depth: usize) -> Result<Vec<(Range<usize>, Part<'a>)>> {
        let mut parts = Vec::new();
        let mut done = range.start;
        let text = |range: Range<usize>| (range.clone(), Part::Text(self.text[range].into()));
        for (open, byte) in unescaped(self.text, range.clone()) {
            // Bash keeps a leading `{}` for `find -exec`.
            if byte != b'{' || open < done || (open == done && self.text[open..].starts_with("{}"))
            {
                continue;
            }
            let Some(bounds) = self.group_bounds(open, range.end) else { continue };
            if depth == MAX_NESTING {
                return Err(Error::limit(self.text, TOO_NESTED));
            }
            let close = bounds[bounds.len() - 1];
            let group = if unescaped(self.text, open..close).any(|(_, byte)| byte == b',') {
                let branch = |pair: &[usize]| {
                    Ok(self
                        .parts(pair[0] + 1..pair[1], depth + 1)?
                        .into_iter()
                        .map(|(_, part)| part)
                        .collect())
                };
                Some(Part::Choice(bounds.windows(2).map(branch).collect::<Result<_>>()?))
            } else {
                Sequence::parse(&self.text[open + 1..close]).map(Part::Sequence)
            };
            match group {
                Some(group) => parts.extend([text(done..open), (open..close + 1, group)]),
                None => parts.push(text(done..close + 1)),
            }
            done = close + 1;
        }
        parts.push(text(done..range.end));
        Ok(parts)
    }

    /// The places of a group's `{`, commas and `}`. As in bash, a `}` only closes a group once a
    /// comma or `..` has been seen.
    fn group_bounds(&self, open: usize, end: usize) -> Option<Vec<usize>> {
        let bytes = &self.text.as_bytes()[..end];
        self.partner[open]?;
        let mut bounds = vec![open];
        let mut is_group = false;
        let mut at = open + 1;
        loop {
            match bytes.get(at..)? {
                [b'\\', ..] => at += 1,
                [b'{', ..] => at = self.partner[at]?,
                [b',', ..] => {
                    bounds.push(at);
                    is_group = true;
                }
                [b'.', b'.', next, ..] if *next != b'}' => is_group = true,
                [b'}', ..] if is_group => break,
                [b'}', ..] if at >= self.last_stray_close => return None,
                _ => {}
            }
            at += 1;
        }
        bounds.push(at);
        Some(bounds)
    }
}

fn unescaped(text: &str, range: Range<usize>) -> impl Iterator<Item = (usize, u8)> {
    let mut is_escaped = false;
    range.map(|at| (at, text.as_bytes()[at])).filter(move |&(_, byte)| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && byte == b'\\';
        !was_escaped
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expands_as_bash_does() {
        for (pattern, expected) in [
            ("a{b,c{d,e}}f", "abf acdf acef"),
            ("a{,x}", "a ax"),
            ("{a}{b,c}", "{a}b {a}c"),
            ("{a{b,c}}", "{ab} {ac}"),
            ("{a}b,c}", "a}b c"),
            ("{x{a,b}", "{xa {xb"),
            (r"{a\,b,c}", r"a\,b c"),
            ("{3..1}", "3 2 1"),
            ("{08..12..2}", "08 10 12"),
            ("{-01..1}", "-01 000 001"),
            ("{a..e..-2}", "a c e"),
            ("{1..x}{a,b}", "{1..x}a {1..x}b"),
        ] {
            let expansion = Expansion::new(pattern, true).unwrap();
            let parts: Vec<_> = expansion.parts.iter().map(|(_, part)| part.clone()).collect();
            assert_eq!(expand(&parts).join(" "), expected, "{pattern}");
            assert_eq!(expansion.size().count as usize, expected.split(' ').count());
        }
    }

    #[test]
    fn sizes_what_it_could_never_expand() {
        let pattern = "{-9223372036854775808..9223372036854775807}{a,b}";
        assert_eq!(Expansion::new(pattern, true).unwrap().size().count, u64::MAX);
    }
}
