//! Makes every decision about one entry of a directory: whether it is a match, and whether to enter it.
//! `list` acts on the decision and `explain` describes it, so the two always agree.

use std::sync::atomic::Ordering;

use super::pending::PendingDirectory;
use super::symlinks::SymlinkTrail;
use crate::errno::is_absent;
use crate::error::Error;
use crate::ignore::Ignored;
use crate::options::Follow;
use crate::pattern::{NodeId, States};
use crate::sys::{Disk, Kind};
use crate::walk::plan::compile::Plan;
use crate::walk::plan::precedence::ExcludedBy;

pub enum Rejection {
    NoMatch,
    Missing,
    TooDeep,
    WrongKind(Kind),
    Loop,
    Excluded(ExcludedBy),
    Ignored(Box<Ignored>),
    /// With `followSymbolicLinks: 'named'`, a symlink to a directory that only a `**` matches.
    UnnamedSymlink,
    Unchanged,
    Failed(Box<Error>),
}

pub struct Decision {
    /// If the entry is a match, the index of the inclusion that spells it.
    pub entry: Result<u32, Rejection>,
    /// The directory to scan next, if anything inside the entry can match.
    pub inside: Result<Box<PendingDirectory>, Rejection>,
    pub is_directory: bool,
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    name: &'a [u8],
    /// For a symlink that is followed, the kind of its target.
    kind: Kind,
    is_symlink: bool,
    leads_to_cwd: bool,
}

/// Decides about the entries of one directory.
#[derive(Clone, Copy)]
pub struct Decider<'a> {
    pub plan: &'a Plan,
    pub pending: &'a PendingDirectory,
}

impl<'a> Decider<'a> {
    /// `kind` is what the listing gave, if anything. This runs for every entry of every directory, so
    /// the name is tested first: an entry that no pattern can match costs no system call and raises no
    /// error.
    #[inline(always)]
    pub(crate) fn decide(&self, name: &[u8], kind: Option<Kind>, disk: &mut Disk) -> Decision {
        let reject = |rejection| Decision {
            entry: Err(rejection),
            inside: Err(Rejection::NoMatch),
            is_directory: false,
        };
        let included = self.plan.inclusions.trie.step(&self.pending.included, name);
        let is_end = self.plan.inclusions.trie.ends(&included).next().is_some();
        if included.is_empty() || (!is_end && kind == Some(Kind::File)) {
            return reject(Rejection::NoMatch);
        }

        // Most entries are regular files with no exclusion in play. They get the same decision sooner here.
        if kind == Some(Kind::File)
            && self.pending.excluded.is_empty()
            && !self.pending.is_above_cwd
        {
            let entry = Entry { name, kind: Kind::File, is_symlink: false, leads_to_cwd: false };
            let entry = self.decide_match(entry, &included, self.pending.excluded_by, disk);
            return Decision { entry, inside: Err(Rejection::NoMatch), is_directory: false };
        }

        let to_cwd = self
            .plan
            .query
            .cwd
            .get(self.pending.path.len()..)
            .filter(|_| self.pending.is_above_cwd);
        let leads_to_cwd = to_cwd
            .and_then(|rest| rest.strip_prefix(name))
            .is_some_and(|rest| rest.starts_with(b"/"));
        let excluded = self.step_exclusions(name, leads_to_cwd);
        let entry = |kind, is_symlink| Entry { name, kind, is_symlink, leads_to_cwd };

        // A name in a glob base is assumed to be a directory, which saves a `stat` for each ancestor.
        // If it is not one, nothing will be found inside it.
        let is_base_directory = kind.is_none()
            && !is_end
            && included.iter().all(|&node| self.base_depth(node) > self.pending.depth);
        let (entry, failure) = match if is_base_directory {
            Ok((Kind::Directory, false))
        } else {
            self.resolve(name, kind, disk)
        } {
            Ok((kind, is_symlink)) => (entry(kind, is_symlink), None),
            Err(error) if is_absent(&error) => return reject(Rejection::Missing),
            Err(error) => (entry(Kind::Directory, false), Some(error)),
        };
        let is_directory = entry.kind == Kind::Directory;
        if let Some(barrier) =
            self.plan.hooks.barrier.as_ref().filter(|_| is_directory || entry.is_symlink)
            && barrier.bars(self.pending.lookup_path(), name, is_directory, entry.is_symlink)
        {
            return reject(Rejection::NoMatch);
        }
        let (on_entry, on_contents) =
            self.plan.exclusions.strongest(&excluded, is_directory, self.pending.excluded_by);
        let as_match = self.decide_match(entry, &included, on_entry, disk);
        let inside = self.decide_descent(entry, included, excluded, on_contents, disk);
        match failure {
            // An entry that cannot be examined is an error only if it could have been or held a match.
            Some(error)
                if inside.is_ok() || matches!(as_match, Ok(_) | Err(Rejection::WrongKind(_))) =>
            {
                reject(self.stat_failed(error, name))
            }
            _ => Decision { entry: as_match, inside, is_directory },
        }
    }

