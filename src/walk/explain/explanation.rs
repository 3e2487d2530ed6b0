//! Answers "why is my file missing?". It runs the real walk along one path and describes the decision
//! that stopped it, so an explanation cannot disagree with a search.

use super::hints::corrections;
use crate::errno::is_absent;
use crate::error::{Error, Result, printable, quoted};
use crate::ignore::Ignored;
use crate::path::split_name;
use crate::pattern::States;
use crate::sys::{Disk, Kind};
use crate::walk::plan::casing::Casing;
use crate::walk::plan::compile::Plan;
use crate::walk::plan::query::Query;
use crate::walk::traverse::decide::Rejection;
use crate::walk::traverse::list::{Scratch, scan};
use crate::walk::traverse::pending::PendingDirectory;

#[derive(Default)]
pub struct Explanation {
    pub reason: &'static str,
    /// One sentence, to follow the quoted path.
    pub message: String,
    pub pattern: Option<String>,
    /// The ignore file from `cwd`, the line and its text.
    pub rule: Option<(String, usize, String)>,
    /// The path from `cwd`, as a filter would see it.
    pub path: String,
    /// What the walk would have reported on the way.
    pub errors: Vec<Error>,
}

fn because(reason: &'static str, message: impl Into<String>) -> Explanation {
    Explanation { reason, message: message.into(), ..Explanation::default() }
}

/// `target` must be absolute and normalised.
pub fn explain(target: &[u8], query: Query) -> Result<Explanation> {
    let explainer = Explainer(Plan::new(query, true)?);
    let style = explainer.0.query.style;
    let mut target = target.to_vec();
    if explainer.0.query.case_sensitive_match {
        target = Casing::default().path_on_disk(style.components(&target), &mut Disk::default());
        target.pop();
    }
    let target = &target[..];
    let mut errors: Vec<Error> = explainer.0.check_cwd().into_iter().collect();
    let mut explanation = explainer.follow(target, &mut errors);
    if explanation.reason != "matched" {
        explanation = explainer.root_cause(target)?.unwrap_or(explanation);
    }
    let path = explainer.shown(target);
    let message = printable(&format!("'{path}' {}.", explanation.message));
    Ok(Explanation { message, path, errors, ..explanation })
}

struct Explainer(Plan);

impl Explainer {
    fn shown(&self, path: &[u8]) -> String {
        let relative = self.0.query.style.relative(&self.0.query.cwd, path);
        if relative.is_empty() { ".".into() } else { String::from_utf8_lossy(&relative).into() }
    }

    fn follow(&self, target: &[u8], errors: &mut Vec<Error>) -> Explanation {
        let mut names = self.0.query.style.components(target).peekable();
        let mut pending = self.0.start();
        while let Some(wanted) = names.next() {
            let is_last = names.peek().is_none();
            let wanted = String::from_utf8_lossy(wanted);
            let place = self.shown(&[&pending.path, wanted.as_bytes()].concat());
            let mut outcome: std::result::Result<Box<PendingDirectory>, _> = Err(None);
            let mut failure = None;
            let directory_errors = scan(
                &self.0,
                &mut pending,
                &mut Scratch::default(),
                |name, decision| match decision.entry {
                    _ if String::from_utf8_lossy(name) != wanted => {}
                    Err(Rejection::Failed(error)) => failure = Some(*error),
                    Ok(inclusion) if is_last => outcome = Err(Some(self.matched(inclusion))),
                    Err(rejection) if is_last => {
                        outcome = Err(Some(self.describe(rejection, None)))
                    }
                    _ => {
                        outcome = decision
                            .inside
                            .map_err(|rejection| Some(self.describe(rejection, Some(&place))))
                    }
                },
            );
            errors.extend(directory_errors.into_iter().chain(failure));
            match (outcome, errors.last()) {
                (Ok(inside), _) => pending = *inside,
                (Err(Some(explanation)), _) => return explanation,
                (Err(None), Some(error)) => {
                    return because(
                        "missing",
                        format!("cannot be reached; fix this first: {error}"),
                    );
                }
                (Err(None), None) => break,
            }
        }
        self.describe(Rejection::NoMatch, None)
    }

    fn matched(&self, inclusion: u32) -> Explanation {
        let pattern = self.0.source_text(self.0.inclusions.list[inclusion as usize].source);
        Explanation {
            pattern: Some(pattern.into()),
            ..because("matched", format!("is matched by {}", quoted(pattern)))
        }
    }

