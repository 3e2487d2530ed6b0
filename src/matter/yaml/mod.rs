//! YAML blocks.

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
