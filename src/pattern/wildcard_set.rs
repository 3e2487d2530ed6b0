//! The wildcards that follow one node of the trie. A large set is indexed, so a name is not tried on each.

use globset::{Candidate, GlobBuilder, GlobSet};

use super::wildcard::Wildcard;

/// A node of the trie, to which a wildcard leads.
pub type NodeId = u32;

/// Below this many, asking each wildcard in turn is quicker than compiling and asking globset.
const INDEX_FROM: usize = 64;
/// Keeps each regular expression under globset's size limit.
const INDEX_CHUNK: usize = 2048;

#[derive(Default)]
pub struct WildcardSet {
    single: Vec<(Wildcard, NodeId)>,
    indexed: Vec<(GlobSet, Vec<(Wildcard, NodeId)>)>,
}

impl WildcardSet {
    pub fn push(&mut self, wildcard: Wildcard, node: NodeId) {
        self.single.push((wildcard, node));
    }

    pub fn is_empty(&self) -> bool {
        self.single.is_empty() && self.indexed.is_empty()
    }

    /// Hands a large set to globset, which tests a name against all of it in one pass.
    pub fn index(&mut self) {
        if self.single.len() < INDEX_FROM {
            return;
        }
        let mut rest = std::mem::take(&mut self.single).into_iter().peekable();
        while rest.peek().is_some() {
            let (mut globs, mut members) = (Vec::new(), Vec::new());
            for member in rest.by_ref().take(INDEX_CHUNK) {
                let text = member.0.as_globset_text();
                match text
                    .and_then(|text| GlobBuilder::new(&text).backslash_escape(false).build().ok())
                {
                    Some(glob) => {
                        globs.push(glob);
                        members.push(member);
                    }
                    None => self.single.push(member),
                }
            }
            match GlobSet::new(globs) {
                Ok(set) if !members.is_empty() => self.indexed.push((set, members)),
                _ => self.single.append(&mut members),
            }
        }
    }

    #[inline]
    pub fn for_each_match(&self, name: &[u8], is_hidden: bool, mut found: impl FnMut(NodeId)) {
        for (wildcard, node) in &self.single {
            if wildcard.matches(name, is_hidden) {
                found(*node);
            }
        }
        for (set, members) in &self.indexed {
            for index in set.matches_candidate(&Candidate::from_bytes(name)) {
                let (wildcard, node) = &members[index];
                if !is_hidden || wildcard.can_match_hidden() {
                    found(*node);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::pattern::{Pattern, Segment, Syntax};

    proptest! {
        #![proptest_config(crate::seeded::config(24))]

        #[test]
        fn globset_agrees_with_our_own_matching(
            texts in prop::collection::vec(r"[ab.é{,\]]{0,2}\*[ab.é*?!]{0,3}", 2 * INDEX_FROM),
            names in prop::collection::vec(r"[ab.é{,\]!\n*]{1,5}", 200),
        ) {
            let (mut plain, mut indexed) = (WildcardSet::default(), WildcardSet::default());
            for (node, text) in (0..).zip(&texts) {
                if let [Segment::Wildcard(wildcard)] = &Pattern::parse(text, Syntax::default()).unwrap().segments[..] {
                    plain.push(*wildcard.clone(), node);
                    indexed.push(*wildcard.clone(), node);
                }
            }
            indexed.index();
            prop_assert!(!indexed.indexed.is_empty());
            for name in names.iter().filter(|name| *name != "." && *name != "..") {
                let ask = |set: &WildcardSet| {
                    let mut nodes = Vec::new();
                    set.for_each_match(name.as_bytes(), name.starts_with('.'), |node| nodes.push(node));
                    nodes.sort_unstable();
                    nodes
                };
                prop_assert_eq!(ask(&plain), ask(&indexed), "{}", name);
            }
        }
    }
}