    /// `directory` is the rejected ancestor of the path, or `None` if the path itself was rejected.
    fn describe(&self, rejection: Rejection, directory: Option<&str>) -> Explanation {
        let is =
            directory.map_or("is".into(), |directory| format!("is inside '{directory}', which is"));
        match rejection {
            Rejection::NoMatch | Rejection::Failed(_) => because(
                "no-match",
                "matches none of the patterns; add one that does, relative to `cwd`",
            ),
            Rejection::Missing => because(
                "missing",
                "does not exist, or is a broken symlink; check its spelling and `cwd`",
            ),
            Rejection::TooDeep => because(
                "too-deep",
                format!("lies deeper than `deep: {}` allows; raise `deep`", self.0.query.deep),
            ),
            Rejection::Unchanged => {
                because("unchanged", "has not changed after `since`; pass an earlier time, or none")
            }
            Rejection::UnnamedSymlink => because(
                "no-match",
                format!(
                    "{is} a symlink to a directory, which `**` does not enter; name it in a pattern, or set `followSymbolicLinks: true`"
                ),
            ),
            Rejection::Ignored(cause) => self.describe_ignored(&cause, &is),
            Rejection::Loop => because(
                "no-match",
                format!(
                    "{is} a symlink back to a directory that is being walked; use the path without the symlink"
                ),
            ),
            Rejection::WrongKind(Kind::Symlink) => because(
                if directory.is_some() { "no-match" } else { "not-a-file" },
                format!("{is} a symlink; set `followSymbolicLinks: true`"),
            ),
            Rejection::WrongKind(Kind::Directory) if self.0.query.expand_directories.is_some() => {
                because(
                    "not-a-file",
                    "is a directory, which is not listed itself; ask about a file inside",
                )
            }
            Rejection::WrongKind(Kind::Directory) => because(
                "not-a-file",
                "is a directory; add `/**` or `expandDirectories` for the files inside, or `onlyFiles: false` for itself",
            ),
            Rejection::WrongKind(Kind::Other) if self.0.query.takes_only_files() => because(
                "not-a-file",
                "is a pipe, socket or device, which is never read; set `onlyFiles: false` to list it",
            ),
            Rejection::WrongKind(_) => because(
                "no-match",
                "is not a directory; remove `onlyDirectories`, or the pattern's trailing slash",
            ),
            Rejection::Excluded(excluded_by) => {
                let pattern = self.0.source_text(excluded_by.source);
                let message = format!(
                    "{is} excluded by {}; remove or narrow that exclusion",
                    quoted(pattern)
                );
                Explanation { pattern: Some(pattern.into()), ..because("excluded", message) }
            }
        }
    }

    fn describe_ignored(&self, cause: &Ignored, is: &str) -> Explanation {
        let Ignored::ByRule(file, line) = cause else {
            return because(
                "gitignored",
                format!("{is} git's own; set `gitignore: false` to list it"),
            );
        };
        let (text, line, file) = (file.text_of(*line), line + 1, self.shown(&file.path));
        let message = format!(
            "{is} ignored by {} at {file}:{line}; remove that rule, or undo it with a `!` rule",
            quoted(text)
        );
        Explanation { rule: Some((file, line, text.into())), ..because("gitignored", message) }
    }

    /// Finds a more useful reason than the walk's. The walk stops at the first obstacle, but removing
    /// that does not help if the path does not exist or no pattern matches it. In the second case, this
    /// tries other options and corrected patterns until one matches.
    fn root_cause(&self, target: &[u8]) -> Result<Option<Explanation>> {
        let (directory, name) = split_name(target);
        let stat = Disk::default().stat(directory, name, self.0.query.follows_symlinks());
        if stat.as_ref().is_err_and(is_absent) {
            return Ok(Some(self.describe(Rejection::Missing, None)));
        }
        if self.first_pattern_for(target).is_some() {
            return Ok(None);
        }
        if self.0.query.takes_only_files() && stat.is_ok_and(|stat| stat.kind == Kind::Directory) {
            return Ok(Some(self.describe(Rejection::WrongKind(Kind::Directory), None)));
        }
        for (dot, case_insensitive, reason, cause) in [
            (
                true,
                false,
                "dotfile",
                "has a name with a leading dot; set `dot: true`, or write the dot in",
            ),
            (
                false,
                true,
                "case",
                "differs in case; set `caseSensitiveMatch: false`, or fix the case of",
            ),
            (
                true,
                true,
                "dotfile",
                "has a leading dot and differs in case; set `dot: true` and `caseSensitiveMatch: false` for",
            ),
        ] {
            let mut query = self.0.query.clone();
            query.options.dot |= dot;
            query.options.case_sensitive_match &= !case_insensitive;
            if let Some(pattern) = Self(Plan::new(query, true)?).first_pattern_for(target) {
                let message = format!("{cause} {}", quoted(pattern));
                return Ok(Some(Explanation {
                    pattern: Some(pattern.into()),
                    ..because(reason, message)
                }));
            }
        }
        let mut expanded = self.0.query.clone();
        expanded.options.expand_directories = Some(vec![String::new()]);
        if let Some(pattern) = Self(Plan::new(expanded, true)?).first_pattern_for(target) {
            let advice = match self.0.query.expand_directories {
                Some(_) => "add its extension to `expandDirectories`",
                None => "add `/**`, or set `expandDirectories`",
            };
            let message =
                format!("is only inside the directory that {} names; {advice}", quoted(pattern));
            return Ok(Some(because("no-match", message)));
        }
        for pattern in self.0.query.patterns.iter().take(100) {
            for (corrected, cause) in corrections(pattern) {
                let query = Query { patterns: vec![corrected.clone()], ..self.0.query.clone() };
                if Plan::new(query, true)
                    .is_ok_and(|plan| Self(plan).first_pattern_for(target).is_some())
                {
                    let message = format!(
                        "is not matched by {}, since {cause}; write {}",
                        quoted(pattern),
                        quoted(&corrected)
                    );
                    return Ok(Some(Explanation {
                        pattern: Some(pattern.clone()),
                        ..because("no-match", message)
                    }));
                }
            }
        }
        Ok(Some(self.describe(Rejection::NoMatch, None)))
    }

    fn first_pattern_for(&self, target: &[u8]) -> Option<&str> {
        let step = |states: States, name| self.0.inclusions.trie.step(&states, name);
        let states = self.0.query.style.components(target).fold(self.0.inclusions.start(), step);
        let source =
            self.0.inclusions.ending_at(&states).map(|(_, inclusion)| inclusion.source).min()?;
        Some(self.0.source_text(source))
    }
}
