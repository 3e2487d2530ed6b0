//! Compiles the lines of one ignore file, and matches paths against them. The last matching rule decides.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use ::ignore::Match;
use ::ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::translate::{translate, trim};
use crate::error::{Error, Result};
use crate::pattern::MAX_PATTERN_BYTES;

/// Keeps each regular expression under the crate's size limit, as a rule.
const RULES_PER_SET: usize = 1024;
/// The crate takes up to 250 times the size of the rules, and running out of memory ends a process.
const MAX_WEIGHT: usize = 8 << 20;
const RULE_WEIGHT: usize = 16;

#[derive(Clone)]
pub struct Rule {
    /// Counted from 0.
    pub line: usize,
    pub text: String,
    pub is_negated: bool,
    translated: String,
    /// The line is not UTF-8. The crate takes only that, so the rule and the paths that it is
    /// asked about are both read as Latin-1.
    is_latin1: bool,
}

pub struct RuleList {
    rules: Vec<Rule>,
    sets: Vec<(Range<usize>, Gitignore)>,
    case_insensitive: bool,
    lines: usize,
    weight: usize,
    /// The rules whose last name is only stars, for `check_ignore`.
    starred: OnceLock<Option<Box<Self>>>,
}

fn as_latin1(bytes: &[u8]) -> String {
    bytes.iter().map(|&byte| char::from(byte)).collect()
}

impl RuleList {
    /// Reads a file's lines as git does.
    pub fn from_file(contents: &[u8]) -> Result<Self> {
        let contents = contents.strip_prefix(b"\xef\xbb\xbf").unwrap_or(contents);
        let lines = contents
            .split(|&byte| byte == b'\n')
            .map(|line| line.strip_suffix(b"\r").unwrap_or(line));
        Self::new(lines, false)
    }

    pub fn new<'a>(lines: impl Iterator<Item = &'a [u8]>, case_insensitive: bool) -> Result<Self> {
        let mut list = Self::from_rules(Vec::new(), case_insensitive)?;
        list.extend(lines).map(|()| list)
    }

    /// After an error the list is of no use.
    pub fn extend<'a>(&mut self, lines: impl Iterator<Item = &'a [u8]>) -> Result<()> {
        let Self { rules, weight, case_insensitive, .. } = self;
        let (case_insensitive, mut from) = (*case_insensitive, rules.len());
        for bytes in lines {
            let line = self.lines;
            self.lines += 1;
            if bytes.starts_with(b"#") {
                continue;
            }
            let bytes = &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())];
            let text =
                str::from_utf8(bytes).map_or_else(|_| as_latin1(bytes).into(), Cow::Borrowed);
            if bytes.len() > MAX_PATTERN_BYTES {
                return Err(Error::limit(
                    &text,
                    "the ignore rule is longer than 64 KiB; shorten it",
                ));
            }
            let Some(translated) = translate(&text, case_insensitive) else { continue };
            *weight += RULE_WEIGHT + translated.len();
            if *weight > MAX_WEIGHT {
                return Err(Error::limit(
                    &text,
                    "the ignore rules up to it take more than 8 MiB; use fewer rules",
                ));
            }
            rules.push(Rule {
                line,
                text: trim(&text).into(),
                is_negated: text.starts_with('!'),
                translated,
                is_latin1: matches!(text, Cow::Owned(_)),
            });
        }
        // Small sets at the end are compiled again with the new rules, so that rules that are added
        // one by one end up in few sets, and each is compiled only a few times.
        while let Some((last, _)) = self.sets.last()
            && last.len() <= (self.rules.len() - from).min(RULES_PER_SET / 2)
        {
            from = last.start;
            self.sets.pop();
        }
        self.starred.take();
        self.compile_from(from)
    }

    fn from_rules(rules: Vec<Rule>, case_insensitive: bool) -> Result<Self> {
        let mut list = Self {
            rules,
            sets: Vec::new(),
            case_insensitive,
            lines: 0,
            weight: 0,
            starred: OnceLock::new(),
        };
        list.compile_from(0).map(|()| list)
    }

    fn compile_from(&mut self, mut start: usize) -> Result<()> {
        let runs = self.rules[start..].chunk_by(|a, b| a.is_latin1 == b.is_latin1);
        for alike in runs.flat_map(|run| run.chunks(RULES_PER_SET)) {
            compile(
                &self.rules,
                start..start + alike.len(),
                self.case_insensitive,
                &mut self.sets,
            )?;
            start += alike.len();
        }
        Ok(())
    }

    /// An estimate of its memory in bytes.
    pub fn weight(&self) -> usize {
        self.sets.len() * (16 << 10) + self.weight * 100
    }

    pub fn text_of(&self, line: usize) -> &str {
        self.rules
            .binary_search_by_key(&line, |rule| rule.line)
            .map_or("", |at| &self.rules[at].text)
    }

    pub fn is_empty(&self) -> bool {
        self.rules.is_empty()
    }

    /// The rule that decides about `path` itself, whatever is said of the directories above it.
    pub fn last_match(&self, path: &[u8], is_directory: bool) -> Option<&Rule> {
        self.sets.iter().rev().find_map(|(range, set)| {
            let rules = &self.rules[range.clone()];
            let latin1 = rules[0].is_latin1.then(|| as_latin1(path));
            let path = latin1.as_ref().map_or(path, String::as_bytes);
            #[cfg(unix)]
            let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path);
            #[cfg(not(unix))]
            let path = &*String::from_utf8_lossy(path);
            match set.matched(path, is_directory) {
                Match::Ignore(glob) | Match::Whitelist(glob) => {
                    rules.iter().rfind(|rule| rule.translated == glob.original())
                }
                Match::None => None,
            }
        })
    }

    /// The rule that decides about `path`. As in git, nothing below an ignored directory can be
    /// included again.
    pub fn decide(&self, path: &[u8]) -> Option<&Rule> {
        let (path, is_directory) =
            path.strip_suffix(b"/").map_or((path, false), |path| (path, true));
        let mut above = memchr::memchr_iter(b'/', path)
            .filter_map(|slash| self.last_match(&path[..slash], true));
        above.find(|rule| !rule.is_negated).or_else(|| self.last_match(path, is_directory))
    }

    /// As `git check-ignore`, to which `a/` is also the empty name in `a`, so that `a/*` matches it.
    pub fn check_ignore(&self, path: &[u8]) -> Option<&Rule> {
        let own = self.decide(path);
        if !path.ends_with(b"/") || own.is_some_and(|rule| !rule.is_negated) {
            return own;
        }
        let takes_empty = |rule: &&Rule| {
            let text = rule.translated.trim_end_matches('/');
            text.ends_with("/*") || text.ends_with("/**")
        };
        let starred = self.starred.get_or_init(|| {
            let rules = self.rules.iter().filter(takes_empty).cloned().collect();
            Self::from_rules(rules, self.case_insensitive).ok().map(Box::new)
        });
        // NUL stands for the empty name, which the crate would not look at.
        starred.as_ref().and_then(|rules| rules.last_match(&[path, b"\0"].concat(), true)).or(own)
    }
}

