//! Computes the `hash` option from a file's bytes on disk, while `batch` reads it.

use std::hash::Hasher;
use std::io::{self, Read};

use data_encoding::HEXLOWER;
use sha2::{Digest, Sha256};
use twox_hash::XxHash3_64;

use crate::digest::for_each_chunk;
use crate::options::Hash;

impl Hash {
    pub fn of(self, bytes: &[u8]) -> String {
        match self {
            Self::Sha256 => HEXLOWER.encode(&Sha256::digest(bytes)),
            Self::Xxh3 => HEXLOWER.encode(&XxHash3_64::oneshot(bytes).to_be_bytes()),
        }
    }

    /// For a file that is not kept in memory, of any size.
    pub fn of_stream(self, stream: impl Read) -> io::Result<String> {
        match self {
            Self::Sha256 => {
                let mut hasher = Sha256::new();
                for_each_chunk(stream, |chunk| hasher.update(chunk))?;
                Ok(HEXLOWER.encode(&hasher.finalize()))
            }
            Self::Xxh3 => {
                let mut hasher = XxHash3_64::new();
                for_each_chunk(stream, |chunk| hasher.write(chunk))?;
                Ok(HEXLOWER.encode(&hasher.finish().to_be_bytes()))
            }
        }
    }
}
