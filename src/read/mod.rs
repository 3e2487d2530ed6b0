//! From paths to batches of contents, ready to cross into JS in one call.

mod batch;
mod content;
mod hash;
mod value;

pub use batch::{Allowance, Batch, Note, Record};
pub use content::Content;
pub use hash::Hash;
pub use value::Value;

use crate::text::Encoding;

#[derive(Clone, Copy)]
pub struct ReadOptions {
    /// `None` for Buffers.
    pub encoding: Option<Encoding>,
    pub reads_value: bool,
    pub finds_matter: bool,
    pub strips_matter: bool,
    pub takes_stats: bool,
    pub hash: Option<Hash>,
    /// The length of the longest string that the JS engine allows.
    pub max_chars: u64,
}

impl ReadOptions {
    fn max_bytes(&self) -> u64 {
        self.encoding.map_or(1 << 31, |encoding| encoding.max_bytes(self.max_chars))
    }
}
