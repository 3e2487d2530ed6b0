//! TOML blocks.

mod layout;
mod nesting;
mod notation;
mod parse;
mod splice;

pub use layout::layout;
pub use parse::parse;
pub use splice::splice;
