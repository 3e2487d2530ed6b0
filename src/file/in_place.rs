//! Writes into a file that cannot be replaced, as safely as that can be done.

use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::sync::{Mutex, PoisonError};

use super::content::Content;

/// Two writes into one file must not mix their bytes. Files share the locks by their fingerprint.
static TURNS: [Mutex<()>; 16] = [const { Mutex::new(()) }; 16];

pub fn overwrite(mut file: &File, content: Content) -> io::Result<()> {
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        // A pipe has a reader by now, who is worth waiting for.
        #[cfg(unix)]
        rustix::fs::fcntl_setfl(file, rustix::fs::OFlags::empty())?;
        return content.write_to(0..u64::MAX, file);
    }
    // Windows' fingerprints change with each write.
    let turn = if cfg!(unix) {
        crate::sys::Stat::from(&metadata).fingerprint as usize % TURNS.len()
    } else {
        0
    };
    let _turn = TURNS[turn].lock().unwrap_or_else(PoisonError::into_inner);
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

/// Takes back a part that was written before a failure, unless someone else has appended too.
pub fn append_whole(mut file: &File, old_len: u64, bytes: &[u8]) -> io::Result<()> {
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
            let _ = file.set_len(old_len);
        }
        return Err(error);
    }
    Ok(())
}
