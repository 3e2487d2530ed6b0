//! Compiles a `Query` into the `Plan` that all threads of one walk share.

use std::sync::atomic::{AtomicBool, Ordering};

use super::exclusions::Exclusions;
use super::inclusions::{Inclusions, SourcePattern};
use super::precedence::{ExcludedBy, Rank};
use super::query::Query;
use super::repository::Repositories;
use super::resolver::BaseResolver;
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::ignore::Stack;
use crate::options::Sort;
use crate::path::split_name;
use crate::pattern::{NodeId, Pattern, nothing_negated, prepare, split_negation};
use crate::sys::{Disk, Kind};
use crate::walk::results::matches::Match;
use crate::walk::traverse::hooks::Hooks;
use crate::walk::traverse::pending::PendingDirectory;
use crate::walk::traverse::symlinks::RepeatLimit;

pub struct Plan {
    pub query: Query,
    pub(crate) inclusions: Inclusions,
    pub(crate) exclusions: Exclusions,
    pub(crate) repositories: Repositories,
    pub(crate) repeat_limit: RepeatLimit,
    pub hooks: Hooks,
    /// The disk spells `cwd` or a base in another case than the caller has.
    pub(crate) is_respelled: bool,
    /// The base directories of a build's patterns, each with a trailing slash.
    pub bases: Vec<Vec<u8>>,
    /// Whether each of the caller's patterns has matched. It is kept for a build, and without `allowEmpty`.
    pub(crate) has_matched: Vec<AtomicBool>,
}

impl Plan {
    /// With `is_exact`, every base is spelled as on disk, so that matches can be compared with other paths.
    pub fn new(query: Query, is_exact: bool) -> Result<Self> {
        Self::with_hooks(query, is_exact, Hooks::default())
    }

    pub fn with_hooks(mut query: Query, is_exact: bool, hooks: Hooks) -> Result<Self> {
        let mut resolver = BaseResolver::new(&query, is_exact, &hooks);
        let patterns = query.patterns.iter().map(|text| split_negation(text));
        let items: Vec<(bool, &str)> = patterns
            .chain(query.ignore.iter().map(|text| (true, split_negation(text).1)))
            .collect();
        if items.iter().any(|(_, text)| text.is_empty()) {
            return Err(nothing_negated());
        }
        let mut inclusions = Inclusions::new(&query);
        let mut exclusions = Exclusions::new(&query);
        let expansions = prepare(items.iter().map(|(_, text)| *text), query.syntax())?;
        for (source, (&(is_negated, _), expansion)) in (0..).zip(items.iter().zip(expansions)) {
            let is_ordered = query.ordered && (source as usize) < query.patterns.len();
            let excluded_by =
                ExcludedBy { rank: if is_ordered { source + 1 } else { Rank::MAX }, source };
            let source_pattern =
                SourcePattern { source, names_before_group: expansion.names_before_group() };
            expansion.for_each(|text| {
                let pattern = Pattern::parse(text, query.syntax())?;
                if is_negated {
                    exclusions.add(&pattern, excluded_by, &mut resolver);
                    exclusions.trie.check_weight(text)
                } else {
                    inclusions.add(&pattern, source_pattern, &mut resolver);
                    inclusions.trie.check_weight(text)
                }
            })?;
        }
        inclusions.trie.finish();
        exclusions.trie.finish();
        let tracked = if query.allow_empty && hooks.barrier.is_none() {
            &[]
        } else {
            &items[..query.patterns.len()]
        };
        let has_matched =
            tracked.iter().map(|(is_negated, _)| AtomicBool::new(*is_negated)).collect();
        let BaseResolver { cwd, repositories, bases, is_respelled, .. } = resolver;
        if let Some(barrier) = &hooks.barrier {
            bases.iter().flatten().try_for_each(|base| barrier.check_base(base))?;
        }
        query.cwd = cwd;
        Ok(Self {
            query,
            inclusions,
            exclusions,
            repositories,
            repeat_limit: RepeatLimit::default(),
            hooks,
            is_respelled,
            bases: bases.into_iter().flatten().collect(),
            has_matched,
        })
    }

    /// An estimate of its memory in bytes.
    pub fn weight(&self) -> usize {
        2048 + self.inclusions.trie.weight() + self.exclusions.trie.weight()
    }

    /// A missing `cwd` just matches nothing. One that is a file, or cannot be examined, is an error.
    pub fn check_cwd(&self) -> Option<Error> {
        let cwd = &self.query.cwd[..self.query.cwd.len() - 1];
        let (directory, name) = split_name(cwd);
        match Disk::default().stat(directory, name, true) {
            Ok(stat) if stat.kind != Kind::Directory => {
                Some(Error::io(std::io::ErrorKind::NotADirectory, "scandir", cwd))
            }
            Err(error) if !is_absent(&error) => Some(Error::io(error, "scandir", cwd)),
            _ => None,
        }
    }

