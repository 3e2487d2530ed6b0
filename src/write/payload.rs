//! The content that `put` writes: bytes in memory, or a file that is copied without being read into JS.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

#[derive(Clone, Copy)]
pub enum Payload<'a> {
    Bytes(&'a [u8]),
    File(&'a File),
}

impl Payload<'_> {
    pub fn size(self) -> io::Result<u64> {
        match self {
            Self::Bytes(bytes) => Ok(bytes.len() as u64),
            Self::File(file) => Ok(file.metadata()?.len()),
        }
    }

    /// Writes the bytes in `range`, or as many of them as there are.
    pub fn write_to(self, range: Range<u64>, mut target: &File) -> io::Result<()> {
        match self {
            Self::Bytes(bytes) => target.write_all(
                &bytes[range.start as usize..range.end.min(bytes.len() as u64) as usize],
            ),
            Self::File(mut file) => {
                file.seek(SeekFrom::Start(range.start))?;
                io::copy(&mut file.take(range.end - range.start), &mut target).map(drop)
            }
        }
    }

    pub fn equals(self, other: &File) -> io::Result<bool> {
        if other.metadata()?.len() != self.size()? {
            return Ok(false);
        }
        match self {
            Self::Bytes(bytes) => are_equal(bytes, other),
            Self::File(mut file) => file.rewind().and_then(|()| are_equal(file, other)),
        }
    }
}

fn are_equal(mut a: impl Read, mut b: impl Read) -> io::Result<bool> {
    let next = |from: &mut dyn Read| {
        let mut chunk = Vec::with_capacity(64 << 10);
        from.take(64 << 10).read_to_end(&mut chunk).map(|_| chunk)
    };
    loop {
        let (left, right) = (next(&mut a)?, next(&mut b)?);
        if left != right || left.is_empty() {
            return Ok(left == right);
        }
    }
}
