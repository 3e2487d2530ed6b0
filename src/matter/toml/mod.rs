//! TOML blocks.

mod full;
mod layout;
mod nesting;
mod notation;
mod parse;
mod simple;
mod splice;

pub use layout::layout;
#[cfg(fuzzing)]
pub use parse::compare_parsers;
pub use parse::parse;
pub use splice::splice;
