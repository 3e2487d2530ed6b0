//! Compiles `!patterns` and the `ignore` option into a trie, which the walk steps beside the inclusions.

use super::precedence::ExcludedBy;
use super::query::Query;
use super::resolver::BaseResolver;
use crate::pattern::{NodeId, Pattern, Segment, States, Trie};

#[derive(Clone, Copy)]
struct Exclusion {
    excluded_by: ExcludedBy,
    matches_file: bool,
    matches_directory: bool,
    matches_contents: bool,
}

pub struct Exclusions {
    pub trie: Trie,
    root: NodeId,
    /// The root of relative exclusions that start with `**`. They apply from `cwd`, and from wherever a
    /// path branches off the ancestors of `cwd`. They never apply to those ancestors, so
    /// `**/node_modules` does not exclude a project that itself lies in `node_modules`.
    floating: NodeId,
    list: Vec<Exclusion>,
}

impl Exclusions {
    pub fn new(query: &Query) -> Self {
        let mut trie = Trie::new(!query.case_sensitive_match, true);
        Self { root: trie.add_root(), floating: trie.add_root(), trie, list: Vec::new() }
    }

    pub fn add(&mut self, pattern: &Pattern, excluded_by: ExcludedBy, resolver: &mut BaseResolver) {
        self.insert(pattern, excluded_by, resolver);
        // `app/[id]` also excludes the directory that is literally named `[id]`, with its contents.
        if let Some((last @ Segment::Wildcard(_), parents)) = pattern.segments.split_last()
            && let Some(name) = last.as_own_text()
        {
            self.insert(
                &Pattern { segments: [parents, &[name]].concat(), ..*pattern },
                excluded_by,
                resolver,
            );
        }
    }

    fn insert(&mut self, pattern: &Pattern, excluded_by: ExcludedBy, resolver: &mut BaseResolver) {
        let Some(mut base) = resolver.base(pattern) else {
            return;
        };
        let is_floating = pattern.root.is_none()
            && pattern.leading_names().all(|name| name == ".")
            && matches!(base.rest.first(), Some(Segment::Globstar));
        let mut exclusion = Exclusion {
            excluded_by,
            matches_file: !pattern.ends_in_slash,
            matches_directory: true,
            matches_contents: true,
        };
        // An exclusion that matches a directory's contents saves the walk from opening it. `a/**` does,
        // and so does one that ends in a slash or a literal name. `a/*` matches only the entries of
        // `a`.
        match base.rest[..] {
            [Segment::Globstar, last] if last.is_any_name() && is_floating => {}
            [.., Segment::Globstar, last] if last.is_any_name() && !pattern.ends_in_slash => {
                base.rest.truncate(base.rest.len() - 2);
                (exclusion.matches_file, exclusion.matches_directory) =
                    (false, pattern.ends_in_globstar);
            }
            [.., last] if last.literal().is_none() => {
                exclusion.matches_contents = pattern.ends_in_slash
            }
            _ => {}
        }
        let start = if is_floating {
            self.floating
        } else {
            base.add_to(&mut self.trie, self.root, |_| {})
        };
        let end = base.rest.iter().fold(start, |node, segment| self.trie.add(node, segment));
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

    /// The strongest exclusion of the entry that led to `states`, and the strongest of its contents.
    pub fn strongest(
        &self,
        states: &[NodeId],
        is_directory: bool,
        inherited: ExcludedBy,
    ) -> (ExcludedBy, ExcludedBy) {
        let (mut on_entry, mut on_contents) = (inherited, inherited);
        for exclusion in self.trie.ends(states).map(|end| self.list[end as usize]) {
            if if is_directory { exclusion.matches_directory } else { exclusion.matches_file } {
                on_entry = on_entry.max(exclusion.excluded_by);
            }
            if exclusion.matches_contents {
                on_contents = on_contents.max(exclusion.excluded_by);
            }
        }
        (on_entry, on_contents)
    }
}

#[cfg(test)]
mod tests {
    use crate::sys::TempTree;
    use crate::walk::testing::{DEFAULTS, find, query};

    #[test]
    fn an_exclusion_removes_entries_or_whole_directories() {
        let tree = TempTree::new(&["p/a", "p/d/.b", "p/d/c", "p/d/e/a", "q/a"]);
        for (rule, patterns, expected) in [
            ("it starts at cwd", "** !a", "d/c d/e/a"),
            ("a leading ** matches at any depth", "** !**/a", "d/c"),
            ("a literal name removes the contents", "** !d", "a"),
            ("a trailing ** removes the contents", "** !d/**", "a"),
            ("a trailing slash removes the contents", "** !*/", "a"),
            ("a trailing slash spares files", "* !a/", "a"),
            ("a last wildcard removes only entries", "d/** !d/*", "d/e/a"),
            ("it matches dotfiles", "d/.b !d/*", ""),
            ("the spelling does not matter", "./d/* !../p/d/c", ""),
            ("a leading ** crosses ..", "../q/* !**/a", ""),
            ("a leading ** spares the ancestors of cwd", "* !**/p/**", "a"),
        ] {
            assert_eq!(find(query(&tree.path("p/"), patterns, DEFAULTS)), expected, "{rule}");
        }
    }
}
