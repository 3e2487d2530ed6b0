//! The tree that every front matter parser produces. `to_json` passes it to JS, and `value` prepares it
//! for edits.

use std::borrow::Cow;
use std::rc::Rc;

use super::date::Timestamp;

pub enum Node<'a> {
    Null,
    Bool(bool),
    Number(f64),
    /// A TOML integer that no JS number holds exactly.
    BigInt(i128),
    /// The whole of JSON front matter, which JS parses as it is.
    Json(&'a str),
    Text(Cow<'a, str>, Style),
    /// `!!binary`, still in base64.
    Binary(Cow<'a, str>),
    /// `!!timestamp`, in milliseconds since 1970.
    Date(i64),
    List(Vec<Self>),
    /// Keys and values in turn, here and in the next three.
    Object(Vec<Self>),
    /// With `mergeKeys`, an object that has a `<<`. `pairs` gives what it stands for.
    Merging(Vec<Self>),
    /// `!!set`
    Set(Vec<Self>),
    /// `!!omap`
    Map(Vec<Self>),
    /// A node with an anchor, or an alias to it.
    Shared(Rc<Self>),
}

/// How a text was written.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// YAML without quotes or a tag, which may be a timestamp or a `<<`.
    Plain,
    SingleQuoted,
    DoubleQuoted,
    TomlDate,
    Other,
}

/// Whether a JS number holds the integer exactly, as `Number.isSafeInteger` says.
pub fn is_safe_integer(number: i128) -> bool {
    number.unsigned_abs() < 1 << 53
}

impl Node<'_> {
    /// Front matter that is only a falsy value counts as `{}`.
    pub fn is_falsy(&self) -> bool {
        match self.target() {
            Self::Null | Self::Bool(false) => true,
            Self::Number(number) => *number == 0.0 || number.is_nan(),
            Self::Text(text, _) => text.is_empty(),
            _ => false,
        }
    }

    /// What a text means under the option `dates`, if it is a timestamp.
    #[inline]
    pub fn time(&self) -> Option<i64> {
        match self {
            Self::Text(text, Style::Plain) => Timestamp::of_yaml(text).map(|it| it.yaml_time()),
            Self::Text(text, Style::TomlDate) => Timestamp::of_toml(text).map(|it| it.time()),
            _ => None,
        }
    }

    pub fn is_merge_key(&self) -> bool {
        matches!(self, Self::Text(text, Style::Plain) if text == "<<")
    }

    pub fn target(&self) -> &Self {
        if let Self::Shared(node) = self { node } else { self }
    }
}