/// Halves the range until the crate accepts its size.
fn compile(
    rules: &[Rule],
    range: Range<usize>,
    case_insensitive: bool,
    sets: &mut Vec<(Range<usize>, Gitignore)>,
) -> Result<()> {
    let build = || {
        let mut builder = GitignoreBuilder::new(".");
        builder.case_insensitive(case_insensitive)?;
        for rule in &rules[range.clone()] {
            builder.add_line(None, &rule.translated)?;
        }
        builder.build()
    };
    match build() {
        Ok(set) => sets.push((range, set)),
        Err(_) if range.len() == 1 => {
            return Err(Error::limit(
                &rules[range.start].text,
                "the ignore rule is too large to compile; simplify it",
            ));
        }
        Err(_) => {
            let middle = range.start + range.len() / 2;
            compile(rules, range.start..middle, case_insensitive, sets)?;
            compile(rules, middle..range.end, case_insensitive, sets)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_rules_as_git_does() {
        let rows: &[(&[u8], &[u8], bool)] = &[
            (b"{a,b}", b"a", false),
            (b"{a", b"d/{a", true),
            (b"a[", b"a[", false),
            (br"[\]]", b"]", true),
            (b"[z-a]", b"z", true),
            (b"[!-]", b"!", true),
            (b"[a^]", b"^", true),
            (b"***/a", b"x/y/a", true),
            (b"a/**", b"a/", false),
            (b"a/\n!a/b", b"a/b", true),
            (br"a\  ", b"a ", true),
            (b"a\t", b"a", false),
            (br"a\", b"a", false),
            (br"a\\/", br"a\/", true),
            (b"\xef\xbb\xbfa\r\nb", b"a", true),
            (b"*\n!caf\xe9", b"caf\xe9", false),
            (b"caf\xe9", "café".as_bytes(), false),
        ];
        for &(rules, path, expected) in rows {
            let is_ignored = RuleList::from_file(rules)
                .unwrap()
                .decide(path)
                .is_some_and(|rule| !rule.is_negated);
            assert_eq!(is_ignored, expected, "{} on {}", rules.escape_ascii(), path.escape_ascii());
        }
    }
}
