//! Every decision about one entry of a folder: whether it is a match, and whether to go inside.
//! The walk acts on the outcome, and `explain` words the reason.

use std::sync::atomic::Ordering;

use super::links::Route;
use super::plan::Plan;
use super::veto::Veto;
use super::visit::Visit;
use crate::errno::is_absent;
use crate::error::Error;
use crate::ignore::Ignored;
use crate::options::Follow;
use crate::pattern::{NodeId, States};
use crate::sys::{Disk, Kind};

pub enum Refusal {
    NoMatch,
    Missing,
    TooDeep,
    WrongKind(Kind),
    Loop,
    Excluded(Veto),
    Ignored(Box<Ignored>),
    /// A link to a folder that only a `**` matches, with `'named'`.
    Unnamed,
    Unchanged,
    Failed(Box<Error>),
}

pub struct Decision {
    /// The inclusion that spells it.
    pub entry: Result<u32, Refusal>,
    pub inside: Result<Box<Visit>, Refusal>,
    pub is_folder: bool,
}

/// What a name turned out to be.
#[derive(Clone, Copy)]
struct Entry<'a> {
    name: &'a [u8],
    /// Of the target, where a link is followed.
    kind: Kind,
    is_link: bool,
    leads_to_cwd: bool,
}

/// Judges the entries of one folder.
#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub plan: &'a Plan,
    pub visit: &'a Visit,
}

impl<'a> Judge<'a> {
    #[inline(always)]
    pub(super) fn judge(&self, name: &[u8], kind: Option<Kind>, disk: &mut Disk) -> Decision {
        let refuse = |refusal| Decision {
            entry: Err(refusal),
            inside: Err(Refusal::NoMatch),
            is_folder: false,
        };
        let included = self.plan.inclusions.trie.step(&self.visit.included, name);
        let is_end = self.plan.inclusions.trie.ends(&included).next().is_some();
        if included.is_empty() || (!is_end && kind == Some(Kind::File)) {
            return refuse(Refusal::NoMatch);
        }

        // Most entries are plain files, and get the same verdict sooner here.
        if kind == Some(Kind::File) && self.visit.excluded.is_empty() && !self.visit.is_above_cwd {
            let entry = Entry { name, kind: Kind::File, is_link: false, leads_to_cwd: false };
            let entry = self.judge_match(entry, &included, self.visit.veto, disk);
            return Decision { entry, inside: Err(Refusal::NoMatch), is_folder: false };
        }

        let to_cwd =
            self.plan.query.cwd.get(self.visit.path.len()..).filter(|_| self.visit.is_above_cwd);
        let leads_to_cwd = to_cwd
            .and_then(|rest| rest.strip_prefix(name))
            .is_some_and(|rest| rest.starts_with(b"/"));
        let excluded = self.step_exclusions(name, leads_to_cwd);
        let entry = |kind, is_link| Entry { name, kind, is_link, leads_to_cwd };

        // A base's folder is taken on trust: if it is none, nothing will be found inside.
        let is_passage = kind.is_none()
            && !is_end
            && included.iter().all(|&node| self.base_depth(node) > self.visit.depth);
        let (entry, failure) = match if is_passage {
            Ok((Kind::Folder, false))
        } else {
            self.resolve(name, kind, disk)
        } {
            Ok((kind, is_link)) => (entry(kind, is_link), None),
            Err(error) if is_absent(&error) => return refuse(Refusal::Missing),
            Err(error) => (entry(Kind::Folder, false), Some(error)),
        };
        let is_folder = entry.kind == Kind::Folder;
        let (on_entry, on_contents) =
            self.plan.exclusions.vetoes(&excluded, is_folder, self.visit.veto);
        let as_match = self.judge_match(entry, &included, on_entry, disk);
        let inside = self.judge_inside(entry, included, excluded, on_contents, disk);
        match failure {
            // What cannot be examined is an error only if it could have counted.
            Some(error)
                if inside.is_ok() || matches!(as_match, Ok(_) | Err(Refusal::WrongKind(_))) =>
            {
                refuse(Refusal::Failed(
                    Error::io(error, "stat", &[&self.visit.path, name].concat()).into(),
                ))
            }
            _ => Decision { entry: as_match, inside, is_folder },
        }
    }

