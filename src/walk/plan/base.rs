//! Splits a pattern into its glob base, which is the literal names that it starts with, and the rest.
//! The base is resolved against `cwd` without touching the disk.

use smallvec::SmallVec;

use crate::path::Style;
use crate::pattern::{NodeId, Pattern, Segment, Trie};

pub struct Base<'a> {
    /// The root and the names that come from `cwd`. They are a path, so `caseSensitiveMatch` does not
    /// apply.
    fixed: SmallVec<[&'a [u8]; 16]>,
    /// The root of an absolute pattern, which replaces the first of `fixed`.
    root: Option<String>,
    /// The names that come from the pattern, with `.` and `..` resolved.
    pub typed: Vec<&'a str>,
    /// The names that the disk spells in another case, each with its index in the path.
    pub respelled: Vec<(usize, Vec<u8>)>,
    /// Directories that a `..` has left again. As in a shell, `a/../b` matches only if `a` exists.
    pub left_by_dot_dot: Vec<Vec<u8>>,
    /// The segments from the first wildcard on.
    pub rest: Vec<&'a Segment<'a>>,
}

fn join<'a>(names: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let mut path = Vec::with_capacity(128);
    for name in names {
        path.extend_from_slice(name);
        path.push(b'/');
    }
    path
}

impl<'a> Base<'a> {
    /// Returns `None` for a pattern with `..` after a wildcard, which has no single base and matches
    /// nothing.
    pub fn new(pattern: &'a Pattern<'a>, cwd: &'a [u8], style: Style) -> Option<Self> {
        let mut fixed: SmallVec<_> = style.components(cwd).collect();
        let root = pattern
            .root
            .map(|typed| style.absolute_root(typed, &String::from_utf8_lossy(fixed[0])));
        if root.is_some() {
            fixed.truncate(1);
        }
        let rest = pattern.segments.iter().skip_while(|segment| segment.literal().is_some());
        let rest: Vec<_> = rest.filter(|segment| segment.literal() != Some(".")).collect();
        if rest.iter().any(|segment| segment.literal() == Some("..")) {
            return None;
        }
        let mut base = Self {
            fixed,
            root,
            typed: Vec::new(),
            respelled: Vec::new(),
            left_by_dot_dot: Vec::new(),
            rest,
        };
        let mut is_deepest = true;
        for name in pattern.leading_names() {
            match name {
                "." => continue,
                ".." => {
                    base.left_by_dot_dot.extend(is_deepest.then(|| base.directory(base.depth())));
                    if base.typed.pop().is_none() {
                        base.fixed.truncate((base.fixed.len() - 1).max(1));
                    }
                }
                _ => base.typed.push(name),
            }
            is_deepest = name != "..";
        }
        Some(base)
    }

    pub fn fixed_depth(&self) -> usize {
        self.fixed.len()
    }

    /// The number of names, the root among them.
    pub fn depth(&self) -> usize {
        self.fixed.len() + self.typed.len()
    }

    pub fn respell_cwd<'b>(&mut self, on_disk: impl Iterator<Item = &'b [u8]>) {
        let pairs = self.fixed.iter().zip(on_disk).enumerate().skip(1);
        self.respelled.extend(
            pairs.filter(|(_, (own, name))| *own != name).map(|(at, (_, name))| (at, name.into())),
        );
    }

    fn names(&self) -> impl Iterator<Item = &[u8]> {
        self.names_as_typed().enumerate().map(|(at, name)| {
            self.respelled.iter().find(|(place, _)| *place == at).map_or(name, |(_, name)| name)
        })
    }

    fn names_as_typed(&self) -> impl Iterator<Item = &[u8]> {
        let root = self.root.as_ref().map_or(self.fixed[0], String::as_bytes);
        std::iter::once(root)
            .chain(self.fixed[1..].iter().copied())
            .chain(self.typed.iter().map(|name| name.as_bytes()))
    }

    /// The absolute path of the first `depth` names, with a trailing slash.
    pub fn directory(&self, depth: usize) -> Vec<u8> {
        join(self.names().take(depth))
    }

    /// The length of `directory(depth)`.
    pub fn directory_len(&self, depth: usize) -> usize {
        self.names().take(depth).map(|name| name.len() + 1).sum()
    }

    pub fn directory_as_typed(&self, depth: usize) -> Vec<u8> {
        join(self.names_as_typed().take(depth))
    }

    /// Adds the base's names to the trie, calls `passed` with each node, and returns the last.
    pub fn add_to(&self, trie: &mut Trie, root: NodeId, mut passed: impl FnMut(NodeId)) -> NodeId {
        let mut node = root;
        for name in self.names().take(self.fixed.len()) {
            node = trie.add_exact(node, name);
            passed(node);
        }
        for name in self.names().skip(self.fixed.len()) {
            node = trie.add(node, &Segment::Literal(String::from_utf8_lossy(name)));
            passed(node);
        }
        node
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::path::Style::{Posix, Windows};
    use crate::pattern::Syntax;

    fn inspect<T>(style: Style, cwd: &str, text: &str, look: impl Fn(Base) -> T) -> Option<T> {
        let pattern = Pattern::parse(text, Syntax { style, ..Syntax::default() }).unwrap();
        Base::new(&pattern, cwd.as_bytes(), style).map(look)
    }

    #[test]
    fn the_base_is_the_literal_start_resolved_against_cwd() {
        for (style, cwd, pattern, expected) in [
            (Posix, "/p/q/", "*.md", Some("/p/q/")),
            (Posix, "/p/q/", "a/b/*/c", Some("/p/q/a/b/")),
            (Posix, "/p/q/", "./a/./*", Some("/p/q/a/")),
            (Posix, "/p/q/", r"\[id\]/*", Some("/p/q/[id]/")),
            (Posix, "/p/q/", "a/../b/*", Some("/p/q/b/")),
            (Posix, "/p/q/", "../*", Some("/p/")),
            (Posix, "/p/q/", "../../../../*", Some("/")),
            (Posix, "/p/q/", "/x/*", Some("/x/")),
            (Posix, "/p/q/", "*/../a", None),
            (Windows, "C:/p/", "/x/*", Some("C:/x/")),
            (Windows, "C:/p/", "d:/x/*", Some("D:/x/")),
            (Windows, "//server/share/p/", "../../*", Some("//server/share/")),
        ] {
            let base = inspect(style, cwd, pattern, |base| {
                String::from_utf8(base.directory(base.depth())).unwrap()
            });
            assert_eq!(base.as_deref(), expected, "{pattern}");
        }
    }

    #[test]
    fn the_deepest_directory_that_a_dot_dot_leaves_must_exist() {
        for (pattern, expected) in
            [("a/b/*", ""), ("a/b/../../*", "/p/a/b/"), ("a/../b/../*", "/p/a/ /p/b/")]
        {
            let left = inspect(Posix, "/p/", pattern, |base| base.left_by_dot_dot.join(&b' '));
            assert_eq!(left.unwrap(), expected.as_bytes(), "{pattern}");
        }
    }
}
