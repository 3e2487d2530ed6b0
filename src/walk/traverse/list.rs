//! Scans directories for a job of `run`. It gets each directory's candidate names, by listing it or by
//! looking them up, passes them to `decide`, and collects the matches and subdirectories.

use rustc_hash::FxHashSet;

use super::decide::{Decider, Decision, Rejection};
use super::hooks::Observer;
use super::pending::PendingDirectory;
use crate::errno::{is_absent, is_one_of};
use crate::error::Error;
use crate::lock::lock;
use crate::path::without_slash;
use crate::pattern::{NodeId, States};
use crate::sys::{Disk, Kind};
use crate::walk::plan::casing::Casing;
use crate::walk::plan::compile::Plan;
use crate::walk::results::matches::{DirectoryBuilder, Matches};

/// A directory in which the patterns have more literal names than this is listed instead.
const MAX_LOOKUPS: usize = 10_000;

/// After a directory this large, a job returns its other directories, since threads may be idle.
const ENTRIES_PER_JOB: usize = 1000;

#[derive(Default)]
pub struct Listing {
    pub matches: Vec<Matches>,
    pub subdirectories: Vec<PendingDirectory>,
    pub errors: Vec<Error>,
}

#[derive(Default)]
struct Names {
    bytes: Vec<u8>,
    ends: Vec<(usize, Option<Kind>)>,
}

/// The buffers that the scans of one job reuse.
#[derive(Default)]
pub(crate) struct Scratch {
    disk: Disk,
    names: Names,
}

