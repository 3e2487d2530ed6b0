//! The snapshot of a build. `format` has its entries and `log` its file, to which they are appended.
//! `version_1` reads the earlier format.

pub mod format;
pub mod log;
mod version_1;

use format::Contents;

/// `None` if the bytes are damaged, or of a later version.
pub fn decode(bytes: &[u8]) -> Option<Contents> {
    Contents::decode(bytes).or_else(|| version_1::decode(bytes))
}
