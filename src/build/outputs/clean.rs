//! `cleanOutDir`: removes the files and symlinks in `outDir` that no call makes, unless the build needs them.

use rustc_hash::FxHashSet;

use super::files::Outputs;
use crate::build::claims::Key;
use crate::build::record::Name;
use crate::changes::file_state::UNKNOWN;
use crate::error::{Error, Result};
use crate::options::MatcherOptions;
use crate::path::{Style, ancestors, without_slash};
use crate::pattern::{Matcher, split_negation};
use crate::sys::{Disk, Kind, MAX_HOPS, symlink_target};

/// Compiles the patterns of `keep`.
pub fn matcher(keep: &[String], ignores_case: bool) -> Result<Matcher> {
    let items: Vec<_> =
        keep.iter().map(|it| split_negation(it)).map(|(not, it)| (it, not)).collect();
    let options =
        MatcherOptions { dot: true, case_sensitive_match: !ignores_case, ..Default::default() };
    Matcher::new(&items, &options, Style::NATIVE)
}

/// The names in a directory with their kinds, without following a symlink.
pub fn entries_of(directory: &[u8]) -> std::io::Result<Vec<(Vec<u8>, Kind)>> {
    let (disk, mut found) = (&mut Disk::default(), Vec::new());
    disk.list(directory, |name, kind| found.push((name.to_vec(), kind)))?;
    let with_kind = |(name, kind): (Vec<u8>, Option<Kind>)| {
        let kind = kind.or_else(|| Some(disk.stat(directory, &name, false).ok()?.kind))?;
        Some((name, kind))
    };
    Ok(found.into_iter().filter_map(with_kind).collect())
}

impl Outputs {
    /// Adds where the path leads, and each symlink on its way, as far as those lie in `outDir`.
    fn add_way(&mut self, path: &[u8], needed: &mut FxHashSet<Key>) {
        let mut path = path.to_vec();
        for _ in 0..MAX_HOPS {
            let symlink = ancestors(&path).find_map(|it| Some((it, symlink_target(it)?)));
            let Some((symlink, target)) = symlink else { break };
            needed.extend(self.out_dir.place_of(symlink));
            path = [without_slash(&target), &path[symlink.len()..]].concat();
        }
        // A pattern's base is only a way, and what it matches there is listed by itself.
        if !path.ends_with(b"/.") {
            needed.extend(self.out_dir.place_of(&path));
        }
    }

    /// Call after the sweep, when the known files are those that calls make. `inputs` are absolute paths.
    pub fn clean(&mut self, keep: &[String], inputs: impl Iterator<Item = Vec<u8>>) -> Result<()> {
        let (folding, mut needed) = (self.out_dir.folding, FxHashSet::default());
        let keep = matcher(keep, folding.ignores_case)?;
        for path in inputs.chain(self.symlinks.clone()) {
            self.add_way(&path, &mut needed);
        }
        let (mut pending, mut unwanted) = (vec![Vec::new()], Vec::new());
        while let Some(directory) = pending.pop().filter(|_| !needed.contains(&b""[..])) {
            let absolute = self.out_dir.absolute(&directory);
            let failed = |error| Error::io(error, "scandir", without_slash(&absolute));
            for (name, kind) in entries_of(&absolute).map_err(failed)? {
                let path = Name::from([&directory[..], &name].concat());
                let (key, slash) =
                    (folding.key(&path), if kind == Kind::Directory { "/" } else { "" });
                if name.eq_ignore_ascii_case(b".git")
                    || needed.contains(&key)
                    || self.files.contains_key(&key)
                    || keep.is_match(&(String::from_utf8_lossy(&path) + slash))
                {
                    continue;
                }
                match kind {
                    Kind::Directory => pending.push([&path[..], b"/"].concat()),
                    Kind::File | Kind::Symlink => unwanted.push(path),
                    Kind::Other => {}
                }
            }
        }
        for path in unwanted {
            if self.out_dir.is_reached_plainly(&path) {
                self.remove_file(&path, UNKNOWN, b"")?;
            }
        }
        Ok(())
    }
}
