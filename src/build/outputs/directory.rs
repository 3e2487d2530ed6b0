//! Where `outDir` really is, which paths lie in it, and how its disk compares their names.

use std::time::UNIX_EPOCH;

use crate::build::claims::{Folding, Key};
use crate::build::record::Name;
use crate::changes::file_state::mix;
use crate::error::{Error, Result};
use crate::path::{Style, ancestors, split_name, without_slash};
use crate::pattern::loose_name;
use crate::sys::{Kind, MAX_HOPS, OsPath, RealDirectories, Stat, is_same_file, symlink_target};
use crate::write::{probe, resolved_path};

/// The paths that a build is given. They are absolute, and those of directories end in `/`.
#[derive(Clone, Default)]
pub struct Locations {
    pub cwd: Vec<u8>,
    pub real_cwd: Vec<u8>,
    pub out_dir: Vec<u8>,
    /// The snapshot past any symlink, its lock, its temporary file, and the snapshot as it was given.
    pub snapshot_files: Vec<Vec<u8>>,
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

pub fn is_same_directory(a: &[u8], b: &[u8]) -> bool {
    a == b || matches!([a, b].map(OsPath::new), [Ok(a), Ok(b)] if is_same_file(&a, &b, true))
}

impl Locations {
    pub fn new(cwd: Vec<u8>, out_dir: Vec<u8>, snapshot: Option<Vec<u8>>) -> Self {
        let files = |given: Vec<u8>| {
            let path = symlink_target(&given).map_or(given.clone(), |_| resolved_path(&given));
            let (directory, name) = split_name(&path);
            let temporary = [directory, format!(".{:016x}.tmp", mix(0, name)).as_bytes()].concat();
            vec![path.clone(), [&path[..], b".lock"].concat(), temporary, given]
        };
        // Windows resolves `..` without looking at the disk.
        let real_cwd =
            if cfg!(windows) { cwd.clone() } else { RealDirectories::default().of(&cwd) };
        Self { cwd, real_cwd, out_dir, snapshot_files: snapshot.map(files).unwrap_or_default() }
    }

    pub fn absolute(&self, path: &[u8]) -> Vec<u8> {
        // A path on another drive has no form that starts at `cwd`.
        let is_absolute = Style::NATIVE.is_absolute(&String::from_utf8_lossy(path));
        [if is_absolute { b"" } else { &self.cwd[..] }, path].concat()
    }

    /// The path from `cwd`. A `..` after a symlink stays, since it leads to the parent of the target.
    pub fn relative(&self, given: &[u8]) -> Name {
        let path = match given.strip_prefix(&self.cwd[..]) {
            Some(rest) => rest.into(),
            None if self.absolute(given) != given => given.into(),
            None => Style::NATIVE.relative(&self.real_cwd, given),
        };
        let mut names: Vec<&[u8]> = Vec::new();
        for (at, name) in path.split(|&byte| byte == b'/').enumerate() {
            let is_after_symlink =
                || cfg!(unix) && symlink_target(&self.absolute(&names.join(&b'/'))).is_some();
            match name {
                b"" if cfg!(windows) && at < 2 && path.starts_with(b"//") => names.push(name),
                b"" | b"." => {}
                b".." if names.last().is_some_and(|it| *it != b"..") && !is_after_symlink() => {
                    names.truncate(names.len() - 1)
                }
                _ => names.push(name),
            }
        }
        if names.is_empty() { b"."[..].into() } else { names.join(&b'/').into() }
    }

    pub fn is_snapshot_file(&self, directory: &[u8], name: &[u8]) -> bool {
        let mut files = self.snapshot_files.iter().map(|path| split_name(path));
        files.any(|own| own.1 == name && is_same_directory(own.0, directory))
    }
}

impl OutDir {
    pub fn find(Locations { cwd, out_dir, .. }: &Locations, folding: Folding) -> Result<Self> {
        let mut directories = RealDirectories::default();
        let spelled = [without_slash(&Style::NATIVE.relative(cwd, out_dir)), b"/"].concat();
        let mut it = Self { real: directories.of(out_dir), spelled, folding, directories };
        it.refuse_if_inside(cwd, "`cwd`")?;
        Ok(it)
    }

    /// Directories are compared by their ids, which also finds another case, a short name and a bind mount.
    pub fn refuse_if_inside(&mut self, directory: &[u8], what: &str) -> Result<()> {
        let real = self.directories.of(directory);
        let is_out_dir = |slash| is_same_directory(&real[..=slash], &self.real);
        if !memchr::memchr_iter(b'/', &real).any(is_out_dir) {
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
        let Ok(path) = OsPath::new(&self.real) else { return 0 };
        let id = Stat::at(&path, true).map_or(0, |stat| stat.id.hint());
        // The ids of NTFS are never used again, and under Wine a creation time changes with each write.
        let birth = path.metadata().and_then(|it| it.created()).ok().filter(|_| cfg!(unix));
        let birth = birth.and_then(|it| it.duration_since(UNIX_EPOCH).ok()).unwrap_or_default();
        mix(mix(id, &self.real), &birth.as_nanos().to_le_bytes())
    }

    /// Only trying tells, since a single directory can be case-insensitive.
    pub fn probe_folding(&self, name: &str) -> Folding {
        let at = |ending: &str| [&self.real, name.as_bytes(), ending.as_bytes()].concat();
        let answers_to = |ending| OsPath::new(&at(ending)).is_ok_and(|it| it.exists());
        let inspect = |_| Folding {
            ignores_case: answers_to("A\u{e9}"),
            ignores_composition: answers_to("ae\u{301}"),
        };
        probe(&at("a\u{e9}"), inspect).unwrap_or_default()
    }

    pub fn absolute(&self, path: &[u8]) -> Vec<u8> {
        [&self.real, path].concat()
    }

    pub fn is_itself(&self, directory: &[u8], name: &[u8]) -> bool {
        loose_name(name) == loose_name(split_name(without_slash(&self.real)).1)
            && is_same_directory(&[directory, name].concat(), &self.real)
    }

    /// The path from `outDir`, if it lies inside once the symlinks above its name are resolved. `outDir` itself is empty.
    pub fn path_of(&mut self, path: &[u8]) -> Option<Name> {
        let (directory, name) = split_name(path);
        let real = match name {
            b"." | b".." => self.directories.of(&[path, b"/"].concat()),
            _ => [&self.directories.of(directory), name, b"/"].concat(),
        };
        let rest = real.strip_prefix(&self.real[..]).or_else(|| {
            let depth = memchr::memchr_iter(b'/', &self.real).count();
            let (start, rest) = real.split_at(memchr::memchr_iter(b'/', &real).nth(depth - 1)? + 1);
            (loose_name(start) == loose_name(&self.real) && is_same_directory(start, &self.real))
                .then_some(rest)
        });
        rest.map(|rest| without_slash(rest).into())
    }

    pub fn place_of(&mut self, path: &[u8]) -> Option<Key> {
        self.path_of(path).map(|path| self.folding.key(&path))
    }

    /// The same, for where a symlink at the end of the path leads.
    pub fn place_behind(&mut self, path: &[u8]) -> Option<Key> {
        let next = |path: &Vec<u8>| Some(without_slash(&symlink_target(path)?).into());
        self.place_of(&std::iter::successors(Some(path.into()), next).take(MAX_HOPS).last()?)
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
