//! Decides whether an asynchronous write is made on the JS thread. A small one is over sooner there than two
//! threads can wake each other. But the event loop has to get its turns, and a slow disk must not stall it.

use std::time::{Duration, Instant};

/// After this long, a write goes to another thread, and waiting for that gives the event loop a turn.
const TURN: Duration = Duration::from_millis(4);
/// A write that takes longer has stalled the event loop.
const STALL: Duration = Duration::from_millis(10);
const MAX_PROBATION: u32 = 1 << 16;

#[derive(Default)]
pub struct Pace {
    /// The first write on the JS thread since one has gone to another.
    since: Option<Instant>,
    /// How many quick writes in a row it takes to trust the disk again, and how many are still missing.
    probation: u32,
    missing: u32,
}

impl Pace {
    pub fn allows(&mut self, now: Instant) -> bool {
        let allows = self.missing == 0 && now - *self.since.get_or_insert(now) < TURN;
        self.since.take_if(|_| !allows);
        allows
    }

    pub fn note_here(&mut self, took: Duration) {
        if took > STALL {
            self.probation = (16 * self.probation).clamp(32, MAX_PROBATION);
            self.missing = self.probation;
        }
    }

    pub fn note_elsewhere(&mut self, took: Duration) {
        if self.missing > 0 {
            self.missing = if took > STALL { self.probation } else { self.missing - 1 };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of these writes are made on the JS thread. Each is given in microseconds.
    fn made_here(writes: impl Iterator<Item = u64>) -> Vec<u64> {
        let (mut pace, mut now, mut here) = (Pace::default(), Instant::now(), Vec::new());
        for micros in writes {
            let took = Duration::from_micros(micros);
            if pace.allows(now) {
                pace.note_here(took);
                here.push(micros);
            } else {
                pace.note_elsewhere(took);
            }
            now += took;
        }
        here
    }

    #[test]
    fn a_quick_disk_leaves_the_event_loop_its_turns() {
        assert_eq!(made_here(std::iter::repeat_n(100, 410)).len(), 400);
    }

    #[test]
    fn a_slow_disk_stalls_it_once_or_twice() {
        for (every, expected) in [(1, 1), (10, 1), (100, 2)] {
            let writes = (0..5000).map(|at| if at % every == 0 { 50_000 } else { 100 });
            assert_eq!(
                made_here(writes).iter().filter(|&&it| it > 100).count(),
                expected,
                "{every}"
            );
        }
    }
}
