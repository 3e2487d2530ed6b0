//! Finds the delimiters of front matter for `read`, without decoding the file. That is sound in every
//! supported encoding: none uses a line break's code inside a longer character, and a delimiter starts
//! its line.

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
    units: Units<'a>,
}

#[derive(Clone)]
pub struct Delimited {
    /// Between the lines, less the last line break.
    pub inside: Range<usize>,
    /// The closing line.
    pub close: Range<usize>,
}

struct Units<'a> {
    bytes: &'a [u8],
    /// A power of two.
    len: usize,
    /// The byte of a unit that holds an ASCII character.
    low: usize,
}

impl Units<'_> {
    /// The unit at `at`, as 0xff if it is more than a byte.
    #[inline]
    fn get(&self, at: usize) -> Option<u8> {
        if self.len == 1 {
            return self.bytes.get(at).copied();
        }
        let unit = self.bytes.get(at..at + self.len)?;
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

    /// The start of the next line, if only blanks are left of this one.
    fn after_blanks(&self, mut at: usize) -> Option<usize> {
        while matches!(self.get(at), Some(b' ' | b'\t')) {
            at += self.len;
        }
        if at == self.bytes.len() { Some(at) } else { self.after_break(at) }
    }

    fn after_line_of(&self, at: usize, word: &[u8]) -> Option<usize> {
        self.after_blanks(self.after_word(at, word)?)
    }

    /// The start and end of the next line break.
    fn next_break(&self, from: usize) -> Option<(usize, usize)> {
        let starts = memchr::memchr2_iter(b'\n', b'\r', &self.bytes[from..])
            .map(|at| from + (at & !(self.len - 1)));
        starts.into_iter().find_map(|start| Some((start, self.after_break(start)?)))
    }
}

impl<'a> Open<'a> {
    #[inline]
    pub fn find(bytes: &'a [u8], encoding: Encoding) -> Option<Self> {
        let len = encoding.unit_len();
        let units = Units { bytes, len, low: if encoding.is_big_endian() { len - 1 } else { 0 } };
        let mut start = 0;
        while let Some(next) = units.after_blanks(start).filter(|&next| next > start) {
            start = next;
        }
        let (kind, end) = match units.get(start)? {
            b'+' => (Opening::Pluses, units.after_line_of(start, b"+++")?),
            b'{' => (Opening::Brace, units.after_line_of(start, b"{")?),
            _ => {
                let from = units.after_word(start, b"---")?;
                let letters = (from..).step_by(len).map_while(|at| units.get(at));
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
