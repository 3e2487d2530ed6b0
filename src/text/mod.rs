//! Between bytes and text.

mod body;
mod decode;
mod encode;
mod encoding;

pub use body::Body;
pub use decode::Decoded;
pub use encoding::{Encoding, MAX_STRING_LEN};
