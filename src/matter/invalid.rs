//! Why a block is refused.

#[derive(Debug)]
pub struct Invalid {
    pub cause: Cause,
    /// In the block's text.
    pub offset: usize,
}

#[derive(Debug, PartialEq)]
pub enum Cause {
    Syntax(String),
    TooDeep,
    /// Another limit, in words.
    Limit(&'static str),
}

impl Cause {
    pub fn into_words(self) -> String {
        match self {
            Self::Syntax(words) => words,
            Self::TooDeep => "it passes the limit of 128 levels of nesting".into(),
            Self::Limit(limit) => format!("it passes the limit of {limit}"),
        }
    }
}
