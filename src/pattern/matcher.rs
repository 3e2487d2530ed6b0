//! Matches path strings against patterns, with the walk's trie but with no disk and no working directory.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::escape::is_windows_path;
use super::parse::Pattern;
use super::prepare::prepare;
use super::syntax::Syntax;
use super::trie::{States, Trie};
use super::wildcard_set::NodeId;
use crate::error::Result;
use crate::options::MatcherOptions;
use crate::path::{Style, without_dot_slash};

pub struct Matcher {
    trie: Trie,
    start: States,
    /// The item of each end in the trie, and whether it asks for a trailing slash.
    ends: Vec<(u32, bool)>,
    /// The items by their text, for a path that equals one.
    texts: FxHashMap<Box<str>, SmallVec<[u32; 2]>>,
    is_negated: Vec<bool>,
    style: Style,
    is_ordered: bool,
}

impl Matcher {
    /// Each item is a pattern, without its `!`, and whether it is negated.
    pub fn new(items: &[(&str, bool)], options: &MatcherOptions, style: Style) -> Result<Self> {
        let (case_insensitive, base_name) =
            (!options.case_sensitive_match, options.base_name_match);
        let syntax = Syntax { case_insensitive, base_name, style, ..Syntax::default() };
        let mut trie = Trie::new(syntax.case_insensitive, options.dot);
        let root = trie.add_root();
        let mut ends = Vec::new();
        let mut texts: FxHashMap<_, SmallVec<_>> = FxHashMap::default();
        let is_path = |text: &str| is_windows_path(text, style);
        let expansions =
            prepare(items.iter().map(|(text, _)| if is_path(text) { "" } else { *text }), syntax)?;
        for (item, ((text, _), expansion)) in (0..).zip(items.iter().zip(expansions)) {
            let own = if is_path(text) { style.with_slashes(text) } else { (*text).into() };
            texts.entry(without_dot_slash(&own).into()).or_default().push(item);
            if is_path(text) {
                continue;
            }
            expansion.for_each(|text| {
                let pattern = Pattern::parse(text, syntax)?;
                let end = add_pattern(&mut trie, root, &pattern);
                trie.add_end(end, ends.len() as u32);
                ends.push((item, pattern.ends_in_slash));
                trie.check_weight(text)
            })?;
        }
        trie.finish();
        let mut start = States::new();
        trie.enter(root, &mut start);
        Ok(Self {
            trie,
            start,
            ends,
            texts,
            is_negated: items.iter().map(|item| item.1).collect(),
            style,
            is_ordered: options.ordered,
        })
    }

    /// An estimate of its memory in bytes.
    pub fn weight(&self) -> usize {
        1024 + self.trie.weight()
    }

    /// Calls `found` with each item whose pattern matches, in no order and perhaps twice.
    pub fn for_each_match(&self, path: &str, mut found: impl FnMut(u32)) {
        let style = self.style;
        let path = style.with_slashes(path);
        self.texts
            .get(without_dot_slash(&path))
            .into_iter()
            .flatten()
            .for_each(|&item| found(item));
        if path.is_empty() {
            return;
        }
        let (root, rest) = style.split_root(&path);
        let names =
            rest.as_bytes().split(|&byte| byte == b'/').filter(|name| !matches!(name, [] | [b'.']));
        let mut states = self.start.clone();
        for name in root.map(str::as_bytes).into_iter().chain(names) {
            states = self.trie.step(&states, name);
            if states.is_empty() {
                return;
            }
        }
        for (item, wants_slash) in self.trie.ends(&states).map(|end| self.ends[end as usize]) {
            if !wants_slash || path.ends_with('/') {
                found(item);
            }
        }
    }

    pub fn is_match(&self, path: &str) -> bool {
        let (mut last, mut is_excluded) = (None, false);
        self.for_each_match(path, |item| {
            last = last.max(Some(item));
            is_excluded |= self.is_negated[item as usize];
        });
        last.is_some_and(|last| {
            if self.is_ordered { !self.is_negated[last as usize] } else { !is_excluded }
        })
    }
}

fn add_pattern(trie: &mut Trie, root: NodeId, pattern: &Pattern) -> NodeId {
    let start = pattern.root.map_or(root, |name| trie.add_exact(root, name.as_bytes()));
    let segments = pattern.segments.iter().filter(|segment| segment.literal() != Some("."));
    segments.fold(start, |node, segment| trie.add(node, segment))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_match(pattern: &str, path: &str, syntax: Syntax) -> bool {
        let options =
            MatcherOptions { case_sensitive_match: !syntax.case_insensitive, ..Default::default() };
        Matcher::new(&[(pattern, false)], &options, syntax.style).unwrap().is_match(path)
    }

    #[test]
    fn matches_the_pattern_language() {
        let posix = Syntax { style: Style::Posix, ..Syntax::default() };
        for (pattern, path, expected) in [
            ("?.md", "é.md", true),
            ("*.md", ".md", false),
            ("[.]a", ".a", false),
            ("@(.a|b)", ".a", true),
            ("!(b)", ".a", false),
            ("a/**/b", "a/b", true),
            ("a/**", "a", false),
            ("**/b", ".a/b", false),
            ("**/b", "/a/b", true),
            ("*/b", "/b", false),
            ("**/b", "../b", false),
            ("[]-]x", "-x", true),
            ("[!a-c]", "b", false),
            ("[[:upper:]]", "É", true),
            ("x/[my-app]/*", "x/[my-app]/a", true),
            ("{a,b}/*", "{a,b}/x", true),
            ("*.{a,b}", "x.{a,b}", false),
            ("!(*.d).ts", "a.d.ts", false),
            ("!(!(a))", "a", true),
            ("+(ab|c)d", "abcabd", true),
            ("(a)?sync", "sync", true),
            ("(a)*", "a", false),
            ("*.(a|b)", "x.b", true),
            ("*[", "a[", true),
            ("@(a*", "@(ab", true),
            (r"\*", "a", false),
        ] {
            assert_eq!(is_match(pattern, path, posix), expected, "{pattern} on {path}");
        }
    }

    #[test]
    fn ignores_case_by_unicode() {
        let syntax = Syntax { case_insensitive: true, ..Syntax::default() };
        for (pattern, path) in [("ΟΔΟΣ/*.MD", "οδος/a.md"), ("[A-C]é", "bÉ"), ("@(É|x)", "é")]
        {
            assert!(is_match(pattern, path, syntax), "{pattern} on {path}");
        }
        assert!(!is_match("[!A]", "a", syntax));
    }

    #[test]
    fn reads_windows_paths() {
        let syntax = Syntax { style: Style::Windows, ..Syntax::default() };
        assert!(is_match("src/*.md", r".\src\a.md", syntax));
        assert!(is_match("**/a.md", r"C:\src\a.md", syntax));
        assert!(is_match("//server/share/*", r"\\server\share\a", syntax));
        let joined =
            Matcher::new(&[(r"src\*.md", false)], &MatcherOptions::default(), syntax.style);
        assert_eq!(joined.err().unwrap().code(), "ERR_INVALID_PATTERN");
    }
}
