//! Which call has which output. Two outputs collide if they are one path, or if one is a directory of the other.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::path::ancestors;

/// A path from `outDir`, in the form that all spellings share which its disk takes for the same.
pub type Key = Arc<[u8]>;

/// The place of a call in `glob`'s order. `finish` comes last.
pub type CallId = usize;

pub fn collide(a: &[u8], b: &[u8]) -> bool {
    let is_within = |a: &[u8], b: &[u8]| matches!(a.strip_prefix(b), Some([] | [b'/', ..]));
    is_within(a, b) || is_within(b, a)
}

#[derive(Clone, Default)]
pub struct Owners {
    files: FxHashMap<Key, CallId>,
    /// The first call with an output below each. `outDir` itself is the empty path.
    directories: FxHashMap<Box<[u8]>, CallId>,
}

impl Owners {
    pub fn add(&mut self, key: &Key, call: CallId) {
        self.files.entry(key.clone()).and_modify(|first| *first = call.min(*first)).or_insert(call);
        for directory in ancestors(key).rev().skip(1) {
            if self.directories.get(directory).is_some_and(|&first| first <= call) {
                break;
            }
            self.directories.insert(directory.into(), call);
        }
    }

    pub fn has_file(&self, key: &[u8]) -> bool {
        self.files.contains_key(key)
    }

    /// Whether the path is an output, or a directory with one.
    pub fn has(&self, key: &[u8]) -> bool {
        self.has_file(key) || self.directories.contains_key(key)
    }

    /// The first call with an output that collides with this one.
    pub fn rival(&self, key: &[u8]) -> Option<CallId> {
        ancestors(key)
            .filter_map(|path| self.files.get(path))
            .chain(self.directories.get(key))
            .min()
            .copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outputs_collide_if_they_cannot_both_exist() {
        for (a, b, expected) in [
            ("a", "a", true),
            ("a", "a/index.html", true),
            ("a/b/c", "a", true),
            ("a/b", "a/c", false),
            ("a", "a.html", false),
            ("a/b", "b", false),
        ] {
            let mut owners = Owners::default();
            owners.add(&a.as_bytes().into(), 7);
            assert_eq!(owners.rival(b.as_bytes()), expected.then_some(7), "{a} {b}");
            assert_eq!(collide(a.as_bytes(), b.as_bytes()), expected, "{a} {b}");
        }
    }
}
