//! Compiles the positive patterns into a trie, with what the walk needs to prune it and to spell matches.

use super::precedence::Rank;
use super::query::Query;
use super::resolver::BaseResolver;
use super::spelling::Spelling;
use crate::path::split_name;
use crate::pattern::{NodeId, Pattern, Segment, States, Trie};
use crate::sys::Kind;

/// One pattern after brace expansion.
pub struct Inclusion {
    /// Its place among the caller's patterns.
    pub source: u32,
    pub spelling: Spelling,
    pub max_depth: u32,
    /// The number of names in its base directory. Unlike the root, that goes on past a brace group.
    pub base_depth: u32,
    /// The depth of the first directory whose ignore files apply to it.
    pub rules_depth: u32,
    pub matches_directory: bool,
    pub matches_non_directory: bool,
}

/// The bounds over all patterns that pass through one trie node. They let the walk decide whether to
/// enter a directory without looking at each pattern, of which there may be a million.
#[derive(Clone, Copy, Default)]
pub struct NodeSummary {
    pub rank: Rank,
    pub max_depth: u32,
    pub min_rules_depth: u32,
    pub max_rules_depth: u32,
    /// The node is part of a glob base.
    pub is_base: bool,
    /// The number of names in the glob base. Symlinks in it are always followed, and a symlink is a
    /// loop only if it leads back to the base directory or below.
    pub base_depth: u32,
}

/// The caller's pattern that an expanded one came from.
#[derive(Clone, Copy)]
pub struct SourcePattern {
    pub source: u32,
    pub names_before_group: Option<usize>,
}

pub struct Inclusions {
    pub trie: Trie,
    pub list: Vec<Inclusion>,
    /// Whether matches that are sorted by absolute path are sorted by their spelling too.
    pub spelling_keeps_order: bool,
    root: NodeId,
    summary: Vec<NodeSummary>,
}

impl Inclusion {
    pub fn rank(&self) -> Rank {
        self.source + 1
    }
}

impl Inclusions {
    pub fn new(query: &Query) -> Self {
        let mut trie = Trie::new(!query.case_sensitive_match, query.dot);
        let everything = NodeSummary {
            rank: Rank::MAX,
            max_depth: u32::MAX,
            min_rules_depth: u32::MAX,
            max_rules_depth: u32::MAX,
            is_base: true,
            base_depth: 0,
        };
        Self {
            root: trie.add_root(),
            trie,
            list: Vec::new(),
            spelling_keeps_order: true,
            summary: vec![everything],
        }
    }

    pub fn start(&self) -> States {
        States::from_slice(&[self.root])
    }

    pub fn summary(&self, node: NodeId) -> NodeSummary {
        self.summary[node as usize]
    }

