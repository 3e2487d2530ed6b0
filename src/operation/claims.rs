//! Which operations may run side by side: those whose paths cannot be one file, however they are spelled.

use rustc_hash::FxHashMap;

use super::links::MAX_HOPS;
use crate::path::{Style, split_name};
use crate::pattern::fold;
use crate::sys::{Kind, Reachable, Stat, link_target};

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
    /// Removes or replaces the name itself, and so follows no link at its end.
    Unlink,
}

pub type Use = (Vec<u8>, Access);

struct Claim {
    /// Without links, and with its case folded: taking two names for one only costs a wait.
    path: Vec<u8>,
    fingerprint: Option<u64>,
    is_exclusive: bool,
}

#[derive(Default)]
pub struct Claims {
    /// The File, whose own operations never overlap.
    owner: u64,
    list: Vec<Claim>,
    /// It moves or removes a link, and so changes where any other path may lead.
    pub changes_links: bool,
    /// It writes to a pipe or device, which may take for ever.
    pub is_stream: bool,
}

impl Claims {
    pub fn conflict_with(&self, other: &Self) -> bool {
        let is_within = |a: &[u8], b: &[u8]| matches!(a.strip_prefix(b), Some([] | [b'/', ..]));
        let conflict = |a: &Claim, b: &Claim| {
            (a.is_exclusive || b.is_exclusive)
                && (is_within(&a.path, &b.path)
                    || is_within(&b.path, &a.path)
                    || (a.fingerprint.is_some() && a.fingerprint == b.fingerprint))
        };
        self.owner == other.owner
            || other.changes_links
            || (self.changes_links && !other.is_stream)
            || self.list.iter().any(|a| other.list.iter().any(|b| conflict(a, b)))
    }
}

/// Remembers where folders really are, for as long as operations follow each other without a pause.
#[derive(Default)]
pub struct Resolver {
    folders: FxHashMap<Vec<u8>, Vec<u8>>,
}

impl Resolver {
    const MAX_FOLDERS: usize = 4096;

    pub fn claim(&mut self, owner: u64, uses: Vec<Use>) -> Claims {
        let mut claims = Claims { owner, ..Claims::default() };
        for (mut path, access) in uses {
            for _ in 0..MAX_HOPS {
                let (folder, name) = split_name(&path);
                let real = [&self.real_folder(folder)[..], name].concat();
                let stat = Reachable::new(&real).and_then(|it| Stat::at(&it, false)).ok();
                let kind = stat.map(|stat| stat.kind);
                let is_link = kind == Some(Kind::Link);
                claims.changes_links |= is_link && access == Access::Unlink;
                // The link of a descriptor names a pipe by no path.
                claims.is_stream |= access == Access::Write
                    && (kind == Some(Kind::Other) || real.starts_with(b"/proc/"));
                claims.list.push(Claim {
                    path: fold(&real).into(),
                    fingerprint: stat.map(|stat| stat.fingerprint),
                    is_exclusive: access != Access::Read,
                });
                match (is_link && access != Access::Unlink).then(|| link_target(&real)).flatten() {
                    Some(next) => path = next,
                    None => break,
                }
            }
        }
        if claims.changes_links || self.folders.len() > Self::MAX_FOLDERS {
            self.folders.clear();
        }
        claims
    }

    /// Unlike `realpath`, this gives the same before and after the missing folders are created.
    fn real_folder(&mut self, folder: &[u8]) -> Vec<u8> {
        if let Some(real) = self.folders.get(folder) {
            return real.clone();
        }
        let names_of = |path: &[u8]| {
            let mut names: Vec<Vec<u8>> = Style::NATIVE.components(path).map(Vec::from).collect();
            names.reverse();
            names
        };
        let (mut names, mut hops) = (names_of(folder), 0);
        let mut real = [&names.pop().unwrap_or_default()[..], b"/"].concat();
        while let Some(name) = names.pop() {
            let path = [&real[..], &name, b"/"].concat();
            let entry = &path[..path.len() - 1];
            if name == b".." {
                let parent = split_name(&real[..real.len() - 1]).0.len();
                real.truncate(if parent == 0 { real.len() } else { parent });
            } else if name == b"." {
            } else if let Some(known) = self.folders.get(&path) {
                real.clone_from(known);
            } else if let Some(target) = (hops < MAX_HOPS).then(|| link_target(entry)).flatten() {
                hops += 1;
                names.append(&mut names_of(&target));
                real = [&names.pop().unwrap_or_default()[..], b"/"].concat();
            } else {
                self.folders.insert(path.clone(), path.clone());
                real = path;
            }
        }
        self.folders.insert(folder.into(), real.clone());
        real
    }
}
