//! A warning or error about a position in a file. `read` collects them, and JS adds them to
//! `file.messages`.

#[derive(Debug)]
pub struct Message {
    pub rule: Rule,
    pub reason: String,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    Encoding,
    /// The only fatal one.
    InvalidMatter,
    Matter,
}

impl Rule {
    pub fn id(self) -> &'static str {
        match self {
            Self::Encoding => "encoding",
            Self::InvalidMatter => "invalid-matter",
            Self::Matter => "matter",
        }
    }
}

/// A line and a column, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

impl Place {
    /// The place that follows `text`, with columns in UTF-16 units as JS counts them.
    pub fn after(text: &str) -> Self {
        let breaks = text.matches(['\n', '\r']).count() - text.matches("\r\n").count();
        let last_line = text.rsplit(['\n', '\r']).next().unwrap_or_default();
        Self { line: breaks + 1, column: last_line.encode_utf16().count() + 1 }
    }
}
