//! Finds the delimiters of front matter for `read`, without decoding the file. That is sound in every
//! supported encoding: none uses a line break's code inside a longer character, and a delimiter starts
//! its line.

use std::cell::Cell;
use std::ops::Range;

use crate::text::Encoding;

#[derive(Clone, Copy, PartialEq)]
pub enum Opening {
    /// `---`
    Dashes,
    /// `---yaml` or `---yml`
    Yaml,
    /// `+++`
    Pluses,
    /// `---toml`
    Toml,
    /// `---json`
    Json,
    /// A line of `{`, which is part of the front matter.
    Brace,
    /// Such as `---js`.
    Other,
}

pub struct Open<'a> {
    pub kind: Opening,
    /// The delimiter's line, which starts past 0 if it follows blank lines.
    pub line: Range<usize>,
    units: &'a Units<'a>,
}

#[derive(Clone)]
pub struct Delimited {
    /// Between the lines, less the last line break.
    pub inside: Range<usize>,
    /// The closing line.
    pub close: Range<usize>,
}

/// A file, or its start, as code units.
pub struct Units<'a> {
    bytes: &'a [u8],
    /// A power of two.
    len: usize,
    /// The byte of a unit that holds an ASCII character.
    low: usize,
    /// Some answer has depended on where the bytes end, so more of them could have changed it.
    has_met_end: Cell<bool>,
}

impl<'a> Units<'a> {
    #[inline]
    pub fn new(bytes: &'a [u8], encoding: Encoding) -> Self {
        let len = encoding.unit_len();
        let low = if encoding.is_big_endian() { len - 1 } else { 0 };
        Self { bytes, len, low, has_met_end: false.into() }
    }

    pub fn has_met_end(&self) -> bool {
        self.has_met_end.get()
    }

    #[inline]
    fn or_end<T>(&self, found: Option<T>) -> Option<T> {
        if found.is_none() {
            self.has_met_end.set(true);
        }
        found
    }

    /// The bytes from `at` on, up to `len` of them.
    pub fn peek(&self, at: usize, len: usize) -> &'a [u8] {
        self.or_end(self.bytes.get(at..at + len)).unwrap_or(&self.bytes[at..])
    }

    /// The unit at `at`, as 0xff if it is more than a byte.
    #[inline]
    fn get(&self, at: usize) -> Option<u8> {
        if self.len == 1 {
            return self.or_end(self.bytes.get(at).copied());
        }
        let unit = self.or_end(self.bytes.get(at..at + self.len))?;
        let is_narrow =
            unit.iter().enumerate().all(|(index, &byte)| index == self.low || byte == 0);
        Some(if is_narrow { unit[self.low] } else { 0xff })
    }

    fn after_break(&self, at: usize) -> Option<usize> {
        match (self.get(at)?, self.get(at + self.len)) {
            (b'\r', Some(b'\n')) => Some(at + 2 * self.len),
            (b'\r' | b'\n', _) => Some(at + self.len),
            _ => None,
        }
    }

    fn after_word(&self, mut at: usize, word: &[u8]) -> Option<usize> {
        for &letter in word {
            self.get(at).filter(|&unit| unit == letter)?;
            at += self.len;
        }
        Some(at)
    }

    pub fn after_indent(&self, mut at: usize) -> usize {
        while matches!(self.get(at), Some(b' ' | b'\t')) {
            at += self.len;
        }
        at
    }

    /// The start of the next line, if only blanks are left of this one.
    fn after_blanks(&self, at: usize) -> Option<usize> {
        let at = self.after_indent(at);
        if at == self.bytes.len() { Some(at) } else { self.after_break(at) }
    }

    fn after_line_of(&self, at: usize, word: &[u8]) -> Option<usize> {
        self.after_blanks(self.after_word(at, word)?)
    }

    /// The start and end of the next line break.
    fn next_break(&self, from: usize) -> Option<(usize, usize)> {
        let starts = memchr::memchr2_iter(b'\n', b'\r', &self.bytes[from..])
            .map(|at| from + (at & !(self.len - 1)));
        self.or_end(starts.into_iter().find_map(|start| Some((start, self.after_break(start)?))))
    }

    /// The start of the first line that is not blank.
    #[inline]
    pub fn first_line(&self) -> usize {
        let mut start = 0;
        while let Some(next) = self.after_blanks(start).filter(|&next| next > start) {
            start = next;
        }
        start
    }

    /// The lines from the one that starts at `from`, without their line breaks.
    pub fn lines(&self, from: usize) -> impl Iterator<Item = &'a [u8]> {
        let mut next = Some(from);
        std::iter::from_fn(move || {
            let start = next?;
            let line_break = self.next_break(start);
            next = line_break.map(|(_, end)| end);
            Some(&self.bytes[start..line_break.map_or(self.bytes.len(), |(end, _)| end)])
        })
    }
}

impl<'a> Open<'a> {
    #[inline]
    pub fn find(units: &'a Units<'a>) -> Option<Self> {
        let start = units.first_line();
        let (kind, end) = match units.get(start)? {
            b'+' => (Opening::Pluses, units.after_line_of(start, b"+++")?),
            b'{' => (Opening::Brace, units.after_line_of(start, b"{")?),
            _ => {
                let from = units.after_word(start, b"---")?;
                let letters = (from..).step_by(units.len).map_while(|at| units.get(at));
                let word: Vec<u8> =
                    letters.take_while(u8::is_ascii_alphanumeric).take(20).collect();
                let kind = match &word[..] {
                    b"" => Opening::Dashes,
                    b"yaml" | b"yml" => Opening::Yaml,
                    b"toml" => Opening::Toml,
                    b"json" => Opening::Json,
                    _ => Opening::Other,
                };
                (kind, units.after_line_of(from, &word)?)
            }
        };
        Some(Self { kind, line: start..end, units })
    }

    /// Each line of `word` that starts before `limit`, with the front matter that it would close.
    pub fn closings(&self, word: &[u8], limit: usize) -> impl Iterator<Item = Delimited> {
        let start = self.line.end;
        let next_line = |&(_, line): &(usize, usize)| self.units.next_break(line);
        std::iter::successors(Some((start, start)), next_line)
            .take_while(move |&(_, line)| line < limit)
            .filter_map(move |(text_end, line)| {
                let end = self.units.after_line_of(line, word)?;
                Some(Delimited { inside: start..text_end, close: line..end })
            })
    }
}
