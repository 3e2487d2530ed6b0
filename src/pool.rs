//! The threads that all calls share: tokio's blocking pool, started at first use. It has no I/O driver
//! and so holds no file descriptors, and its threads end after a second without work.

use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use tokio::runtime::{Builder, Runtime};

use crate::error::catch_panic;
use crate::lock::lock;

/// Cached, since on Linux the answer takes reading several cgroup files.
pub static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

static RUNTIME: LazyLock<std::io::Result<Runtime>> = LazyLock::new(|| {
    Builder::new_current_thread()
        // More than the cores, so that a long run does not hold up the short calls beside it.
        .max_blocking_threads((*CORES * 2).max(64))
        .thread_keep_alive(Duration::from_secs(1))
        .thread_name("glob-reader")
        .build()
});

/// Calls `work` on slices of `items` side by side, and returns when all are done.
pub fn for_each_slice<T: Send>(items: &mut [T], work: impl Fn(&mut [T]) + Sync) {
    const SLICE: usize = 128;
    let helpers = (items.len() / SLICE).min(CORES.min(8) - 1);
    let slices = Mutex::new(items.chunks_mut(SLICE));
    let next = || lock(&slices).next();
    let drain = || std::iter::from_fn(next).for_each(&work);
    std::thread::scope(|scope| {
        // If the system has no thread to give, the caller does all the work.
        (0..helpers).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, drain)));
        drain();
    });
}

/// Gives the job back if the system has no thread for it.
pub fn spawn<Job: FnOnce() + Send + 'static>(job: Job) -> Option<Job> {
    let Ok(runtime) = &*RUNTIME else { return Some(job) };
    let slot = Arc::new(Mutex::new(Some(job)));
    let take = move || lock(&slot).take();
    let take_there = take.clone();
    // tokio panics if the system refuses a first thread, and keeps the task.
    let attempt = || Ok(runtime.spawn_blocking(move || take_there().map(|job| job())));
    catch_panic(attempt).err().and_then(|_| take())
}
