//! What a watch adds to a walk: a `Scope` that limits where it looks, and an `Observer` of what it reads.
//! A build adds a `Barrier`.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::path::Style;

/// A tree of the names that a walk is limited to. Below a name with `None`, the walk is not limited.
#[derive(Clone, Default)]
pub struct Scope(pub FxHashMap<Box<[u8]>, Option<Arc<Scope>>>);

impl Scope {
    /// The paths are absolute.
    pub fn on<'a>(paths: impl Iterator<Item = &'a [u8]>) -> Arc<Self> {
        let mut root = Arc::new(Self::default());
        for path in paths {
            let mut names = Style::NATIVE.components(path).peekable();
            let mut scope = Some(&mut root);
            while let (Some(name), Some(parent)) = (names.next(), scope) {
                let child = Arc::make_mut(parent)
                    .0
                    .entry(name.into())
                    .or_insert_with(|| Some(Arc::default()));
                if names.peek().is_none() {
                    *child = None;
                }
                scope = child.as_mut();
            }
        }
        root
    }
}

/// Is told of everything that a walk depends on before the walk reads it, so that a watch misses no
/// change in between. Directories end in `/`.
pub trait Observer: Send + Sync {
    /// `names` is `None` if any name in the directory may count.
    fn directory(&self, directory: &[u8], names: Option<&mut dyn Iterator<Item = &[u8]>>);
    /// The same as `directory` with `None` for each, but quicker.
    fn directories(&self, directories: &mut dyn Iterator<Item = &[u8]>);
    /// The walk is about to follow this symlink.
    fn symlink(&self, directory: &[u8], name: &[u8]);
    /// The file at `path` decides what is found in `directory`, as an ignore file does. It need not exist.
    fn cause(&self, directory: &[u8], path: &[u8]);
    /// The walk goes on in `directory` without the rules of an ignore file that it could not read.
    fn unreadable_rules(&self, directory: &[u8]);
}

/// Keeps a walk away from a build's outputs, by whatever path it comes to them.
pub trait Barrier: Send + Sync {
    /// Refuses a glob base, which is an absolute directory.
    fn check_base(&self, base: &[u8]) -> Result<()>;
    /// Is asked about directories and symlinks. For a symlink, `is_directory` is about its target.
    fn bars(&self, directory: &[u8], name: &[u8], is_directory: bool, is_symlink: bool) -> bool;
}

#[derive(Clone, Default)]
pub struct Hooks {
    pub barrier: Option<Arc<dyn Barrier>>,
    /// With this, a directory whose ignore files cannot be read is not entered, and is added here.
    pub skipped: Option<Arc<Mutex<BTreeSet<Vec<u8>>>>>,
    pub scope: Option<Arc<Scope>>,
    pub observer: Option<Arc<dyn Observer>>,
}