    /// The patterns that were asked to match something and did not. Call when the walk is over.
    pub fn unmatched(&self) -> Vec<String> {
        let patterns = self.has_matched.iter().zip(&self.query.patterns);
        patterns
            .filter(|(flag, _)| !flag.load(Ordering::Relaxed))
            .map(|(_, pattern)| pattern.clone())
            .collect()
    }

    pub fn start(&self) -> PendingDirectory {
        PendingDirectory {
            path: Vec::new(),
            depth: 0,
            included: self.inclusions.start(),
            excluded: self.exclusions.start(),
            excluded_by: ExcludedBy::default(),
            is_above_cwd: true,
            rules: Stack::default(),
            trail: None,
            scope: self.hooks.scope.clone(),
        }
    }

    /// Whether a pattern through `node` can still match inside a directory of this depth. This must
    /// never be false while a match is possible, since the walk skips a directory that has no live
    /// node.
    pub(crate) fn is_live(
        &self,
        node: NodeId,
        excluded_by: ExcludedBy,
        depth: u32,
        min_rules_depth: u32,
    ) -> bool {
        let summary = self.inclusions.summary(node);
        self.inclusions.trie.has_children(node)
            && summary.rank > excluded_by.rank
            && summary.max_depth > depth
            && summary.max_rules_depth >= min_rules_depth
    }

    /// Appends the path as the caller gets it.
    #[inline]
    pub fn spell(&self, found: Match, out: &mut Vec<u8>) {
        self.inclusions.list[found.inclusion as usize].spelling.write(
            found.directory,
            found.name,
            out,
        );
    }

    pub fn spell_root(&self, found: Match, out: &mut Vec<u8>) {
        self.inclusions.list[found.inclusion as usize].spelling.write_root(found.directory, out);
    }

    /// Gives a function from a file name in `directory` to the first inclusion that matches it. It does
    /// not look at the disk, so it also serves files that have been removed.
    pub fn inclusions_in<'a>(
        &'a self,
        directory: &[u8],
    ) -> impl Fn(&[u8]) -> Option<u32> + use<'a> {
        let (trie, names) = (&self.inclusions.trie, self.query.style.components(directory));
        let states = names.fold(self.inclusions.start(), |states, name| trie.step(&states, name));
        move |name| {
            let states = trie.step(&states, name);
            self.inclusions
                .ending_at(&states)
                .filter(|(_, it)| it.matches_non_directory)
                .map(|(at, _)| at)
                .min()
        }
    }

    /// The number of directories between the match and its root.
    pub fn depth_below_root(&self, found: Match) -> u32 {
        let depth = self.query.style.components(found.directory).count();
        depth.saturating_sub(self.inclusions.list[found.inclusion as usize].spelling.root_depth)
            as u32
    }

    /// The base directory of the pattern that has matched, without a trailing slash.
    pub fn base_of<'a>(&self, found: Match<'a>) -> &'a [u8] {
        let depth = self.inclusions.list[found.inclusion as usize].base_depth as usize;
        let names = self.query.style.components(found.directory).take(depth);
        &found.directory[..names.map(|name| name.len() + 1).sum::<usize>().saturating_sub(1)]
    }

    /// What a match is sorted by before its path.
    pub fn rank_of(&self, found: Match) -> u32 {
        if self.query.sort == Sort::Pattern {
            self.inclusions.list[found.inclusion as usize].source
        } else {
            0
        }
    }

    /// The plain path from `cwd`, which is what filters see.
    pub fn spell_from_cwd(&self, found: Match, out: &mut Vec<u8>) {
        let name = found.name.strip_suffix(b"/").unwrap_or(found.name);
        match found.directory.strip_prefix(&self.query.cwd[..]) {
            Some(directory) => [directory, name]
                .into_iter()
                .filter(|it| !it.is_empty())
                .for_each(|it| out.extend_from_slice(it)),
            None => {
                let path =
                    self.query.style.relative(&self.query.cwd, &[found.directory, name].concat());
                out.extend(if path.is_empty() { b"." } else { &path[..] });
            }
        }
    }

    /// The text at this index in the caller's patterns, followed by the items of `ignore`.
    pub(crate) fn source_text(&self, source: u32) -> &str {
        self.query
            .patterns
            .iter()
            .chain(&self.query.ignore)
            .nth(source as usize)
            .map_or("", String::as_str)
    }
}
