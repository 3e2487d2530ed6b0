//! The stored format, which docs/formats.md lays out. Every later release has to read version 1.

use std::io::{self, Read};

use twox_hash::XxHash3_64;

use super::state::{Directory, Entry, Name, State, UNKNOWN};
use super::wire::{Reader, Writer, resolve};
use crate::errno::{is_absent, is_one_of};
use crate::error::{Error, Result};
use crate::options::{HardLinks, WriteOptions};
use crate::path::{Style, split_name};
use crate::sys::{DescriptorPermit, Disk, retry};
use crate::write::write_file;

pub const SIGNATURE: &[u8; 16] = b"\x89glob-reader\r\n\x1a\n";
const VERSION: usize = 1;
/// Of a file's record, with a name of one byte.
const LEAST_BYTES: usize = 18;

/// `cwd` ends in `/`.
pub fn encode(state: &State, cwd: &[u8], key: &str) -> Vec<u8> {
    encode_since(state, cwd, key, 0)
}

/// Has only the files that have changed in this scan or a later one.
pub fn encode_since(state: &State, cwd: &[u8], key: &str, scan: u32) -> Vec<u8> {
    let mut out = Writer(SIGNATURE.into());
    out.count(VERSION);
    out.number(XxHash3_64::oneshot(key.as_bytes()));
    for (path, files) in &state.directories {
        let changed = || files.iter().filter(|(_, entry)| entry.changed_in >= scan);
        let committed =
            || changed().filter_map(|(name, entry)| Some((name, entry, entry.committed?)));
        if changed().next().is_none() && scan > 0 {
            continue;
        }
        out.bytes(&Style::NATIVE.relative(cwd, path));
        out.count(committed().count());
        for (name, entry, digest) in committed() {
            out.bytes(name);
            out.number(digest);
            out.count(entry.below_root as usize);
            out.stamp(entry.stamp.filter(|_| !entry.differs()));
        }
    }
    out.number(XxHash3_64::oneshot(&out.0));
    out.0
}

fn read_file(reader: &mut Reader, is_same_key: bool) -> Option<(Name, Entry)> {
    let name = reader
        .text()
        .filter(|name| !matches!(*name, b"" | b"." | b"..") && !name.contains(&b'/'))?;
    let (digest, below_root, stamp) = (reader.number()?, reader.count()? as u32, reader.stamp()?);
    let committed = Some(if is_same_key { digest } else { UNKNOWN });
    Some((
        Name::from_slice(name),
        Entry { committed, seen: Some(digest), stamp, below_root, ..Entry::default() },
    ))
}

/// The state, and whether it has this key. `None` if it is damaged, or of a later version.
pub fn decode(bytes: &[u8], cwd: &[u8], key: &str) -> Option<(State, bool)> {
    let (body, checksum) = bytes.split_last_chunk()?;
    let mut reader = Reader(body.strip_prefix(SIGNATURE)?);
    (XxHash3_64::oneshot(body).to_le_bytes() == *checksum && reader.count()? == VERSION)
        .then_some(())?;
    let is_same_key = reader.number()? == XxHash3_64::oneshot(key.as_bytes());
    let mut state = State::default();
    while !reader.0.is_empty() {
        let path = resolve(cwd, reader.text()?);
        let count = reader.count().filter(|&count| count <= reader.0.len() / LEAST_BYTES)?;
        let mut files = Directory::with_capacity_and_hasher(count, Default::default());
        for _ in 0..count {
            let (name, entry) = read_file(&mut reader, is_same_key)?;
            files.insert(name, entry);
        }
        let dirty: Vec<_> =
            files.iter().filter(|(_, it)| it.differs()).map(|(name, _)| name.clone()).collect();
        state.directories.insert(path[..].into(), files);
        state.mark_dirty(&path, &dirty);
    }
    Some((state, is_same_key))
}

/// `None` if nothing is there. Reads `limit` bytes at most, and refuses what is plainly no snapshot.
pub fn load(path: &[u8], limit: u64) -> Result<Option<Vec<u8>>> {
    let (directory, name) = split_name(path);
    let read = || -> io::Result<_> {
        let mut disk = Disk::default();
        let Some((file, stat)) = disk.open(directory, name)? else { return Ok(None) };
        let mut bytes = Vec::new();
        (&file).take(SIGNATURE.len() as u64).read_to_end(&mut bytes)?;
        if bytes == SIGNATURE {
            bytes.try_reserve(stat.size.min(limit) as usize)?;
            file.take(limit).read_to_end(&mut bytes)?;
        }
        Ok(Some(bytes).filter(|bytes| bytes.starts_with(SIGNATURE) || SIGNATURE.starts_with(bytes)))
    };
    match read() {
        Ok(Some(bytes)) => Ok(Some(bytes)),
        Ok(None) => Err(Error::InvalidSnapshot { path: path.into() }),
        Err(error) if is_absent(&error) => Ok(None),
        Err(error) => Err(Error::io(error, "open", path)),
    }
}

/// Gives whether a snapshot was there before.
pub fn save(path: &[u8], bytes: &[u8]) -> Result<bool> {
    // Something else may have been put there since it was loaded.
    load(path, 0)?;
    let options = WriteOptions { hard_links: HardLinks::Break, ..WriteOptions::default() };
    let write = || DescriptorPermit::patiently(|| write_file(path, bytes, &options));
    // An `rm -rf` of the outputs may take the directory, or the temporary file, from under the write.
    let is_swept_away = |result: &Result<_>| matches!(result, Err(Error::Io { source, .. }) if is_one_of(source, &["ENOENT"]));
    let mut tries = 0;
    let change = retry(
        [1, 2, 5, 10, 20, 50, 100, 200].into_iter(),
        || {
            tries += 1;
            write()
        },
        is_swept_away,
    )?;
    Ok(tries == 1 && change.old.is_some())
}
