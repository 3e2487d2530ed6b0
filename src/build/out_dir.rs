//! Where `outDir` really is, which paths lie in it, and how its disk compares their names.

use std::fs;
use std::sync::Arc;
use std::time::UNIX_EPOCH;

use super::owners::Key;
use super::sight::mix;
use crate::error::{Error, Result};
use crate::path::{Style, ancestors, split_name, without_slash};
use crate::pattern::{decomposed, fold, loose_name};
use crate::sys::{Kind, MAX_HOPS, OsPath, RealDirectories, Stat, is_same_file, symlink_target};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Folding {
    pub ignores_case: bool,
    /// It takes `é` for `e` and an accent, as macOS does.
    pub ignores_composition: bool,
}

impl Folding {
    pub fn key(self, path: &Arc<[u8]>) -> Key {
        match (self.ignores_case, self.ignores_composition) {
            (false, false) => path.clone(),
            (true, false) => fold(path).into(),
            (false, true) => decomposed(path).into(),
            (true, true) => loose_name(path).into(),
        }
    }
}

#[derive(Default)]
pub struct OutDir {
    /// Absolute, without symlinks, and with a trailing slash.
    pub real: Vec<u8>,
    /// From `cwd`, with a trailing slash.
    pub spelled: Vec<u8>,
    pub folding: Folding,
    directories: RealDirectories,
}

pub fn shown(path: &[u8]) -> String {
    format!("'{}'", String::from_utf8_lossy(path))
}

fn is_same_directory(a: &[u8], b: &[u8]) -> bool {
    a == b || matches!([a, b].map(OsPath::new), [Ok(a), Ok(b)] if is_same_file(&a, &b, true))
}

/// Creates a directory and those above it, and adds the new ones to `created`, the outermost first.
pub fn create_directories(directory: &[u8], created: &mut Vec<Vec<u8>>) -> Result<()> {
    let is_missing = |path: &&[u8]| {
        !path.is_empty() && OsPath::new(path).is_ok_and(|it| Stat::at(&it, false).is_err())
    };
    let missing: Vec<_> =
        ancestors(without_slash(directory)).rev().take_while(is_missing).collect();
    created.extend(missing.into_iter().rev().map(Vec::from));
    OsPath::new(directory)
        .and_then(|path| fs::create_dir_all(&*path))
        .map_err(|error| Error::io(error, "mkdir", without_slash(directory)))
}

impl OutDir {
    /// Both paths are absolute, and end in `/`.
    pub fn find(given: &[u8], cwd: &[u8], folding: Folding) -> Result<Self> {
        let mut directories = RealDirectories::default();
        let spelled = [without_slash(&Style::NATIVE.relative(cwd, given)), b"/"].concat();
        let mut it = Self { real: directories.of(given), spelled, folding, directories };
        it.refuse_if_inside(cwd, "`cwd`")?;
        Ok(it)
    }

    /// Directories are compared by their ids, which also finds another case, a short name and a bind mount.
    pub fn refuse_if_inside(&mut self, directory: &[u8], what: &str) -> Result<()> {
        let real = self.directories.of(directory);
        if !memchr::memchr_iter(b'/', &real)
            .any(|slash| is_same_directory(&real[..=slash], &self.real))
        {
            return Ok(());
        }
        let [own, other] = [&self.real[..], directory]
            .map(|path| shown(if path == b"/" { path } else { without_slash(path) }));
        let message = format!(
            "`outDir` {own} is or contains {what} {other}, so outputs could replace sources; give the outputs a directory of their own"
        );
        Err(Error::Misplaced { path: without_slash(&self.real).into(), message })
    }

    /// A number that no other directory has, not even a later one at the same path.
    pub fn identity(&self) -> u64 {
        let path = OsPath::new(&self.real).ok();
        let id = path
            .as_ref()
            .and_then(|path| Stat::at(path, true).ok())
            .map_or(0, |stat| stat.id.hint());
        // The ids of NTFS are never used again, and under Wine a creation time changes with each write.
        let birth = path
            .filter(|_| cfg!(unix))
            .and_then(|path| path.metadata().ok()?.created().ok()?.duration_since(UNIX_EPOCH).ok());
        mix(mix(id, &self.real), &birth.unwrap_or_default().as_nanos().to_le_bytes())
    }

    /// Only trying tells, since a single directory can be case-insensitive.
    pub fn probe_folding(&mut self, name: &str) {
        let at =
            |ending: &str| OsPath::new(&[&self.real, name.as_bytes(), ending.as_bytes()].concat());
        let Ok(path) = at("a\u{e9}") else { return };
        let _ = fs::remove_file(&*path);
        let is_created = fs::File::create_new(&*path).is_ok();
        let answers_to = |ending| is_created && at(ending).is_ok_and(|it| it.exists());
        self.folding = Folding {
            ignores_case: answers_to("A\u{e9}"),
            ignores_composition: answers_to("ae\u{301}"),
        };
        let _ = fs::remove_file(&*path);
    }

    pub fn absolute(&self, path: &[u8]) -> Vec<u8> {
        [&self.real, path].concat()
    }

    pub fn is_itself(&self, directory: &[u8], name: &[u8]) -> bool {
        loose_name(name) == loose_name(split_name(without_slash(&self.real)).1)
            && is_same_directory(&[directory, name].concat(), &self.real)
    }

    /// The path from `outDir`, if it lies inside once the symlinks above its name are resolved. `outDir` itself is empty.
    pub fn place_of(&mut self, path: &[u8]) -> Option<Arc<[u8]>> {
        let (directory, name) = split_name(path);
        let real = [&self.directories.of(directory), name, b"/"].concat();
        let rest = real.strip_prefix(&self.real[..]).or_else(|| {
            let depth = memchr::memchr_iter(b'/', &self.real).count();
            let (start, rest) = real.split_at(memchr::memchr_iter(b'/', &real).nth(depth - 1)? + 1);
            (loose_name(start) == loose_name(&self.real) && is_same_directory(start, &self.real))
                .then_some(rest)
        });
        rest.map(|rest| without_slash(rest).into())
    }

    /// The same, for where a symlink at the end of the path leads.
    pub fn place_behind(&mut self, path: &[u8]) -> Option<Arc<[u8]>> {
        let mut end = path.to_vec();
        for _ in 0..MAX_HOPS {
            let Some(next) = symlink_target(&end) else { break };
            end = without_slash(&next).into();
        }
        if matches!(split_name(&end).1, b"." | b"..") {
            end = without_slash(&self.directories.of(&[&end[..], b"/"].concat())).into();
        }
        self.place_of(&end)
    }

    /// Whether the way from `outDir` to the path has no symlink. The cache is not trusted with a removal.
    pub fn is_reached_plainly(&self, path: &[u8]) -> bool {
        let is_symlink = |above: &[u8]| {
            OsPath::new(&self.absolute(above))
                .is_ok_and(|it| Stat::at(&it, false).is_ok_and(|it| it.kind == Kind::Symlink))
        };
        !ancestors(path).rev().skip(1).any(|above| !above.is_empty() && is_symlink(above))
    }
}
