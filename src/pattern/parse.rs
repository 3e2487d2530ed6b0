//! Parses one pattern, after brace expansion, into the segments that the trie stores.

use std::borrow::Cow;

use super::syntax::Syntax;
use super::token::{Token, literal_of, plain_tokens, tokenize};
use super::wildcard::Wildcard;
use crate::error::Result;

#[derive(Clone, Debug)]
pub enum Segment<'a> {
    Literal(Cow<'a, str>),
    Wildcard(Box<Wildcard>),
    /// Any number of directories. It is never last: a final `**` is read as `**/*`.
    Globstar,
}

#[derive(Clone, Debug)]
pub struct Pattern<'a> {
    /// The root of an absolute pattern, without its last slash.
    pub root: Option<&'a str>,
    pub segments: Vec<Segment<'a>>,
    pub ends_in_slash: bool,
    pub ends_in_globstar: bool,
}

/// Whether `text` starts with a negating `!`, and the rest of it.
pub fn split_negation(text: &str) -> (bool, &str) {
    match text.strip_prefix('!') {
        Some(rest) if !rest.starts_with('(') => (true, rest),
        _ => (false, text),
    }
}

impl<'a> Pattern<'a> {
    pub fn parse(text: &'a str, syntax: Syntax) -> Result<Self> {
        let (root, rest) = syntax.style.split_root(text);
        let mut pattern = Self {
            root,
            segments: Vec::new(),
            ends_in_slash: text.ends_with('/'),
            ends_in_globstar: false,
        };
        if syntax.base_name && !text.contains('/') && text != "." && text != ".." {
            pattern.push(Segment::Globstar);
        }
        if rest.bytes().any(|byte| matches!(byte, b'[' | b'(' | b'\\')) {
            for (text, tokens) in tokenize(rest, syntax)? {
                pattern.push(Segment::new(text, tokens, syntax));
            }
        } else {
            rest.split('/').for_each(|name| pattern.push(Segment::plain(name, syntax)));
        }
        if matches!(pattern.segments.last(), Some(Segment::Globstar)) {
            pattern.ends_in_globstar = true;
            pattern.segments.push(Segment::ending_in("", syntax));
        }
        Ok(pattern)
    }

    fn push(&mut self, segment: Segment<'a>) {
        let is_redundant = match &segment {
            Segment::Literal(name) => name.is_empty(),
            Segment::Globstar => matches!(self.segments.last(), Some(Segment::Globstar)),
            Segment::Wildcard(_) => false,
        };
        if !is_redundant {
            self.segments.push(segment);
        }
    }

    /// The literal names that it starts with, `.` and `..` among them.
    pub fn leading_names(&self) -> impl Iterator<Item = &str> {
        self.segments.iter().map_while(Segment::literal)
    }

    pub fn names_a_directory(&self) -> bool {
        self.ends_in_slash
            || matches!(self.segments.last().and_then(Segment::literal), Some("." | ".."))
    }

    pub fn is_literal(&self) -> bool {
        self.leading_names().count() == self.segments.len()
    }
}

impl<'a> Segment<'a> {
    fn new(text: &'a str, tokens: Vec<Token>, syntax: Syntax) -> Self {
        if text == "**" && syntax.globstar {
            return Self::Globstar;
        }
        match literal_of(&tokens) {
            Some(name) => Self::Literal(name.into()),
            None => Self::Wildcard(Wildcard::new(text, tokens, syntax.case_insensitive).into()),
        }
    }

    /// For text without classes, groups or escapes, as most is. Its literal names are borrowed.
    fn plain(text: &'a str, syntax: Syntax) -> Self {
        match text {
            "**" if syntax.globstar => Self::Globstar,
            _ if !text.contains(['*', '?']) => Self::Literal(text.into()),
            _ => Self::Wildcard(
                Wildcard::new(text, plain_tokens(text), syntax.case_insensitive).into(),
            ),
        }
    }

    /// `*` followed by the literal text `suffix`.
    pub fn ending_in(suffix: &str, syntax: Syntax) -> Self {
        let tokens = std::iter::once(Token::Star).chain(suffix.chars().map(Token::Char)).collect();
        let text = format!("*{}", super::escape::escape(suffix));
        Self::Wildcard(Wildcard::new(&text, tokens, syntax.case_insensitive).into())
    }

    pub fn literal(&self) -> Option<&str> {
        if let Self::Literal(name) = self { Some(name) } else { None }
    }

    pub fn is_any_name(&self) -> bool {
        matches!(self, Self::Wildcard(wildcard) if wildcard.text() == "*")
    }

    /// The segment as a literal name, such as `[id]`. With a `*`, it is taken not to be meant as one.
    pub fn as_own_text(&self) -> Option<Self> {
        match self {
            Self::Literal(_) => Some(self.clone()),
            Self::Wildcard(wildcard) if !wildcard.text().contains('*') => {
                Some(Self::Literal(wildcard.text().to_owned().into()))
            }
            _ => None,
        }
    }
}
