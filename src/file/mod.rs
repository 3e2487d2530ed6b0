//! What a `File` does: with its path in memory (`parts`, `is`), and on disk.
//!
//! A call on disk is an `operation`. It waits in the `queue` for the `locks` on its paths. A write
//! then goes to `save`, which asks `content` for the bytes and hands them to `crate::write`. In a build
//! they go to `Outputs` instead, which records them first. A move or a removal has no content, so
//! `operation` calls `crate::write` directly.

mod complete;
pub mod content;
mod is;
mod locks;
mod operation;
mod pace;
mod parts;
mod queue;
mod save;
mod source;

pub use is::path_is;
pub use operation::{Action, Operation, Outcome};
pub use parts::{Part, format_size, rebase};
pub use queue::Queue;
pub use save::{Outputs, Sidecar};
pub use source::{Found, OnDisk, Record, Source};
