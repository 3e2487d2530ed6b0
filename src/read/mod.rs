//! From paths to batches of contents, ready to cross into JS in one call.

mod batch;
mod content;
mod entry;
mod hash;
mod value;

pub use batch::{Allowance, Batch};
pub use content::Content;
pub use entry::{Entry, Extras, MatterState, Matters};
pub use value::Value;
