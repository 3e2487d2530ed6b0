//! Writes the edits of `data.matter` into the original text, so that nothing else in it changes.
//!
//! `apply` leads: `merge` works out the new data, the language's splicer rewrites what differs, and the
//! result is parsed again to validate it. The splicers share the rest: `job` tells them what has become
//! of each entry, by `align`, `pairing`, `moves` and `order`, and `flow`, `comments` and `rewrap` write the
//! text.

pub mod align;
pub mod apply;
pub mod comments;
pub mod escape;
pub mod flow;
pub mod job;
pub mod layout;
pub mod merge;
pub mod moves;
mod order;
mod pairing;
pub mod positions;
pub mod rewrap;
