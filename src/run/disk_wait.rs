//! Measures whether a job has waited for the disk, so that `queue` can allow more threads. A cold or
//! network disk serves more requests at once than there are cores; cached files gain nothing from that.

use std::time::{Duration, Instant};

/// A cold disk gets no faster beyond this many threads.
pub const MAX_THREADS: usize = 16;
/// Measuring takes two system calls for each job, which a run shorter than this does not pay.
pub const MEASURED_AFTER: Duration = Duration::from_micros(150);

pub struct DiskWaitProbe {
    start: Instant,
    counts: Option<Counts>,
}

struct Counts {
    blocks_read: u64,
    sleeps: u64,
    page_faults: u64,
}

#[cfg(target_os = "linux")]
fn counts() -> Option<Counts> {
    let mut usage = std::mem::MaybeUninit::<libc::rusage>::zeroed();
    // SAFETY: the pointer is to a whole `rusage`, which holds only numbers and so is valid as zeros too.
    let (status, usage) =
        unsafe { (libc::getrusage(libc::RUSAGE_THREAD, usage.as_mut_ptr()), usage.assume_init()) };
    (status == 0).then_some(Counts {
        blocks_read: usage.ru_inblock as u64,
        sleeps: usage.ru_nvcsw as u64,
        page_faults: usage.ru_minflt as u64,
    })
}

/// Other systems do not count them for each thread.
#[cfg(not(target_os = "linux"))]
fn counts() -> Option<Counts> {
    None
}

impl DiskWaitProbe {
    pub fn start() -> Self {
        Self { start: Instant::now(), counts: counts() }
    }

    /// `items` is the number of directories or files that the job has opened.
    pub fn has_waited(&self, items: usize) -> bool {
        match self.counts.as_ref().zip(counts()) {
            // A network disk reads no local blocks, but sleeps for each item. Sleeps in page faults do not
            // count, since they wait for a lock that more threads would only contend for.
            Some((before, after)) => {
                let faults = after.page_faults - before.page_faults;
                after.blocks_read > before.blocks_read
                    || after.sleeps - before.sleeps >= items.max(4) as u64 + faults
            }
            None => self.start.elapsed() > Duration::from_micros(250) * items.max(4) as u32,
        }
    }
}
