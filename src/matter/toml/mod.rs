//! TOML front matter. `simple` and `full` parse it, and the rest edits it: `layout` and `lines` say
//! where things are, `splice` and `reorder` change them, and `print` and `notation` write what is new.

pub mod full;
mod layout;
mod lines;
mod nesting;
mod notation;
mod print;
mod reorder;
pub mod simple;
mod splice;

pub use layout::layout;
pub use notation::key;
pub use splice::splice;
