//! Stores matches between the walk and the reads. A directory's path is kept once and its names share
//! one buffer, so a match needs no allocation of its own.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use crate::options::Sort;

struct Directory {
    path: Box<[u8]>,
    names: Box<[u8]>,
    entries: Box<[Entry]>,
}

#[derive(Clone, Copy)]
struct Entry {
    start: usize,
    len: u32,
    inclusion: u32,
}

/// Marks the place in the order where a subdirectory's matches belong.
const SUBDIRECTORY: u32 = u32::MAX;

/// A run of matches in one directory. Runs are split at subdirectories, so that no other match sorts
/// into the middle of one, and the final sort only has to order whole runs.
#[derive(Clone)]
pub struct Matches {
    directory: Arc<Directory>,
    range: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Match<'a> {
    pub directory: &'a [u8],
    /// With a trailing slash where directories are marked.
    pub name: &'a [u8],
    /// Which of the plan's patterns spells it.
    pub inclusion: u32,
}

/// Its buffers are reused for each directory of a job, and the result is copied out at its exact size.
#[derive(Default)]
pub(crate) struct DirectoryBuilder {
    names: Vec<u8>,
    /// Each with the first bytes of its name, which settle most comparisons.
    entries: Vec<(u128, Entry)>,
}

impl Entry {
    fn name<'a>(&self, names: &'a [u8]) -> &'a [u8] {
        &names[self.start..][..self.len as usize]
    }
}

impl DirectoryBuilder {
    #[inline]
    pub fn add_match(&mut self, name: &[u8], with_slash: bool, inclusion: u32) {
        let start = self.names.len();
        self.names.extend_from_slice(name);
        self.names.extend(with_slash.then_some(b'/'));
        let len = self.names.len() - start;
        self.entries.push((0, Entry { start, len: len as u32, inclusion }));
    }

    pub fn add_subdirectory(&mut self, name: &[u8]) {
        self.add_match(name, true, SUBDIRECTORY);
    }

    /// Sorts on the thread that listed the directory, so most of the sorting is done in parallel.
    pub fn finish(&mut self, path: Vec<u8>, sort: Sort, matches: &mut Vec<Matches>) {
        let Self { names, entries } = self;
        if entries.iter().any(|(_, entry)| entry.inclusion != SUBDIRECTORY) {
            if sort != Sort::None {
                // The padding lets every key be read in one go.
                names.extend([0; 16]);
                for (key, entry) in entries.iter_mut() {
                    let bytes = names[entry.start..].first_chunk().copied().unwrap_or_default();
                    let beyond = u128::MAX.checked_shr(8 * entry.len.min(16)).unwrap_or(0);
                    *key = u128::from_be_bytes(bytes) & !beyond;
                }
                names.truncate(names.len() - 16);
                let in_full = |entry: &Entry| (entry.name(names), entry.inclusion);
                entries.sort_unstable_by(|(a_key, a), (b_key, b)| {
                    a_key.cmp(b_key).then_with(|| in_full(a).cmp(&in_full(b)))
                });
            }
            let entries = entries.iter().map(|(_, entry)| *entry).collect();
            let directory =
                Arc::new(Directory { path: path.into(), names: names[..].into(), entries });
            let mut start = 0;
            for run in directory.entries.split(|entry| entry.inclusion == SUBDIRECTORY) {
                if !run.is_empty() {
                    matches.push(Matches {
                        directory: directory.clone(),
                        range: start..start + run.len(),
                    });
                }
                start += run.len() + 1;
            }
        }
        names.clear();
        entries.clear();
    }
}

impl Matches {
    /// Stores matches that do not come from a walk, and keeps their order.
    pub fn gather(list: &[Match]) -> Vec<Self> {
        let (mut builder, mut all) = (DirectoryBuilder::default(), Vec::new());
        for neighbours in list.chunk_by(|a, b| a.directory == b.directory) {
            neighbours
                .iter()
                .for_each(|found| builder.add_match(found.name, false, found.inclusion));
            builder.finish(neighbours[0].directory.into(), Sort::None, &mut all);
        }
        all
    }

    pub fn count(&self) -> usize {
        self.range.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Match<'_>> {
        let Directory { path, names, entries } = &*self.directory;
        entries[self.range.clone()].iter().map(|entry| Match {
            directory: path,
            name: entry.name(names),
            inclusion: entry.inclusion,
        })
    }

    pub fn slice(&self, range: Range<usize>) -> Self {
        Self {
            directory: self.directory.clone(),
            range: self.range.start + range.start..self.range.start + range.end,
        }
    }

    pub fn singles(&self) -> impl Iterator<Item = Self> {
        (0..self.count()).map(|index| self.slice(index..index + 1))
    }
}

/// Takes the first `count` matches, or all.
pub fn take_matches(from: &mut VecDeque<Matches>, mut count: usize) -> VecDeque<Matches> {
    let mut taken = VecDeque::new();
    while let Some(mut matches) = (count > 0).then(|| from.pop_front()).flatten() {
        if matches.count() > count {
            from.push_front(matches.slice(count..matches.count()));
            matches = matches.slice(0..count);
        }
        count -= matches.count();
        taken.push_back(matches);
    }
    taken
}
