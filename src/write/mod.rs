//! The system calls that change files: putting bytes at a path, appending, moving and removing.
//!
//! This is the last step of a write. It knows paths and bytes, and nothing about Files; `file`
//! decides what is written, and in which order.

mod append;
mod directories;
mod durable;
mod entries;
mod in_place;
mod lock_file;
mod move_file;
mod open;
mod payload;
mod permissions;
mod put;
mod remove;
mod rename;
mod target;
mod temporary;

pub use append::append;
pub use directories::{create_directories, probe, remove_if_empty, umask};
pub use entries::{is_same_entry, leads_through, resolved_path};
pub use lock_file::LockFile;
pub use move_file::move_file;
pub use payload::Payload;
pub use put::{Original, Write, write_file};
pub use remove::{outermost_prunable, prune, remove};
pub use rename::rename;
pub use target::{Change, Target};
