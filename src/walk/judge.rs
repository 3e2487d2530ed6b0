//! Every decision about one entry of a folder: whether it is a match, and whether to go inside.
//! The walk acts on the outcome, and `explain` words the reason.

use std::sync::atomic::Ordering;

use super::exclusions::Veto;
use super::plan::Plan;
use super::visit::Visit;
use crate::errno::is_absent;
use crate::error::Error;
use crate::ignore::Ignored;
use crate::pattern::{NodeId, States};
use crate::sys::{Disk, Kind};

pub enum Refusal<'a> {
    NoMatch,
    Missing,
    TooDeep,
    WrongKind(Kind),
    Loop,
    Excluded(Veto),
    Ignored(Box<Ignored<'a>>),
    GitFolder,
    Unchanged,
    Failed(Box<Error>),
}

pub struct Decision<'a> {
    /// The inclusion that spells it.
    pub entry: Result<u32, Refusal<'a>>,
    pub inside: Result<Box<Visit>, Refusal<'a>>,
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
    pub(super) fn judge(&self, name: &[u8], kind: Option<Kind>, disk: &mut Disk) -> Decision<'a> {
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
            .map_or_else(|| disk.stat(&self.visit.path, name, false).map(|stat| stat.kind), Ok)?;
        let is_followed = kind == Kind::Link && self.plan.query.follow_symbolic_links;
        Ok((
            if is_followed { disk.stat(&self.visit.path, name, true)?.kind } else { kind },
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
    ) -> Result<u32, Refusal<'a>> {
        let is_folder = entry.kind == Kind::Folder;
        let mut first = Err(Refusal::NoMatch);
        let mut rank = 0;
        for (index, inclusion) in self.plan.inclusions.ending_at(included) {
            let takes_it = if is_folder { inclusion.takes_folder } else { inclusion.takes_other };
            if takes_it && inclusion.max_depth > self.visit.depth {
                first = Ok(first.map_or(index, |first: u32| first.min(index)));
                rank = rank.max(inclusion.rank());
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
                self.check_rules(entry).and(Err(Refusal::WrongKind(entry.kind)))
            }
            _ if !is_folder && self.plan.query.only_directories => {
                Err(Refusal::WrongKind(entry.kind))
            }
            _ => self.check_rules(entry),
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
        match disk.stat(&self.visit.path, entry.name, self.plan.query.follow_symbolic_links) {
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
    ) -> Result<Box<Visit>, Refusal<'a>> {
        if !matches!(entry.kind, Kind::Folder | Kind::Link) {
            return Err(Refusal::NoMatch);
        }
        let depth = self.visit.depth + 1;
        let has_life = |states: &States, veto, depth| {
            states.iter().any(|&node| self.plan.is_live(node, veto, depth))
        };
        if !has_life(&included, veto, depth) {
            return Err(match () {
                () if has_life(&included, Veto::default(), depth) => Refusal::Excluded(veto),
                () if has_life(&included, Veto::default(), 0) => Refusal::TooDeep,
                () => Refusal::NoMatch,
            });
        }
        self.check_rules(Entry { kind: Kind::Folder, ..entry })?;

        let path = [&self.visit.path, entry.name, b"/"].concat();
        let led_back_to = match entry {
            Entry { kind: Kind::Link, .. } => Some(self.visit.depth),
            Entry { is_link: true, .. } => self.loop_depth(&path, &included, disk),
            _ => None,
        };
        if let Some(led_back_to) = led_back_to {
            included.retain(|node| self.base_depth(*node) > led_back_to);
            if !has_life(&included, veto, depth) {
                return Err(if entry.kind == Kind::Link {
                    Refusal::WrongKind(Kind::Link)
                } else {
                    Refusal::Loop
                });
            }
        }
        let is_cwd = entry.leads_to_cwd && path.len() == self.plan.query.cwd.len();
        if is_cwd {
            self.plan.exclusions.add_floating(&mut excluded);
        }
        let is_above_cwd = entry.leads_to_cwd && !is_cwd;
        let rules = self.visit.rules.clone();
        Ok(Box::new(Visit { path, depth, included, excluded, veto, is_above_cwd, rules }))
    }

    fn base_depth(&self, node: NodeId) -> u32 {
        self.plan.inclusions.reach(node).base_depth
    }

    /// The depth of the folder that `link` leads back to, among those that `states` have walked.
    fn loop_depth(&self, link: &[u8], states: &[NodeId], disk: &mut Disk) -> Option<u32> {
        let highest = states.iter().map(|&node| self.base_depth(node)).min()?;
        let way_up =
            memchr::memrchr_iter(b'/', &self.visit.path).map(|slash| &self.visit.path[..=slash]);
        let walked = way_up.take((self.visit.depth + 1).saturating_sub(highest) as usize);
        disk.find_same(link, walked).map(|steps| self.visit.depth - steps as u32)
    }

    #[inline]
    fn check_rules(&self, entry: Entry) -> Result<(), Refusal<'a>> {
        if entry.leads_to_cwd && self.visit.path.len() < self.plan.workplace.free_passage {
            return Ok(());
        }
        if self.plan.query.gitignore && entry.name == b".git" {
            return Err(Refusal::GitFolder);
        }
        let ignored =
            self.visit.rules.check(&self.visit.path, entry.name, entry.kind == Kind::Folder);
        ignored.map_or(Ok(()), |ignored| Err(Refusal::Ignored(ignored.into())))
    }
}
