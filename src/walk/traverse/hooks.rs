//! What a watch adds to a walk: where to look, and who wants to know what was looked at.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::path::Style;

/// The names of one directory that a walk is held to. Below a name without a focus, it goes everywhere.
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

/// Is told of all that a walk depends on, each time before the walk looks. Directories end in `/`.
pub trait Observer: Send + Sync {
    /// `names` is `None` if any name in the directory may count.
    fn directory(&self, directory: &[u8], names: Option<&mut dyn Iterator<Item = &[u8]>>);
    /// Says of several at once that any name in them may count, which is quicker than one by one.
    fn directories(&self, directories: &mut dyn Iterator<Item = &[u8]>);
    fn link(&self, directory: &[u8], name: &[u8]);
    /// The file at `path`, whether or not it exists, decides what is found in `directory`, as an ignore file does.
    fn cause(&self, directory: &[u8], path: &[u8]);
}

#[derive(Clone, Default)]
pub struct WatchHooks {
    pub scope: Option<Arc<Scope>>,
    pub observer: Option<Arc<dyn Observer>>,
}
