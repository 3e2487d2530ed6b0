//! The few forms that most front matter is written in, read a line at a time and several times as
//! fast as by the full parser. Whatever is unusual or wrong gives `None` and is left to that
//! parser, so the two may differ in nothing but speed.

use std::borrow::Cow;

use super::scalar::resolve_plain;
use crate::matter::data::node::{Node, Style};
use crate::matter::fast_path::{MAX_BYTES, accepts_key};
use crate::text::has_any;

/// Bounding the indentation also bounds the depth of the recursion.
const MAX_INDENT: usize = 16;
const MAX_KEY_BYTES: usize = 256;

#[derive(Clone, Copy)]
struct Line<'a> {
    indent: usize,
    text: &'a str,
}

struct Reader<'a> {
    /// The line being read, which is never blank or a comment.
    line: Option<Line<'a>>,
    rest: &'a str,
}

/// Lines end in LF.
pub fn parse(text: &str) -> Option<Node<'_>> {
    if text.len() > MAX_BYTES || !is_printable(text) {
        return None;
    }
    let mut reader = Reader { line: None, rest: text };
    reader.advance();
    reader.mapping(0)
}

/// Tabs count as unusual.
fn is_printable(text: &str) -> bool {
    let is_odd = |char| match char {
        '\n' => false,
        _ => char::is_control(char) || matches!(char, '\u{feff}' | '\u{fffe}' | '\u{ffff}'),
    };
    // A first look at the bytes that such characters start with.
    let is_suspect =
        |byte| ((byte < b' ') & (byte != b'\n')) | (byte == 0x7f) | (byte == 0xc2) | (byte == 0xef);
    !has_any(text.as_bytes(), is_suspect) || !text.contains(is_odd)
}

fn split_line(text: &str) -> (Line<'_>, &str) {
    let (line, rest) = match memchr::memchr(b'\n', text.as_bytes()) {
        Some(end) => (&text[..end], &text[end + 1..]),
        None => (text, ""),
    };
    let text = line.trim_ascii_start();
    (Line { indent: line.len() - text.len(), text }, rest)
}

impl<'a> Reader<'a> {
    fn advance(&mut self) {
        self.line = None;
        while self.line.is_none() && !self.rest.is_empty() {
            let line;
            (line, self.rest) = split_line(self.rest);
            self.line = Some(line).filter(|it| !it.text.is_empty() && !it.text.starts_with('#'));
        }
    }

    fn mapping(&mut self, indent: usize) -> Option<Node<'a>> {
        let mut items = Vec::with_capacity(16);
        while let Some(line) = self.line.filter(|line| line.indent >= indent) {
            let (key, value) = split_key(line.text)?;
            if line.indent > indent.min(MAX_INDENT) || !accepts_key(&items, key) {
                return None;
            }
            items.push(Some(plain(key)?).filter(|key| matches!(key, Node::Text(..)))?);
            items.push(self.value(value, indent)?);
        }
        Some(Node::Object(items))
    }

    fn value(&mut self, text: &'a str, indent: usize) -> Option<Node<'a>> {
        if text.starts_with(['|', '>']) {
            return self.block_scalar(text, indent);
        }
        self.advance();
        match self.line {
            _ if !text.is_empty() => inline(text),
            Some(next) if next.indent >= indent && next.text.starts_with("- ") => {
                self.list(next.indent)
            }
            Some(next) if next.indent > indent => self.mapping(next.indent),
            _ => Some(Node::Null),
        }
    }

    fn list(&mut self, indent: usize) -> Option<Node<'a>> {
        let mut items = Vec::new();
        while let Some(line) = self.line.filter(|line| line.indent == indent) {
            let Some(item) = line.text.strip_prefix("- ") else { break };
            items.push(if split_key(item).is_some() {
                self.line = Some(Line { indent: indent + 2, text: item });
                self.mapping(indent + 2)?
            } else {
                self.advance();
                inline(item.trim_ascii())?
            });
        }
        Some(Node::List(items))
    }

    fn block_scalar(&mut self, header: &str, parent: usize) -> Option<Node<'a>> {
        let (first, rest) = split_line(self.rest);
        let is_usual = matches!(header, "|" | "|-" | ">" | ">-");
        if !is_usual || first.indent <= parent || first.text.is_empty() {
            return None;
        }
        self.rest = rest;
        let is_folded = header.starts_with('>');
        let (mut text, mut blank_lines) = (String::from(first.text), 0);
        while !self.rest.is_empty() {
            let (line, rest) = split_line(self.rest);
            match line {
                Line { indent: 0, text: "" } => blank_lines += 1,
                Line { text: "", .. } => return None,
                _ if line.indent <= parent => break,
                _ if line.indent != first.indent => return None,
                _ => {
                    let breaks = std::mem::take(&mut blank_lines) + usize::from(!is_folded);
                    text.extend((breaks == 0).then_some(' '));
                    text.extend(std::iter::repeat_n('\n', breaks));
                    text.push_str(line.text);
                }
            }
            self.rest = rest;
        }
        text.extend((!header.ends_with('-')).then_some('\n'));
        self.advance();
        Some(Node::Text(Cow::Owned(text), Style::Other))
    }
}

fn split_key(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_at(line.bytes().position(|byte| byte == b':')?);
    let is_usual = key.len() <= MAX_KEY_BYTES
        && starts_plainly(key)
        && !key.ends_with(' ')
        && matches!(value.as_bytes(), [b':'] | [b':', b' ', ..]);
    is_usual.then(|| (key, value[1..].trim_ascii()))
}

fn starts_plainly(text: &str) -> bool {
    match text.as_bytes() {
        [b'-' | b'.', next, ..] => next.is_ascii_alphanumeric() || *next == b'/',
        [first, ..] => {
            first.is_ascii_alphanumeric() || !first.is_ascii() || b"_/$(+~".contains(first)
        }
        [] => false,
    }
}

/// A value that ends on its own line.
fn inline(text: &str) -> Option<Node<'_>> {
    let Some(items) = text.strip_prefix('[') else { return scalar(text) };
    let items = items.strip_suffix(']')?.trim_ascii();
    if items.contains(['[', ']', '{', '}']) {
        return None;
    }
    let items = items.split(',').filter(|_| !items.is_empty());
    items.map(|item| scalar(item.trim_ascii())).collect::<Option<_>>().map(Node::List)
}

fn scalar(text: &str) -> Option<Node<'_>> {
    let style = match text.as_bytes() {
        [b'"', .., b'"'] => Style::DoubleQuoted,
        [b'\'', .., b'\''] => Style::SingleQuoted,
        _ => return plain(text),
    };
    let inside = &text[1..text.len() - 1];
    let has_escapes = memchr::memchr2(text.as_bytes()[0], b'\\', inside.as_bytes()).is_some();
    (!has_escapes).then(|| Node::Text(inside.into(), style))
}

fn plain(text: &str) -> Option<Node<'_>> {
    let bytes = text.as_bytes();
    let ends_early = |at: usize| match bytes[at] {
        b':' => matches!(bytes.get(at + 1), None | Some(b' ')),
        _ => bytes[..at].ends_with(b" "),
    };
    let has_signs = has_any(bytes, |byte| byte == b':' || byte == b'#');
    (starts_plainly(text)
        && !(has_signs && memchr::memchr2_iter(b':', b'#', bytes).any(ends_early)))
    .then(|| resolve_plain(text.into()))
}
