//! `!patterns` and the `ignore` option, compiled.

use super::ground::Ground;
use super::query::Query;
use super::veto::Veto;
use crate::pattern::{NodeId, Pattern, Segment, States, Trie};

#[derive(Clone, Copy)]
struct Exclusion {
    veto: Veto,
    hits_file: bool,
    hits_folder: bool,
    hits_contents: bool,
}

pub struct Exclusions {
    pub trie: Trie,
    root: NodeId,
    /// The root of relative exclusions that start with `**`. They set out from `cwd`, and from
    /// wherever a path turns away from the way to it, but never from the folders on that way.
    floating: NodeId,
    list: Vec<Exclusion>,
}

impl Exclusions {
    pub fn new(query: &Query) -> Self {
        let mut trie = Trie::new(!query.case_sensitive_match, true);
        Self { root: trie.add_root(), floating: trie.add_root(), trie, list: Vec::new() }
    }

    pub fn add(&mut self, pattern: &Pattern, veto: Veto, ground: &mut Ground) {
        self.insert(pattern, veto, ground);
        // `app/[id]` also stands for the folder of that very name, with all that is inside.
        if let Some((last @ Segment::Wildcard(_), way)) = pattern.segments.split_last()
            && let Some(name) = last.as_own_text()
        {
            self.insert(&Pattern { segments: [way, &[name]].concat(), ..*pattern }, veto, ground);
        }
    }

    fn insert(&mut self, pattern: &Pattern, veto: Veto, ground: &mut Ground) {
        let Some(mut anchor) = ground.anchor(pattern) else {
            return;
        };
        let is_floating = pattern.root.is_none()
            && pattern.leading_names().all(|name| name == ".")
            && matches!(anchor.rest.first(), Some(Segment::Globstar));
        let mut exclusion = Exclusion {
            veto,
            hits_file: !pattern.ends_in_slash,
            hits_folder: true,
            hits_contents: true,
        };
        match anchor.rest[..] {
            [Segment::Globstar, last] if last.is_any_name() && is_floating => {}
            [.., Segment::Globstar, last] if last.is_any_name() && !pattern.ends_in_slash => {
                anchor.rest.truncate(anchor.rest.len() - 2);
                (exclusion.hits_file, exclusion.hits_folder) = (false, pattern.ends_in_globstar);
            }
            [.., last] if last.literal().is_none() => {
                exclusion.hits_contents = pattern.ends_in_slash
            }
            _ => {}
        }
        let start = if is_floating {
            self.floating
        } else {
            anchor.add_to(&mut self.trie, self.root, |_| {})
        };
        let end = anchor.rest.iter().fold(start, |node, segment| self.trie.add(node, segment));
        self.trie.add_end(end, self.list.len() as u32);
        self.list.push(exclusion);
    }

    pub fn start(&self) -> States {
        self.list.first().map(|_| self.root).into_iter().collect()
    }

    pub fn add_floating(&self, states: &mut States) {
        if !self.list.is_empty() {
            self.trie.enter(self.floating, states);
        }
    }

    /// The vetoes on the entry that led to `states`, and on what is inside it.
    pub fn vetoes(&self, states: &[NodeId], is_folder: bool, inherited: Veto) -> (Veto, Veto) {
        let (mut on_entry, mut on_contents) = (inherited, inherited);
        for exclusion in self.trie.ends(states).map(|end| self.list[end as usize]) {
            if if is_folder { exclusion.hits_folder } else { exclusion.hits_file } {
                on_entry = on_entry.max(exclusion.veto);
            }
            if exclusion.hits_contents {
                on_contents = on_contents.max(exclusion.veto);
            }
        }
        (on_entry, on_contents)
    }
}
