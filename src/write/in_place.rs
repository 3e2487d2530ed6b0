//! Overwrites a file in place, when `put` cannot or must not replace it by a rename.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::sync::{Mutex, PoisonError};

use super::durable::sync;
use super::open::{SyscallResult, apply_mode, during};
use super::payload::Payload;
use super::permissions::{SETUID, close, set_mode, wait_for_reader};
use crate::options::WriteOptions;
use crate::sys::{Kind, Stat};

/// Two Workers' writes into one file must not mix their bytes. Files share the locks by their ids.
static FILE_LOCKS: [Mutex<()>; 16] = [const { Mutex::new(()) }; 16];

pub fn write_in_place(file: File, content: Payload, options: &WriteOptions) -> SyscallResult<Stat> {
    let old = Stat::of(&file).map_err(during("fstat"))?;
    if old.kind != Kind::File {
        // A pipe or device has no mode of ours, and nothing to sync.
        wait_for_reader(&file)
            .and_then(|()| content.write_to(0..u64::MAX, &file))
            .map_err(during("write"))?;
        return close(file).map(|()| old).map_err(during("close"));
    }
    let _lock = FILE_LOCKS[old.id.hint() as usize % FILE_LOCKS.len()]
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    // During the write, the file has only the permissions that the old and the new mode share.
    apply_mode(&file, options.mode.map(|mode| mode & old.mode))?;
    if let Err(error) = overwrite(&file, content) {
        let _ = apply_mode(&file, options.mode.map(|_| old.mode));
        return Err((error, "write"));
    }
    apply_mode(&file, options.mode)?;
    if options.mode.is_none() && old.mode & 0o6000 != 0 {
        // The kernel drops setuid and setgid for all but root. Only the owner can restore setgid.
        let _ = set_mode(&file, old.mode & !SETUID);
    }
    if options.fsync {
        sync(&file).map_err(during("fsync"))?;
    }
    let new = Stat::of(&file).map_err(during("fstat"))?;
    close(file).map(|()| new).map_err(during("close"))
}

fn overwrite(mut file: &File, content: Payload) -> io::Result<()> {
    let (old_len, new_len) = (file.metadata()?.len(), content.size()?);

    // The end goes first. If the disk or a size limit has no room for it, the old bytes are still whole.
    let middle = old_len.min(new_len.saturating_sub(1));
    file.seek(SeekFrom::Start(middle))?;
    if let Err(error) = content.write_to(middle..u64::MAX, file) {
        let _ = file.set_len(old_len);
        return Err(error);
    }
    let end = file.stream_position()?;
    file.rewind()?;
    content.write_to(0..middle, file)?;
    file.set_len(end)
}
