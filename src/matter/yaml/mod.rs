//! YAML front matter. `simple` and `full` parse it, `advice` and `warnings` tell its author what is
//! wrong, and the rest edits it: `layout` and `lines` say where things are, `splice` changes them,
//! and `print`, `notation` and `strings` write what is new.

mod advice;
pub mod full;
mod layout;
mod lines;
mod notation;
mod print;
mod scalar;
pub mod simple;
mod splice;
mod strings;
mod warnings;

pub use advice::starts_with_key;
pub use layout::layout;
pub use notation::key;
pub use splice::splice;
pub use warnings::warnings;
