//! The tree that every front matter parser produces. `to_json` passes it to JS, and `value` prepares it
//! for edits.

use std::borrow::Cow;
use std::rc::Rc;

pub enum Node<'a> {
    Null,
    Bool(bool),
    Number(f64),
    /// A TOML integer that no JS number holds exactly.
    BigInt(i128),
    /// The whole of JSON front matter, which JS parses as it is.
    Json(&'a str),
    /// With the quote that it was written in, if any.
    Text(Cow<'a, str>, &'static str),
    /// `!!binary`, still in base64.
    Binary(Cow<'a, str>),
    /// `!!timestamp`: year, month, day, hour, minute, second, millisecond, and the zone in minutes.
    Date([i32; 8]),
    List(Vec<Self>),
    /// Keys and values in turn, here and in the next two.
    Object(Vec<Self>),
    /// `!!set`
    Set(Vec<Self>),
    /// `!!omap`
    Map(Vec<Self>),
    /// A node with an anchor, or an alias to it.
    Shared(Rc<Self>),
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

    pub fn target(&self) -> &Self {
        if let Self::Shared(node) = self { node } else { self }
    }
}
