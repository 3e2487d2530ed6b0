//! What a `File` does: its path parts, and writing and removing it.

mod attributes;
mod content;
mod in_place;
mod is;
mod open;
mod parts;
mod replace;
mod save;
mod temporary;

pub use is::path_is;
pub use parts::{Part, format_size, rebase};
pub use save::{Body, Save, Sidecar, Source, append, prepare_stream, remove};
