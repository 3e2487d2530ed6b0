//! Short hashes of a file's content. `read` records one, and a write or a scan for changes compares it
//! later.

use std::fs::File;
use std::hash::Hasher;
use std::io::{self, Read};

use twox_hash::XxHash3_64;

/// The bits that fit a JS number, with room to add 1.
const BITS: u64 = (1 << 52) - 1;

/// The result is never 0, which stands for no digest.
#[inline]
pub fn of(bytes: &[u8]) -> u64 {
    (XxHash3_64::oneshot(bytes) & BITS) + 1
}

/// The same, for a file of any size.
pub fn of_stream(stream: impl Read) -> io::Result<u64> {
    let mut hasher = XxHash3_64::new();
    for_each_chunk(stream, |chunk| hasher.write(chunk))?;
    Ok((hasher.finish() & BITS) + 1)
}

pub fn for_each_chunk(mut stream: impl Read, mut take: impl FnMut(&[u8])) -> io::Result<()> {
    let mut buffer = [0; 32 << 10];
    loop {
        match stream.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(len) => take(&buffer[..len]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

/// The bytes that a File last read or wrote, and those that it has appended since.
#[derive(Clone, Copy, PartialEq)]
pub struct Digest {
    pub whole: u64,
    pub appended_len: u64,
    /// A hash that can be continued from its value, so that an append need not read the file.
    pub appended: u64,
}

fn carry_on(hash: u64, bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(hash, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3) & BITS)
}

impl Digest {
    pub fn new(whole: u64) -> Self {
        Self { whole, appended_len: 0, appended: 0 }
    }

    pub fn followed_by(self, bytes: &[u8]) -> Self {
        let appended_len = self.appended_len + bytes.len() as u64;
        Self { appended_len, appended: carry_on(self.appended, bytes), ..self }
    }

    /// Reads the file from its start.
    pub fn matches(&self, file: &File) -> io::Result<bool> {
        let Some(len) = file.metadata()?.len().checked_sub(self.appended_len) else {
            return Ok(false);
        };
        let mut found = Self::new(of_stream(file.take(len))?);
        for_each_chunk(file, |chunk| found = found.followed_by(chunk))?;
        Ok(found == *self)
    }
}
