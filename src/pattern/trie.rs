//! Many patterns as one tree of segments. A path is matched a name at a time, by keeping the set
//! of nodes that it has reached, so the cost follows the live patterns and not all of them.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::fold::fold;
use super::parse::Segment;
use super::wildcard_set::{NodeId, WildcardSet};
use crate::error::{Error, Result};

pub type States = SmallVec<[NodeId; 12]>;

/// A few bytes of braces can stand for more nodes than there is memory, and running out of that
/// would end the process. The weights are about the bytes that each takes.
/// A 32-bit process has 3 GiB of addresses in all, and a list that grows needs three times its size.
const MAX_WEIGHT: usize = if usize::BITS == 32 { 1 << 29 } else { 1 << 31 };
const TOO_HEAVY: &str = if usize::BITS == 32 {
    "the call's patterns take more than 512 MiB when compiled; use fewer or shorter ones"
} else {
    "the call's patterns take more than 2 GiB when compiled; use fewer or shorter ones"
};
const NODE_WEIGHT: usize = 300;
const WILDCARD_WEIGHT: usize = 600;
const WILDCARD_BYTE_WEIGHT: usize = 48;

pub struct Trie {
    nodes: Vec<Node>,
    case_insensitive: bool,
    matches_dotfiles: bool,
    wildcards_weight: usize,
    /// Lets equal wildcards share a node while the trie is being built.
    wildcard_nodes: FxHashMap<(NodeId, Box<str>), NodeId>,
}

#[derive(Default)]
struct Node {
    edges: Option<Box<Edges>>,
    /// The node of a `**` that follows. It is reached without taking a name.
    globstar: Option<NodeId>,
    is_globstar: bool,
    /// The caller's numbers for the patterns that end here.
    ends: SmallVec<[u32; 2]>,
}

#[derive(Default)]
struct Edges {
    exact: FxHashMap<Box<[u8]>, NodeId>,
    folded: FxHashMap<Box<[u8]>, FoldedName>,
    wildcards: WildcardSet,
}

/// A case-insensitive literal name, and how it was first typed.
struct FoldedName {
    node: NodeId,
    typed: Box<[u8]>,
}

impl Trie {
    pub fn new(case_insensitive: bool, matches_dotfiles: bool) -> Self {
        Self {
            nodes: Vec::new(),
            case_insensitive,
            matches_dotfiles,
            wildcards_weight: 0,
            wildcard_nodes: FxHashMap::default(),
        }
    }

    pub fn add_root(&mut self) -> NodeId {
        self.nodes.push(Node::default());
        self.next_id() - 1
    }

    fn next_id(&self) -> NodeId {
        // `check_weight` keeps it far below the type's end.
        self.nodes.len() as NodeId
    }

    fn edges_mut(&mut self, node: NodeId) -> &mut Edges {
        self.nodes[node as usize].edges.get_or_insert_default()
    }

    fn create_if_new(&mut self, node: NodeId) -> NodeId {
        if node == self.next_id() { self.add_root() } else { node }
    }

    /// The child for a name that comes from a path and not a pattern, so it is always case-sensitive.
    pub fn add_exact(&mut self, parent: NodeId, name: &[u8]) -> NodeId {
        let next = self.next_id();
        let exact = &mut self.edges_mut(parent).exact;
        let node =
            exact.get(name).copied().unwrap_or_else(|| *exact.entry(name.into()).or_insert(next));
        self.create_if_new(node)
    }

    pub fn add(&mut self, parent: NodeId, segment: &Segment) -> NodeId {
        let next = self.next_id();
        let node = match segment {
            Segment::Literal(name) if self.case_insensitive => {
                let entry = self.edges_mut(parent).folded.entry(fold(name.as_bytes()).into());
                entry
                    .or_insert_with(|| FoldedName { node: next, typed: name.as_bytes().into() })
                    .node
            }
            Segment::Literal(name) => return self.add_exact(parent, name.as_bytes()),
            Segment::Globstar if self.nodes[parent as usize].is_globstar => parent,
            Segment::Globstar => *self.nodes[parent as usize].globstar.get_or_insert(next),
            Segment::Wildcard(wildcard) => {
                let node =
                    *self.wildcard_nodes.entry((parent, wildcard.text().into())).or_insert(next);
                if node == next {
                    self.wildcards_weight +=
                        WILDCARD_WEIGHT + WILDCARD_BYTE_WEIGHT * wildcard.text().len();
                    self.edges_mut(parent).wildcards.push(*wildcard.clone(), node);
                }
                node
            }
        };
        self.create_if_new(node);
        self.nodes[node as usize].is_globstar = matches!(segment, Segment::Globstar);
        node
    }

