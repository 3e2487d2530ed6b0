//! The paths that are to be looked at again, and when the disk has been quiet for long enough.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use crate::path::ancestors;

/// Past this many, looking at everything is as quick.
const MAX_PATHS: usize = 50_000;
/// Under endless activity. It leaves the scan some of the second that is promised.
const LONGEST_DELAY: Duration = Duration::from_millis(750);

/// The times of the first event and of the last.
pub type Span = (Instant, Instant);

/// What one scan has to look at. Paths are absolute, and have no trailing slash.
#[derive(Default)]
pub struct Round {
    /// These and all below them, or with `None` everything.
    pub paths: Option<BTreeSet<Vec<u8>>>,

    /// Those that have failed before, and so are not worth waiting for.
    pub retried: BTreeSet<Vec<u8>>,
}

/// Something besides the walk that depends on paths, such as a dependency of a build.
#[derive(Clone, Copy)]
pub struct Subscriber(pub u64);

impl Subscriber {
    /// What its events mark in place of a path. No real path has a NUL.
    pub fn target(self) -> Vec<u8> {
        format!("\0{:016x}", self.0).into()
    }

    pub fn is_any(target: &[u8]) -> bool {
        target.starts_with(b"\0")
    }
}

impl Round {
    /// `None` for everything.
    pub fn walked_paths(&self) -> Option<impl Iterator<Item = &[u8]>> {
        Some(self.paths.as_ref()?.iter().map(Vec::as_slice).filter(|it| !Subscriber::is_any(it)))
    }

    pub fn concerns(&self, subscriber: Subscriber) -> bool {
        let target = subscriber.target();
        let next = |paths: &BTreeSet<Vec<u8>>| {
            paths.range::<Vec<u8>, _>(&target..).next().is_some_and(|it| it.starts_with(&target))
        };
        self.paths.as_ref().is_none_or(next)
    }

    pub fn covers(&self, path: &[u8]) -> bool {
        self.paths.as_ref().is_none_or(|paths| ancestors(path).any(|it| paths.contains(it)))
    }
}

#[derive(Default)]
pub struct Marks {
    paths: BTreeSet<Vec<u8>>,

    is_all: bool,
    span: Option<Span>,
    /// Names in listed directories. They start no timer until it is known that they can matter, or a
    /// busy log file would cut short the wait for an upload beside it.
    candidates: FxHashMap<Vec<u8>, Span>,
}

impl Marks {
    /// The path and all below it, or with `None` everything.
    pub fn mark(&mut self, path: Option<Vec<u8>>, (first, last): Span) {
        match path.filter(|_| !self.is_all && self.paths.len() < MAX_PATHS) {
            Some(path) => drop(self.paths.insert(path)),
            None => *self = Self { is_all: true, span: self.span, ..Self::default() },
        }
        self.span =
            Some(self.span.map_or((first, last), |span| (span.0.min(first), span.1.max(last))));
    }

    pub fn propose(&mut self, path: Vec<u8>, now: Instant) {
        if self.paths.contains(&path) {
            self.mark(Some(path), (now, now));
        } else if self.candidates.len() >= MAX_PATHS {
            self.mark(None, (now, now));
        } else {
            self.candidates.entry(path).or_insert((now, now)).1 = now;
        }
    }

    pub fn take_candidates(&mut self) -> FxHashMap<Vec<u8>, Span> {
        std::mem::take(&mut self.candidates)
    }

    /// Whether there are marks, and whether there are candidates. The waiter needs waking only when that changes.
    pub fn is_waiting(&self) -> (bool, bool) {
        (self.span.is_some(), !self.candidates.is_empty())
    }

    /// When to scan, if no further event comes.
    pub fn due(&self, settle: Duration) -> Option<Instant> {
        self.span.map(|(first, last)| (last + settle).min(first + LONGEST_DELAY.max(settle)))
    }

    /// The candidates stay for the next round.
    pub fn take(&mut self) -> Round {
        let candidates = self.take_candidates();
        let Self { paths, is_all, .. } =
            std::mem::replace(self, Self { candidates, ..Self::default() });
        Round { paths: (!is_all).then_some(paths), ..Round::default() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scan_is_due_after_the_quiet_or_the_longest_delay() {
        // `settle`, the times of the events, and when the scan is due, all in milliseconds.
        for (settle, events, expected) in [
            (20, &[][..], None),
            (20, &[0], Some(20)),
            (20, &[0, 15], Some(35)),
            (20, &[0, 740], Some(750)),
            (2000, &[0, 1500], Some(2000)),
        ] {
            let (start, ms) = (Instant::now(), Duration::from_millis);
            let mut marks = Marks::default();
            marks.propose(b"/debug.log".into(), start);
            for &time in events {
                marks.mark(Some(b"/a".into()), (start + ms(time), start + ms(time)));
            }
            assert_eq!(marks.due(ms(settle)), expected.map(|time| start + ms(time)), "{events:?}");
        }
    }

    #[test]
    fn a_round_covers_its_paths_and_what_lies_below_them() {
        let (mut marks, now) = (Marks::default(), Instant::now());
        marks.mark(Some(b"/a/b".into()), (now, now));
        let round = marks.take();
        for (path, expected) in [("/a/b", true), ("/a/b/c", true), ("/a/bc", false), ("/a", false)]
        {
            assert_eq!(round.covers(path.as_bytes()), expected, "{path}");
        }
        (0..=MAX_PATHS).for_each(|at| marks.mark(Some(format!("/{at}").into()), (now, now)));
        assert!(marks.take().covers(b"/anything"));
    }
}
