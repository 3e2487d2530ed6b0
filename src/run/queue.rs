//! Cuts the matches into read jobs, keeps what is read ahead within `readAhead`, and returns the
//! batches in order. Matches are numbered as they arrive, and jobs and batches are known by their first
//! number.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::disk_wait::MAX_THREADS;
use super::read_job::ReadJob;
use super::settings::{Purpose, Settings};
use crate::read::{Allowance, Batch, Spares};
use crate::walk::{Matches, take_matches};

/// These keep one step short on the event loop, and its bytes within the processor's cache.
const BATCH_BYTES: usize = 512 << 10;
const FILES_PER_BATCH: usize = 256;
const PATHS_PER_BATCH: usize = 4096;
/// What a file is charged besides its contents, so that empty or unread ones do not pile up.
const BYTES_PER_FILE: usize = 128;
/// While the disk is quick, a longer lead over the consumer only costs memory.
const USEFUL_LEAD: usize = 5 << 20;

pub struct Queue {
    settings: Settings,
    /// How many threads may run a job now.
    pub threads: usize,
    waiting: VecDeque<Matches>,
    /// The numbers of the next match to be added, assigned and taken.
    added: usize,
    assigned: usize,
    taken: usize,
    /// The rest of each job that did not fit its allowance. These are claimed before any new job.
    returned: BTreeMap<usize, ReadJob>,
    ready: BTreeMap<usize, Batch>,
    /// The bytes that count against `readAhead`: reserved by jobs, ready, or in the consumer's current
    /// batch.
    used_bytes: usize,
    consumer_bytes: usize,
    /// The recent size of a file, which decides how many go into a job.
    usual_size: usize,
    spares: Arc<Spares>,
}

impl Queue {
    pub fn new(settings: Settings) -> Self {
        Self {
            threads: settings.concurrency,
            settings,
            waiting: VecDeque::new(),
            added: 0,
            assigned: 0,
            taken: 0,
            returned: BTreeMap::new(),
            ready: BTreeMap::new(),
            used_bytes: 0,
            consumer_bytes: 0,
            usual_size: 8 << 10,
            spares: Arc::default(),
        }
    }

    pub fn extend(&mut self, matches: impl IntoIterator<Item = Matches>) {
        self.waiting.extend(matches.into_iter().inspect(|matches| self.added += matches.count()));
    }

    pub fn total(&self) -> usize {
        self.added
    }

    pub fn backlog(&self) -> usize {
        self.added - self.taken
    }

    /// Threads rise quickly and fall slowly, so that a short run on a cold disk gains too.
    pub fn adapt(&mut self, has_waited: bool) {
        let wanted =
            if has_waited { (4 * self.threads).min(MAX_THREADS) } else { self.threads - 1 };
        self.threads = wanted.max(self.settings.concurrency);
    }

    fn is_disk_slow(&self) -> bool {
        self.threads > self.settings.concurrency
    }

    /// The bytes of a usual job: small enough for every thread and the consumer to hold one.
    fn job_bytes(&self) -> usize {
        (self.settings.read_ahead() / (self.threads + 1)).clamp(1, BATCH_BYTES)
    }

    fn job_len(&self) -> usize {
        let len = match self.settings.purpose {
            // With a quarter to spare, most jobs fit.
            Purpose::Read(_) => {
                (self.job_bytes() * 3 / 4 / self.usual_size).clamp(1, FILES_PER_BATCH)
            }
            Purpose::List => return PATHS_PER_BATCH,
            Purpose::Examine(_) => 2 * FILES_PER_BATCH,
        };
        // Short jobs leave some for each of the further threads.
        if self.is_disk_slow() { len.div_ceil(3) } else { len }
    }

    /// The number of the next job's first match, and the bytes that it needs. Without
    /// `allows_short_job` it waits for a full job, since the walk may add more and each batch costs a
    /// call into JS.
    fn next_job(&self, allows_short_job: bool) -> Option<(usize, usize)> {
        match self.returned.first_key_value() {
            Some((&first, job)) => Some((first, job.allowance.bytes.max(self.job_bytes()))),
            None => (self.added - self.assigned
                >= if allows_short_job { 1 } else { self.job_len() })
            .then(|| (self.assigned, self.job_bytes())),
        }
    }

