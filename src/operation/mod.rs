//! What one `File` does on disk: reading, writing, appending, moving and removing, in the order of the calls.

mod append;
mod attributes;
mod claims;
mod content;
mod durable;
mod encode;
mod in_place;
mod kinds;
mod links;
mod matter;
mod open;
mod outcome;
mod queue;
mod relocate;
mod remove;
mod rename;
mod replace;
mod save;
mod source;
mod temporary;

pub use kinds::{Action, Operation};
pub use outcome::Outcome;
pub use queue::Queue;
pub use save::{Sidecar, write_whole};
pub use source::{Known, Source};
