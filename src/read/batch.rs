//! Reads many files into a few flat buffers, since a call across Node-API costs more than reading a
//! small file.

use std::io::{self, ErrorKind};

use super::buffers::Buffers;
use super::content::Content;
use super::entry::{Entry, Extras, Matters};
use super::opened::Opened;
use super::skip::{Skip, exceeds_max_size, is_binary};
use super::value::{Text, Value};
use crate::digest;
use crate::errno::is_absent;
use crate::error::{Error, MAX_BUFFER_BYTES, Result};
use crate::matter::{Dialect, Unsettled, is_markdown};
use crate::options::{Extent, Hash, ReadOptions};
use crate::sys::{Disk, Kind, NodeStats};
use crate::text::Encoding;

/// Nearly all front matter ends within one page of memory, and the disk gives no less than that.
const FIRST_READ: usize = 4096;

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

enum Loaded {
    Done,
    Skipped(Skip),
    /// The batch has no room for a file of this size.
    NoRoom(usize),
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
        let loaded = self.load(disk, (directory, name), options, room, &mut entry, &mut extras);
        if matches!(entry.value, Value::None) {
            self.buffers.bytes.truncate(start);
        }
        match loaded {
            Ok(Loaded::Done) => {}
            Ok(Loaded::Skipped(skip)) => extras.skip = Some(skip),
            Ok(Loaded::NoRoom(size)) => return Err(size),
            Err(error) => {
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

    fn load(
        &mut self,
        disk: &mut Disk,
        (directory, name): (&[u8], &[u8]),
        options: &ReadOptions,
        room: usize,
        entry: &mut Entry,
        extras: &mut Extras,
    ) -> Result<Loaded> {
        let path = || [directory, name].concat();
        let failed = |syscall| move |error: io::Error| Error::io(error, syscall, &path());
        let start = self.buffers.bytes.len().next_multiple_of(8);
        let (mut hash, mut front) = (None, None);
        if options.read != Extent::False || options.hash.is_some() || options.skip_binary {
            let Some((file, stat)) = disk.open(directory, name).map_err(failed("open"))? else {
                let is_directory =
                    disk.stat(directory, name, true).is_ok_and(|stat| stat.kind == Kind::Directory);
                return Err(failed("read")(
                    if is_directory { ErrorKind::IsADirectory } else { ErrorKind::InvalidInput }
                        .into(),
                ));
            };
            (entry.id_hint, entry.mode) = (stat.id.hint(), stat.mode);
            entry.is_markdown = is_markdown(name);
            if exceeds_max_size(stat.size, options) {
                return Ok(Loaded::Skipped(Skip::Size));
            }
            // Aligned like Node's pooled Buffers, so that any typed array can view them.
            self.buffers.bytes.resize(start, 0);
            let mut file = Opened::new(file, stat.size, &mut self.buffers.bytes);
            if options.skip_binary && is_binary(&mut file, options).map_err(failed("read"))? {
                return Ok(Loaded::Skipped(Skip::Binary));
            }
            let limit = options.encoding.map_or(MAX_BUFFER_BYTES, Encoding::max_bytes);
            let too_large = || Error::TooLarge { path: path(), limit };
            match options.read {
                Extent::True if stat.size > limit => return Err(too_large()),
                Extent::True if stat.size > room as u64 => {
                    return Ok(Loaded::NoRoom(stat.size as usize));
                }
                Extent::True => {
                    let most = options.max_size.map_or(limit, |it| limit.min(it as u64));
                    if !file.read_all(most).map_err(failed("read"))? {
                        return (most < limit)
                            .then_some(Loaded::Skipped(Skip::Size))
                            .ok_or_else(too_large);
                    }
                    entry.digest = digest::of(file.bytes());
                }
                Extent::Matter => {
                    let found = read_matter(&mut file, options, entry.is_markdown, limit);
                    front = Some(found.map_err(failed("read"))?.map_err(|_| too_large())?);
                }
                Extent::False => {}
            }
            let hash_of = |hash: Hash| match file.has_ended() {
                true => Ok(hash.of(file.bytes())),
                false => hash.of_stream(file.stream()),
            };
            hash = options.hash.map(hash_of).transpose().map_err(failed("read"))?;
        } else if options.max_size.is_some() {
            let stat = disk.stat(directory, name, true).map_err(failed("stat"))?;
            entry.id_hint = stat.id.hint();
            if exceeds_max_size(stat.size, options) {
                return Ok(Loaded::Skipped(Skip::Size));
            }
        }
        // After the read, which may have changed the access time.
        if options.fs_stats {
            self.stats.push(disk.node_stats(&path()).map_err(failed("stat"))?);
        }
        self.hashes.extend(hash);
        if let Some(Content { matter, messages, .. }) = front {
            (entry.lacks_body, extras.messages) = (true, messages);
            self.matters.add(matter, &self.buffers.bytes[start..], entry, extras);
        } else if options.read == Extent::True {
            self.interpret(start, options, entry, extras);
        }
        Ok(Loaded::Done)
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

/// Reads until the front matter is settled, or more than `limit` bytes have not settled it.
fn read_matter(
    file: &mut Opened,
    options: &ReadOptions,
    is_markdown: bool,
    limit: u64,
) -> io::Result<std::result::Result<Content<'static>, Unsettled>> {
    let mut len = FIRST_READ;
    loop {
        file.read_up_to(len)?;
        let found = Content::of_start(file.bytes(), file.has_ended(), options, is_markdown);
        if found.is_ok() || len as u64 > limit {
            return Ok(found);
        }
        // Each attempt starts over, so the steps grow to keep the total work linear.
        len = len.saturating_mul(4).min(limit as usize + 1);
    }
}
