//! Resolves glob bases while a query is compiled. All that compiling learns from the disk comes through
//! here.

use rustc_hash::FxHashSet;

use super::base::Base;
use super::casing::{Casing, names_distinct_files};
use super::query::Query;
use super::repository::Repositories;
use crate::pattern::Pattern;
use crate::sys::{Disk, Kind};
use crate::walk::traverse::hooks::{Hooks, Observer};

pub struct BaseResolver<'a> {
    pub query: &'a Query,
    disk: Disk,
    observer: Option<&'a dyn Observer>,
    /// What the observer was told for a whole walk stays in force for those of a part.
    is_whole_walk: bool,
    /// The directories whose `.git` the observer knows of.
    observed: FxHashSet<Vec<u8>>,
    /// As the walk spells it.
    pub cwd: Vec<u8>,
    pub is_respelled: bool,
    pub repositories: Repositories,
    /// The base directories, which are collected only for a barrier.
    pub bases: Option<FxHashSet<Vec<u8>>>,
    /// `None` if two spellings of one path cannot occur, as with a single pattern. That saves system calls.
    casing: Option<Casing>,
}

impl<'a> BaseResolver<'a> {
    /// With `is_exact`, every base is spelled as on disk, so that matches can be compared with other paths.
    pub fn new(query: &'a Query, is_exact: bool, hooks: &'a Hooks) -> Self {
        let mut disk = Disk::default();
        let (observer, is_whole_walk) = (hooks.observer.as_deref(), hooks.scope.is_none());
        let texts = || query.patterns.iter().chain(&query.ignore);
        let is_exact = is_exact || query.has_rules();
        let is_several = texts().count() > 1 || texts().any(|text| text.contains('{'));
        let may_collide = is_exact || (is_several && !names_distinct_files(query));
        let mut casing = (may_collide && query.case_sensitive_match).then(Casing::default);
        let leaves_cwd = |text: &String| {
            text.contains("..") || query.style.split_root(text.trim_start_matches('!')).0.is_some()
        };
        let cwd = match casing.as_mut().filter(|_| is_exact || texts().any(leaves_cwd)) {
            Some(casing) => casing.path_on_disk(query.style.components(&query.cwd), &mut disk),
            None => query.cwd.clone(),
        };
        let repositories = Repositories::new(query, &cwd, &mut disk);
        Self {
            query,
            disk,
            observer,
            is_whole_walk,
            observed: FxHashSet::default(),
            is_respelled: cwd != query.cwd,
            cwd,
            repositories,
            bases: hooks.barrier.is_some().then(FxHashSet::default),
            casing,
        }
    }

    /// The kind of a path that decides what a pattern means. A watch is told, since the answer may change.
    pub fn kind_of(&mut self, directory: &[u8], name: &[u8]) -> Option<Kind> {
        if let (Some(observer), Some(root)) =
            (self.observer, self.query.style.components(directory).next())
        {
            observer.cause(&[root, b"/"].concat(), &[directory, name].concat());
        }
        self.disk.stat(directory, name, true).ok().map(|stat| stat.kind)
    }

    /// The pattern's base as the disk spells it, or `None` if it has `..` after a wildcard.
    pub fn base<'b>(&mut self, pattern: &'b Pattern<'b>) -> Option<Base<'b>>
    where
        'a: 'b,
    {
        let mut base = Base::new(pattern, &self.query.cwd, self.query.style)?;
        let Some(casing) = &mut self.casing else { return Some(base) };
        if self.cwd != self.query.cwd {
            base.respell_cwd(self.query.style.components(&self.cwd));
        }
        if base.typed.is_empty() {
            return Some(base);
        }
        let mut directory = base.directory(base.fixed_depth());
        for at in 0..base.typed.len() {
            let name = base.typed[at].as_bytes();
            let respelled = casing.on_disk(&directory, name, &mut self.disk);
            directory.extend_from_slice(respelled.as_deref().unwrap_or(name));
            directory.push(b'/');
            let depth = base.fixed_depth() + at;
            self.is_respelled |= respelled.is_some();
            base.respelled.extend(respelled.map(|name| (depth, name)));
        }
        Some(base)
    }

    /// The depth from which ignore files apply to a pattern whose base directory is the first `depth`
    /// names.
    pub fn rules_depth_of(&mut self, base: &Base, depth: usize) -> u32 {
        if !self.query.has_rules() {
            return 0;
        }
        let directory = base.directory(depth.max(1));
        if self.is_whole_walk {
            self.observe_repositories(&directory);
        }
        self.repositories.rules_depth_for(directory, self.query, &self.cwd, &mut self.disk)
    }

    /// A `git init` at or above a base changes which ignore files apply to it. The walk cannot tell a
    /// watch of that, since it never gets to a base that is ignored.
    fn observe_repositories(&mut self, base: &[u8]) {
        let (Some(observer), Some(root)) =
            (self.observer, self.query.style.components(base).next())
        else {
            return;
        };
        for slash in memchr::memrchr_iter(b'/', base).take_while(|&slash| slash >= root.len()) {
            if !self.observed.insert(base[..=slash].into()) {
                break;
            }
            observer.cause(&[root, b"/"].concat(), &[&base[..=slash], b".git"].concat());
        }
    }
}
