//! Why front matter does not parse (`Invalid`), and why an edit cannot be written (`Refusal`).

#[derive(Debug)]
pub struct Invalid {
    pub cause: Cause,
    /// In the text between the delimiters.
    pub offset: usize,
}

#[derive(Debug, PartialEq)]
pub enum Cause {
    Syntax(String),
    TooDeep,
    /// Another limit, in words.
    Limit(&'static str),
}

impl Invalid {
    pub fn syntax(message: impl Into<String>, offset: usize) -> Self {
        Self { cause: Cause::Syntax(message.into()), offset }
    }
}

impl Cause {
    pub fn into_message(self) -> String {
        match self {
            Self::Syntax(message) => message,
            Self::TooDeep => {
                "it exceeds the limit of 128 levels of nesting; flatten the data".into()
            }
            Self::Limit(limit) => {
                format!("it exceeds the limit of {limit}; move the data to a file of its own")
            }
        }
    }
}

/// The advice for an edit of `data.matter` that the text cannot take.
pub const EDIT_THE_TEXT: &str =
    "read the file anew without `stripMatter`, and make this edit in `value` instead";

/// An edit that cannot be written.
#[derive(Debug)]
pub struct Refusal {
    /// The keys that lead to its value, from the inside out.
    keys: Vec<String>,
    why: String,
    line: usize,
}

impl Refusal {
    pub fn new(why: impl Into<String>) -> Self {
        Self { keys: Vec::new(), why: why.into(), line: 1 }
    }

    /// From the outside in.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.keys.iter().rev().map(String::as_str)
    }

    pub fn on_line(self, line: usize) -> Self {
        Self { line, ..self }
    }

    pub fn at_key_of(self, other: Self) -> Self {
        Self { keys: other.keys, ..self }
    }

    pub fn into_message(mut self) -> String {
        self.keys.push("data.matter".into());
        self.keys.reverse();
        format!("at line {}, `{}` {}", self.line, self.keys.join("."), self.why)
    }
}

pub trait Within {
    /// Notes that a refusal concerns what lies below `key`.
    fn within(self, key: impl ToString) -> Self;
}

impl<T> Within for Result<T, Refusal> {
    fn within(self, key: impl ToString) -> Self {
        self.map_err(|mut refusal| {
            refusal.keys.push(key.to_string());
            refusal
        })
    }
}

/// Quotes a piece of the front matter for a message.
pub fn excerpt(text: &str) -> String {
    let end = text.floor_char_boundary(60);
    format!("`{}{}`", &text[..end], if end < text.len() { "…" } else { "" })
}

/// Names a character that looks like a space, but that the parsers do not take for one.
pub fn special_space_name(char: char) -> Option<String> {
    match char {
        '\u{a0}' => Some("a no-break space (U+00A0)".into()),
        _ if char.is_whitespace() && !char.is_ascii() => {
            Some(format!("a special space (U+{:04X})", u32::from(char)))
        }
        _ => None,
    }
}
