//! The files with several names. The system tells only of the name through which one was edited, so a
//! round that covers one name is widened to all of them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::marks::Round;
use super::subscriptions::within;
use crate::sys::FileId;

#[derive(Default)]
pub struct HardLinks {
    ids: BTreeMap<Vec<u8>, FileId>,
    names: FxHashMap<FileId, BTreeSet<Vec<u8>>>,
    /// A new link sends no event for the old name, which was last seen as a file's only one. So all
    /// names are known only after a whole scan that began with the file in here.
    searched: FxHashSet<FileId>,
    /// Those whose known names the round covers. `None` while it covers everything.
    covered: Option<FxHashSet<FileId>>,
}

impl HardLinks {
    /// Gives whether the round may have missed another name of the file, so that this one needs a further round.
    pub fn note(&mut self, path: Vec<u8>, id: FileId) -> bool {
        self.names.entry(id).or_default().insert(path.clone());
        self.ids.insert(path, id);
        self.covered.as_ref().is_some_and(|covered| !covered.contains(&id))
    }

    /// Forgets the names that the round covers, since its scan notes those that still have other links.
    pub fn widen(&mut self, round: &mut Round) {
        let paths = round.paths.iter().flatten();
        let covered: FxHashSet<_> =
            paths.flat_map(|path| within(&self.ids, path)).map(|name| self.ids[name]).collect();
        round.paths.take_if(|_| !covered.is_subset(&self.searched));
        let Some(paths) = &mut round.paths else {
            *self = Self { searched: self.names.keys().copied().collect(), ..Self::default() };
            return;
        };
        // An id that the last round has not found again may be given to another file.
        for id in self.covered.iter().flatten().filter(|id| !self.names.contains_key(id)) {
            self.searched.remove(id);
        }
        for name in covered.iter().filter_map(|id| self.names.remove(id)).flatten() {
            self.ids.remove(&name);
            paths.insert(name);
        }
        self.covered = Some(covered);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_first_edit_of_a_linked_file_needs_a_whole_scan() {
        let (mut links, id) = (HardLinks::default(), FileId::new(1, 1));
        let mut scan = |marked: &str, found: &[&str]| {
            let mut round = Round { paths: Some([marked.into()].into()), ..Round::default() };
            links.widen(&mut round);
            let is_again =
                found.iter().filter(|path| links.note(path.as_bytes().into(), id)).count() > 0;
            (round.paths.map(|paths| paths.len()), is_again)
        };
        assert_eq!(scan("/new", &["/new"]), (Some(1), true));
        assert_eq!(scan("/new", &["/new", "/d/old"]), (None, false));
        assert_eq!(scan("/new", &["/new", "/d/old"]), (Some(2), false));
        assert_eq!(scan("/d", &["/new", "/d/old"]), (Some(3), false));
        assert_eq!(scan("/other", &[]), (Some(1), false));
    }
}
