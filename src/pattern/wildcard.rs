//! Matches one name against one non-literal segment of the trie, by the cheapest method that the
//! segment allows.

use super::automaton::Automaton;
use super::fold::{first_char, fold, fold_char};
use super::token::Token;

#[derive(Clone, Debug)]
pub struct Wildcard {
    text: Box<str>,
    /// The segment's own text, which matches too, so that `[id]` finds a directory of that name.
    own_name: Box<[u8]>,
    /// The literal start and end, which reject most names before `middle` is tried.
    prefix: Box<[u8]>,
    suffix: Box<[u8]>,
    middle: Middle,
}

#[derive(Clone, Debug)]
enum Middle {
    /// A single `*`, as in `*.md` or `test-*.js`.
    Anything,
    /// No groups, so only the last `*` ever needs to take more.
    Flat(Box<[Token]>),
    Groups(Automaton),
}

impl Wildcard {
    pub(super) fn new(text: &str, mut tokens: Vec<Token>, case_insensitive: bool) -> Self {
        if case_insensitive {
            fold_tokens(&mut tokens);
        }
        let char_of = Token::as_char;
        let prefix: String = tokens.iter().map_while(char_of).collect();
        tokens.drain(..prefix.chars().count());
        let end =
            tokens.iter().rposition(|token| char_of(token).is_none()).map_or(0, |last| last + 1);
        let suffix: String = tokens.drain(end..).filter_map(|token| char_of(&token)).collect();
        let middle = match &tokens[..] {
            [Token::Star] => Middle::Anything,
            all if all.iter().any(|token| matches!(token, Token::Group(_))) => {
                Middle::Groups(Automaton::new(all))
            }
            _ => Middle::Flat(tokens.into()),
        };
        Self {
            text: text.into(),
            own_name: if case_insensitive {
                fold(text.as_bytes()).into()
            } else {
                text.as_bytes().into()
            },
            prefix: prefix.into_bytes().into(),
            suffix: suffix.into_bytes().into(),
            middle,
        }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// With `is_hidden`, the name's leading dot has to be matched by a literal one.
    #[inline]
    pub(super) fn matches(&self, name: &[u8], is_hidden: bool) -> bool {
        self.matches_tokens(name, is_hidden) || *name == *self.own_name
    }

    #[inline]
    fn matches_tokens(&self, name: &[u8], is_hidden: bool) -> bool {
        // Byte by byte: the ends are a few bytes long, and a call to `memcmp` costs more.
        let has_ends = name.len() >= self.prefix.len() + self.suffix.len()
            && self.suffix.iter().rev().zip(name.iter().rev()).all(|(a, b)| a == b)
            && self.prefix.iter().zip(name).all(|(a, b)| a == b);
        if !has_ends {
            return false;
        }
        let middle = &name[self.prefix.len()..name.len() - self.suffix.len()];
        let is_hidden = is_hidden && self.prefix.is_empty();
        match &self.middle {
            Middle::Anything => !is_hidden,
            Middle::Flat(tokens) => !is_hidden && matches_flat(tokens, middle),
            Middle::Groups(automaton) => automaton.matches(middle, is_hidden),
        }
    }

    /// The same in globset's syntax, for the wildcards that it reads exactly as we do: only stars
    /// and literal text, since its `?` and classes take a byte where ours take a character.
    pub(super) fn as_globset_text(&self) -> Option<String> {
        let literal = |bytes: &[u8]| globset::escape(&String::from_utf8_lossy(bytes));
        let middle = match &self.middle {
            _ if self.text.contains(['\\', '\u{fffd}']) => return None,
            Middle::Anything => "*".into(),
            Middle::Flat(tokens) => {
                let text = |token: &Token| match token {
                    Token::Star => Some("*".into()),
                    Token::Char(char) => Some(globset::escape(char.encode_utf8(&mut [0; 4]))),
                    _ => None,
                };
                tokens.iter().map(text).collect::<Option<String>>()?
            }
            Middle::Groups(_) => return None,
        };
        Some(literal(&self.prefix) + &middle + &literal(&self.suffix))
    }

    pub(super) fn can_match_hidden(&self) -> bool {
        !self.prefix.is_empty()
    }
}

fn fold_tokens(tokens: &mut [Token]) {
    for token in tokens {
        match token {
            Token::Char(char) => *char = fold_char(*char),
            Token::Group(group) => group.branches.iter_mut().for_each(|branch| fold_tokens(branch)),
            _ => {}
        }
    }
}

fn matches_flat(tokens: &[Token], name: &[u8]) -> bool {
    let (mut token, mut at) = (0, 0);
    let mut last_star = None;
    loop {
        let taken = match (tokens.get(token), first_char(&name[at..])) {
            (None, None) => return true,
            (Some(Token::Star), _) if token + 1 == tokens.len() => return true,
            (Some(Token::Star), _) => {
                last_star = Some((token, at));
                Some(0)
            }
            (Some(Token::Any), Some((_, len))) => Some(len),
            (Some(Token::Char(wanted)), Some((char, len))) if *wanted == char => Some(len),
            (Some(Token::Class(class)), Some((char, len))) if class.matches(char) => Some(len),
            _ => None,
        };
        (token, at) = match (taken, last_star) {
            (Some(len), _) => (token + 1, at + len),
            (None, Some((star, from))) => match first_char(&name[from..]) {
                Some((_, len)) => (star, from + len),
                None => return false,
            },
            (None, None) => return false,
        };
    }
}
