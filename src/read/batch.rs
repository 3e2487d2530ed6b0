//! Reads many files into a few flat buffers, since a call across Node-API costs more than reading a
//! small file.

use std::fs::File;
use std::io::{self, ErrorKind};

use super::buffers::Buffers;
use super::content::Content;
use super::entry::{Entry, Extras, Matters};
use super::value::{Text, Value};
use crate::digest;
use crate::errno::is_absent;
use crate::error::{Error, MAX_BUFFER_BYTES, Result};
use crate::matter::{Dialect, is_markdown};
use crate::options::ReadOptions;
use crate::sys::{Disk, Kind, NodeStats, read_more};
use crate::text::Encoding;

#[derive(Default)]
pub struct Batch {
    /// As they are spelled for the caller, joined by NUL. A batch that is only listed has nothing else.
    pub paths: Vec<u8>,
    pub count: usize,
    /// Entries point into this, since most have the root of the one before.
    pub roots: Vec<Vec<u8>>,
    pub entries: Vec<Entry>,
    pub buffers: Buffers,
    pub matters: Matters,
    /// These two have an item for each entry, or none at all.
    pub stats: Vec<NodeStats>,
    pub hashes: Vec<String>,
    pub extras: Vec<Extras>,
}

#[derive(Clone, Copy)]
pub struct Allowance {
    pub bytes: usize,
    /// The first file is read whatever its size, since the consumer waits for it.
    pub is_urgent: bool,
}

impl Batch {
    pub fn new(files: usize, buffers: Buffers) -> Self {
        Self { entries: Vec::with_capacity(files), buffers, ..Self::default() }
    }

    pub fn of_one(path: &[u8], options: &ReadOptions) -> Self {
        let (directory, name) = crate::path::split_name(path);
        let mut batch = Self::default();
        // An urgent first file always fits.
        let _ = batch.add(
            &mut Disk::default(),
            directory,
            name,
            options,
            Allowance { bytes: 0, is_urgent: true },
        );
        batch
    }

    /// For bytes that are in memory already. The entry has their front matter, and no value.
    pub fn of_bytes(bytes: &[u8], dialect: Dialect, encoding: Option<Encoding>) -> Self {
        let Dialect { is_markdown, dates, merge_keys } = dialect;
        let options = ReadOptions { encoding, dates, merge_keys, ..ReadOptions::default() };
        let (mut batch, mut entry, mut extras) =
            (Self::default(), Entry { is_markdown, ..Entry::default() }, Extras::default());
        let content = Content::new(bytes, &options, is_markdown);
        (entry.bom, extras.messages) = (content.bom, content.messages);
        batch.matters.add(content.matter, bytes, &mut entry, &mut extras);
        Self { entries: vec![entry], extras: vec![extras], ..batch }
    }

    /// Sets the root of the last entry, and of those that are added after it.
    pub fn set_root(&mut self, root: &[u8]) {
        if self.roots.last().is_none_or(|last| last != root) {
            self.roots.push(root.into());
        }
        if let Some(entry) = self.entries.last_mut() {
            entry.root = self.roots.len() - 1;
        }
    }

    /// The memory that its contents take.
    pub fn weight(&self) -> usize {
        self.buffers.bytes.len()
            + 2 * self.buffers.wide.len()
            + self.matters.json.len()
            + self.matters.heads.len()
    }

    /// Adds an entry for the file, or returns its size if it does not fit. A failed read is an entry too.
    pub fn add(
        &mut self,
        disk: &mut Disk,
        directory: &[u8],
        name: &[u8],
        options: &ReadOptions,
        allowance: Allowance,
    ) -> std::result::Result<(), usize> {
        let room = if allowance.is_urgent && self.entries.is_empty() {
            usize::MAX
        } else {
            allowance.bytes.saturating_sub(self.weight())
        };
        let mut extras = Extras { entry: self.entries.len(), ..Extras::default() };
        let mut entry = Entry { root: self.roots.len().saturating_sub(1), ..Entry::default() };
        let start = self.buffers.bytes.len();
        match self.load(disk, (directory, name), options, room, &mut entry, &mut extras) {
            Ok(Some(size)) => return Err(size),
            Ok(None) => {}
            Err(error) => {
                self.buffers.bytes.truncate(start);
                extras.is_gone = matches!(&error, Error::Io { source, .. } if is_gone(source));
                extras.error = Some(error);
            }
        }
        let is_utf8 = |bytes: &[u8]| bytes.is_ascii() || str::from_utf8(bytes).is_ok();
        extras.real_path =
            (!is_utf8(name) || !is_utf8(directory)).then(|| [directory, name].concat());
        self.entries.push(entry);
        if options.fs_stats {
            self.stats.resize_with(self.entries.len(), NodeStats::default);
        }
        if options.hash.is_some() {
            self.hashes.resize_with(self.entries.len(), String::new);
        }
        if !extras.is_empty() {
            self.extras.push(extras);
        }
        Ok(())
    }