    #[inline]
    fn step_exclusions(&self, name: &[u8], leads_to_cwd: bool) -> States {
        if self.visit.is_above_cwd && !leads_to_cwd {
            let mut states = self.visit.excluded.clone();
            self.plan.exclusions.add_floating(&mut states);
            return self.plan.exclusions.trie.step(&states, name);
        }
        self.plan.exclusions.trie.step(&self.visit.excluded, name)
    }

    /// The kind of the entry or of what it links to, and whether it is a link.
    #[inline]
    fn resolve(
        &self,
        name: &[u8],
        kind: Option<Kind>,
        disk: &mut Disk,
    ) -> std::io::Result<(Kind, bool)> {
        let kind = kind
            .map_or_else(|| disk.stat(self.visit.place(), name, false).map(|stat| stat.kind), Ok)?;
        let is_followed = kind == Kind::Link && self.plan.query.follows_links();
        if let Some(observer) = self.plan.guide.observer.as_ref().filter(|_| is_followed) {
            observer.link(&self.visit.path, name);
        }
        Ok((
            if is_followed { disk.stat(self.visit.place(), name, true)?.kind } else { kind },
            kind == Kind::Link,
        ))
    }

    #[inline(always)]
    fn judge_match(
        &self,
        entry: Entry,
        included: &[NodeId],
        veto: Veto,
        disk: &mut Disk,
    ) -> Result<u32, Refusal> {
        let is_folder = entry.kind == Kind::Folder;
        let mut first = Err(Refusal::NoMatch);
        let (mut rank, mut start) = (0, 0);
        for (index, inclusion) in self.plan.inclusions.ending_at(included) {
            let takes_it = if is_folder { inclusion.takes_folder } else { inclusion.takes_other };
            if takes_it && inclusion.max_depth > self.visit.depth {
                first = Ok(first.map_or(index, |first: u32| first.min(index)));
                (rank, start) = (rank.max(inclusion.rank()), start.max(inclusion.start));
            } else if first.is_err() {
                first =
                    Err(if takes_it { Refusal::TooDeep } else { Refusal::WrongKind(entry.kind) });
            }
        }
        let first = first?;
        if veto.rank >= rank {
            return Err(Refusal::Excluded(veto));
        }
        match entry.kind {
            kind if kind != Kind::File && self.plan.query.takes_only_files() => {
                self.check_rules(entry, start).and(Err(Refusal::WrongKind(entry.kind)))
            }
            _ if !is_folder && self.plan.query.only_directories => {
                Err(Refusal::WrongKind(entry.kind))
            }
            _ => self.check_rules(entry, start),
        }?;
        if !self.plan.has_matched.is_empty() {
            let takers = self
                .plan
                .inclusions
                .ending_at(included)
                .filter(|(_, it)| it.max_depth > self.visit.depth && it.rank() > veto.rank);
            takers.for_each(|(_, inclusion)| {
                self.plan.has_matched[inclusion.source as usize].store(true, Ordering::Relaxed)
            });
        }
        let Some(since) = self.plan.query.since else { return Ok(first) };
        match disk.stat(self.visit.place(), entry.name, self.plan.query.follows_links()) {
            Ok(stat) if stat.changed_ms > since => Ok(first),
            Ok(_) => Err(Refusal::Unchanged),
            Err(error) if is_absent(&error) => Err(Refusal::Missing),
            Err(error) => Err(Refusal::Failed(
                Error::io(error, "stat", &[&self.visit.path, entry.name].concat()).into(),
            )),
        }
    }

