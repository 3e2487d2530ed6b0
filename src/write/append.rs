//! Appends to a file for `file::save`. After a failure, the part that was written is removed where that
//! is safe.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::open::{at, during, for_writing, open_with_directories};
use super::permissions::{close, wait_for_reader};
use super::target::{Change, Target};
use crate::error::Result;
use crate::sys::{Kind, Stat};

pub fn append(target: &Target, bytes: &[u8]) -> Result<Change> {
    let add = || {
        let file = open_with_directories(&target.path, for_writing().append(true).create(true))?;
        let old = Stat::of(&file).map_err(during("fstat"))?;
        match old.kind {
            Kind::File => append_or_roll_back(&file, &target.path, old.size, bytes),
            _ => wait_for_reader(&file).and_then(|()| (&file).write_all(bytes)),
        }
        .map_err(during("write"))?;
        let new = Stat::of(&file).map_err(during("fstat"))?;
        close(file).map(|()| new).map_err(during("close"))
    };
    add().map(|new| target.change_to(new)).map_err(at(target.given))
}

/// After a failure it truncates the file to `old_len`, unless someone else has appended too.
fn append_or_roll_back(mut file: &File, path: &Path, old_len: u64, bytes: &[u8]) -> io::Result<()> {
    let mut written = 0;
    while written < bytes.len() {
        let error = match file.write(&bytes[written..]) {
            Ok(0) => io::ErrorKind::WriteZero.into(),
            Ok(count) => {
                written += count;
                continue;
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => error,
        };
        if file.metadata().is_ok_and(|now| now.len() == old_len + written as u64) {
            // Windows lets a handle that appends do nothing else.
            let _ = file.set_len(old_len).or_else(|_| for_writing().open(path)?.set_len(old_len));
        }
        return Err(error);
    }
    Ok(())
}
