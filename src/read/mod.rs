//! From paths to batches of contents, ready to cross into JS in one call.

mod batch;
mod content;
mod hash;
mod value;

pub use batch::{Allowance, Batch, Extras, Record};
pub use content::Content;
pub use value::Value;
