//! The values that `edit` compares and writes: the front matter's own data, and `data.matter` from JS.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use indexmap::IndexMap;

use super::date::{Timestamp, iso_text};
use super::node::{Node, is_safe_integer};
use super::pairs::pairs;
use super::text::{key_text, number_text};
use super::to_json::Json;
use crate::matter::errors::{EDIT_THE_TEXT, Refusal, Within};

#[derive(Clone, Debug)]
pub enum Value {
    Null,
    Bool(bool),
    Number(f64),
    BigInt(i128),
    Text(String),
    /// A Date where it reads back as a string, as ISO text.
    Date(String),
    /// A Date where it reads back as one, in milliseconds since 1970.
    Time(i64),
    List(Vec<Self>),
    Map(IndexMap<String, Self>),
    /// What no language can write, such as a Set: its name, then a line that tells two of them apart.
    Other(String),
}

impl Value {
    pub fn empty() -> Self {
        Self::Map(IndexMap::new())
    }

    pub fn of(node: &Node, dates: bool) -> Self {
        let (node, of) = (node.target(), |child| Self::of(child, dates));
        match node {
            Node::Null => Self::Null,
            Node::Bool(value) => Self::Bool(*value),
            Node::Number(number) => Self::Number(*number),
            Node::BigInt(number) => Self::BigInt(*number),
            Node::Text(text, _) => node
                .time()
                .filter(|_| dates)
                .map_or_else(|| Self::Text(text.to_string()), Self::Time),
            Node::Date(time) if dates => Self::Time(*time),
            Node::Date(time) => Self::Date(iso_text(*time)),
            Node::List(items) => Self::List(items.iter().map(of).collect()),
            Node::Object(items) => Self::Map(
                items
                    .chunks_exact(2)
                    .map(|pair| (key_text(&pair[0]).into(), of(&pair[1])))
                    .collect(),
            ),
            Node::Merging(_) => {
                Self::Map(pairs(node).map(|(key, value)| (key.into(), of(value))).collect())
            }
            _ => Self::Other(format!("a tagged value\n{}", Json::new(node, dates).text)),
        }
    }

    /// Reads the tokens of js/file/matter/describe.ts. `None` if they nest deeper than `max_depth`.
    pub fn from_tokens(
        tokens: &mut std::slice::Iter<String>,
        dates: bool,
        max_depth: usize,
    ) -> Option<Self> {
        let (kind, text) = tokens.next()?.split_at_checked(1)?;
        Some(match kind {
            "0" => Self::Null,
            "b" => Self::Bool(text == "true"),
            "n" => Self::Number(text.parse().ok()?),
            "i" => text.parse().map_or_else(
                |_| Self::Other(format!("a BigInt out of range\n{text}")),
                Self::BigInt,
            ),
            "s" => Self::Text(text.into()),
            "d" if dates => Timestamp::of_toml(text).map_or_else(
                || Self::Other(format!("a Date whose year has no four digits\n{text}")),
                |it| Self::Time(it.time()),
            ),
            "d" => Self::Date(text.into()),
            "[" => {
                let max_depth = max_depth.checked_sub(1)?;
                let items = (0..text.parse().ok()?)
                    .map(|_: usize| Self::from_tokens(tokens, dates, max_depth));
                Self::List(items.collect::<Option<_>>()?)
            }
            "{" => {
                let max_depth = max_depth.checked_sub(1)?;
                let entry = |_: usize| {
                    Some((tokens.next()?.clone(), Self::from_tokens(tokens, dates, max_depth)?))
                };
                Self::Map((0..text.parse().ok()?).map(entry).collect::<Option<_>>()?)
            }
            _ => Self::Other(text.into()),
        })
    }

