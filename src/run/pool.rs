//! The threads of the whole process: tokio's blocking pool, started at first use. It has no I/O
//! driver and so no descriptors, and its threads end when they have been idle for a moment.

use std::sync::LazyLock;
use std::time::Duration;

use tokio::runtime::{Builder, Runtime};

use crate::error::{Error, Result, catch_panic};

/// Asked once: on Linux it reads several files of the control group.
pub static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

static RUNTIME: LazyLock<std::io::Result<Runtime>> = LazyLock::new(|| {
    Builder::new_current_thread()
        // More than the cores, so that a long run does not hold up the short calls beside it.
        .max_blocking_threads((*CORES * 2).max(16))
        .thread_keep_alive(Duration::from_secs(1))
        .thread_name("glob-reader")
        .build()
});

pub fn spawn(job: impl FnOnce() + Send + 'static) -> Result<()> {
    let runtime = RUNTIME.as_ref().map_err(|error| Error::Internal(error.to_string()))?;
    // tokio panics if the system refuses a first thread.
    catch_panic(|| {
        runtime.spawn_blocking(job);
        Ok(())
    })
}