    pub fn add_end(&mut self, node: NodeId, pattern: u32) {
        self.nodes[node as usize].ends.push(pattern);
    }

    /// Call after each pattern, with the text that it came from.
    pub fn check_weight(&self, text: &str) -> Result<()> {
        if self.weight() > MAX_WEIGHT {
            return Err(Error::limit(text, TOO_HEAVY));
        }
        Ok(())
    }

    /// Call once, after the last pattern is added.
    pub fn finish(&mut self) {
        self.wildcard_nodes = FxHashMap::default();
        for edges in self.nodes.iter_mut().filter_map(|node| node.edges.as_mut()) {
            edges.wildcards.index();
        }
    }

    /// Adds `node`, and the `**` after it, to `states`.
    #[inline]
    pub fn enter(&self, node: NodeId, states: &mut States) {
        states.push(node);
        if let Some(globstar) = self.nodes[node as usize].globstar {
            states.push(globstar);
        }
    }

    /// The nodes that `name` leads to from `states`.
    #[inline(always)]
    pub fn step(&self, states: &[NodeId], name: &[u8]) -> States {
        self.step_where(states, name, |_| true)
    }

    /// Like `step`, but a `**` consumes the name only if `may_cross` allows it.
    #[inline(always)]
    pub fn step_where(
        &self,
        states: &[NodeId],
        name: &[u8],
        may_cross: impl Fn(NodeId) -> bool,
    ) -> States {
        let mut next = States::new();
        if states.is_empty() {
            return next;
        }
        let key = if self.case_insensitive { fold(name) } else { Cow::Borrowed(name) };
        let is_parent = name == b"..";
        let is_hidden = !self.matches_dotfiles && name.first() == Some(&b'.');
        for &id in states {
            let node = &self.nodes[id as usize];
            if node.is_globstar && !is_hidden && !is_parent && may_cross(id) {
                next.push(id);
            }
            let Some(edges) = &node.edges else { continue };
            if let Some(&child) = edges.exact.get(name) {
                self.enter(child, &mut next);
            }
            if let Some(child) = edges.folded.get(&*key) {
                self.enter(child.node, &mut next);
            }
            // The empty name is the root of an absolute path, which only `**` stands for.
            if !is_parent && !name.is_empty() {
                edges
                    .wildcards
                    .for_each_match(&key, is_hidden, |child| self.enter(child, &mut next));
            }
        }
        // A `**` is listed twice if it stayed and was also entered from its parent, which takes three
        // nodes.
        if next.len() > 2 {
            next.sort_unstable();
            next.dedup();
        }
        next
    }

    /// The patterns that end at one of `states`.
    #[inline]
    pub fn ends<'a>(&'a self, states: &'a [NodeId]) -> impl Iterator<Item = u32> + 'a {
        states.iter().flat_map(|&node| self.nodes[node as usize].ends.iter().copied())
    }

    /// An estimate of its memory in bytes.
    pub fn weight(&self) -> usize {
        self.nodes.len() * NODE_WEIGHT + self.wildcards_weight
    }

    pub fn has_children(&self, node: NodeId) -> bool {
        self.nodes[node as usize].edges.is_some()
    }

    /// Whether the node takes any name that it does not spell out.
    pub fn has_wildcards(&self, node: NodeId) -> bool {
        let node = &self.nodes[node as usize];
        node.is_globstar || node.edges.as_ref().is_some_and(|edges| !edges.wildcards.is_empty())
    }

    pub fn exact_names(&self, node: NodeId) -> impl Iterator<Item = &[u8]> {
        self.nodes[node as usize]
            .edges
            .iter()
            .flat_map(|edges| edges.exact.keys().map(|name| &**name))
    }

    /// The case-insensitive literal names, as they were typed.
    pub fn folded_names(&self, node: NodeId) -> impl Iterator<Item = &[u8]> {
        self.nodes[node as usize]
            .edges
            .iter()
            .flat_map(|edges| edges.folded.values().map(|name| &*name.typed))
    }
}
