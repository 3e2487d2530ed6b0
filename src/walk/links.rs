//! Follows the walk through links: where it really is, whether it has come round, and how much it repeats.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::sys::{Disk, real_path};

/// How often one link may lead to one folder before that counts as repeated work.
const FREE_VISITS: u32 = 16;
/// An entry counts 1, and a folder or a link this much more, which is about what they cost.
const STEP_WEIGHT: u64 = 8;
/// Eight folders that all link to each other have to reach this, and they stay below 10,000,000.
const MAX_REPEATED_WORK: u64 = 7_000_000;

/// The way to a folder that lies behind a link.
pub struct Route {
    /// Without links, so that the system need not follow them all again. With a trailing slash.
    pub real: Vec<u8>,
    /// The last link, in the folder that it really lies in.
    link: Vec<u8>,
    /// The fingerprints of the folders on the way, from the highest base down to this one.
    way: Vec<u64>,
}

fn fingerprint(folder: &[u8], disk: &mut Disk) -> u64 {
    disk.stat(folder, b"", true).map_or(0, |stat| stat.fingerprint)
}

impl Route {
    /// For a folder with no link on the way to it, of which the last `count` are known.
    pub fn start(folder: &[u8], count: usize, disk: &mut Disk) -> Self {
        let way_up = memchr::memrchr_iter(b'/', folder).take(count);
        let mut way: Vec<_> = way_up.map(|slash| fingerprint(&folder[..=slash], disk)).collect();
        way.reverse();
        Self { real: folder.into(), link: Vec::new(), way }
    }

    pub fn enter(&self, name: &[u8], is_link: bool, disk: &mut Disk) -> Self {
        let path = [&self.real, name].concat();
        let real = is_link.then(|| real_path(&path).ok()).flatten();
        let real =
            [real.as_ref().map_or(&path[..], |real| real.strip_suffix(b"/").unwrap_or(real)), b"/"]
                .concat();
        let way = [&self.way[..], &[fingerprint(&real, disk)]].concat();
        Self { real, link: if is_link { path } else { self.link.clone() }, way }
    }

    /// How many folders up this one has been met already.
    pub fn steps_back(&self) -> Option<u32> {
        let (own, above) = self.way.split_last().filter(|(own, _)| **own != 0)?;
        above.iter().rev().position(|other| other == own).map(|steps| steps as u32 + 1)
    }
}

/// The sum is the same in whatever order threads add to it, so the limit is the same on every machine.
#[derive(Default)]
pub struct Repeats(Mutex<Tally>);

#[derive(Default)]
struct Tally {
    /// By the link, and the folder behind it.
    visits: FxHashMap<(u64, u64), u32>,
    work: u64,
}

impl Repeats {
    pub fn count(&self, route: &Route, entries: usize, links: usize) -> Result<()> {
        let key = (crate::digest::of(&route.link), route.way.last().copied().unwrap_or_default());
        let tally = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let visits = tally.visits.entry(key).or_default();
        *visits = visits.saturating_add(1);
        if *visits <= FREE_VISITS {
            return Ok(());
        }
        tally.work += entries as u64 + STEP_WEIGHT * (1 + links as u64);
        if tally.work > MAX_REPEATED_WORK {
            Err(Error::TooManyRoutes { path: route.link.clone() })
        } else {
            Ok(())
        }
    }
}
