//! The users' options as structs. They are generated from js/options/list.mjs, so add an option there.

#[rustfmt::skip]
mod generated;
mod unpack;

pub use generated::*;
