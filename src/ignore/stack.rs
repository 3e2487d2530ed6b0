//! The ignore files that are in force in one folder, and how they are found.

use std::io::Read;
use std::sync::Arc;

use super::rules::RuleList;
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::options::FindOptions;
use crate::sys::{Disk, Kind};

/// Git's own limit on a file of rules.
const MAX_FILE_BYTES: u64 = 100 << 20;

#[derive(Clone, Default)]
pub struct Stack {
    layers: Vec<Layer>,
    pub is_in_repository: bool,
}

#[derive(Clone)]
struct Layer {
    file: Arc<RuleFile>,
    is_gits: bool,
    /// The rules see a path as `prefix`, then its bytes from `cut` on.
    prefix: Box<[u8]>,
    cut: usize,
}

struct RuleFile {
    path: Vec<u8>,
    rules: RuleList,
}

pub struct Ignored<'a> {
    pub file: &'a [u8],
    /// Counted from 1.
    pub line: usize,
    pub text: &'a str,
}

impl Stack {
    /// Adds what `folder` holds. `may_hold` spares the lookups where its names are known already.
    /// Outside a repository, files are only read with `stands_alone`.
    pub fn enter(
        &mut self,
        disk: &mut Disk,
        options: &FindOptions,
        folder: &[u8],
        stands_alone: bool,
        may_hold: impl Fn(&[u8]) -> bool,
    ) -> Vec<Error> {
        let mut loads = Vec::new();
        if may_hold(b".git") && disk.stat(folder, b".git", true).is_ok() {
            self.layers.retain(|layer| !layer.is_gits);
            self.is_in_repository = true;
            if options.gitignore {
                let info = common_git_folder(disk, folder).map(|git| [&git[..], b"info/"].concat());
                loads.push(
                    info.and_then(|info| self.load(disk, &info, b"exclude", folder.len(), true)),
                );
            }
        }
        if self.is_in_repository || stands_alone {
            // Git does not follow a link in this place.
            let is_plain = |disk: &mut Disk| {
                disk.stat(folder, b".gitignore", false).is_ok_and(|stat| stat.kind == Kind::File)
            };
            if options.gitignore && may_hold(b".gitignore") && is_plain(disk) {
                loads.push(self.load(disk, folder, b".gitignore", folder.len(), true));
            }
            for name in
                options.ignore_files.iter().map(String::as_bytes).filter(|name| may_hold(name))
            {
                loads.push(self.load(disk, folder, name, folder.len(), false));
            }
        }
        loads.into_iter().filter_map(Result::err).collect()
    }

    fn load(
        &mut self,
        disk: &mut Disk,
        folder: &[u8],
        name: &[u8],
        cut: usize,
        is_gits: bool,
    ) -> Result<()> {
        let Some(contents) = read(disk, folder, name)? else { return Ok(()) };
        let rules = RuleList::from_file(&contents)?;
        if !rules.is_empty() {
            let file = Arc::new(RuleFile { path: [folder, name].concat(), rules });
            // The last layer decides first, and git's come before all others.
            let at = self.layers.partition_point(|layer| layer.is_gits || !is_gits);
            self.layers.insert(at, Layer { file, is_gits, prefix: Box::default(), cut });
        }
        Ok(())
    }

    /// Makes the rules gathered for the folder `real` hold for `alias`, a link to it.
    pub fn move_to(&mut self, real: &[u8], alias: &[u8]) {
        for layer in &mut self.layers {
            (layer.prefix, layer.cut) = (real[layer.cut..].into(), alias.len());
        }
    }

    /// The rule that ignores `name` in `folder`, if any does.
    pub fn check(&self, folder: &[u8], name: &[u8], is_folder: bool) -> Option<Ignored<'_>> {
        let (layer, rule) = self.layers.iter().rev().find_map(|layer| {
            let path = [&layer.prefix, &folder[layer.cut..], name].concat();
            Some((layer, layer.file.rules.last_match(&path, is_folder)?))
        })?;
        (!rule.is_negated).then(|| Ignored {
            file: &layer.file.path,
            line: rule.line + 1,
            text: &rule.text,
        })
    }
}

fn read(disk: &mut Disk, folder: &[u8], name: &[u8]) -> Result<Option<Vec<u8>>> {
    let mut attempt = || {
        if disk.stat(folder, name, true)?.kind != Kind::File {
            return Ok(None);
        }
        let Some((file, stat)) = disk.open(folder, name)? else { return Ok(None) };
        if stat.size > MAX_FILE_BYTES {
            return Err(std::io::ErrorKind::FileTooLarge.into());
        }
        let mut contents = Vec::new();
        file.take(MAX_FILE_BYTES).read_to_end(&mut contents)?;
        Ok(Some(contents))
    };
    match attempt() {
        Err(error) if is_absent(&error) => Ok(None),
        result => result.map_err(|error| Error::io(error, "open", &[folder, name].concat())),
    }
}

/// `.git/`, or where that file leads in a worktree or submodule.
fn common_git_folder(disk: &mut Disk, root: &[u8]) -> Result<Vec<u8>> {
    let follow = |from: &[u8], to: &[u8]| {
        let to = to.trim_ascii();
        let is_absolute = crate::path::Style::NATIVE.is_absolute(&String::from_utf8_lossy(to));
        [if is_absolute { b"" } else { from }, to, b"/"].concat()
    };
    let pointer = read(disk, root, b".git")?;
    let own = follow(
        root,
        pointer.as_ref().and_then(|text| text.strip_prefix(b"gitdir:")).unwrap_or(b".git"),
    );
    Ok(read(disk, &own, b"commondir")?.map_or_else(|| own.clone(), |common| follow(&own, &common)))
}
