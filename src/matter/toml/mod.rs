//! TOML blocks.

pub mod full;
mod layout;
mod nesting;
mod notation;
pub mod simple;
mod splice;

pub use layout::layout;
pub use splice::splice;
