//! From the text of patterns to a trie that says what a name matches and what can lie below it.

mod automaton;
mod brace;
mod class;
mod escape;
mod fold;
mod matcher;
mod parse;
mod token;
mod trie;
mod wildcard;
mod wildcard_set;

pub use brace::Expansion;
pub use class::posix_class;
pub use escape::escape_path;
pub use matcher::{Matcher, MatcherOptions};
pub use parse::{Pattern, Segment, split_negation};
pub use trie::{NodeId, States, Trie};

use crate::error::{Error, Result};
use crate::path::Style;

pub const MAX_PATTERN_BYTES: usize = 64 << 10;
const MAX_NESTING: usize = 64;
const TOO_NESTED: &str = "it is nested more than 64 deep";

/// The options that change what the text of a pattern means.
#[derive(Clone, Copy, Debug)]
pub struct Syntax {
    pub braces: bool,
    pub extglob: bool,
    pub globstar: bool,
    pub fold_case: bool,
    pub base_name: bool,
    pub style: Style,
}

impl Default for Syntax {
    fn default() -> Self {
        Self {
            braces: true,
            extglob: true,
            globstar: true,
            fold_case: false,
            base_name: false,
            style: Style::NATIVE,
        }
    }
}

/// Checks the patterns of one call against the limits, all before any is expanded.
pub fn prepare<'a>(
    patterns: impl IntoIterator<Item = &'a str>,
    syntax: Syntax,
) -> Result<Vec<Expansion<'a>>> {
    let (mut count, mut bytes) = (0u64, 0u64);
    let check = |text: &'a str| {
        if text.len() > MAX_PATTERN_BYTES {
            return Err(Error::limit(text, "it is longer than 64 KiB"));
        }
        if text.contains('\0') {
            return Err(Error::invalid_pattern(text, "no path holds a NUL character"));
        }
        if syntax.style == Style::Windows && escape::has_windows_separator(text) {
            let why = "`\\` is an escape, not a separator; join with `/`, and pass paths through escapePath()";
            return Err(Error::invalid_pattern(text, why));
        }
        let expansion = Expansion::new(text, syntax.braces)?;
        let size = expansion.size();
        count = count.saturating_add(size.count);
        bytes = bytes.saturating_add(size.bytes);
        if count > 1_000_000 {
            return Err(Error::limit(
                text,
                "the call has more than 1,000,000 patterns after brace expansion",
            ));
        }
        if bytes > 128 << 20 {
            return Err(Error::limit(
                text,
                "the call has more than 128 MiB of patterns after brace expansion",
            ));
        }
        Ok(expansion)
    };
    patterns.into_iter().map(check).collect()
}
