//! The limits and options that every stage of compiling a pattern shares.

use crate::path::Style;

pub const MAX_PATTERN_BYTES: usize = 64 << 10;
pub const MAX_NESTING: usize = 64;
pub const TOO_NESTED: &str = "it is nested more than 64 deep; flatten its groups";

/// The options that change what the text of a pattern means.
#[derive(Clone, Copy, Debug)]
pub struct Syntax {
    pub braces: bool,
    pub extglob: bool,
    pub globstar: bool,
    pub case_insensitive: bool,
    pub base_name: bool,
    pub style: Style,
}

impl Default for Syntax {
    fn default() -> Self {
        Self {
            braces: true,
            extglob: true,
            globstar: true,
            case_insensitive: false,
            base_name: false,
            style: Style::NATIVE,
        }
    }
}