    fn free_bytes(&self) -> usize {
        let is_far_ahead = self.used_bytes >= USEFUL_LEAD && self.ready.len() >= 4;
        if is_far_ahead && !self.is_disk_slow() {
            return 0;
        }
        self.settings.read_ahead().saturating_sub(self.used_bytes)
    }

    pub fn has_work_to_spare(&self, is_complete: bool) -> bool {
        self.next_job(is_complete).is_some_and(|(_, bytes)| bytes <= self.free_bytes())
    }

    /// Reserves bytes for the next job, if the budget has them. The job that the consumer is waiting
    /// for is urgent and always starts. Otherwise a file larger than the budget, or later batches that
    /// have filled it, would stall the run.
    pub fn claim(&mut self, is_awaited: bool, allows_short_job: bool) -> Option<ReadJob> {
        // The very first job may be short, so that an unsorted run yields its first file at once.
        let (first, needed) =
            self.next_job(allows_short_job || self.assigned == 0 || self.settings.is_screened)?;
        let is_urgent = is_awaited && first == self.taken;
        if needed > self.free_bytes() && !is_urgent {
            return None;
        }
        let allowance = Allowance { bytes: needed.min(self.free_bytes()), is_urgent };
        self.used_bytes += allowance.bytes;
        let matches = self.returned.pop_first().map(|(_, job)| job.matches).unwrap_or_else(|| {
            let len = self.job_len();
            let matches = take_matches(&mut self.waiting, len);
            self.assigned = self.added.min(first + len);
            matches
        });
        Some(ReadJob {
            first,
            matches,
            allowance,
            spares: self.spares.clone(),
            reserved: allowance.bytes,
        })
    }

    /// Replaces the job's reservation with the real size of its batch, and keeps what it has not read.
    pub fn finish(&mut self, batch: Batch, rest: ReadJob) {
        self.used_bytes -= rest.reserved;
        if let Some(size) = weight(&batch).checked_div(batch.count) {
            self.used_bytes += weight(&batch);
            self.usual_size = (self.usual_size + size) / 2;
            self.ready.insert(rest.first - batch.count, batch);
        }
        if !rest.matches.is_empty() {
            self.returned.insert(rest.first, rest);
        }
    }

    /// Frees the budget of the last batch. The consumer asks for a step only when it has yielded all of
    /// that.
    pub fn release_taken(&mut self) {
        self.used_bytes -= std::mem::take(&mut self.consumer_bytes);
    }

    pub fn take(&mut self) -> Option<Batch> {
        let batch = self.ready.remove(&self.taken)?;
        self.taken += batch.count;
        self.consumer_bytes = weight(&batch);
        Some(batch)
    }
}

