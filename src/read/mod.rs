//! Reads the walk's matches into batches, which the binding passes to JS in one call each. `batch`
//! reads the bytes through `opened`, `content` interprets them with `text` and `matter`, and `value`
//! and `entry` store the result.

mod batch;
mod buffers;
mod content;
mod entry;
mod hash;
mod opened;
mod skip;
mod value;

pub use batch::{Allowance, Batch};
pub use buffers::Spares;
pub use content::Content;
pub use entry::{Entry, Extras, MatterState, Matters};
pub use skip::Skip;
pub use value::Value;
