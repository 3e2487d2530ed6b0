//! The ignore files that apply in one directory. The walk hands a copy down to each subdirectory.
//!
//! The patterns of one call may lie in different repositories. So each pattern has a `rules_depth`,
//! which is the depth of the first directory whose files apply to it, and each layer records where it
//! was found.

use std::sync::Arc;

use super::encoding::{decode, file_warning, rule_warning};
use super::files::{common_git_directory, kind_of, read};
use super::rules::RuleList;
use crate::error::{Error, Result};

use crate::sys::{Disk, Kind};

#[derive(Clone, Default)]
pub struct Stack {
    layers: Vec<Layer>,
    /// An ancestor is ignored for the patterns whose `rules_depth` is less than this.
    ignored_ancestor: Option<(u32, Ignored)>,
}

#[derive(Clone)]
struct Layer {
    file: Arc<RuleFile>,
    is_from_git: bool,
    depth: u32,
    /// The rules see a path as `prefix`, then its bytes from `cut` on.
    prefix: Box<[u8]>,
    cut: usize,
}

pub struct RuleFile {
    pub path: Vec<u8>,
    rules: RuleList,
}

#[derive(Clone)]
pub enum Ignored {
    GitDirectory,
    /// With the rule's line, counted from 0.
    ByRule(Arc<RuleFile>, usize),
}

impl RuleFile {
    pub fn text_of(&self, line: usize) -> &str {
        self.rules.text_of(line)
    }
}

/// An item of `ignoreFiles`.
pub struct IgnoreFile {
    pub name: Vec<u8>,
    /// For one that was given by its path: the only directory that it is read in.
    pub directory: Option<Vec<u8>>,
}

/// A directory whose files are to be read.
pub struct Directory<'a> {
    pub path: &'a [u8],
    pub depth: u32,
    /// It lies in the project of `cwd`, whose `ignoreFiles` also apply to any repository inside it.
    pub is_own: bool,
    /// The files to look for: those of git, and these.
    pub gitignore: bool,
    pub ignore_files: &'a [&'a IgnoreFile],
    /// Is called with each file before it is looked for, so that a watch misses no change to it.
    pub observe: &'a dyn Fn(&[u8], &[u8]),
}

impl Stack {
    /// Adds the directory's ignore files. `may_contain` saves lookups if the directory has been listed.
    pub fn enter(
        &mut self,
        disk: &mut Disk,

        directory: &Directory,
        may_contain: impl Fn(&[u8]) -> bool,
    ) -> Vec<Error> {
        let Directory { path, depth, observe, .. } = *directory;
        let mut errors = Vec::new();
        let mut load = |stack: &mut Self,
                        disk: &mut Disk,
                        from: &[u8],
                        name: &[u8],
                        is_from_git: bool,
                        applies_to_all: bool| {
            let Some(contents) = read(disk, from, name)? else { return Ok(()) };
            let contents = if is_from_git { contents.as_slice().into() } else { decode(&contents) };
            let why = if is_from_git { file_warning(&contents) } else { rule_warning(&contents) };
            errors.extend(
                why.map(|why| Error::IgnoreFileWarning { path: [from, name].concat(), why }),
            );
            let file =
                RuleFile { path: [from, name].concat(), rules: RuleList::from_file(&contents)? };
            if !file.rules.is_empty() {
                let depth = if applies_to_all { u32::MAX } else { depth };
                stack.add(Layer {
                    file: file.into(),
                    is_from_git,
                    depth,
                    prefix: Box::default(),
                    cut: path.len(),
                });
            }
            Ok(())
        };
        let look = |disk: &mut Disk, name: &[u8], follows_symlink| {
            observe(path, name);
            if may_contain(name) { kind_of(disk, path, name, follows_symlink) } else { Ok(None) }
        };
        let mut results: Vec<Result<()>> = Vec::new();
        if directory.gitignore {
            results.push(look(disk, b".git", true).and_then(|kind| {
                kind.map_or(Ok(()), |_| {
                    self.layers.retain(|layer| !layer.is_from_git);
                    let info = [&common_git_directory(disk, path)?[..], b"info/"].concat();
                    observe(&info, b"exclude");
                    load(self, disk, &info, b"exclude", true, false)
                })
            }));
            // Git does not follow a symlink in this place.
            results.push(look(disk, b".gitignore", false).and_then(|kind| match kind {
                Some(Kind::File) => load(self, disk, path, b".gitignore", true, false),
                _ => Ok(()),
            }));
        }
        for IgnoreFile { name, directory: only_in } in directory.ignore_files {
            let applies_to_all = directory.is_own || only_in.is_some();
            results.push(look(disk, name, true).and_then(|kind| {
                kind.map_or(Ok(()), |_| load(self, disk, path, name, false, applies_to_all))
            }));
        }
        errors.extend(results.into_iter().filter_map(Result::err));
        errors
    }

    /// Later layers take precedence. Git's go first, so that `ignoreFiles` can override them.
    fn add(&mut self, layer: Layer) {
        let at = self.layers.partition_point(|other| other.is_from_git || !layer.is_from_git);
        self.layers.insert(at, layer);
    }

    /// Adds the rules of the ancestors of `real` for `alias`, which reaches that directory through a
    /// symlink.
    pub fn add_through_symlink(&mut self, other: Self, real: &[u8], alias: &[u8]) {
        for layer in other.layers {
            self.add(Layer { prefix: real[layer.cut..].into(), cut: alias.len(), ..layer });
        }
    }

    /// Whether this directory, which is the last that was entered, has added rules.
    pub fn has_file_of(&self, directory: &[u8]) -> bool {
        self.layers.iter().any(|layer| layer.cut == directory.len())
    }

    /// Ends the walk here for the patterns with this `rules_depth` or less.
    pub fn ignore_directory(&mut self, rules_depth: u32, cause: Ignored) {
        if rules_depth >= self.min_rules_depth() {
            self.ignored_ancestor = Some((rules_depth + 1, cause));
        }
    }

    /// The least `rules_depth` that a pattern needs to go on.
    #[inline]
    pub fn min_rules_depth(&self) -> u32 {
        self.ignored_ancestor.as_ref().map_or(0, |(min_rules_depth, _)| *min_rules_depth)
    }

    pub fn ancestor_ignored_by(&self) -> Option<&Ignored> {
        self.ignored_ancestor.as_ref().map(|(_, cause)| cause)
    }

    /// What ignores `name` in `directory` for a pattern with this `rules_depth`, if anything does.
    pub fn check(
        &self,
        directory: &[u8],
        name: &[u8],
        is_directory: bool,
        rules_depth: u32,
    ) -> Option<Ignored> {
        if rules_depth < self.min_rules_depth() {
            return self.ancestor_ignored_by().cloned();
        }
        let (layer, rule) =
            self.layers.iter().rev().filter(|layer| layer.depth >= rules_depth).find_map(
                |layer| {
                    let path = [&layer.prefix, &directory[layer.cut..], name].concat();
                    Some((layer, layer.file.rules.last_match(&path, is_directory)?))
                },
            )?;
        (!rule.is_negated).then(|| Ignored::ByRule(layer.file.clone(), rule.line))
    }
}
