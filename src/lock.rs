//! Locks a mutex, even one that a panic has poisoned.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic on another thread has been reported as an error there, and must not cause a second one here.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
