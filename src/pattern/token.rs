//! Splits one pattern, after brace expansion, into the tokens of its segments for `parse`.

use std::ops::Range;

use super::class::{Class, ClassReader};
use super::syntax::{MAX_NESTING, Syntax, TOO_NESTED};
use crate::error::{Error, Result};

#[derive(Clone, Debug)]
pub enum Token {
    Char(char),
    Any,
    Star,
    Class(Box<Class>),
    Group(Box<Group>),
}

#[derive(Clone, Debug)]
pub struct Group {
    pub kind: GroupKind,
    pub branches: Vec<Vec<Token>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GroupKind {
    One,
    Optional,
    ZeroOrMore,
    OneOrMore,
    Not,
}

impl Token {
    pub fn as_char(&self) -> Option<char> {
        if let Self::Char(char) = self { Some(*char) } else { None }
    }
}

/// The name that these tokens spell, if none is a wildcard.
pub fn literal_of(tokens: &[Token]) -> Option<String> {
    tokens.iter().map(Token::as_char).collect()
}

/// The tokens of one segment without `[`, `(` or `\`, in which no character depends on a later one.
pub fn plain_tokens(text: &str) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(text.len());
    for char in text.chars() {
        match char {
            '*' if matches!(tokens.last(), Some(Token::Star)) => {}
            '*' => tokens.push(Token::Star),
            '?' => tokens.push(Token::Any),
            _ => tokens.push(Token::Char(char)),
        }
    }
    tokens
}

/// A finished token, or an operator or parenthesis whose meaning depends on its neighbours.
enum Atom {
    Token(Token),
    Operator(char),
    Open { close: Option<usize>, has_bar: bool },
}

struct Atoms<'a> {
    text: &'a str,
    syntax: Syntax,
    /// Each with its place in the text.
    atoms: Vec<(Range<usize>, Atom)>,
}

/// The text and tokens of each segment, empty ones included.
pub fn tokenize(text: &str, syntax: Syntax) -> Result<Vec<(&str, Vec<Token>)>> {
    let atoms = Atoms::read(text, syntax)?;
    let mut segments = Vec::new();
    let (mut start, mut at) = (0, 0);
    let mut tokens = Vec::new();
    while let Some((place, atom)) = atoms.atoms.get(at) {
        if matches!(atom, Atom::Operator('/')) {
            segments.push((&text[start..place.start], std::mem::take(&mut tokens)));
            (start, at) = (place.end, at + 1);
        } else {
            at = atoms.push_token(at, 0, &mut tokens)?;
        }
    }
    segments.push((&text[start..], tokens));
    Ok(segments)
}

impl<'a> Atoms<'a> {
    fn read(text: &'a str, syntax: Syntax) -> Result<Self> {
        let mut classes = ClassReader::new(text, syntax.case_insensitive);
        let mut atoms: Vec<(Range<usize>, Atom)> = Vec::with_capacity(text.len());
        let mut open: Vec<(usize, bool)> = Vec::new();
        let mut at = 0;
        while let Some(char) = text[at..].chars().next() {
            let mut end = at + char.len_utf8();
            let atom = match char {
                '\\' => {
                    let escaped = text[end..].chars().next();
                    end += escaped.map_or(0, char::len_utf8);
                    match escaped {
                        Some('/') => Atom::Operator('/'),
                        _ => Atom::Token(Token::Char(escaped.unwrap_or('\\'))),
                    }
                }
                '[' => match classes.read(at) {
                    Ok(Some((class, after))) => {
                        end = after;
                        Atom::Token(Token::Class(class.into()))
                    }
                    Ok(None) => Atom::Token(Token::Char('[')),
                    Err(name) => {
                        return Err(Error::invalid_pattern(
                            text,
                            format!(
                                "[:{name}:] is not a POSIX class; use one like [:alpha:] or [:digit:]"
                            ),
                        ));
                    }
                },
                '(' => {
                    open.push((atoms.len(), false));
                    Atom::Open { close: None, has_bar: false }
                }
                ')' => {
                    if let Some((index, has_bar)) = open.pop() {
                        atoms[index].1 = Atom::Open { close: Some(atoms.len()), has_bar };
                    }
                    Atom::Token(Token::Char(')'))
                }
                '|' => {
                    open.last_mut().into_iter().for_each(|(_, has_bar)| *has_bar = true);
                    Atom::Operator('|')
                }
                '*' | '?' | '+' | '@' | '!' | '/' => Atom::Operator(char),
                _ => Atom::Token(Token::Char(char)),
            };
            atoms.push((at..end, atom));
            at = end;
        }
        Ok(Self { text, syntax, atoms })
    }

    fn atom(&self, at: usize) -> Option<&Atom> {
        self.atoms.get(at).map(|(_, atom)| atom)
    }

    /// The kind and the `)` of the extglob whose sign is at `at`.
    fn extglob(&self, at: usize) -> Option<(GroupKind, usize)> {
        let (Atom::Operator(sign), Atom::Open { close, .. }) = (self.atom(at)?, self.atom(at + 1)?)
        else {
            return None;
        };
        let kind = match sign {
            '@' => GroupKind::One,
            '?' => GroupKind::Optional,
            '*' => GroupKind::ZeroOrMore,
            '+' => GroupKind::OneOrMore,
            '!' => GroupKind::Not,
            _ => return None,
        };
        Some((kind, close.filter(|_| self.syntax.extglob)?))
    }

    /// Adds the token that starts at `at`, and returns where the next one starts.
    fn push_token(&self, at: usize, depth: usize, tokens: &mut Vec<Token>) -> Result<usize> {
        if let Some((kind, close)) = self.extglob(at) {
            tokens.push(self.group(kind, at + 2..close, depth)?);
            return Ok(close + 1);
        }
        match self.atoms[at].1 {
            Atom::Open { close: Some(close), has_bar } => {
                let is_optional = matches!(self.atom(close + 1), Some(Atom::Operator('?')))
                    && self.extglob(close + 1).is_none();
                let crosses_segments =
                    || self.text[self.atoms[at].0.start..self.atoms[close].0.start].contains('/');
                if (has_bar || is_optional) && !crosses_segments() {
                    let kind = if is_optional { GroupKind::Optional } else { GroupKind::One };
                    tokens.push(self.group(kind, at + 1..close, depth)?);
                    return Ok(close + 1 + usize::from(is_optional));
                }
                tokens.push(Token::Char('('));
            }
            Atom::Open { .. } => tokens.push(Token::Char('(')),
            Atom::Operator('*') if matches!(tokens.last(), Some(Token::Star)) => {}
            Atom::Operator('*') => tokens.push(Token::Star),
            Atom::Operator('?') => tokens.push(Token::Any),
            Atom::Operator(char) => tokens.push(Token::Char(char)),
            Atom::Token(ref token) => tokens.push(token.clone()),
        }
        Ok(at + 1)
    }

    fn group(&self, kind: GroupKind, inside: Range<usize>, depth: usize) -> Result<Token> {
        if depth == MAX_NESTING {
            return Err(Error::limit(self.text, TOO_NESTED));
        }
        let (mut branches, mut branch) = (Vec::new(), Vec::new());
        let mut at = inside.start;
        while at < inside.end {
            if matches!(self.atom(at), Some(Atom::Operator('|'))) {
                branches.push(std::mem::take(&mut branch));
                at += 1;
            } else {
                at = self.push_token(at, depth + 1, &mut branch)?;
            }
        }
        branches.push(branch);
        Ok(Token::Group(Group { kind, branches }.into()))
    }
}