    /// The patterns that end at one of `states`.
    #[inline]
    pub fn ending_at<'a>(
        &'a self,
        states: &'a [NodeId],
    ) -> impl Iterator<Item = (u32, &'a Inclusion)> {
        self.trie.ends(states).map(|index| (index, &self.list[index as usize]))
    }

    /// Adds the pattern, and what `expandDirectories` and `resolve` make of it.
    pub fn add(
        &mut self,
        pattern: &Pattern,
        source_pattern: SourcePattern,
        resolver: &mut BaseResolver,
    ) {
        let query = resolver.query;
        let mut matches_directory = true;
        if let Some(endings) = &query.expand_directories {
            matches_directory = !pattern.is_literal();
            for directory in as_directories(pattern) {
                for ending in endings {
                    let below = [Segment::Globstar, Segment::ending_in(ending, query.syntax())];
                    let segments = [&directory[..], &below].concat();
                    let files = Pattern { segments, ends_in_slash: false, ..*pattern };
                    self.insert(&files, source_pattern, true, resolver);
                }
            }
        }
        let resolved =
            if query.resolve && pattern.is_literal() { resolve(pattern, resolver) } else { None };
        self.insert(
            resolved.as_ref().unwrap_or(pattern),
            source_pattern,
            matches_directory,
            resolver,
        );
    }

    fn insert(
        &mut self,
        pattern: &Pattern,
        source_pattern: SourcePattern,
        matches_directory: bool,
        resolver: &mut BaseResolver,
    ) {
        let query = resolver.query;
        let Some(base) = resolver.base(pattern) else { return };
        let is_directory = |path: &Vec<u8>| resolver.kind_of(path, b"") == Some(Kind::Directory);
        if query.case_sensitive_match && !base.left_by_dot_dot.iter().all(is_directory) {
            return;
        }
        let max_depth = (base.depth() as u32).saturating_add((query.deep.ceil() as u32).max(1));
        let own_name = usize::from(base.rest.is_empty() && !pattern.names_a_directory());
        if let Some(bases) = &mut resolver.bases {
            bases.insert(base.directory((base.depth() - own_name).max(1)));
        }
        let inclusion = Inclusion {
            rules_depth: resolver.rules_depth_of(&base, base.depth() - own_name),
            source: source_pattern.source,
            base_depth: (base.depth() - own_name) as u32,
            max_depth,
            matches_directory,
            matches_non_directory: !pattern.names_a_directory(),
            spelling: Spelling::new(pattern, &base, source_pattern.names_before_group, query),
        };
        self.spelling_keeps_order &= query.absolute
            || inclusion.spelling.is_plain(&base.directory(base.depth()), &query.cwd);

        let mut pass = |node: NodeId, is_base: bool| {
            if self.summary.len() <= node as usize {
                self.summary.resize(
                    node as usize + 1,
                    NodeSummary { min_rules_depth: u32::MAX, ..NodeSummary::default() },
                );
            }
            let summary = &mut self.summary[node as usize];
            *summary = NodeSummary {
                rank: summary.rank.max(inclusion.rank()),
                max_depth: summary.max_depth.max(max_depth),
                min_rules_depth: summary.min_rules_depth.min(inclusion.rules_depth),
                max_rules_depth: summary.max_rules_depth.max(inclusion.rules_depth),
                is_base,
                base_depth: base.depth() as u32,
            };
        };
        let mut node = base.add_to(&mut self.trie, self.root, |node| pass(node, true));
        for segment in &base.rest {
            node = self.trie.add(node, segment);
            pass(node, false);
        }
        self.trie.add_end(node, self.list.len() as u32);
        self.list.push(inclusion);
    }
}

/// The directories that `expandDirectories` expands: the whole pattern as a plain path, and a literal
/// last name after wildcards.
fn as_directories<'a>(pattern: &Pattern<'a>) -> impl Iterator<Item = Vec<Segment<'a>>> {
    let as_path = pattern.segments.iter().map(Segment::as_own_text).collect::<Option<_>>();
    let by_name = pattern.segments.split_last().and_then(|(last, parents)| {
        let has_wildcards = parents.iter().any(|segment| segment.literal().is_none());
        Some([parents, &[last.as_own_text().filter(|_| has_wildcards)?]].concat())
    });
    as_path.into_iter().chain(by_name)
}

/// The file that `require` would load for a literal path that is not a file itself.
fn resolve<'a>(pattern: &Pattern<'a>, resolver: &mut BaseResolver) -> Option<Pattern<'a>> {
    let query = resolver.query;
    let mut kind_of = |pattern: &Pattern| {
        let base = resolver.base(pattern)?;
        let path = base.directory(base.depth());
        let (directory, name) = split_name(&path[..path.len() - 1]);
        resolver.kind_of(directory, name)
    };
    if kind_of(pattern)
        .is_some_and(|kind| kind != Kind::Directory || query.expand_directories.is_some())
    {
        return None;
    }
    let with = |kept: usize, name: String| {
        let segments = [&pattern.segments[..kept], &[Segment::Literal(name.into())]].concat();
        Pattern { segments, ends_in_slash: false, ..*pattern }
    };
    let count = pattern.segments.len();
    let name = pattern.leading_names().last().filter(|_| !pattern.names_a_directory());
    let files = name.into_iter().flat_map(|name| {
        [".js", ".json", ".node"].map(|ending| with(count - 1, format!("{name}{ending}")))
    });
    files
        .chain([with(count, "index.js".into())])
        .find(|candidate| kind_of(candidate) == Some(Kind::File))
}
