//! YAML front matter. `simple` and `full` parse it, `advice` and `warnings` tell its author what is
//! wrong, and `layout`, `splice` and `notation` edit it.

mod advice;
pub mod full;
mod layout;
mod notation;
mod scalar;
pub mod simple;
mod splice;
mod warnings;

pub use advice::starts_with_key;
pub use layout::layout;
pub use splice::splice;
pub use warnings::warnings;