    /// Exclusions that start with `**` join in where a path branches off the ancestors of `cwd`.
    #[inline]
    fn step_exclusions(&self, name: &[u8], leads_to_cwd: bool) -> States {
        if self.pending.is_above_cwd && !leads_to_cwd {
            let mut states = self.pending.excluded.clone();
            self.plan.exclusions.add_floating(&mut states);
            return self.plan.exclusions.trie.step(&states, name);
        }
        self.plan.exclusions.trie.step(&self.pending.excluded, name)
    }

    /// The kind of the entry, or of its target if it is followed, and whether it is a symlink.
    #[inline]
    fn resolve(
        &self,
        name: &[u8],
        kind: Option<Kind>,
        disk: &mut Disk,
    ) -> std::io::Result<(Kind, bool)> {
        let kind = kind.map_or_else(
            || disk.stat(self.pending.lookup_path(), name, false).map(|stat| stat.kind),
            Ok,
        )?;
        let is_followed = kind == Kind::Symlink && self.plan.query.follows_symlinks();
        if let Some(observer) = self.plan.hooks.observer.as_ref().filter(|_| is_followed) {
            observer.symlink(&self.pending.path, name);
        }
        Ok((
            if is_followed {
                disk.stat(self.pending.lookup_path(), name, true)?.kind
            } else {
                kind
            },
            kind == Kind::Symlink,
        ))
    }

    /// Of the patterns that match, the first spells the path, and the last is compared with the
    /// exclusion. So a file is listed once, and with `ordered` a later pattern brings it back. `since`
    /// comes last because it costs a `stat`.
    #[inline(always)]
    fn decide_match(
        &self,
        entry: Entry,
        included: &[NodeId],
        excluded_by: ExcludedBy,
        disk: &mut Disk,
    ) -> Result<u32, Rejection> {
        let is_directory = entry.kind == Kind::Directory;
        let mut first = Err(Rejection::NoMatch);
        let (mut rank, mut rules_depth) = (0, 0);
        for (index, inclusion) in self.plan.inclusions.ending_at(included) {
            let matches_kind = if is_directory {
                inclusion.matches_directory
            } else {
                inclusion.matches_non_directory
            };
            if matches_kind && inclusion.max_depth > self.pending.depth {
                first = Ok(first.map_or(index, |first: u32| first.min(index)));
                (rank, rules_depth) =
                    (rank.max(inclusion.rank()), rules_depth.max(inclusion.rules_depth));
            } else if first.is_err() {
                first = Err(if matches_kind {
                    Rejection::TooDeep
                } else {
                    Rejection::WrongKind(entry.kind)
                });
            }
        }
        let first = first?;
        if excluded_by.rank >= rank {
            return Err(Rejection::Excluded(excluded_by));
        }
        match entry.kind {
            kind if kind != Kind::File && self.plan.query.takes_only_files() => {
                self.check_rules(entry, rules_depth).and(Err(Rejection::WrongKind(entry.kind)))
            }
            _ if !is_directory && self.plan.query.only_directories => {
                Err(Rejection::WrongKind(entry.kind))
            }
            _ => self.check_rules(entry, rules_depth),
        }?;
        if !self.plan.has_matched.is_empty() {
            let matching = self.plan.inclusions.ending_at(included).filter(|(_, it)| {
                it.max_depth > self.pending.depth && it.rank() > excluded_by.rank
            });
            matching.for_each(|(_, inclusion)| {
                self.plan.has_matched[inclusion.source as usize].store(true, Ordering::Relaxed)
            });
        }
        let Some(since) = self.plan.query.since else { return Ok(first) };
        match disk.stat(self.pending.lookup_path(), entry.name, self.plan.query.follows_symlinks())
        {
            Ok(stat) if stat.changed_ms > since => Ok(first),
            Ok(_) => Err(Rejection::Unchanged),
            Err(error) if is_absent(&error) => Err(Rejection::Missing),
            Err(error) => Err(self.stat_failed(error, entry.name)),
        }
    }

