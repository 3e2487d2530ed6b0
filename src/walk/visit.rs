//! Where the walk stands.

use std::sync::Arc;

use super::guide::Focus;
use super::links::Route;
use super::veto::Veto;
use crate::ignore::Stack;
use crate::pattern::States;

/// A folder that is still to be scanned, with all that the way to it has settled.
pub struct Visit {
    /// With a trailing slash. The walk starts in the empty path, whose entries are the roots.
    pub(super) path: Vec<u8>,
    /// The number of names in `path`.
    pub(super) depth: u32,
    pub(super) included: States,
    pub(super) excluded: States,
    pub(super) veto: Veto,
    pub(super) is_above_cwd: bool,
    pub(super) rules: Stack,
    /// `None` unless a link has led here.
    pub(super) route: Option<Box<Route>>,
    pub(super) focus: Option<Arc<Focus>>,
}

impl Visit {
    /// Where the system finds the folder soonest.
    #[inline]
    pub(super) fn place(&self) -> &[u8] {
        self.route.as_ref().map_or(&self.path, |route| &route.real)
    }
}
