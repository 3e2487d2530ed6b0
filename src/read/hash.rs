//! Digests of the bytes on disk.

use std::io::{self, Read};

use data_encoding::HEXLOWER;
use sha2::{Digest, Sha256};
use xxhash_rust::xxh3::{Xxh3Default, xxh3_64};

use crate::options::Hash;

impl Hash {
    pub fn of(self, bytes: &[u8]) -> String {
        match self {
            Self::Sha256 => HEXLOWER.encode(&Sha256::digest(bytes)),
            Self::Xxh3 => HEXLOWER.encode(&xxh3_64(bytes).to_be_bytes()),
        }
    }

    /// For a file that is not kept in memory, of any size.
    pub fn of_stream(self, mut source: impl Read) -> io::Result<String> {
        let (mut sha256, mut xxh3) = (Sha256::new(), Xxh3Default::new());
        let mut buffer = [0; 32 << 10];
        loop {
            match (source.read(&mut buffer), self) {
                (Ok(0), Self::Sha256) => return Ok(HEXLOWER.encode(&sha256.finalize())),
                (Ok(0), Self::Xxh3) => return Ok(HEXLOWER.encode(&xxh3.digest().to_be_bytes())),
                (Ok(len), Self::Sha256) => sha256.update(&buffer[..len]),
                (Ok(len), Self::Xxh3) => xxh3.update(&buffer[..len]),
                (Err(error), _) if error.kind() == io::ErrorKind::Interrupted => {}
                (Err(error), _) => return Err(error),
            }
        }
    }
}
