//! Answers `file.is()` for a string, from the File's path alone.

use super::parts::Part;
use crate::error::Result;
use crate::options::MatcherOptions;
use crate::path::{Style, without_dot_slash};
use crate::pattern::{Matcher, Pattern, Syntax, is_windows_path, prepare, split_negation};

/// Plain text is compared with the basename, stem and extname. A glob is matched against the whole path.
pub fn path_is(path: &str, check: &str) -> Result<bool> {
    let is_part = |text: &str| {
        let parts =
            [Part::Basename, Part::Stem, Part::Extname].map(|part| part.get(path, Style::NATIVE));
        !text.is_empty() && parts.contains(&without_dot_slash(text))
    };
    if is_part(check) {
        return Ok(true);
    }
    let (is_negated, text) = split_negation(check);
    if is_windows_path(text, Style::NATIVE) {
        let [own, other] = [path, text].map(|path| Style::NATIVE.with_slashes(path));
        return Ok((without_dot_slash(&own) == without_dot_slash(&other)) != is_negated);
    }
    let syntax = Syntax::default();
    let has_groups =
        prepare([text], syntax)?.iter().any(|expansion| expansion.names_before_group().is_some());
    let is_glob = has_groups || !Pattern::parse(text, syntax)?.is_literal();
    let is_match = is_part(text)
        || (is_glob
            && Matcher::new(&[(text, false)], &MatcherOptions::default(), Style::NATIVE)?
                .is_match(path));
    Ok(is_match != is_negated)
}
