//! Between bytes and text.

mod decode;
mod encode;
mod encoding;

pub use decode::Decoded;
pub use encoding::{Encoding, MAX_STRING_LEN};
