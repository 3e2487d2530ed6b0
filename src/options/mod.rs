//! The users' options, under the names that they have in JS.

#[rustfmt::skip]
mod generated;
mod unpack;

pub use generated::*;
