//! TOML front matter. `simple` and `full` parse it, and `layout`, `splice` and `notation` edit it.

pub mod full;
mod layout;
mod nesting;
mod notation;
pub mod simple;
mod splice;

pub use layout::layout;
pub use splice::splice;
