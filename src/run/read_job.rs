//! One thread's share of the matches. `queue` cuts it, and running it spells and reads them into a `Batch`.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::settings::Purpose;
use crate::error::Error;
use crate::options::{Extent, ReadOptions};
use crate::read::{Allowance, Batch, Spares};
use crate::sys::Disk;
use crate::walk::{Matches, Plan, take_matches};

pub struct ReadJob {
    /// The number of the first match.
    pub first: usize,
    pub matches: VecDeque<Matches>,
    pub allowance: Allowance,
    pub spares: Arc<Spares>,
    /// What the queue has set aside for it.
    pub reserved: usize,
}

impl ReadJob {
    pub fn count(&self) -> usize {
        self.matches.iter().map(Matches::count).sum()
    }

    pub fn execute(
        &mut self,
        plan: &Plan,
        purpose: &Purpose,
        is_closed: &AtomicBool,
    ) -> (Batch, Vec<Error>) {
        let (batch, errors) = match purpose {
            Purpose::List => (self.fill(plan, None, is_closed), Vec::new()),
            Purpose::Read(options) => (self.fill(plan, Some(options), is_closed), Vec::new()),
            Purpose::Examine(examiner) => (
                Batch { count: self.count(), ..Batch::default() },
                examiner.examine(plan, &self.matches, is_closed),
            ),
        };
        take_matches(&mut self.matches, batch.count);
        self.first += batch.count;
        (batch, errors)
    }

    /// Reads as many files as fit. The job keeps the rest, and its allowance becomes the size of the
    /// next file.
    fn fill(&mut self, plan: &Plan, read: Option<&ReadOptions>, is_closed: &AtomicBool) -> Batch {
        let wanted = self.count();
        let capacity = if read.is_some_and(|options| options.read == Extent::True) {
            self.allowance.bytes.min(wanted * (8 << 10))
        } else {
            0
        };
        let mut batch = Batch::new(read.map_or(0, |_| wanted), self.spares.take(capacity));
        batch.paths.reserve(wanted * 64);
        let mut disk = Disk::default();
        let (mut root, mut last_place) = (Vec::new(), None);
        let allowance = self.allowance;
        self.allowance.bytes = 0;
        for found in self.matches.iter().flat_map(Matches::iter) {
            if let Some(options) = read {
                if is_closed.load(Ordering::Relaxed)
                    || (batch.count > 0 && batch.weight() >= allowance.bytes)
                {
                    break;
                }
                if let Err(size) =
                    batch.add(&mut disk, found.directory, found.name, options, allowance)
                {
                    self.allowance.bytes = size;
                    break;
                }
                let place = (found.directory.as_ptr(), found.inclusion);
                if last_place.replace(place) != Some(place) {
                    root.clear();
                    plan.spell_root(found, &mut root);
                    batch.set_root(&root);
                }
            }
            plan.spell(found, &mut batch.paths);
            batch.paths.push(0);
            batch.count += 1;
        }
        batch.paths.pop();
        batch
    }
}
