//! Converts between bytes and text: decoding for `read`, and encoding for the writes of `file`.

mod body;
mod decode;
mod encode;
mod encoding;
mod search;
mod widen;

pub use body::Body;
pub use decode::Decoded;
pub use encoding::{Encoding, MAX_STRING_LEN};
pub use search::has_any;
pub use widen::widen;
