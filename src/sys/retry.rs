//! Retries a system call whose failure another thread or process causes for only a moment.

use std::time::Duration;

/// Tries again after each pause while the result is transient, and returns the last result.
pub fn retry<T>(
    mut pauses_ms: impl Iterator<Item = u64>,
    mut attempt: impl FnMut() -> T,
    is_transient: impl Fn(&T) -> bool,
) -> T {
    loop {
        let result = attempt();
        if !is_transient(&result) {
            return result;
        }
        let Some(pause) = pauses_ms.next() else { return result };
        std::thread::sleep(Duration::from_millis(pause));
    }
}