    /// Enters a directory only if some pattern can still match inside it, after depth, exclusions and
    /// ignore files. That keeps `node_modules` from being opened. Each test drops only the patterns
    /// that it concerns, so the directory is still entered for the others.
    #[inline]
    fn decide_descent(
        &self,
        entry: Entry,
        mut included: States,
        mut excluded: States,
        excluded_by: ExcludedBy,
        disk: &mut Disk,
    ) -> Result<Box<PendingDirectory>, Rejection> {
        if !matches!(entry.kind, Kind::Directory | Kind::Symlink) {
            return Err(Rejection::NoMatch);
        }
        let (plan, pending) = (self.plan, self.pending);
        let depth = pending.depth + 1;
        let any_live = |states: &States, excluded_by, depth, min_rules_depth| {
            states.iter().any(|&node| plan.is_live(node, excluded_by, depth, min_rules_depth))
        };
        if !any_live(&included, excluded_by, depth, 0) {
            return Err(match () {
                () if any_live(&included, ExcludedBy::default(), depth, 0) => {
                    Rejection::Excluded(excluded_by)
                }
                () if any_live(&included, ExcludedBy::default(), 0, 0) => Rejection::TooDeep,
                () => Rejection::NoMatch,
            });
        }
        let mut rules = pending.rules.clone();
        let as_directory = Entry { kind: Kind::Directory, ..entry };
        if let Some((rules_depth, cause)) =
            plan.repositories.rules_depths.iter().find_map(|&rules_depth| {
                Some((rules_depth, self.ignored(as_directory, rules_depth)?))
            })
        {
            rules.ignore_directory(rules_depth, cause);
        }
        let is_alive =
            |states: &States| any_live(states, excluded_by, depth, rules.min_rules_depth());
        if let Some(cause) = rules.ancestor_ignored_by().filter(|_| !is_alive(&included)) {
            return Err(Rejection::Ignored(cause.clone().into()));
        }

        let mut trail = None;
        if entry.kind == Kind::Symlink {
            // Symlinks are not being followed, so only the patterns with this one in their base go on.
            included.retain(|node| self.base_depth(*node) > pending.depth);
            is_alive(&included).then_some(()).ok_or(Rejection::WrongKind(Kind::Symlink))?;
        } else if entry.is_symlink || pending.trail.is_some() {
            let step = |may_cross: &dyn Fn(NodeId) -> bool| {
                plan.inclusions.trie.step_where(&pending.included, entry.name, may_cross)
            };
            let is_named = plan.query.follow_symbolic_links == Follow::Named;
            if entry.is_symlink && is_named {
                included = step(&|_| false);
                is_alive(&included).then_some(()).ok_or(Rejection::UnnamedSymlink)?;
            }
            let inner = self.trail_into(entry, disk);
            // Only a `**` can follow a loop forever, and only if its base is the loop's target or above.
            if let Some(steps) =
                inner.steps_back(&pending.path).filter(|_| entry.is_symlink && !is_named)
            {
                included = step(&|node| self.base_depth(node) > depth - steps);
                is_alive(&included).then_some(()).ok_or(Rejection::Loop)?;
            }
            trail = Some(inner.into());
        }
        let path = [&pending.path, entry.name, b"/"].concat();
        let is_cwd = entry.leads_to_cwd && path.len() == plan.query.cwd.len();
        if is_cwd {
            plan.exclusions.add_floating(&mut excluded);
        }
        let is_above_cwd = entry.leads_to_cwd && !is_cwd;
        let scope = pending.scope.as_ref().and_then(|scope| scope.0.get(entry.name)?.clone());
        Ok(Box::new(PendingDirectory {
            path,
            depth,
            included,
            excluded,
            excluded_by,
            is_above_cwd,
            rules,
            trail,
            scope,
        }))
    }

    fn stat_failed(&self, error: std::io::Error, name: &[u8]) -> Rejection {
        Rejection::Failed(Error::io(error, "stat", &[&self.pending.path, name].concat()).into())
    }

    fn base_depth(&self, node: NodeId) -> u32 {
        self.plan.inclusions.summary(node).base_depth
    }

    fn trail_into(&self, entry: Entry, disk: &mut Disk) -> SymlinkTrail {
        let PendingDirectory { trail, path, depth, included, .. } = self.pending;
        if let Some(trail) = trail {
            return trail.enter(entry.name, entry.is_symlink, disk);
        }
        let highest = included.iter().map(|&node| self.base_depth(node)).min().unwrap_or(*depth);
        SymlinkTrail::start(path, (depth + 1).saturating_sub(highest) as usize, disk)
            .enter(entry.name, true, disk)
    }

    /// What ignores the entry for the patterns whose ignore files apply from `rules_depth`.
    #[inline]
    fn ignored(&self, entry: Entry, rules_depth: u32) -> Option<Ignored> {
        if self.plan.query.gitignore && entry.name == b".git" && rules_depth <= self.pending.depth {
            return Some(Ignored::GitDirectory);
        }
        self.pending.rules.check(
            &self.pending.path,
            entry.name,
            entry.kind == Kind::Directory,
            rules_depth,
        )
    }

