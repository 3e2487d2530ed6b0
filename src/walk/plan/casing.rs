//! Finds out how a case-insensitive file system spells a name. Without this, `Src/*.md` and `src/*.md`
//! would give one file twice, and `!SRC/a.md` would not exclude it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::query::Query;
use crate::path::split_name;
use crate::pattern::fold;
use crate::sys::{Disk, real_path};

/// The names in a directory, by their lower-case form.
type Spellings = FxHashMap<Vec<u8>, Vec<Vec<u8>>>;

#[derive(Default)]
pub struct Casing {
    /// The directories that are known to be case-sensitive, which need no further system calls.
    case_sensitive: FxHashSet<Vec<u8>>,
    /// The last directory and name that were not found. The expansions of one pattern all ask for the same.
    missing: (Vec<u8>, Vec<u8>),
    /// The listings of case-insensitive directories, each made at its first use.
    listings: FxHashMap<Vec<u8>, Spellings>,
}

fn in_other_case(name: &[u8]) -> Option<Vec<u8>> {
    let name = str::from_utf8(name).ok()?;
    // ASCII letters are tried first, since file systems disagree about the case of other letters.
    let changes: [fn(&str) -> String; 4] =
        [str::to_ascii_uppercase, str::to_ascii_lowercase, str::to_lowercase, str::to_uppercase];
    changes
        .into_iter()
        .map(|change| change(name))
        .find(|other| other != name)
        .map(String::into_bytes)
}

/// Whether the patterns are plain paths below `cwd` that differ in more than case. Then no two are one
/// file, and a long list of file names needs no extra `stat` for each.
pub fn names_distinct_files(query: &Query) -> bool {
    let mut seen = FxHashSet::default();
    let is_new_path = |text: &String| {
        let is_plain = !text.contains(['*', '?', '[', '{', '(', '!', '\\', ':'])
            && !text.starts_with('/')
            && !text.contains("..");
        is_plain && {
            let names: Vec<_> = text.split('/').filter(|name| !matches!(*name, "" | ".")).collect();
            seen.insert(fold(names.join("/").as_bytes()).into_owned())
        }
    };
    let reaches_further =
        query.base_name_match || query.resolve || query.expand_directories.is_some();
    query.ignore.is_empty() && !reaches_further && query.patterns.iter().all(is_new_path)
}

impl Casing {
    /// The spelling on disk, or `None` if that is `name` itself or no such entry exists.
    pub fn on_disk(&mut self, directory: &[u8], name: &[u8], disk: &mut Disk) -> Option<Vec<u8>> {
        if self.case_sensitive.contains(directory)
            || (self.missing.0 == directory && self.missing.1 == name)
        {
            return None;
        }
        let other = in_other_case(name)?;
        let Ok(own) = disk.stat(directory, name, false) else {
            self.missing = (directory.into(), name.into());
            return None;
        };
        if !disk.stat(directory, &other, false).is_ok_and(|other| other.id == own.id) {
            self.case_sensitive.insert(directory.into());
            return None;
        }
        let folded = fold(name);
        // On Windows and macOS, `realpath` gives the spelling without a listing.
        let real = cfg!(any(windows, target_vendor = "apple"))
            .then(|| real_path(&[directory, name].concat()).ok())
            .flatten();
        if let Some(real) =
            real.as_deref().map(|real| split_name(real).1).filter(|real| fold(real) == folded)
        {
            return (real != name).then(|| real.into());
        }
        let listing = self.listings.entry(directory.into()).or_insert_with(|| {
            let mut names: FxHashMap<_, Vec<_>> = FxHashMap::default();
            let _ = disk.list(directory, |name, _| {
                names.entry(fold(name).into()).or_default().push(name.into())
            });
            names
        });
        listing.get(&*folded).filter(|names| names.iter().all(|it| it != name))?.first().cloned()
    }

    /// Each name of an absolute path as the disk spells it.
    pub fn path_on_disk<'a>(
        &mut self,
        names: impl Iterator<Item = &'a [u8]>,
        disk: &mut Disk,
    ) -> Vec<u8> {
        names.fold(Vec::new(), |mut path, name| {
            let respelled = (!path.is_empty()).then(|| self.on_disk(&path, name, disk)).flatten();
            path.extend_from_slice(respelled.as_deref().unwrap_or(name));
            path.push(b'/');
            path
        })
    }
}
