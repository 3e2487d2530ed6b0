//! Answers "why is my file missing?" by walking to one path and wording the walk's own decision.

use super::casing::Casing;
use super::hints::slips;
use super::judge::Refusal;
use super::plan::Plan;
use super::query::Query;
use super::scan::{Scratch, scan};
use super::visit::Visit;
use crate::errno::is_absent;
use crate::error::{Error, Result, printable, quoted};
use crate::ignore::Ignored;
use crate::path::split_name;
use crate::pattern::States;
use crate::sys::{Disk, Kind};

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

/// `target` is absolute and normalised.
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
        explanation = explainer.plainer_cause(target)?.unwrap_or(explanation);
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
        let mut visit = self.0.first_visit();
        while let Some(wanted) = names.next() {
            let is_last = names.peek().is_none();
            let wanted = String::from_utf8_lossy(wanted);
            let place = self.shown(&[&visit.path, wanted.as_bytes()].concat());
            let mut outcome: std::result::Result<Box<Visit>, _> = Err(None);
            let mut failure = None;
            let folder_errors =
                scan(&self.0, &mut visit, &mut Scratch::default(), |name, decision| match decision
                    .entry
                {
                    _ if String::from_utf8_lossy(name) != wanted => {}
                    Err(Refusal::Failed(error)) => failure = Some(*error),
                    Ok(inclusion) if is_last => outcome = Err(Some(self.matched(inclusion))),
                    Err(refusal) if is_last => outcome = Err(Some(self.word(refusal, None))),
                    _ => {
                        outcome = decision
                            .inside
                            .map_err(|refusal| Some(self.word(refusal, Some(&place))))
                    }
                });
            errors.extend(folder_errors.into_iter().chain(failure));
            match (outcome, errors.last()) {
                (Ok(inside), _) => visit = *inside,
                (Err(Some(explanation)), _) => return explanation,
                (Err(None), Some(error)) => {
                    return because(
                        "missing",
                        format!("cannot be reached; mend this first: {error}"),
                    );
                }
                (Err(None), None) => break,
            }
        }
        self.word(Refusal::NoMatch, None)
    }

    fn matched(&self, inclusion: u32) -> Explanation {
        let pattern = self.0.source_text(self.0.inclusions.list[inclusion as usize].source);
        Explanation {
            pattern: Some(pattern.into()),
            ..because("matched", format!("is matched by {}", quoted(pattern)))
        }
    }

    /// `folder` is the folder above the path that was refused, if it was not the path itself.
    fn word(&self, refusal: Refusal, folder: Option<&str>) -> Explanation {
        let is = folder.map_or("is".into(), |folder| format!("is inside '{folder}', which is"));
        match refusal {
            Refusal::NoMatch | Refusal::Failed(_) => because(
                "no-match",
                "matches none of the patterns; add one that does, relative to `cwd`",
            ),
            Refusal::Missing => because(
                "missing",
                "does not exist, or is a link to nothing; check its spelling and `cwd`",
            ),
            Refusal::TooDeep => because(
                "too-deep",
                format!("lies deeper than `deep: {}` allows; raise `deep`", self.0.query.deep),
            ),
            Refusal::Unchanged => {
                because("unchanged", "has not changed after `since`; pass an earlier time, or none")
            }
            Refusal::Unnamed => because(
                "no-match",
                format!(
                    "{is} a link to a folder, which `**` does not enter; name it in a pattern, or set `followSymbolicLinks: true`"
                ),
            ),
            Refusal::Ignored(cause) => self.word_ignored(&cause, &is),
            Refusal::Loop => because(
                "no-match",
                format!("{is} a link back to a folder being walked; use the path without the link"),
            ),
            Refusal::WrongKind(Kind::Link) => because(
                if folder.is_some() { "no-match" } else { "not-a-file" },
                format!("{is} a symbolic link; set `followSymbolicLinks: true`"),
            ),
            Refusal::WrongKind(Kind::Folder) if self.0.query.expand_directories.is_some() => {
                because(
                    "not-a-file",
                    "is a folder, which is not listed itself; ask about a file inside",
                )
            }
            Refusal::WrongKind(Kind::Folder) => because(
                "not-a-file",
                "is a folder; add `/**` or `expandDirectories` for the files inside, or `onlyFiles: false` for itself",
            ),
            Refusal::WrongKind(Kind::Other) if self.0.query.takes_only_files() => because(
                "not-a-file",
                "is a pipe, socket or device, which is never read; `onlyFiles: false` lists it",
            ),
            Refusal::WrongKind(_) => because(
                "no-match",
                "is no folder; drop `onlyDirectories`, or the pattern's trailing slash",
            ),
            Refusal::Excluded(veto) => {
                let pattern = self.0.source_text(veto.source);
                let message = format!(
                    "{is} excluded by {}; remove or narrow that exclusion",
                    quoted(pattern)
                );
                Explanation { pattern: Some(pattern.into()), ..because("excluded", message) }
            }
        }
    }

    fn word_ignored(&self, cause: &Ignored, is: &str) -> Explanation {
        let Ignored::ByRule(file, line) = cause else {
            return because(
                "gitignored",
                format!("{is} git's own; only `gitignore: false` lists it"),
            );
        };
        let (text, line, file) = (file.text_of(*line), line + 1, self.shown(&file.path));
        let message = format!(
            "{is} ignored by {} at {file}:{line}; remove that rule, or undo it with a `!` rule",
            quoted(text)
        );
        Explanation { rule: Some((file, line, text.into())), ..because("gitignored", message) }
    }

    /// The walk stops at the first obstacle, but removing that is no help to a path that does not
    /// exist or that no pattern matches.
    fn plainer_cause(&self, target: &[u8]) -> Result<Option<Explanation>> {
        let (folder, name) = split_name(target);
        let stat = Disk::default().stat(folder, name, self.0.query.follows_links());
        if stat.as_ref().is_err_and(is_absent) {
            return Ok(Some(self.word(Refusal::Missing, None)));
        }
        if self.first_pattern_for(target).is_some() {
            return Ok(None);
        }
        if self.0.query.takes_only_files() && stat.is_ok_and(|stat| stat.kind == Kind::Folder) {
            return Ok(Some(self.word(Refusal::WrongKind(Kind::Folder), None)));
        }
        for (dot, fold_case, reason, cause) in [
            (
                true,
                false,
                "dotfile",
                "has a name with a leading dot; set `dot: true`, or spell the dot in",
            ),
            (
                false,
                true,
                "case",
                "differs in case; set `caseSensitiveMatch: false`, or mend the case of",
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
            query.options.case_sensitive_match &= !fold_case;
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
                format!("is only inside the folder that {} names; {advice}", quoted(pattern));
            return Ok(Some(because("no-match", message)));
        }
        for pattern in self.0.query.patterns.iter().take(100) {
            for (mended, cause) in slips(pattern) {
                let query = Query { patterns: vec![mended.clone()], ..self.0.query.clone() };
                if Plan::new(query, true)
                    .is_ok_and(|plan| Self(plan).first_pattern_for(target).is_some())
                {
                    let message = format!(
                        "is not matched by {}, since {cause}; write {}",
                        quoted(pattern),
                        quoted(&mended)
                    );
                    return Ok(Some(Explanation {
                        pattern: Some(pattern.clone()),
                        ..because("no-match", message)
                    }));
                }
            }
        }
        Ok(Some(self.word(Refusal::NoMatch, None)))
    }

    fn first_pattern_for(&self, target: &[u8]) -> Option<&str> {
        let step = |states: States, name| self.0.inclusions.trie.step(&states, name);
        let states = self.0.query.style.components(target).fold(self.0.inclusions.start(), step);
        let source =
            self.0.inclusions.ending_at(&states).map(|(_, inclusion)| inclusion.source).min()?;
        Some(self.0.source_text(source))
    }
}