    pub fn len(&self) -> Option<usize> {
        match self {
            Self::List(items) => Some(items.len()),
            Self::Map(entries) => Some(entries.len()),
            _ => None,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == Some(0)
    }

    /// Its keys, or none for a list, with their values.
    pub fn children(&self) -> Vec<(Option<&str>, &Self)> {
        match self {
            Self::List(items) => items.iter().map(|item| (None, item)).collect(),
            Self::Map(entries) => {
                entries.iter().map(|(key, value)| (Some(&**key), value)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// By its key in a mapping, and by its index in a list.
    pub fn child(&self, key: Option<&str>, index: usize) -> Option<&Self> {
        match (self, key) {
            (Self::Map(entries), Some(key)) => entries.get(key),
            (Self::List(items), None) => items.get(index),
            _ => None,
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) | Self::Date(text) = self { Some(text) } else { None }
    }

    /// Its text, if that has several lines. A line feed at the end makes no second one.
    pub fn as_lines(&self) -> Option<&str> {
        self.as_text().filter(|text| text.trim_end_matches('\n').contains('\n'))
    }

    fn as_bits(&self) -> Option<u64> {
        match self {
            Self::Number(number) if number.is_nan() => Some(f64::NAN.to_bits()),
            Self::Number(number) => Some(number.to_bits()),
            Self::BigInt(number) if is_safe_integer(*number) => Some((*number as f64).to_bits()),
            _ => None,
        }
    }

    /// Equal values have equal hashes. The keys are random, so a crafted file cannot cause collisions.
    pub fn hash(&self) -> u64 {
        static KEYS: LazyLock<RandomState> = LazyLock::new(RandomState::new);
        if let Some(bits) = self.as_bits() {
            return KEYS.hash_one(bits);
        }
        match self {
            Self::Bool(value) => KEYS.hash_one(value),
            Self::BigInt(number) => KEYS.hash_one(number),
            Self::Time(time) => KEYS.hash_one(time),
            Self::Text(text) | Self::Date(text) | Self::Other(text) => KEYS.hash_one(text),
            Self::List(items) => {
                items.iter().fold(1, |hash, item| KEYS.hash_one((hash, item.hash())))
            }
            Self::Map(entries) => entries.iter().fold(2, |hash, (key, value)| {
                KEYS.hash_one((key, value.hash())).wrapping_add(hash)
            }),
            Self::Null | Self::Number(_) => 0,
        }
    }

    /// Texts by which a list item can be recognised after an edit or a schema has changed it: its own,
    /// or that under each of its keys, without case and punctuation.
    pub fn fingerprints(&self) -> impl Iterator<Item = (Option<&str>, String)> {
        let parts = if matches!(self, Self::Map(_)) { self.children() } else { vec![(None, self)] };
        parts.into_iter().filter_map(|(key, value)| {
            let text = match value {
                Self::Number(number) => &number_text(*number),
                Self::Time(time) => &iso_text(*time),
                _ => value.as_text()?,
            };
            Some((
                key,
                text.chars()
                    .filter(|char| char.is_alphanumeric())
                    .flat_map(char::to_lowercase)
                    .collect(),
            ))
        })
    }

    /// Fails at the first key at which `found` differs.
    pub fn validate_read_back(&self, found: &Self) -> Result<(), Refusal> {
        let differs = || {
            Refusal::new(format!(
                "would not read back as it is now, perhaps since an alias repeats it or a `<<` merges it; {EDIT_THE_TEXT}"
            ))
        };
        match (self, found) {
            (Self::List(own), Self::List(other)) if own.len() == other.len() => own
                .iter()
                .zip(other)
                .enumerate()
                .try_for_each(|(at, (a, b))| a.validate_read_back(b).within(at)),
            (Self::Map(own), Self::Map(other)) => own
                .keys()
                .chain(other.keys().filter(|key| !own.contains_key(*key)))
                .try_for_each(|key| {
                    own.get(key)
                        .zip(other.get(key))
                        .map_or_else(|| Err(differs()), |(a, b)| a.validate_read_back(b))
                        .within(key)
                }),
            _ => (self == found).then_some(()).ok_or_else(differs),
        }
    }

    pub fn unwritable(&self, language: &str) -> Refusal {
        let name = match self {
            Self::Other(text) => text.lines().next().unwrap_or_default().into(),
            Self::Null => "null".into(),
            Self::Number(number) => number_text(*number),
            Self::BigInt(_) => "a BigInt out of range".into(),
            Self::Time(time) => format!("the Date {}", iso_text(*time)),
            _ => String::from("not a mapping"),
        };
        Refusal::new(format!(
            "is {name}, which {language} front matter cannot hold there; convert or remove it"
        ))
    }
}

/// A Date equals its text, and a small BigInt its number, since that is how they read back.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::BigInt(a), Self::BigInt(b)) => a == b,
            (Self::Time(a), Self::Time(b)) => a == b,
            (Self::Text(a) | Self::Date(a), Self::Text(b) | Self::Date(b))
            | (Self::Other(a), Self::Other(b)) => a == b,
            (Self::List(a), Self::List(b)) => a == b,
            (Self::Map(a), Self::Map(b)) => a == b,
            _ => self.as_bits().is_some_and(|bits| Some(bits) == other.as_bits()),
        }
    }
}
