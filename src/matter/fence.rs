//! Finds the two `---` lines without decoding the file. That is sound in every encoding we take:
//! none uses the code of a dash, a blank or a line break as part of a longer character.

use std::ops::Range;

use crate::text::Encoding;

pub struct Block {
    /// Between the lines, less the last line break.
    pub inside: Range<usize>,
    pub end: usize,
}

struct Units<'a> {
    bytes: &'a [u8],
    len: usize,
    /// The byte of a unit that holds an ASCII character.
    low: usize,
}

impl Units<'_> {
    /// The unit at `at`, as 0xff if it is not ASCII.
    fn get(&self, at: usize) -> Option<u8> {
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

    fn after_fence(&self, mut at: usize) -> Option<usize> {
        for _ in 0..3 {
            self.get(at).filter(|&unit| unit == b'-')?;
            at += self.len;
        }
        while matches!(self.get(at), Some(b' ' | b'\t')) {
            at += self.len;
        }
        if at == self.bytes.len() { Some(at) } else { self.after_break(at) }
    }

    /// The start and end of the next line break.
    fn next_break(&self, from: usize) -> Option<(usize, usize)> {
        let starts = memchr::memchr2_iter(b'\n', b'\r', &self.bytes[from..])
            .map(|at| from + at - at % self.len);
        starts.into_iter().find_map(|start| Some((start, self.after_break(start)?)))
    }
}

#[inline]
pub fn find(bytes: &[u8], encoding: Encoding) -> Option<Block> {
    let len = encoding.unit_len();
    let units = Units { bytes, len, low: if encoding.is_big_endian() { len - 1 } else { 0 } };
    let start = units.after_fence(0)?;
    let (mut text_end, mut line) = (start, start);
    loop {
        if let Some(end) = units.after_fence(line) {
            return Some(Block { inside: start..text_end, end });
        }
        (text_end, line) = units.next_break(line)?;
    }
}