fn weight(batch: &Batch) -> usize {
    batch.weight() + batch.count * BYTES_PER_FILE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::ReadOptions;
    use crate::walk::Match;

    const KIB: usize = 1024;

    fn reading(read_ahead: usize) -> Purpose {
        Purpose::Read(ReadOptions { read_ahead, ..ReadOptions::default() })
    }

    /// A queue for one thread, with `count` matches.
    fn queue(purpose: Purpose, count: usize) -> Queue {
        let mut queue = Queue::new(Settings {
            purpose,
            concurrency: 1,
            is_elastic: true,
            is_screened: false,
            is_sync: true,
        });
        queue.extend(Matches::gather(&vec![
            Match { directory: b"/", name: b"a", inclusion: 0 };
            count
        ]));
        queue
    }

    /// Finishes the job as if it had read `count` files of `bytes` in all, and needs `next` for one more.
    fn finish(queue: &mut Queue, mut job: ReadJob, count: usize, bytes: usize, next: usize) {
        take_matches(&mut job.matches, count);
        (job.first, job.allowance.bytes) = (job.first + count, next);
        let mut batch = Batch { count, ..Batch::default() };
        batch.buffers.bytes = vec![0; bytes];
        queue.finish(batch, job);
    }

    #[test]
    fn the_length_of_a_job_follows_the_budget_and_the_size_of_files() {
        for (rule, purpose, usual_size, expected) in [
            ("a listing takes many", Purpose::List, KIB, PATHS_PER_BATCH),
            ("small files are limited by their number", reading(16 << 20), 100, FILES_PER_BATCH),
            ("larger files fill three quarters of a batch", reading(16 << 20), 8 * KIB, 48),
            ("the thread and the consumer share a small budget", reading(64 * KIB), 8 * KIB, 3),
            ("a job has at least one file", reading(0), 8 * KIB, 1),
        ] {
            let mut queue = Queue { usual_size, ..queue(purpose, 5000) };
            assert_eq!(queue.claim(true, true).unwrap().count(), expected, "{rule}");
        }
    }

    #[test]
    fn only_the_first_and_the_last_job_may_be_short() {
        let few = || Matches::gather(&[Match { directory: b"/", name: b"b", inclusion: 0 }; 2]);
        let mut queue = queue(reading(16 << 20), 1);
        assert_eq!(queue.claim(false, false).map(|job| job.count()), Some(1));
        queue.extend(few());
        assert!(queue.claim(false, false).is_none());
        assert_eq!(queue.claim(false, true).map(|job| (job.first, job.count())), Some((1, 2)));
    }

    #[test]
    fn batches_come_in_order_however_their_jobs_end() {
        let mut queue = queue(reading(16 << 20), 50);
        let [first, second] = [(); 2].map(|()| queue.claim(false, true).unwrap());
        finish(&mut queue, second, 2, 0, 0);
        assert!(queue.take().is_none());
        finish(&mut queue, first, 48, 0, 0);
        assert_eq!(
            [(); 3].map(|()| queue.take().map(|batch| batch.count)),
            [Some(48), Some(2), None]
        );
        assert_eq!(queue.backlog(), 0);
    }

    #[test]
    fn reading_ahead_stops_at_the_budget_until_the_consumer_is_back() {
        let mut queue = queue(reading(64 * KIB), 100);
        let [first, _second] = [(); 2].map(|()| queue.claim(false, true).unwrap());
        assert!(queue.claim(false, true).is_none(), "jobs reserve their bytes");
        finish(&mut queue, first, 3, 30 * KIB, 0);
        assert!(queue.claim(false, true).is_none(), "a ready batch counts");
        queue.take().unwrap();
        assert!(queue.claim(false, true).is_none(), "the consumer's batch counts");
        queue.release_taken();
        assert!(queue.claim(false, true).is_some());
    }

    #[test]
    fn a_file_larger_than_the_budget_is_read_only_when_the_consumer_waits_for_it() {
        let mut queue = queue(reading(64 * KIB), 100);
        let job = queue.claim(false, true).unwrap();
        finish(&mut queue, job, 1, KIB, 1 << 20);
        assert!(queue.claim(true, true).is_none(), "an earlier batch is ready");
        queue.take().unwrap();
        assert!(queue.claim(false, true).is_none(), "nobody waits");
        let rest = queue.claim(true, true).unwrap();
        assert_eq!((rest.first, rest.count(), rest.allowance.is_urgent), (1, 2, true));
    }

    #[test]
    fn only_a_slow_disk_is_read_far_ahead() {
        let mut queue = queue(reading(16 << 20), 5000);
        while let Some(job) = queue.claim(false, true) {
            let count = job.count();
            finish(&mut queue, job, count, 400 * KIB, 0);
        }
        assert!(queue.used_bytes < USEFUL_LEAD + BATCH_BYTES);
        queue.adapt(true);
        assert!(queue.claim(false, true).is_some());
    }

    #[test]
    fn threads_rise_quickly_and_fall_slowly() {
        for (waits, expected) in [
            (&[false][..], 1),
            (&[true], 4),
            (&[true, false], 3),
            (&[true, true, true], MAX_THREADS),
        ] {
            let mut queue = queue(Purpose::List, 0);
            waits.iter().for_each(|&has_waited| queue.adapt(has_waited));
            assert_eq!(queue.threads, expected, "{waits:?}");
        }
    }
}
