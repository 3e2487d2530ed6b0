//! From paths to batches of contents, ready to cross into JS in one call.

mod batch;
mod content;
mod hash;
mod record;
mod value;

pub use batch::{Allowance, Batch};
pub use content::Content;
pub use record::{BlockState, Extras, Record};
pub use value::Value;
