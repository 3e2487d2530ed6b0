//! Validates the patterns of one call, as the first step of compiling them.

use super::brace::Expansion;
use super::escape;
use super::syntax::{MAX_PATTERN_BYTES, Syntax};
use crate::error::{Error, Result};
use crate::path::Style;

pub fn nothing_negated() -> Error {
    Error::invalid_pattern("!", "nothing follows the `!`; add the pattern to exclude, or remove it")
}

/// All patterns are measured before any is expanded, so one that exceeds a limit allocates little.
pub fn prepare<'a>(
    patterns: impl IntoIterator<Item = &'a str>,
    syntax: Syntax,
) -> Result<Vec<Expansion<'a>>> {
    let (mut count, mut bytes) = (0u64, 0u64);
    let check = |text: &'a str| {
        if text.len() > MAX_PATTERN_BYTES {
            return Err(Error::limit(
                text,
                "it is longer than 64 KiB; split it into several patterns",
            ));
        }
        if text.contains('\0') {
            return Err(Error::invalid_pattern(
                text,
                "a path cannot contain a NUL character; remove it",
            ));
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
                "the call has more than 1,000,000 patterns after brace expansion; use wildcards instead",
            ));
        }
        if bytes > 128 << 20 {
            return Err(Error::limit(
                text,
                "the call has more than 128 MiB of patterns after brace expansion; use wildcards instead",
            ));
        }
        Ok(expansion)
    };
    patterns.into_iter().map(check).collect()
}
