//! Decides which ignore files apply to a pattern: those of the repository that its base really lies in.
//! The plan asks once for each base, and the walk then loads the files through `gather_rules`.

use rustc_hash::FxHashMap;

use super::casing::Casing;
use super::query::Query;
use crate::error::Error;
use crate::ignore::{Directory, IgnoreFile, Ignored, Stack};
use crate::path::split_name;
use crate::sys::{Disk, real_directory};
use crate::walk::traverse::hooks::Observer;
use crate::walk::traverse::pending::PendingDirectory;

#[derive(Default)]
pub struct Repositories {
    /// The root of the repository of `cwd` as the walk spells it, or else `cwd`.
    own_root: Vec<u8>,
    own_real_root: Option<Vec<u8>>,
    /// Bases that a symlink leads into the middle of a repository, each with that repository's root and
    /// its own real path. The walk never passes the ignore files above them, so those are loaded
    /// separately.
    symlinked_bases: FxHashMap<Vec<u8>, (Vec<u8>, Vec<u8>)>,
    rules_depth_by_base: FxHashMap<Vec<u8>, u32>,
    is_root: FxHashMap<Vec<u8>, bool>,
    ignore_files: Vec<IgnoreFile>,
    /// The `rules_depth` of every pattern, without repeats and the deepest first.
    pub rules_depths: Vec<u32>,
}

/// The directories above `directory` and itself, from the root down, each with its trailing slash.
fn ancestors(directory: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    memchr::memchr_iter(b'/', directory).map(|slash| &directory[..=slash])
}

fn depth_of(directory: &[u8], query: &Query) -> u32 {
    query.style.components(directory).count() as u32
}

/// An item with a slash is a path from `cwd`. Its directory is spelled as the walk will reach it.
fn ignore_file(item: &str, query: &Query, cwd: &[u8], disk: &mut Disk) -> IgnoreFile {
    let item = query.style.with_slashes(item);
    let (typed, name) = split_name(item.as_bytes());
    let mut names: Vec<Vec<u8>> = query.style.components(cwd).map(Into::into).collect();
    let join = |names: &[Vec<u8>]| [&names.join(&b'/')[..], b"/"].concat();
    for name in typed.split(|&byte| byte == b'/') {
        match name {
            b"" | b"." => {}
            b".." => names.truncate((names.len() - 1).max(1)),
            _ => names.push(
                Casing::default().on_disk(&join(&names), name, disk).unwrap_or_else(|| name.into()),
            ),
        }
    }
    IgnoreFile { name: name.into(), directory: (!typed.is_empty()).then(|| join(&names)) }
}

impl Repositories {
    pub fn new(query: &Query, cwd: &[u8], disk: &mut Disk) -> Self {
        let mut it = Self::default();
        if query.has_rules() {
            it.ignore_files =
                query.ignore_files.iter().map(|item| ignore_file(item, query, cwd, disk)).collect();
            let found = it.find(cwd, disk);
            it.own_real_root = found.as_ref().map(|(root, _)| root.clone());
            it.own_root = found.map_or(cwd, |found| it.enter(cwd, found)).into();
        }
        it
    }

    /// The root of the directory's repository, and the directory, both without symlinks.
    fn find(&mut self, directory: &[u8], disk: &mut Disk) -> Option<(Vec<u8>, Vec<u8>)> {
        let real = real_directory(directory)?;
        let root = ancestors(&real).rfind(|&above| {
            *self
                .is_root
                .entry(above.into())
                .or_insert_with(|| disk.stat(above, b".git", true).is_ok())
        })?;
        Some((root.into(), real))
    }

