//! Turns the walk's absolute paths back into what the caller expects: the glob base stays as it was
//! typed. The cases are settled once for each pattern, so that spelling a match only copies bytes.

use super::base::Base;
use super::query::Query;
use crate::path::{Style, without_dot_slash};
use crate::pattern::Pattern;

/// A match is spelled as `prefix`, then its absolute path from byte `cut` on.
pub struct Spelling {
    prefix: Box<str>,
    cut: usize,
    root: Root,
    /// The number of names in the absolute path of `root`.
    pub root_depth: usize,
}

/// What `file.root` is.
enum Root {
    Typed(Box<str>),
    /// For case-insensitive matching: this many of the match's first names, spelled as on disk.
    Depth(usize),
}

impl Spelling {
    pub(crate) fn new(
        pattern: &Pattern,
        base: &Base,
        names_before_group: Option<usize>,
        query: &Query,
    ) -> Self {
        let names: Vec<&str> = pattern.leading_names().collect();
        let as_typed = |count: usize| -> String {
            pattern.root.iter().chain(&names[..count]).flat_map(|name| [name, "/"]).collect()
        };
        let is_literal = base.rest.is_empty();
        let own_name = usize::from(is_literal && !pattern.names_a_directory());
        let base_len = names.len().saturating_sub(own_name);

        let is_respelled = !base.respelled.is_empty();
        let (mut prefix, mut cut) = if query.absolute && is_respelled {
            let depth = base.depth() - own_name;
            (
                String::from_utf8_lossy(&base.directory_as_typed(depth)).into(),
                base.directory_len(depth),
            )
        } else if query.absolute {
            (String::new(), 0)
        } else if !query.case_sensitive_match && !base.typed.is_empty() {
            let start = as_typed(usize::from(names.first() == Some(&".")));
            let up = query.style.components(&query.cwd).count() - base.fixed_depth();
            (
                start + &"../".repeat(if pattern.root.is_some() { 0 } else { up }),
                base.directory_len(base.fixed_depth()),
            )
        } else {
            (as_typed(base_len), base.directory_len(base.depth() - own_name))
        };
        if prefix == "./" && !is_literal && base_len == 1 {
            prefix.clear();
        } else if cut > 0
            && is_literal
            && own_name == 0
            && !pattern.ends_in_slash
            && !query.mark_directories
        {
            prefix.pop();
        }

        if is_respelled && own_name == 1 {
            prefix += names.last().unwrap_or(&"");
            cut = base.directory_len(base.depth()) - 1;
        }

        let root_len = names_before_group.map_or(base_len, |count| count.min(base_len));
        let below_root = names.len() - root_len;
        let root = if !query.case_sensitive_match && base.typed.len() > below_root {
            Root::Depth(base.depth() - below_root)
        } else {
            let typed = as_typed(root_len);
            let trimmed = if root_len == 0 { &typed } else { &typed[..typed.len() - 1] };
            Root::Typed(if trimmed.is_empty() { "." } else { trimmed }.into())
        };
        Self {
            prefix: prefix.into(),
            cut,
            root,
            root_depth: base.depth().saturating_sub(below_root),
        }
    }

    #[inline]
    pub fn write(&self, directory: &[u8], name: &[u8], out: &mut Vec<u8>) {
        let parts = [
            self.prefix.as_bytes(),
            directory.get(self.cut..).unwrap_or_default(),
            name.get(self.cut.saturating_sub(directory.len())..).unwrap_or_default(),
        ];
        // An empty slice points nowhere, which sends a vectorised `memcpy` down a very slow path.
        for part in parts.into_iter().filter(|part| !part.is_empty()) {
            out.extend_from_slice(part);
        }
    }

    pub fn write_root(&self, directory: &[u8], out: &mut Vec<u8>) {
        match &self.root {
            Root::Typed(root) => out.extend_from_slice(root.as_bytes()),
            Root::Depth(depth) => {
                let len: usize = Style::NATIVE
                    .components(directory)
                    .take(*depth)
                    .map(|name| name.len() + 1)
                    .sum();
                self.write(&directory[..len - 1], b"", out);
            }
        }
    }

    /// Whether matches below `base` are spelled as their plain path from `cwd`, apart from a leading `./`.
    pub(crate) fn is_plain(&self, base: &[u8], cwd: &[u8]) -> bool {
        let from_cwd = base.get(..self.cut).and_then(|base| base.strip_prefix(cwd));
        from_cwd == Some(without_dot_slash(&self.prefix).as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use crate::sys::TempTree;
    use crate::walk::testing::{Configure, DEFAULTS, find, query};

    #[test]
    fn a_match_keeps_its_base_as_it_was_typed() {
        let tree = TempTree::new(&["p/a.md", "p/src/b.md", "q/c.md"]);
        let rows: &[(&str, Configure, &str)] = &[
            ("src/*.md", DEFAULTS, "src/b.md"),
            ("./src/*.md", DEFAULTS, "./src/b.md"),
            ("./*.md", DEFAULTS, "a.md"),
            ("./a.md", DEFAULTS, "./a.md"),
            ("../q/*", DEFAULTS, "../q/c.md"),
            ("src/../*.md", DEFAULTS, "src/../a.md"),
            ("./src/* src/*", DEFAULTS, "./src/b.md"),
            ("SRC/*", |it| it.case_sensitive_match = false, "src/b.md"),
            ("*", |it| (it.only_files, it.mark_directories) = (false, true), "a.md src/"),
        ];
        for &(patterns, configure, expected) in rows {
            assert_eq!(find(query(&tree.path("p/"), patterns, configure)), expected, "{patterns}");
        }
        let absolute = find(query(&tree.path("p/"), "../q/*", |it| it.absolute = true));
        assert_eq!(absolute.as_bytes(), tree.path("q/c.md"));
    }
}
