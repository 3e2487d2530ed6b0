//! Decides which files `maxSize` and `skipBinary` skip.

use std::io;

use super::content::encodings_of;
use super::opened::Opened;
use crate::options::ReadOptions;

/// git looks for a NUL in this many bytes.
const BYTES_LOOKED_AT: usize = 8000;

#[derive(Clone, Copy)]
pub enum Skip {
    Size,
    Binary,
}

pub fn exceeds_max_size(size: u64, options: &ReadOptions) -> bool {
    options.max_size.is_some_and(|max_size| size > max_size as u64)
}

/// Call it before anything else reads from the file.
pub fn is_binary(file: &mut Opened, options: &ReadOptions) -> io::Result<bool> {
    file.read_up_to(BYTES_LOOKED_AT)?;
    let (_, encoding) = encodings_of(file.bytes(), options);
    Ok(encoding.unit_len() == 1 && memchr::memchr(0, file.bytes()).is_some())
}
