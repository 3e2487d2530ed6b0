//! Tells whether a file has been touched since some moment.
//!
//! A callback reads its inputs at a time that nobody knows. If one has not been touched since before the
//! call, then what is there afterwards is what the callback has read. A ctime tells that, since no edit
//! can keep it, not even one that is undone. The moment is taken from the file system, as git does, because
//! a file server has its own clock and FAT counts in steps of two seconds.

use rustc_hash::FxHashMap;

use crate::path::ancestors;
use crate::sys::{Kind, Stat, nearest_stat, now_ns, stat_at, wait_for_file_clock};

const SECOND: i64 = 1_000_000_000;

#[derive(Clone, Copy)]
pub struct Moment {
    /// By this machine's clock, for the files on other devices than the probe.
    local_ns: i64,
    /// A file that was created at the moment, and what this machine's clock said then.
    probe: Option<(Stat, i64)>,
}

fn is_after(file_ns: i64, local_ns: i64) -> bool {
    file_ns.saturating_add(if file_ns % SECOND == 0 { 2 * SECOND } else { 0 }) > local_ns
}

impl Moment {
    /// A moment later than `local_ns`. `probe` has to create a file.
    pub fn after(local_ns: i64, probe: impl FnOnce() -> Option<Stat>) -> Self {
        wait_for_file_clock(local_ns);
        Self { local_ns, probe: probe().map(|stat| (stat, now_ns())) }
    }

    fn probe_beside(&self, stat: &Stat) -> Option<(Stat, i64)> {
        self.probe.filter(|(probe, _)| probe.id.device == stat.id.device)
    }

    /// Whether the file may have changed since.
    pub fn precedes(&self, stat: &Stat) -> bool {
        let Some((probe, probed_ns)) = self.probe_beside(stat) else {
            return is_after(stat.ctime_ns, self.local_ns);
        };
        // On some systems, the ctime of a file on FAT is its creation time.
        let since = || probe.mtime_ns..=probe.mtime_ns + (now_ns() - probed_ns) + 2 * SECOND;
        stat.ctime_ns >= probe.ctime_ns
            || (probe.mtime_ns % SECOND == 0 && since().contains(&stat.mtime_ns))
    }

    /// Whether the file has changed after a time of this machine's clock.
    pub fn is_newer(&self, stat: &Stat, local_ns: i64) -> bool {
        let skew = self.probe_beside(stat).map_or(0, |(probe, at)| probe.ctime_ns - at);
        // A smaller difference is only the tick of the clock that file times come from.
        is_after(stat.ctime_ns, local_ns + if skew.abs() > SECOND / 10 { skew } else { 0 })
    }
}

/// Checks paths against a moment, and examines each directory above them once.
pub struct TouchCheck {
    pub moment: Moment,
    is_replaced: FxHashMap<Vec<u8>, bool>,
}

impl TouchCheck {
    pub fn new(moment: Moment) -> Self {
        Self { moment, is_replaced: FxHashMap::default() }
    }

    /// `stat` is what has just been found at the path.
    pub fn was_touched(&mut self, path: &[u8], stat: Option<Stat>) -> bool {
        let above = || ancestors(path).rev().skip(1).filter(|it| !it.is_empty());
        // A file that came and went has changed the nearest directory that is there.
        let nearest = stat.or_else(|| nearest_stat(above().next()?));
        nearest.is_some_and(|it| self.moment.precedes(&it))
            || above().any(|it| self.was_replaced(it))
    }

    /// A rename sets only a directory's ctime, while a change of its entries sets its mtime too.
    fn was_replaced(&mut self, directory: &[u8]) -> bool {
        if let Some(&known) = self.is_replaced.get(directory) {
            return known;
        }
        let is_replaced = stat_at(directory, false).is_ok_and(|it| {
            self.moment.precedes(&it) && (it.kind == Kind::Symlink || it.ctime_ns != it.mtime_ns)
        });
        *self.is_replaced.entry(directory.into()).or_insert(is_replaced)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sys::FileId;

    #[test]
    fn a_file_that_is_too_recent_to_tell_counts_as_touched() {
        let (now, ms) = (now_ns(), SECOND / 1000);
        let (id, changed_ms) = (FileId::new(1, 1), 0.0);
        let stat = |(mtime_ms, ctime_ms): (i64, i64)| {
            let (mtime_ns, ctime_ns) = (mtime_ms * ms, ctime_ms * ms);
            Stat {
                kind: Kind::File,
                size: 0,
                id,
                changed_ms,
                mtime_ns,
                ctime_ns,
                mode: 0,
                links: 1,
            }
        };
        // The mtime and ctime of the probe and of the file, by a clock that is years behind this machine's.
        for (rule, probe, file, expected) in [
            ("an earlier edit", (9001, 9001), (8999, 8999), false),
            ("a later one that has kept the mtime", (9001, 9001), (5, 9002), true),
            ("one in the same step of two seconds", (8000, 8000), (8000, 8000), true),
            ("one in the step before", (8000, 8000), (6000, 6000), false),
            ("FAT, with the creation time as ctime", (8000, 9010), (8000, 10), true),
            ("an mtime far in the future", (8000, 9010), (99_000, 10), false),
        ] {
            let moment = Moment { local_ns: now, probe: Some((stat(probe), now)) };
            assert_eq!(moment.precedes(&stat(file)), expected, "{rule}");
        }
    }
}
