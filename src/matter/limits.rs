//! The limits that all languages share, so that a crafted file cannot exhaust the memory or the stack.

use std::sync::Mutex;

use super::errors::Cause;

pub const MAX_BYTES: usize = 4 << 20;
pub const MAX_DEPTH: usize = 128;
pub const MAX_NODES: usize = 1_000_000;
pub const TOO_MANY_NODES: Cause = Cause::Limit("1,000,000 nodes");

/// A sync call works on the JS thread, whose stack may be nearly full. This much is safe there.
pub const SHALLOW_DEPTH: usize = 12;

/// Calls `work` with the depth that it may recurse to, and again on a stack of its own if that is too little.
pub fn with_enough_stack<T: Send>(
    work: impl Fn(usize) -> T + Sync,
    is_too_deep: impl Fn(&T) -> bool,
) -> T {
    let shallow = work(SHALLOW_DEPTH);
    if !is_too_deep(&shallow) {
        return shallow;
    }
    let result = Mutex::new(None);
    std::thread::scope(|scope| {
        let deep = || result.lock().map(|mut result| *result = Some(work(MAX_DEPTH))).is_ok();
        std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, deep).is_ok()
    });
    // The system may have had no thread to give.
    result.into_inner().ok().flatten().unwrap_or_else(|| work(MAX_DEPTH))
}
