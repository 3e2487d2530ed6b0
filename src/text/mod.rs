//! Between bytes and text.

mod decode;
mod encode;
mod encoding;

pub use decode::{Decoded, Place, Warning};
pub use encoding::Encoding;