    #[inline]
    fn judge_inside(
        &self,
        entry: Entry,
        mut included: States,
        mut excluded: States,
        veto: Veto,
        disk: &mut Disk,
    ) -> Result<Box<Visit>, Refusal> {
        if !matches!(entry.kind, Kind::Folder | Kind::Link) {
            return Err(Refusal::NoMatch);
        }
        let (plan, visit) = (self.plan, self.visit);
        let depth = visit.depth + 1;
        let has_life = |states: &States, veto, depth, floor| {
            states.iter().any(|&node| plan.is_live(node, veto, depth, floor))
        };
        if !has_life(&included, veto, depth, 0) {
            return Err(match () {
                () if has_life(&included, Veto::default(), depth, 0) => Refusal::Excluded(veto),
                () if has_life(&included, Veto::default(), 0, 0) => Refusal::TooDeep,
                () => Refusal::NoMatch,
            });
        }
        let mut rules = visit.rules.clone();
        let as_folder = Entry { kind: Kind::Folder, ..entry };
        if let Some((start, cause)) = plan
            .repositories
            .starts
            .iter()
            .find_map(|&start| Some((start, self.ignored(as_folder, start)?)))
        {
            rules.bar(start, cause);
        }
        let is_alive = |states: &States| has_life(states, veto, depth, rules.floor());
        if let Some(cause) = rules.barred_by().filter(|_| !is_alive(&included)) {
            return Err(Refusal::Ignored(cause.clone().into()));
        }

        let mut route = None;
        if entry.kind == Kind::Link {
            included.retain(|node| self.base_depth(*node) > visit.depth);
            is_alive(&included).then_some(()).ok_or(Refusal::WrongKind(Kind::Link))?;
        } else if entry.is_link || visit.route.is_some() {
            let step = |may_cross: &dyn Fn(NodeId) -> bool| {
                plan.inclusions.trie.step_where(&visit.included, entry.name, may_cross)
            };
            let is_named = plan.query.follow_symbolic_links == Follow::Named;
            if entry.is_link && is_named {
                included = step(&|_| false);
                is_alive(&included).then_some(()).ok_or(Refusal::Unnamed)?;
            }
            let inner = self.route_into(entry, disk);
            // Only a `**` could go round and round, and only one that started there or above.
            if let Some(steps) = inner.steps_back().filter(|_| entry.is_link && !is_named) {
                included = step(&|node| self.base_depth(node) > depth - steps);
                is_alive(&included).then_some(()).ok_or(Refusal::Loop)?;
            }
            route = Some(inner.into());
        }
        let path = [&visit.path, entry.name, b"/"].concat();
        let is_cwd = entry.leads_to_cwd && path.len() == plan.query.cwd.len();
        if is_cwd {
            plan.exclusions.add_floating(&mut excluded);
        }
        let is_above_cwd = entry.leads_to_cwd && !is_cwd;
        let focus = visit.focus.as_ref().and_then(|focus| focus.0.get(entry.name)?.clone());
        Ok(Box::new(Visit {
            path,
            depth,
            included,
            excluded,
            veto,
            is_above_cwd,
            rules,
            route,
            focus,
        }))
    }

    fn base_depth(&self, node: NodeId) -> u32 {
        self.plan.inclusions.reach(node).base_depth
    }

    fn route_into(&self, entry: Entry, disk: &mut Disk) -> Route {
        let Visit { route, path, depth, included, .. } = self.visit;
        if let Some(route) = route {
            return route.enter(entry.name, entry.is_link, disk);
        }
        let highest = included.iter().map(|&node| self.base_depth(node)).min().unwrap_or(*depth);
        Route::start(path, (depth + 1).saturating_sub(highest) as usize, disk)
            .enter(entry.name, true, disk)
    }

    /// For the patterns whose ignore files count from the depth `start`.
    #[inline]
    fn ignored(&self, entry: Entry, start: u32) -> Option<Ignored> {
        if self.plan.query.gitignore && entry.name == b".git" && start <= self.visit.depth {
            return Some(Ignored::GitFolder);
        }
        self.visit.rules.check(&self.visit.path, entry.name, entry.kind == Kind::Folder, start)
    }

    #[inline]
    fn check_rules(&self, entry: Entry, start: u32) -> Result<(), Refusal> {
        self.ignored(entry, start).map_or(Ok(()), |cause| Err(Refusal::Ignored(cause.into())))
    }
}
