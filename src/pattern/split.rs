//! Tells tools about one pattern, by the walk's own parser: `splitPattern()` and `isDynamicPattern()`.

use super::brace::Expansion;
use super::parse::{Pattern, split_negation};
use super::prepare::{nothing_negated, prepare};
use super::syntax::Syntax;
use super::token::{literal_of, tokenize};
use crate::error::Result;

pub struct Split {
    pub base: String,
    pub glob: String,
    pub is_negated: bool,
}

fn expand(pattern: &str, syntax: Syntax) -> Result<(bool, &str, Expansion<'_>)> {
    let (is_negated, text) = split_negation(pattern);
    let expansion = prepare([text], syntax)?.pop().filter(|_| !text.is_empty());
    Ok((is_negated, text, expansion.ok_or_else(nothing_negated)?))
}

pub fn is_dynamic(pattern: &str, syntax: Syntax) -> Result<bool> {
    let (is_negated, _, expansion) = expand(pattern, syntax)?;
    let mut is_dynamic = is_negated || expansion.group_start().is_some();
    expansion
        .for_each(|text| Pattern::parse(text, syntax).map(|it| is_dynamic |= !it.is_literal()))?;
    Ok(is_dynamic)
}

/// The directories that a pattern without braces starts with, as a path, and where the rest starts.
/// That is at `limit` or before.
fn literal_start(text: &str, limit: usize, syntax: Syntax) -> Result<(String, usize)> {
    let (root, rest) = syntax.style.split_root(text);
    let (mut base, mut cut) =
        (root.map_or_else(String::new, |root| format!("{root}/")), text.len() - rest.len());
    if cut > limit {
        return Ok((String::new(), 0));
    }
    let (root_len, segments) = (base.len(), tokenize(rest, syntax)?);
    // The last name is the glob, unless a group follows.
    let count = if limit < usize::MAX {
        segments.len()
    } else {
        segments.iter().rposition(|(text, _)| !text.is_empty()).unwrap_or(0)
    };
    for ((_, tokens), (next, _)) in segments[..count].iter().zip(&segments[1..]) {
        let start = next.as_ptr().addr() - text.as_ptr().addr();
        let Some(name) = literal_of(tokens).filter(|_| start <= limit) else {
            break;
        };
        base.extend([&name, "/"]);
        cut = start;
    }
    base.truncate(base.trim_end_matches('/').len().max(root_len));
    Ok((base, cut))
}

pub fn split(pattern: &str, syntax: Syntax) -> Result<Split> {
    let (is_negated, text, expansion) = expand(pattern, syntax)?;
    // A bracket before a group may close inside it, so each expansion has a say.
    let (limit, mut shortest) =
        (expansion.group_start().unwrap_or(usize::MAX), None::<(String, usize)>);
    expansion.for_each(|text| {
        let found = literal_start(text, limit, syntax)?;
        if shortest.as_ref().is_none_or(|(_, cut)| found.1 < *cut) {
            shortest = Some(found);
        }
        Ok(())
    })?;
    let (base, cut) = shortest.unwrap_or_default();
    // In `a/{,b}/c`, the rest by itself would stand for `/c`.
    let mut leaves_base = false;
    if cut > 0 {
        expansion.for_each(|text| {
            leaves_base |= syntax.style.split_root(&text[cut..]).0.is_some();
            Ok(())
        })?;
    }
    let glob = match &text[cut..] {
        "" => ".".into(),
        rest if split_negation(rest).0 => format!("\\{rest}"),
        rest if leaves_base => format!("./{rest}"),
        rest => rest.into(),
    };
    Ok(Split { base: if base.is_empty() { ".".into() } else { base }, glob, is_negated })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::path::Style::{Posix, Windows};

    #[test]
    fn the_base_is_a_path_and_the_rest_a_pattern() {
        for (style, pattern, base, glob) in [
            (Posix, "*.md", ".", "*.md"),
            (Posix, "./src/**/*.md", "./src", "**/*.md"),
            (Posix, "a/b.md", "a", "b.md"),
            (Posix, "a/b/", "a", "b/"),
            (Posix, "a//*", "a", "*"),
            (Posix, r"app/\[id\]/\(a\).md", "app/[id]", r"\(a\).md"),
            (Posix, "app/[id]/a.md", "app", "[id]/a.md"),
            (Posix, "a/b{c,d/e}/f", "a", "b{c,d/e}/f"),
            (Posix, "a/{,b}/c", "a", "./{,b}/c"),
            (Posix, "a/@(b/{c,d})", "a", "@(b/{c,d})"),
            (Posix, "a/!b", "a", r"\!b"),
            (Posix, "a/!(b)", "a", "!(b)"),
            (Posix, "!../a/*", "../a", "*"),
            (Posix, "/*", "/", "*"),
            (Posix, "/", "/", "."),
            (Posix, "{/a,/b}/*", ".", "{/a,/b}/*"),
            (Windows, "c:/*", "c:/", "*"),
            (Windows, "C:/a/*", "C:/a", "*"),
            (Windows, "//server/share/*", "//server/share/", "*"),
        ] {
            let it = split(pattern, Syntax { style, ..Syntax::default() }).unwrap();
            assert_eq!((&*it.base, &*it.glob), (base, glob), "{pattern}");
        }
    }
}