    /// Returns the size of a file that is larger than `room`.
    fn load(
        &mut self,
        disk: &mut Disk,
        (directory, name): (&[u8], &[u8]),
        options: &ReadOptions,
        room: usize,
        entry: &mut Entry,
        extras: &mut Extras,
    ) -> Result<Option<usize>> {
        let path = || [directory, name].concat();
        let failed = |syscall| move |error: io::Error| Error::io(error, syscall, &path());
        let start = self.buffers.bytes.len().next_multiple_of(8);
        let mut hash = None;
        if options.read || options.hash.is_some() {
            let Some((file, stat)) = disk.open(directory, name).map_err(failed("open"))? else {
                let is_directory =
                    disk.stat(directory, name, true).is_ok_and(|stat| stat.kind == Kind::Directory);
                return Err(failed("read")(
                    if is_directory { ErrorKind::IsADirectory } else { ErrorKind::InvalidInput }
                        .into(),
                ));
            };
            (entry.id_hint, entry.mode) = (stat.id.hint(), stat.mode);
            if options.read {
                let limit = options.encoding.map_or(MAX_BUFFER_BYTES, Encoding::max_bytes);
                if stat.size <= limit && stat.size > room as u64 {
                    return Ok(Some(stat.size as usize));
                }
                // Aligned like Node's pooled Buffers, so that any typed array can view them.
                self.buffers.bytes.resize(start, 0);
                if stat.size > limit
                    || !read_all(&file, stat.size as usize, limit, &mut self.buffers.bytes)
                        .map_err(failed("read"))?
                {
                    return Err(Error::TooLarge { path: path(), limit });
                }
                entry.digest = digest::of(&self.buffers.bytes[start..]);
                hash = options.hash.map(|hash| hash.of(&self.buffers.bytes[start..]));
            } else {
                hash = options
                    .hash
                    .map(|hash| hash.of_stream(&file))
                    .transpose()
                    .map_err(failed("read"))?;
            }
        }
        // After the read, which may have changed the access time.
        if options.fs_stats {
            self.stats.push(disk.node_stats(&path()).map_err(failed("stat"))?);
        }
        self.hashes.extend(hash);
        if options.read {
            entry.is_markdown = is_markdown(name);
            self.interpret(start, options, entry, extras);
        }
        Ok(None)
    }

    fn interpret(
        &mut self,
        start: usize,
        options: &ReadOptions,
        entry: &mut Entry,
        extras: &mut Extras,
    ) {
        let content = Content::new(&self.buffers.bytes[start..], options, entry.is_markdown);
        (entry.bom, entry.is_lossy, extras.messages) =
            (content.bom, content.is_lossy, content.messages);
        self.matters.add(content.matter, &self.buffers.bytes[start..], entry, extras);
        let (from, bom_bytes) = (start + content.start, content.kept_bom);
        entry.value = match content.text {
            None => {
                self.buffers.bytes[from - bom_bytes.len()..from].copy_from_slice(bom_bytes);
                Value::Bytes(from - bom_bytes.len()..self.buffers.bytes.len())
            }
            Some(text) => {
                // Reserved once, since growing step by step would copy the buffer many times.
                if self.buffers.wide.capacity() == 0 && !text.is_ascii() {
                    self.buffers.wide.reserve(self.buffers.bytes.capacity().min(1 << 20) / 2);
                }
                Text::new(text, &mut self.buffers.wide).store(
                    &mut self.buffers.bytes,
                    start,
                    &mut self.buffers.wide,
                )
            }
        };
    }
}

fn is_gone(error: &io::Error) -> bool {
    is_absent(error)
        || (error.raw_os_error().is_none()
            && matches!(error.kind(), ErrorKind::IsADirectory | ErrorKind::InvalidInput))
}

/// Appends the whole file; false if it grows past `limit`. The size is only a hint: a read that
/// stops exactly there with room to spare has met the end, and anything else reads on until it does.
fn read_all(file: &File, size: usize, limit: u64, out: &mut Vec<u8>) -> io::Result<bool> {
    let start = out.len();
    // Some files of `/proc` have to be read in one go.
    let mut wanted = if size == 0 { 4096 } else { size + 1 };
    loop {
        out.try_reserve(wanted).map_err(|_| ErrorKind::OutOfMemory)?;
        let count = read_more(file, wanted, out)?;
        let len = out.len() - start;
        if count == 0 || len == size || len as u64 > limit {
            return Ok(len as u64 <= limit);
        }
        wanted = if len < size { size + 1 - len } else { len.clamp(4096, 1 << 20) };
    }
}
