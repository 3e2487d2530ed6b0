//! Writes the edits of `data.matter` into the original text, so that nothing else in it changes.
//!
//! `apply` leads: `merge` works out the new data, the language's splicer rewrites what differs, using
//! `layout`, `align` and `flow`, and the result is parsed again to validate it.

pub mod align;
pub mod apply;
pub mod escape;
pub mod flow;
pub mod layout;
pub mod merge;
pub mod positions;
