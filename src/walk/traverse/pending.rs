//! The unit of the walk's work. `decide` makes one for each directory to enter, and `run` queues it for
//! `list`.

use std::sync::Arc;

use super::hooks::Scope;
use super::symlinks::SymlinkTrail;
use crate::ignore::Stack;
use crate::pattern::States;
use crate::walk::plan::precedence::ExcludedBy;

/// A directory that is still to be scanned. It carries all that its ancestors have decided, so any
/// thread can scan it, in any order.
pub struct PendingDirectory {
    /// With a trailing slash. The walk starts in the empty path, whose entries are the roots.
    pub(crate) path: Vec<u8>,
    /// The number of names in `path`.
    pub(crate) depth: u32,
    /// The nodes that `path` has reached in the trie of inclusions, and in that of exclusions.
    pub(crate) included: States,
    pub(crate) excluded: States,
    pub(crate) excluded_by: ExcludedBy,
    pub(crate) is_above_cwd: bool,
    pub(crate) rules: Stack,
    /// `None` unless a symlink has led here.
    pub(crate) trail: Option<Box<SymlinkTrail>>,
    pub(crate) scope: Option<Arc<Scope>>,
}

impl PendingDirectory {
    /// The path for system calls. Behind a symlink it is the real one, which the kernel resolves sooner.
    #[inline]
    pub(crate) fn lookup_path(&self) -> &[u8] {
        self.trail.as_ref().map_or(&self.path, |trail| &trail.real)
    }
}
