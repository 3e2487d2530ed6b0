//! One folder's turn: find its candidate names, by listing it or by looking them up, and judge each.

use rustc_hash::FxHashSet;

use super::exclusions::Veto;
use super::found::{FolderBuilder, Span};
use super::judge::{Decision, Refusal};
use super::walker::Walker;
use crate::errno::{is_absent, is_one_of};
use crate::error::Error;
use crate::ignore::Stack;
use crate::pattern::{NodeId, States};
use crate::sys::{Disk, Kind};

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
}

#[derive(Default)]
pub struct Listing {
    pub spans: Vec<Span>,
    pub subfolders: Vec<Visit>,
    pub errors: Vec<Error>,
}

#[derive(Default)]
struct Names {
    bytes: Vec<u8>,
    ends: Vec<(usize, Option<Kind>)>,
}

/// What the scans of one job use in turn.
#[derive(Default)]
pub(super) struct Scratch {
    disk: Disk,
    names: Names,
}

impl Names {
    fn fill(&mut self, disk: &mut Disk, folder: &[u8]) -> std::io::Result<&Self> {
        self.bytes.clear();
        self.ends.clear();
        self.bytes.reserve(1000);
        self.ends.reserve(60);
        disk.list(folder, |name, kind| {
            self.bytes.extend_from_slice(name);
            self.ends.push((self.bytes.len(), kind));
        })?;
        Ok(self)
    }

    fn iter(&self) -> impl Iterator<Item = (&[u8], Option<Kind>)> {
        let mut start = 0;
        self.ends
            .iter()
            .map(move |&(end, kind)| (&self.bytes[std::mem::replace(&mut start, end)..end], kind))
    }
}

impl Walker {
    pub fn first_visit(&self) -> Visit {
        Visit {
            path: Vec::new(),
            depth: 0,
            included: self.inclusions.start(),
            excluded: self.exclusions.start(),
            veto: Veto::default(),
            is_above_cwd: true,
            rules: Stack::default(),
        }
    }

    pub fn list(&self, mut visits: Vec<Visit>) -> Listing {
        let mut listing = Listing::default();
        let mut scratch = Scratch::default();
        let mut found = FolderBuilder::default();
        while let Some(mut visit) = visits.pop() {
            let errors = self.scan(&mut visit, &mut scratch, |name, decision| {
                match decision.entry {
                    Ok(inclusion) => {
                        let with_slash = decision.is_folder && self.options.marks_folders;
                        found.add_match(name, with_slash, inclusion);
                    }
                    Err(Refusal::Failed(error)) => listing.errors.push(*error),
                    Err(_) => {}
                }
                if let Ok(inside) = decision.inside {
                    found.add_subfolder(name);
                    listing.subfolders.push(*inside);
                }
            });
            listing.errors.extend(errors);
            found.finish(visit.path, self.options.sort, &mut listing.spans);
            // The way down to a pattern's base has nothing to share with other threads.
            if visits.is_empty() && listing.spans.is_empty() && listing.subfolders.len() == 1 {
                visits.append(&mut listing.subfolders);
            }
        }
        listing
    }

    /// Calls `decided` for each candidate, and returns the errors that concern the folder itself.
    pub(super) fn scan(
        &self,
        visit: &mut Visit,
        Scratch { disk, names: buffer }: &mut Scratch,
        mut decided: impl FnMut(&[u8], Decision<'_>),
    ) -> Vec<Error> {
        let mut errors = Vec::new();
        let trie = &self.inclusions.trie;
        let live: States = visit
            .included
            .iter()
            .copied()
            .filter(|&node| self.is_live(node, visit.veto, visit.depth))
            .collect();
        let has_wildcards = live.iter().any(|&node| trie.has_wildcards(node));

        let mut names = None;
        if has_wildcards || live.iter().any(|&node| trie.folded_names(node).next().is_some()) {
            match buffer.fill(disk, &visit.path) {
                Ok(listed) => names = Some(listed),
                Err(error) if is_absent(&error) => return errors,
                // A folder that may be entered but not read still gives up names in their typed case.
                Err(error) if !has_wildcards && is_one_of(&error, &["EACCES"]) => {}
                Err(error) => {
                    let path = visit.path.strip_suffix(b"/").filter(|path| !path.is_empty());
                    errors.push(Error::io(error, "scandir", path.unwrap_or(&visit.path)));
                }
            }
        }
        let may_hold =
            |wanted: &[u8]| names.is_none_or(|names| names.iter().any(|(name, _)| name == wanted));
        if !self.gather_rules(visit, disk, may_hold, &mut errors) {
            return errors;
        }

        let mut unseen = self.names_to_look_up(&live, names.is_some());
        for (name, kind) in names.into_iter().flat_map(Names::iter) {
            if !unseen.is_empty() {
                unseen.remove(name);
            }
            decided(name, self.judge(visit, name, kind, disk));
        }
        for name in unseen {
            decided(name, self.judge(visit, name, None, disk));
        }
        errors
    }

    /// The literal names that the file system is asked for. After a listing only those of a base
    /// are, since it may still know them in another case.
    fn names_to_look_up(&self, live: &[NodeId], is_listed: bool) -> FxHashSet<&[u8]> {
        let trie = &self.inclusions.trie;
        let nodes = live.iter().filter(|&&node| !is_listed || self.inclusions.reach(node).is_base);
        let exact = nodes.flat_map(|&node| trie.exact_names(node));
        exact
            .chain(live.iter().filter(|_| !is_listed).flat_map(|&node| trie.folded_names(node)))
            .collect()
    }

    /// Whether a pattern through `node` can still match in a folder of this depth.
    pub(super) fn is_live(&self, node: NodeId, veto: Veto, depth: u32) -> bool {
        let reach = self.inclusions.reach(node);
        self.inclusions.trie.has_children(node) && reach.rank > veto.rank && reach.max_depth > depth
    }
}
