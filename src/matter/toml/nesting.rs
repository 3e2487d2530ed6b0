//! Keeps the `toml` crate from recursing too deep. It does so for each bracket, also as it goes on
//! past an error, and its tree is dropped recursively for each dot of a key.

use std::cell::Cell;

use toml_parser::parser::{EventReceiver, parse_document};
use toml_parser::{ErrorSink, ParseError, Source, Span};

use crate::matter::errors::{Cause, Invalid};

/// Enough past an error for the crate to find it too.
const MARGIN: usize = 24;

struct DepthTracker<'a> {
    max_depth: usize,
    depth: usize,
    outer: Vec<usize>,
    too_deep_at: Option<usize>,
    error_at: &'a Cell<Option<usize>>,
}

/// The text, or as much of it as shows its first error.
pub fn safe_part(text: &str, max_depth: usize) -> Result<&str, Invalid> {
    let count = |sign| memchr::memchr_iter(sign, text.as_bytes()).count();
    if count(b'[') + count(b'{') <= max_depth && count(b'.') <= 4 * max_depth {
        return Ok(text);
    }
    let error_at = Cell::new(None);
    let mut tracker = DepthTracker {
        max_depth,
        depth: 0,
        outer: Vec::new(),
        too_deep_at: None,
        error_at: &error_at,
    };
    let mut note = |error: ParseError| {
        error_at.set(error_at.get().or(Some(error.unexpected().map_or(0, |span| span.start()))));
    };
    parse_document(&Source::new(text).lex().into_vec(), &mut tracker, &mut note);
    match tracker.too_deep_at {
        Some(offset) => Err(Invalid { cause: Cause::TooDeep, offset }),
        None => {
            Ok(&text
                [..error_at.get().map_or(text.len(), |at| text.floor_char_boundary(at + MARGIN))])
        }
    }
}

impl DepthTracker<'_> {
    /// Whether the parser may go on inside.
    fn deepen(&mut self, span: Span) -> bool {
        self.depth += 1;
        if self.depth > self.max_depth && self.error_at.get().is_none() {
            self.too_deep_at.get_or_insert(span.start());
        }
        self.too_deep_at.or(self.error_at.get()).is_none()
    }

    fn open(&mut self, span: Span) -> bool {
        self.outer.push(self.depth + 1);
        self.deepen(span)
    }

    fn end_entry(&mut self) {
        self.depth = self.outer.last().copied().unwrap_or(0);
    }
}

impl EventReceiver for DepthTracker<'_> {
    fn inline_table_open(&mut self, span: Span, _: &mut dyn ErrorSink) -> bool {
        self.open(span)
    }

    fn array_open(&mut self, span: Span, _: &mut dyn ErrorSink) -> bool {
        self.open(span)
    }

    fn inline_table_close(&mut self, _: Span, _: &mut dyn ErrorSink) {
        self.outer.pop();
    }

    fn array_close(&mut self, _: Span, _: &mut dyn ErrorSink) {
        self.outer.pop();
    }

    fn key_sep(&mut self, span: Span, _: &mut dyn ErrorSink) {
        self.deepen(span);
    }

    fn value_sep(&mut self, _: Span, _: &mut dyn ErrorSink) {
        self.end_entry();
    }

    fn newline(&mut self, _: Span, _: &mut dyn ErrorSink) {
        self.end_entry();
    }
}
