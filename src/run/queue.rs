//! Cuts the matches into orders, keeps what is read ahead within its budget, and gives the parcels
//! back in order. Matches are numbered as they come.

use std::collections::{BTreeMap, VecDeque};

use super::RunOptions;
use super::parcel::{Order, Parcel};
use crate::read::Allowance;
use crate::walk::Span;

/// These keep one step short on the event loop, and its bytes within the processor's cache.
const PARCEL_BYTES: usize = 512 << 10;
const FILES_PER_PARCEL: usize = 256;
const PATHS_PER_PARCEL: usize = 4096;
/// What a file is charged besides its contents, so that empty or unread ones do not pile up.
const BYTES_PER_FILE: usize = 128;

pub struct Queue {
    options: RunOptions,
    waiting: VecDeque<Span>,
    /// The numbers of the next match to be added, ordered and taken.
    added: usize,
    ordered: usize,
    taken: usize,
    /// The ends of orders that did not fit their allowance.
    returned: BTreeMap<usize, Order>,
    ready: BTreeMap<usize, Parcel>,
    /// Bytes that are read or promised, with those of the parcel that the consumer is going through.
    held: usize,
    held_by_consumer: usize,
    /// The size of a recent file, which says how many to order at once.
    usual_size: usize,
}

/// Takes the first `count` matches, or all.
pub fn take_spans(from: &mut VecDeque<Span>, mut count: usize) -> VecDeque<Span> {
    let mut taken = VecDeque::new();
    while let Some(mut span) = (count > 0).then(|| from.pop_front()).flatten() {
        if span.count() > count {
            from.push_front(span.slice(count..span.count()));
            span = span.slice(0..count);
        }
        count -= span.count();
        taken.push_back(span);
    }
    taken
}

impl Queue {
    pub fn new(options: RunOptions) -> Self {
        Self {
            options,
            waiting: VecDeque::new(),
            added: 0,
            ordered: 0,
            taken: 0,
            returned: BTreeMap::new(),
            ready: BTreeMap::new(),
            held: 0,
            held_by_consumer: 0,
            usual_size: 8 << 10,
        }
    }

    pub fn extend(&mut self, spans: impl IntoIterator<Item = Span>) {
        self.waiting.extend(spans.into_iter().inspect(|span| self.added += span.count()));
    }

    pub fn total(&self) -> usize {
        self.added
    }

    pub fn backlog(&self) -> usize {
        self.added - self.taken
    }

    /// The bytes of a usual order: small enough for every thread and the consumer to hold one.
    fn share(&self) -> usize {
        (self.options.read_ahead / (self.options.concurrency + 1)).clamp(1, PARCEL_BYTES)
    }

    fn order_len(&self) -> usize {
        match self.options.read {
            // With a quarter to spare, most orders fit.
            Some(_) => (self.share() * 3 / 4 / self.usual_size).clamp(1, FILES_PER_PARCEL),
            None => PATHS_PER_PARCEL,
        }
    }

    /// The number of the next order's first match, and the bytes that it needs. While the walk may
    /// still add to them, a few matches are only ordered for a consumer that waits.
    fn next_order(&self, takes_few: bool) -> Option<(usize, usize)> {
        match self.returned.first_key_value() {
            Some((&first, order)) => Some((first, order.allowance.bytes.max(self.share()))),
            None => (self.added - self.ordered >= if takes_few { 1 } else { self.order_len() })
                .then(|| (self.ordered, self.share())),
        }
    }

    fn free(&self) -> usize {
        self.options.read_ahead.saturating_sub(self.held)
    }

    pub fn has_work_to_spare(&self, is_complete: bool) -> bool {
        self.next_order(is_complete).is_some_and(|(_, bytes)| bytes <= self.free())
    }

    pub fn claim(&mut self, is_awaited: bool, takes_few: bool) -> Option<Order> {
        // Nothing was handed out yet, so a stream's first file comes at once.
        let (first, needed) =
            self.next_order(takes_few || self.ordered == 0 || self.options.is_screened)?;
        let is_urgent = is_awaited && first == self.taken;
        if needed > self.free() && !is_urgent {
            return None;
        }
        let allowance = Allowance { bytes: needed.min(self.free()), is_urgent };
        self.held += allowance.bytes;
        let spans = self.returned.pop_first().map(|(_, order)| order.spans).unwrap_or_else(|| {
            let len = self.order_len();
            let spans = take_spans(&mut self.waiting, len);
            self.ordered = self.added.min(first + len);
            spans
        });
        Some(Order { first, spans, allowance, reserved: allowance.bytes })
    }

    pub fn finish(&mut self, parcel: Parcel, rest: Order) {
        self.held -= rest.reserved;
        if let Some(size) = weight(&parcel).checked_div(parcel.count) {
            self.held += weight(&parcel);
            self.usual_size = (self.usual_size + size) / 2;
            self.ready.insert(rest.first - parcel.count, parcel);
        }
        if !rest.spans.is_empty() {
            self.returned.insert(rest.first, rest);
        }
    }

    /// The consumer is back, so it has yielded all of the last parcel.
    pub fn release_taken(&mut self) {
        self.held -= std::mem::take(&mut self.held_by_consumer);
    }

    pub fn take(&mut self) -> Option<Parcel> {
        let parcel = self.ready.remove(&self.taken)?;
        self.taken += parcel.count;
        self.held_by_consumer = weight(&parcel);
        Some(parcel)
    }
}

fn weight(parcel: &Parcel) -> usize {
    parcel.batch.as_ref().map_or(0, |batch| batch.weight()) + parcel.count * BYTES_PER_FILE
}
