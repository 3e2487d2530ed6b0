//! The compiled patterns of one call.

use std::sync::atomic::{AtomicBool, Ordering};

use super::exclusions::Exclusions;
use super::ground::Ground;
use super::guide::Guide;
use super::inclusions::{Inclusions, Written};
use super::links::Repeats;
use super::matches::Match;
use super::query::Query;
use super::repository::Repositories;
use super::veto::{Rank, Veto};
use super::visit::Visit;
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::ignore::Stack;
use crate::options::Sort;
use crate::path::split_name;
use crate::pattern::{NodeId, Pattern, prepare, split_negation};
use crate::sys::{Disk, Kind};

pub struct Plan {
    pub query: Query,
    pub(super) inclusions: Inclusions,
    pub(super) exclusions: Exclusions,
    pub(super) repositories: Repositories,
    pub(super) repeats: Repeats,
    pub guide: Guide,
    /// For each of the caller's patterns; empty unless that is asked.
    pub(super) has_matched: Vec<AtomicBool>,
}

impl Plan {
    /// With `is_exact`, all is spelled as on disk, so that it can be compared with paths from elsewhere.
    pub fn new(query: Query, is_exact: bool) -> Result<Self> {
        Self::guided(query, is_exact, Guide::default())
    }

    pub fn guided(mut query: Query, is_exact: bool, guide: Guide) -> Result<Self> {
        let mut ground = Ground::new(&query, is_exact, guide.observer.as_deref());
        let patterns = query.patterns.iter().map(|text| split_negation(text));
        let items: Vec<(bool, &str)> = patterns
            .chain(query.ignore.iter().map(|text| (true, split_negation(text).1)))
            .collect();
        if items.iter().any(|(_, text)| text.is_empty()) {
            return Err(Error::invalid_pattern("!", "nothing follows the `!`"));
        }
        let mut inclusions = Inclusions::new(&query);
        let mut exclusions = Exclusions::new(&query);
        let expansions = prepare(items.iter().map(|(_, text)| *text), query.syntax())?;
        for (source, (&(is_negated, _), expansion)) in (0..).zip(items.iter().zip(expansions)) {
            let takes_turns = query.ordered && (source as usize) < query.patterns.len();
            let veto = Veto { rank: if takes_turns { source + 1 } else { Rank::MAX }, source };
            let written = Written { source, names_before_group: expansion.names_before_group() };
            expansion.for_each(|text| {
                let pattern = Pattern::parse(text, query.syntax())?;
                if is_negated {
                    exclusions.add(&pattern, veto, &mut ground);
                    exclusions.trie.check_weight(text)
                } else {
                    inclusions.add(&pattern, written, &mut ground);
                    inclusions.trie.check_weight(text)
                }
            })?;
        }
        inclusions.trie.finish();
        exclusions.trie.finish();
        let tracked = if query.allow_empty { &[] } else { &items[..query.patterns.len()] };
        let has_matched =
            tracked.iter().map(|(is_negated, _)| AtomicBool::new(*is_negated)).collect();
        let Ground { cwd, repositories, .. } = ground;
        query.cwd = cwd;
        Ok(Self {
            query,
            inclusions,
            exclusions,
            repositories,
            repeats: Repeats::default(),
            guide,
            has_matched,
        })
    }

    /// A missing `cwd` matches nothing, but one that is a file is a mistake worth telling.
    pub fn check_cwd(&self) -> Option<Error> {
        let cwd = &self.query.cwd[..self.query.cwd.len() - 1];
        let (folder, name) = split_name(cwd);
        match Disk::default().stat(folder, name, true) {
            Ok(stat) if stat.kind != Kind::Folder => {
                Some(Error::io(std::io::ErrorKind::NotADirectory, "scandir", cwd))
            }
            Err(error) if !is_absent(&error) => Some(Error::io(error, "scandir", cwd)),
            _ => None,
        }
    }

    /// The patterns that were asked to match something and did not. Call when the walk is over.
    pub(super) fn unmatched(&self) -> Vec<String> {
        let patterns = self.has_matched.iter().zip(&self.query.patterns);
        patterns
            .filter(|(flag, _)| !flag.load(Ordering::Relaxed))
            .map(|(_, pattern)| pattern.clone())
            .collect()
    }

    pub fn first_visit(&self) -> Visit {
        Visit {
            path: Vec::new(),
            depth: 0,
            included: self.inclusions.start(),
            excluded: self.exclusions.start(),
            veto: Veto::default(),
            is_above_cwd: true,
            rules: Stack::default(),
            route: None,
            focus: self.guide.focus.clone(),
        }
    }

    /// Whether a pattern through `node` can still match in a folder of this depth.
    pub(super) fn is_live(&self, node: NodeId, veto: Veto, depth: u32, floor: u32) -> bool {
        let reach = self.inclusions.reach(node);
        self.inclusions.trie.has_children(node)
            && reach.rank > veto.rank
            && reach.max_depth > depth
            && reach.last_start >= floor
    }

    #[inline]
    pub fn spell(&self, found: Match, out: &mut Vec<u8>) {
        self.inclusions.list[found.inclusion as usize].spelling.write(
            found.folder,
            found.name,
            out,
        );
    }

    pub fn spell_root(&self, found: Match, out: &mut Vec<u8>) {
        self.inclusions.list[found.inclusion as usize].spelling.write_root(found.folder, out);
    }

    /// For a file's name in `folder`: the first inclusion that takes it, whether or not it is there.
    pub fn inclusions_in(&self, folder: &[u8]) -> impl Fn(&[u8]) -> Option<u32> + use<'_> {
        let (trie, names) = (&self.inclusions.trie, self.query.style.components(folder));
        let states = names.fold(self.inclusions.start(), |states, name| trie.step(&states, name));
        move |name| {
            let states = trie.step(&states, name);
            self.inclusions
                .ending_at(&states)
                .filter(|(_, it)| it.takes_other)
                .map(|(at, _)| at)
                .min()
        }
    }

    /// The number of folders between the match and its root.
    pub fn depth_below_root(&self, found: Match) -> u32 {
        let depth = self.query.style.components(found.folder).count();
        depth.saturating_sub(self.inclusions.list[found.inclusion as usize].spelling.root_depth)
            as u32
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
        match found.folder.strip_prefix(&self.query.cwd[..]) {
            Some(folder) => out.extend([folder, name].into_iter().flatten()),
            None => {
                let path =
                    self.query.style.relative(&self.query.cwd, &[found.folder, name].concat());
                out.extend(if path.is_empty() { b"." } else { &path[..] });
            }
        }
    }

    /// The text of a pattern, or past those of an `ignore` item.
    pub(super) fn source_text(&self, source: u32) -> &str {
        self.query
            .patterns
            .iter()
            .chain(&self.query.ignore)
            .nth(source as usize)
            .map_or("", String::as_str)
    }
}
