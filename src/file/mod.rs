//! What a `File` does with its path, in memory.

mod is;
mod parts;

pub use is::path_is;
pub use parts::{Part, format_size, rebase};
