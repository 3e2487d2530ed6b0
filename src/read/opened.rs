//! Reads one open file onto the end of a buffer, in as few system calls as its options allow.

use std::fs::File;
use std::io::{self, ErrorKind, Read};

use crate::sys::read_more;

pub struct Opened<'a> {
    file: File,
    /// Only a hint: a read that stops exactly there with room to spare has met the end, and anything
    /// else reads on until it does.
    size: u64,
    out: &'a mut Vec<u8>,
    /// Where the file's bytes start in `out`.
    start: usize,
    has_ended: bool,
}

impl<'a> Opened<'a> {
    pub fn new(file: File, size: u64, out: &'a mut Vec<u8>) -> Self {
        Self { file, size, start: out.len(), out, has_ended: false }
    }

    /// What has been read so far.
    pub fn bytes(&self) -> &[u8] {
        &self.out[self.start..]
    }

    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// The whole file, of which no more is kept in memory.
    pub fn stream(&self) -> impl Read {
        self.bytes().chain(&self.file)
    }

    /// Reads until `len` bytes are there or the file ends, and no further.
    pub fn read_up_to(&mut self, len: usize) -> io::Result<()> {
        while !self.has_ended && self.bytes().len() < len {
            let (filled, end) = (self.out.len(), self.start + len);
            self.out.try_reserve(end - filled).map_err(|_| ErrorKind::OutOfMemory)?;
            self.out.resize(end, 0);
            let result = self.file.read(&mut self.out[filled..]);
            self.out.truncate(filled + result.as_ref().map_or(0, |count| *count));
            match result {
                Ok(count) => {
                    let is_at_size = self.bytes().len() as u64 == self.size;
                    self.has_ended = count == 0 || (is_at_size && self.out.len() < end);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    /// Reads the rest. It returns false if the file grows past `limit`, which its size must not exceed.
    #[inline]
    pub fn read_all(&mut self, limit: u64) -> io::Result<bool> {
        let size = self.size as usize;
        while !self.has_ended && self.bytes().len() as u64 <= limit {
            let len = self.bytes().len();
            // Some files of `/proc` have the size 0, and have to be read in one go.
            let wanted = if len < size { size + 1 - len } else { len.clamp(4096, 1 << 20) };
            self.out.try_reserve(wanted).map_err(|_| ErrorKind::OutOfMemory)?;
            let count = read_more(&self.file, wanted, self.out)?;
            self.has_ended = count == 0 || len + count == size;
        }
        Ok(self.bytes().len() as u64 <= limit)
    }
}
