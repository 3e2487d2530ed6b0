//! Parses bracket expressions for `token`, and matches characters against them: `[a-z]`, `[!a]`,
//! `[[:digit:]]`.

use super::fold::{fold_char, upper};

#[derive(Clone, Debug)]
pub struct Class {
    is_negated: bool,
    case_insensitive: bool,
    items: Vec<Item>,
}

#[derive(Clone, Debug)]
enum Item {
    Range(char, char),
    Named(fn(char) -> bool),
}

pub fn posix_class(name: &str) -> Option<fn(char) -> bool> {
    Some(match name {
        "alnum" => char::is_alphanumeric,
        "alpha" => char::is_alphabetic,
        "ascii" => |char| char.is_ascii(),
        "blank" => |char| char == '\t' || (char.is_whitespace() && !char.is_control()),
        "cntrl" => char::is_control,
        "digit" => |char| char.is_ascii_digit(),
        "graph" => |char| !char.is_control() && !char.is_whitespace(),
        "lower" => char::is_lowercase,
        "print" => |char| !char.is_control(),
        "punct" => |char| !char.is_control() && !char.is_whitespace() && !char.is_alphanumeric(),
        "space" => char::is_whitespace,
        "upper" => char::is_uppercase,
        "word" => |char| char.is_alphanumeric() || char == '_',
        "xdigit" => |char| char.is_ascii_hexdigit(),
        _ => return None,
    })
}

impl Class {
    /// For a case-insensitive class, `char` must have gone through `fold_char`.
    pub fn matches(&self, char: char) -> bool {
        let has = |char: char| {
            self.items.iter().any(|item| match *item {
                Item::Range(low, high) => (low..=high).contains(&char),
                Item::Named(test) => test(char),
            })
        };
        (has(char) || (self.case_insensitive && has(upper(char)))) != self.is_negated
    }
}

/// Reads the classes of one pattern.
pub struct ClassReader<'a> {
    text: &'a str,
    case_insensitive: bool,
    /// Places from which no `]` was found, so that `[[[[…` is not searched again for each `[`.
    searched: Vec<bool>,
}

impl<'a> ClassReader<'a> {
    pub fn new(text: &'a str, case_insensitive: bool) -> Self {
        Self { text, case_insensitive, searched: Vec::new() }
    }

    /// The class whose `[` is at `open` and the place after it, or `None` if it is not closed.
    /// The error is the name of a POSIX class that does not exist.
    pub fn read(&mut self, open: usize) -> Result<Option<(Class, usize)>, &'a str> {
        let mut rest = &self.text[open + 1..];
        let is_negated = rest.starts_with(['!', '^']);
        rest = &rest[usize::from(is_negated)..];
        let (mut items, mut unknown) = (Vec::new(), None);
        let mut passed = Vec::new();
        let start = rest.len();
        loop {
            let at = self.text.len() - rest.len();
            if rest.len() < start {
                if rest.starts_with(']') {
                    let class =
                        Class { is_negated, case_insensitive: self.case_insensitive, items };
                    return unknown.map_or(Ok(Some((class, at + 1))), Err);
                }
                if self.searched.get(at) == Some(&true) {
                    break;
                }
                passed.push(at);
            }
            if let Some((name, after)) = split_posix_name(rest) {
                match posix_class(name) {
                    Some(test) => items.push(Item::Named(test)),
                    None => unknown = Some(name),
                }
                rest = after;
                continue;
            }
            let Some((low, after)) = split_member(rest) else { break };
            let range_end =
                after.strip_prefix('-').filter(|end| !end.starts_with(']')).and_then(split_member);
            let (high, after) = range_end.unwrap_or((low, after));
            let folded = (self.case_insensitive && low == high).then(|| fold_char(low));
            items.push(Item::Range(folded.unwrap_or(low), folded.unwrap_or(high)));
            rest = after;
        }
        self.searched.resize(self.text.len() + 1, false);
        passed.into_iter().for_each(|at| self.searched[at] = true);
        Ok(None)
    }
}

fn split_posix_name(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix("[:")?;
    let (name, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
    Some((name, rest.strip_prefix(":]")?))
}

/// One character: plain, escaped, or spelled `[.a.]` or `[=a=]`.
fn split_member(text: &str) -> Option<(char, &str)> {
    for (open, close) in [("[.", ".]"), ("[=", "=]")] {
        let mut inner = text.strip_prefix(open).unwrap_or_default().chars();
        if let (Some(char), Some(rest)) = (inner.next(), inner.as_str().strip_prefix(close)) {
            return Some((char, rest)).filter(|_| char != '/');
        }
    }
    let mut chars = text.strip_prefix('\\').unwrap_or(text).chars();
    Some((chars.next().filter(|&char| char != '/')?, chars.as_str()))
}
