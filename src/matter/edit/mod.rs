//! Writes the edits of `data.matter` into the original text, so that nothing else in it changes.

pub mod align;
pub mod apply;
pub mod escape;
pub mod flow;
pub mod layout;
pub mod merge;
pub mod positions;
