//! YAML blocks.

mod advice;
mod full;
mod layout;
mod notation;
mod parse;
mod scalar;
mod simple;
mod splice;
mod warnings;

pub use advice::starts_with_key;
pub use layout::layout;
#[cfg(fuzzing)]
pub use parse::compare_parsers;
pub use parse::parse;
pub use splice::splice;
pub use warnings::warnings;
