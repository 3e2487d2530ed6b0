//! Which bytes a write puts on disk, or why it is refused. Nothing in here touches the disk.
//!
//! `decide` is the whole policy. `start` tells it what a value starts with, `document` joins front
//! matter to a value, and `encode` turns text into bytes. `split` serves `splitMatter()` from the same evidence.

mod decide;
mod document;
mod encode;
mod request;
mod split;
mod start;

pub use decide::{decide, edited_head};
pub use document::Document;
pub use request::{Content, Decision, Destination, Purpose, Request};
pub use split::{Split, split};
