//! One thread's share of the matches, spelled and read.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};

use super::queue::take_spans;
use crate::read::{Allowance, Batch, ReadOptions};
use crate::sys::Disk;
use crate::walk::{Found, Span, Walker};

pub struct Order {
    /// The number of the first match.
    pub first: usize,
    pub spans: VecDeque<Span>,
    pub allowance: Allowance,
    /// What the queue has set aside for it.
    pub reserved: usize,
}

#[derive(Default)]
pub struct Parcel {
    pub count: usize,
    /// Joined by NUL.
    pub paths: Vec<u8>,
    /// Each root, with the place of the first file that has it.
    pub roots: Vec<(usize, Vec<u8>)>,
    pub batch: Option<Batch>,
}

impl Order {
    /// Packs as many as fit. The order keeps the rest, and as its allowance what the next one needs.
    pub fn pack(
        &mut self,
        walker: &Walker,
        read: Option<&ReadOptions>,
        is_closed: &AtomicBool,
    ) -> Parcel {
        let wanted: usize = self.spans.iter().map(Span::count).sum();
        let mut parcel = Parcel { paths: Vec::with_capacity(wanted * 64), ..Parcel::default() };
        let capacity = if read.is_some_and(|read| read.reads_value) {
            self.allowance.bytes.min(wanted * (8 << 10))
        } else {
            0
        };
        let mut batch = read.map(|_| Batch::with_capacity(wanted, capacity));
        let mut disk = Disk::default();
        let mut root = Vec::new();
        let allowance = self.allowance;
        self.allowance.bytes = 0;
        for found in self.spans.iter().flat_map(Span::iter) {
            if let Some((batch, options)) = batch.as_mut().zip(read) {
                if is_closed.load(Ordering::Relaxed)
                    || (parcel.count > 0 && batch.weight() >= allowance.bytes)
                {
                    break;
                }
                if let Err(size) =
                    batch.add(&mut disk, found.folder, found.name, options, allowance)
                {
                    self.allowance.bytes = size;
                    break;
                }
                parcel.add_root(walker, found, &mut root);
            }
            walker.spell(found, &mut parcel.paths);
            parcel.paths.push(0);
            parcel.count += 1;
        }
        parcel.paths.pop();
        take_spans(&mut self.spans, parcel.count);
        self.first += parcel.count;
        Parcel { batch, ..parcel }
    }
}

impl Parcel {
    fn add_root(&mut self, walker: &Walker, found: Found, scratch: &mut Vec<u8>) {
        scratch.clear();
        walker.spell_root(found, scratch);
        if self.roots.last().is_none_or(|(_, last)| last != scratch) {
            self.roots.push((self.count, scratch.clone()));
        }
    }
}
