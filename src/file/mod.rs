//! What a `File` does: its path parts, and writing and removing it.

mod attributes;
mod in_place;
mod is;
mod open;
mod options;
mod parts;
mod replace;
mod save;
mod source;
mod temporary;

pub use is::path_is;
pub use options::WriteOptions;
pub use parts::{Part, format_size, rebase};
pub use save::{Body, Origin, Save, Sidecar, append, prepare_stream, remove};