impl Names {
    fn fill(&mut self, disk: &mut Disk, directory: &[u8]) -> std::io::Result<&Self> {
        self.bytes.clear();
        self.ends.clear();
        self.bytes.reserve(1000);
        self.ends.reserve(60);
        disk.list(directory, |name, kind| {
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

pub fn list(plan: &Plan, mut queue: Vec<PendingDirectory>) -> Listing {
    if let Some(observer) = &plan.hooks.observer {
        let is_listed =
            |pending: &&PendingDirectory| has_wildcards(plan, &live_nodes(plan, pending));
        let listed = queue.iter().filter(|pending| !pending.path.is_empty()).filter(is_listed);
        observer.directories(&mut listed.map(|pending| &pending.path[..]));
    }
    let mut listing = Listing::default();
    let mut scratch = Scratch::default();
    let mut found = DirectoryBuilder::default();
    while let Some(mut pending) = queue.pop() {
        let errors = scan(plan, &mut pending, &mut scratch, |name, decision| {
            match decision.entry {
                Ok(inclusion) => {
                    let with_slash = decision.is_directory && plan.query.mark_directories;
                    found.add_match(name, with_slash, inclusion);
                }
                Err(Rejection::Failed(error)) => listing.errors.push(*error),
                Err(_) => {}
            }
            if let Ok(inside) = decision.inside {
                found.add_subdirectory(name);
                listing.subdirectories.push(*inside);
            }
        });
        listing.errors.extend(errors);
        found.finish(pending.path, plan.query.sort, &mut listing.matches);
        // The chain of directories down to a glob base cannot be shared, so this job follows it itself.
        if queue.is_empty() && listing.matches.is_empty() && listing.subdirectories.len() == 1 {
            queue.append(&mut listing.subdirectories);
        } else if scratch.names.ends.len() > ENTRIES_PER_JOB {
            listing.subdirectories.append(&mut queue);
        }
    }
    listing
}

fn live_nodes(plan: &Plan, pending: &PendingDirectory) -> States {
    let is_live = |&node: &NodeId| {
        plan.is_live(node, pending.excluded_by, pending.depth, pending.rules.min_rules_depth())
    };
    pending.included.iter().copied().filter(is_live).collect()
}

fn has_wildcards(plan: &Plan, nodes: &[NodeId]) -> bool {
    nodes.iter().any(|&node| plan.inclusions.trie.has_wildcards(node))
}

/// Calls `decided` once for each candidate name, and returns the errors of the directory itself.
///
/// The order matters: a watch is told before the directory is read, and the directory's ignore files
/// are loaded before any of its entries is decided.
pub(crate) fn scan(
    plan: &Plan,
    pending: &mut PendingDirectory,
    Scratch { disk, names: buffer }: &mut Scratch,
    mut decided: impl FnMut(&[u8], Decision),
) -> Vec<Error> {
    let mut errors = Vec::new();
    let trie = &plan.inclusions.trie;
    let live = live_nodes(plan, pending);
    let has_wildcards = has_wildcards(plan, &live);

    let mut names = None;
    let has_many = live.iter().any(|&node| trie.exact_names(node).nth(MAX_LOOKUPS).is_some());
    let is_listed = has_wildcards
        || has_many
        || live.iter().any(|&node| trie.folded_names(node).next().is_some());
    let observer = plan.hooks.observer.as_deref().filter(|_| !pending.path.is_empty());
    if let Some(observer) = observer {
        let mut names = live.iter().flat_map(|&node| trie.exact_names(node));
        observer.directory(&pending.path, (!is_listed).then_some(&mut names));
    }
    if is_listed && pending.scope.is_none() {
        match buffer.fill(disk, pending.lookup_path()) {
            Ok(listed) => names = Some(listed),
            Err(error) if is_absent(&error) => return errors,
            // Without read permission, literal names can still be looked up as they were typed.
            Err(error) if !has_wildcards && is_one_of(&error, &["EACCES"]) => {}
            Err(error) => {
                let path = pending.path.strip_suffix(b"/").filter(|path| !path.is_empty());
                errors.push(Error::io(error, "scandir", path.unwrap_or(&pending.path)));
            }
        }
    }
    let may_contain =
        |wanted: &[u8]| names.is_none_or(|names| names.iter().any(|(name, _)| name == wanted));
    if let Some(trail) = &pending.trail {
        let entries = names.map_or(&[][..], |names| &names.ends);
        let symlinks = entries.iter().filter(|(_, kind)| *kind == Some(Kind::Symlink)).count();
        if let Err(error) = plan.repeat_limit.count(trail, entries.len(), symlinks) {
            return vec![error];
        }
    }
    let of_rules = load_rules(plan, pending, observer, disk, may_contain);
    let lacks_rules = of_rules.iter().any(|it| matches!(it, Error::Io { .. }));
    errors.extend(of_rules);
    if let Some(skipped) = plan.hooks.skipped.as_ref().filter(|_| lacks_rules) {
        lock(skipped).insert(without_slash(&pending.path).into());
        return errors;
    }

    let decider = Decider { plan, pending };
    if let Some(scope) = &pending.scope {
        // On a case-insensitive disk, a file renamed to another case still answers to its old name,
        // which must be reported as gone.
        let mut casing = Casing::default();
        for name in scope.0.keys() {
            if pending.path.is_empty()
                || casing.on_disk(pending.lookup_path(), name, disk).is_none()
            {
                decided(name, decider.decide(name, None, disk));
            }
        }
        return errors;
    }
    let mut unseen = names_to_look_up(plan, &live, names.is_some());
    for (name, kind) in names.into_iter().flat_map(Names::iter) {
        if !unseen.is_empty() {
            unseen.remove(name);
        }
        decided(name, decider.decide(name, kind, disk));
    }
    for name in unseen.into_iter().filter(|_| !(has_many && names.is_some())) {
        decided(name, decider.decide(name, None, disk));
    }
    errors
}

/// Adds the directory's ignore files to its rules.
pub(super) fn load_rules(
    plan: &Plan,
    pending: &mut PendingDirectory,
    observer: Option<&dyn Observer>,
    disk: &mut Disk,
    may_contain: impl Fn(&[u8]) -> bool,
) -> Vec<Error> {
    if !plan.query.has_rules() {
        return Vec::new();
    }
    let depths = live_nodes(plan, pending)
        .into_iter()
        .map(|node| plan.inclusions.summary(node).min_rules_depth);
    let min_rules_depth = depths.min().unwrap_or(u32::MAX);
    let errors = plan.repositories.gather_rules(
        &plan.query,
        (pending, min_rules_depth),
        observer,
        disk,
        may_contain,
    );
    if let Some(observer) =
        observer.filter(|_| errors.iter().any(|it| matches!(it, Error::Io { .. })))
    {
        observer.unreadable_rules(&pending.path);
    }
    errors
}

/// The literal names to `stat`. After a listing, only those of a glob base are left, since a
/// case-insensitive disk may have listed them in another case.
fn names_to_look_up<'a>(plan: &'a Plan, live: &[NodeId], is_listed: bool) -> FxHashSet<&'a [u8]> {
    let trie = &plan.inclusions.trie;
    let nodes = live.iter().filter(|&&node| !is_listed || plan.inclusions.summary(node).is_base);
    let exact = nodes.flat_map(|&node| trie.exact_names(node));
    exact
        .chain(live.iter().filter(|_| !is_listed).flat_map(|&node| trie.folded_names(node)))
        .collect()
}