    /// The first ancestor of `directory` at which the walk is inside its repository.
    fn enter<'a>(&mut self, directory: &'a [u8], (root, real): (Vec<u8>, Vec<u8>)) -> &'a [u8] {
        let spelled_root =
            directory.strip_suffix(&real[root.len()..]).filter(|it| it.ends_with(b"/"));
        spelled_root
            .filter(|it| **it == root || real_directory(it).as_ref() == Some(&root))
            .unwrap_or_else(|| {
                self.symlinked_bases.insert(directory.into(), (root, real));
                directory
            })
    }

    /// The depth of the first directory whose ignore files apply to a pattern with this base.
    pub fn rules_depth_for(
        &mut self,
        base: Vec<u8>,
        query: &Query,
        cwd: &[u8],
        disk: &mut Disk,
    ) -> u32 {
        if let Some(rules_depth) = self.rules_depth_by_base.get(&base) {
            return *rules_depth;
        }
        let is_own = base.starts_with(&self.own_root);
        let found = if base == cwd { None } else { self.find(&base, disk) };
        let rules_depth =
            match found.filter(|(root, _)| !is_own || self.own_real_root.as_ref() != Some(root)) {
                Some(found) => depth_of(self.enter(&base, found), query),
                None if is_own => depth_of(&self.own_root, query),
                // Outside a repository, ignore files apply from where the base branches off `cwd`.
                None => depth_of(
                    ancestors(&base).find(|directory| !cwd.starts_with(directory)).unwrap_or(&base),
                    query,
                ),
            };
        if let Err(at) = self.rules_depths.binary_search_by(|other| rules_depth.cmp(other)) {
            self.rules_depths.insert(at, rules_depth);
        }
        self.rules_depth_by_base.insert(base, rules_depth);
        rules_depth
    }

    /// Adds the directory's own ignore files to its rules. `min_rules_depth` is the least of its live
    /// patterns.
    pub(crate) fn gather_rules(
        &self,
        query: &Query,
        (pending, min_rules_depth): (&mut PendingDirectory, u32),
        observer: Option<&dyn Observer>,
        disk: &mut Disk,
        may_contain: impl Fn(&[u8]) -> bool,
    ) -> Vec<Error> {
        let (depth, is_own) = (pending.depth, pending.path.starts_with(&self.own_root));
        let observe = |directory: &[u8], name: &[u8]| {
            observer.inspect(|observer| observer.cause(&pending.path, &[directory, name].concat()));
        };
        // A `git init` here changes which ignore files apply, so a watch has to know of it.
        observe(&pending.path, b".git");
        let has_rules = !pending.path.is_empty() && (depth >= min_rules_depth || is_own);
        let is_here = |file: &&IgnoreFile| {
            file.directory.as_ref().map_or(has_rules, |it| *it == pending.path)
        };
        let ignore_files: Vec<_> = self.ignore_files.iter().filter(is_here).collect();
        let directory = Directory {
            path: &pending.path,
            depth,
            is_own,
            gitignore: query.gitignore && has_rules,
            ignore_files: &ignore_files,
            observe: &observe,
        };
        let mut errors = Vec::new();
        if let Some((root, real)) = self.symlinked_bases.get(&pending.path).filter(|_| has_rules) {
            let by_name: Vec<_> =
                self.ignore_files.iter().filter(|it| it.directory.is_none()).collect();
            let mut rules = Stack::default();
            for path in
                ancestors(real).filter(|path| (root.len()..real.len()).contains(&path.len()))
            {
                errors.extend(rules.enter(
                    disk,
                    &Directory { path, is_own: false, ignore_files: &by_name, ..directory },
                    |_| true,
                ));
                let name =
                    real[path.len()..].split(|&byte| byte == b'/').next().unwrap_or_default();
                let git_directory =
                    (query.gitignore && name == b".git").then_some(Ignored::GitDirectory);
                if let Some(cause) = git_directory.or_else(|| rules.check(path, name, true, 0)) {
                    pending.rules.ignore_directory(depth, cause);
                    break;
                }
            }
            pending.rules.add_through_symlink(rules, real, &pending.path);
        }
        errors.extend(pending.rules.enter(disk, &directory, may_contain));
        errors
    }
}