    #[inline]
    fn check_rules(&self, entry: Entry, rules_depth: u32) -> Result<(), Rejection> {
        self.ignored(entry, rules_depth)
            .map_or(Ok(()), |cause| Err(Rejection::Ignored(cause.into())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sys::TempTree;
    use crate::walk::testing::{Configure, DEFAULTS, query};
    use crate::walk::traverse::list::{Scratch, scan};

    fn label<T>(result: &Result<T, Rejection>) -> &'static str {
        match result {
            Ok(_) => "yes",
            Err(Rejection::NoMatch) => "no",
            Err(Rejection::Missing) => "missing",
            Err(Rejection::TooDeep) => "too deep",
            Err(Rejection::WrongKind(_)) => "wrong kind",
            Err(Rejection::Loop) => "loop",
            Err(Rejection::Excluded(_)) => "excluded",
            Err(Rejection::Ignored(_)) => "ignored",
            Err(Rejection::UnnamedSymlink) => "unnamed",
            Err(Rejection::Unchanged) => "unchanged",
            Err(Rejection::Failed(_)) => "failed",
        }
    }

    /// A name in `cwd`, the patterns, the options, whether it matches, and whether it is entered.
    type Row = (&'static str, &'static str, Configure, &'static str, &'static str);

    fn assert_decides(entries: &[&str], rows: &[Row]) {
        let tree = TempTree::new(entries);
        for &(name, patterns, configure, matches, enters) in rows {
            let plan = Plan::new(query(&tree.path(""), patterns, configure), false).unwrap();
            let (mut queue, mut found) = (vec![plan.start()], None);
            while let Some(mut pending) = queue.pop() {
                let is_cwd = pending.path == plan.query.cwd;
                scan(&plan, &mut pending, &mut Scratch::default(), |entry, decision| {
                    if !is_cwd {
                        queue.extend(decision.inside.map(|inside| *inside));
                    } else if entry == name.as_bytes() {
                        found = Some((label(&decision.entry), label(&decision.inside)));
                    }
                });
            }
            assert_eq!(found, Some((matches, enters)), "{name} for {patterns}");
        }
    }

    #[test]
    fn files_and_directories() {
        assert_decides(
            &["a.md", "d/", ".d/"],
            &[
                ("a.md", "*.md", DEFAULTS, "yes", "no"),
                ("a.md", "*.js", DEFAULTS, "no", "no"),
                ("a.md", "* !a.*", DEFAULTS, "excluded", "no"),
                ("a.md", "*/", DEFAULTS, "wrong kind", "no"),
                ("a.md", "*", |it| it.only_directories = true, "wrong kind", "no"),
                ("a.md", "*", |it| it.since = Some(f64::MAX), "unchanged", "no"),
                ("gone.md", "gone.md", DEFAULTS, "missing", "no"),
                ("d", "*", DEFAULTS, "wrong kind", "no"),
                ("d", "*", |it| it.only_files = false, "yes", "no"),
                ("d", "**/*.md", DEFAULTS, "no", "yes"),
                ("d", "**/*.md", |it| it.deep = 1.0, "no", "too deep"),
                ("d", "**/*.md !d/**", DEFAULTS, "no", "excluded"),
                ("d", "**/*.md !d/*", DEFAULTS, "no", "yes"),
                (".d", "**/*.md", DEFAULTS, "no", "no"),
                (".d", "**/*.md", |it| it.dot = true, "no", "yes"),
            ],
        );
    }

    #[test]
    fn ignore_files() {
        let git: Configure = |it| (it.gitignore, it.dot) = (true, true);
        assert_decides(
            &[".git/", ".gitignore = *.log\n!keep.log\nout/", "a.log", "keep.log", "out/"],
            &[
                ("a.log", "*", DEFAULTS, "yes", "no"),
                ("a.log", "*", git, "ignored", "no"),
                ("keep.log", "*", git, "yes", "no"),
                ("out", "**/*.md", git, "no", "ignored"),
                (".git", "**/*.md", git, "no", "ignored"),
            ],
        );
    }

    #[cfg(unix)]
    #[test]
    fn symlinks() {
        let never: Configure = |it| it.follow_symbolic_links = Follow::False;
        let named: Configure = |it| it.follow_symbolic_links = Follow::Named;
        assert_decides(
            &["a", "d/", "to-a -> a", "to-d -> d", "broken -> gone", "loop -> ."],
            &[
                ("to-a", "*", DEFAULTS, "yes", "no"),
                ("to-a", "*", never, "wrong kind", "no"),
                ("broken", "*", DEFAULTS, "missing", "no"),
                ("to-d", "**/*.md", DEFAULTS, "no", "yes"),
                ("to-d", "**/*.md", never, "no", "wrong kind"),
                ("to-d", "to-d/*.md", never, "no", "yes"),
                ("to-d", "**/*.md", named, "no", "unnamed"),
                ("to-d", "*/*.md", named, "no", "yes"),
                ("loop", "**/*.md", DEFAULTS, "no", "loop"),
                ("loop", "*/*.md", DEFAULTS, "no", "yes"),
            ],
        );
    }
}
