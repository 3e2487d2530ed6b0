//! Where `cwd` stands among repositories, which decides whose ignore files count on the way to it.

use super::query::Query;
use super::visit::Visit;
use crate::error::Error;
use crate::ignore::Stack;
use crate::sys::{Disk, real_path};

#[derive(Default)]
pub struct Workplace {
    /// The way to `cwd` is never ignored for its first so many bytes: rules from outside its own
    /// repository have no say.
    pub free_passage: usize,
    /// Where `cwd` really is, if a link leads to it. Git looks for the repository from there.
    real_cwd: Option<Vec<u8>>,
}

/// The folders above `folder` and itself, from the root down, each with its trailing slash.
fn way_to(folder: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    memchr::memchr_iter(b'/', folder).map(|slash| &folder[..=slash])
}

fn repository_of<'a>(folder: &'a [u8], disk: &mut Disk) -> Option<&'a [u8]> {
    way_to(folder).rfind(|folder| disk.stat(folder, b".git", true).is_ok())
}

impl Workplace {
    pub fn find(query: &Query, disk: &mut Disk) -> Self {
        if !query.has_rules() {
            return Self::default();
        }
        let real = real_path(&query.cwd)
            .ok()
            .map(|real| [real.strip_suffix(b"/").unwrap_or(&real), b"/"].concat());
        let real_cwd =
            real.filter(|real| *real != query.cwd && repository_of(real, disk).is_some());
        let root = repository_of(&query.cwd, disk).filter(|_| real_cwd.is_none());
        Self { free_passage: root.unwrap_or(&query.cwd).len(), real_cwd }
    }

    /// Brings the visit's rules up to date with its own folder. Returns false if it is a linked
    /// `cwd` that lies in an ignored folder.
    pub(super) fn gather_rules(
        &self,
        query: &Query,
        visit: &mut Visit,
        disk: &mut Disk,
        may_hold: impl Fn(&[u8]) -> bool,
        errors: &mut Vec<Error>,
    ) -> bool {
        if !query.has_rules() || visit.path.is_empty() {
            return true;
        }
        if visit.path.len() == self.free_passage && query.cwd.starts_with(&visit.path) {
            visit.rules = Stack::default();
            if let Some(real) = &self.real_cwd {
                let root_len = repository_of(real, disk).map_or(0, <[u8]>::len);
                for folder in
                    way_to(real).filter(|folder| (root_len..real.len()).contains(&folder.len()))
                {
                    errors.extend(visit.rules.enter(disk, query, folder, false, |_| true));
                    let name =
                        real[folder.len()..].split(|&byte| byte == b'/').next().unwrap_or_default();
                    if visit.rules.check(folder, name, true).is_some() {
                        return false;
                    }
                }
                visit.rules.move_to(real, &visit.path);
            }
        }
        errors.extend(visit.rules.enter(disk, query, &visit.path, !visit.is_above_cwd, may_hold));
        true
    }
}
