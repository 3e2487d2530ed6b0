//! What a file's `stat` says about whether its bytes have changed, for `changes` and `watch`.

use std::time::{SystemTime, UNIX_EPOCH};

use super::stat::Stat;

/// While this stays the same, so do the bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp {
    pub size: u64,
    pub mtime_ns: i64,
    pub ctime_ns: i64,
    pub id_hint: u64,
}

impl From<&Stat> for Stamp {
    fn from(&Stat { size, mtime_ns, ctime_ns, id, .. }: &Stat) -> Self {
        Self { size, mtime_ns, ctime_ns, id_hint: id.hint() }
    }
}

impl Stamp {
    /// Whether any edit after `now_ns` has to change it. File times come from a clock that ticks
    /// every few milliseconds, or where they are whole seconds, every one or two of those.
    pub fn is_settled(&self, now_ns: i64) -> bool {
        const SECOND: i64 = 1_000_000_000;
        let tick = |time_ns: i64| SECOND / 20 + if time_ns % SECOND == 0 { 2 * SECOND } else { 0 };
        self.ctime_ns < now_ns - tick(self.ctime_ns)
            && self.mtime_ns.abs_diff(now_ns) > tick(self.mtime_ns) as u64
    }

    /// Stands for the digest of a file that was not hashed. No real one is as large.
    pub fn as_digest(&self) -> u64 {
        u64::MAX - (self.id_hint ^ self.ctime_ns as u64) % (1 << 60)
    }
}

pub fn now_ns() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_nanos() as i64)
}

/// Returns once any edit would get a later time than `time_ns`. File times come from a clock that lags.
pub fn wait_for_file_clock(time_ns: i64) {
    #[cfg(any(target_os = "linux", target_os = "android"))]
    let file_clock = || {
        let time = rustix::time::clock_gettime(rustix::time::ClockId::RealtimeCoarse);
        super::stat::nanoseconds(time.tv_sec, time.tv_nsec)
    };
    #[cfg(not(any(target_os = "linux", target_os = "android")))]
    let file_clock = || now_ns() - if cfg!(windows) { 16_000_000 } else { 0 };
    // The number of pauses is limited, since the clock may have been set back.
    super::retry::retry(std::iter::repeat_n(1, 20), file_clock, |&now| now <= time_ns);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_trusted_once_the_clock_of_their_disk_has_moved_on() {
        const MS: i64 = 1_000_000;
        for (rule, mtime, ctime, now, expected) in [
            ("an old file", 1001, 1001, 5000, true),
            ("one that was written just now", 4990, 4990, 5000, false),
            ("a fresh copy with an old mtime", 1001, 4990, 5000, false),
            ("a disk with whole seconds needs two more", 4000, 4000, 5000, false),
            ("and is trusted after them", 4000, 4000, 6100, true),
            ("an mtime in the future says nothing against it", 9001, 1001, 5000, true),
        ] {
            let stamp = Stamp { size: 0, mtime_ns: mtime * MS, ctime_ns: ctime * MS, id_hint: 1 };
            assert_eq!(stamp.is_settled(now * MS), expected, "{rule}");
        }
    }
}
