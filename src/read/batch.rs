//! Many files in a few flat buffers, with what is rare kept aside.

use std::fs::File;
use std::io::{self, ErrorKind};

use super::content::Content;
use super::value::{Text, Value};
use crate::digest;
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::matter::Json;
use crate::message::Message;
use crate::options::ReadOptions;
use crate::sys::{Disk, Kind, NodeStats, read_more};
use crate::text::Encoding;

#[derive(Default)]
pub struct Batch {
    /// As they are spelled for the caller, joined by NUL. A batch that is only listed has nothing else.
    pub paths: Vec<u8>,
    pub count: usize,
    /// One for each record that starts a new one.
    pub roots: Vec<Vec<u8>>,
    pub records: Vec<Record>,
    pub bytes: Vec<u8>,
    pub wide: Vec<u16>,
    /// The items of a JSON array: the front matter of each record that has some.
    pub matters: String,
    /// These two have an item for each record, or none at all.
    pub stats: Vec<NodeStats>,
    pub hashes: Vec<String>,
    pub extras: Vec<Extras>,
}

#[derive(Default)]
pub struct Record {
    pub value: Value,
    /// 0 where the file was not opened.
    pub fingerprint: u64,
    /// 0 where it was not read.
    pub digest: u64,
    pub mode: u32,
    pub bom: Option<Encoding>,
    pub is_lossy: bool,
    pub has_matter: bool,
    pub starts_root: bool,
}

/// What few records have.
#[derive(Default)]
pub struct Extras {
    pub record: usize,
    pub error: Option<Error>,
    /// The error only says that the file is gone, or is a file no longer.
    pub is_gone: bool,
    pub messages: Vec<Message>,
    pub tagged_matter: Option<String>,
    /// The absolute path, where it is not UTF-8.
    pub real_path: Option<Vec<u8>>,
}

impl Extras {
    fn is_empty(&self) -> bool {
        self.error.is_none()
            && self.messages.is_empty()
            && self.tagged_matter.is_none()
            && self.real_path.is_none()
    }

    /// Keeps front matter that is invalid or tagged, and gives plain JSON back.
    pub fn take_matter(&mut self, matter: std::result::Result<Json, Message>) -> Option<String> {
        match matter {
            Ok(json) if !json.is_tagged => return Some(json.text),
            Ok(json) => self.tagged_matter = Some(json.text),
            Err(invalid) => self.messages.push(invalid),
        }
        None
    }
}

#[derive(Clone, Copy)]
pub struct Allowance {
    pub bytes: usize,
    /// The first file is read whatever its size, since the consumer waits for it.
    pub is_urgent: bool,
}

impl Batch {
    pub fn with_capacity(files: usize, bytes: usize) -> Self {
        Self {
            records: Vec::with_capacity(files),
            bytes: Vec::with_capacity(bytes),
            ..Self::default()
        }
    }

    pub fn of_one(path: &[u8], options: &ReadOptions) -> Self {
        let (folder, name) = crate::path::split_name(path);
        let mut batch = Self::default();
        // What is urgent always fits.
        let _ = batch.add(
            &mut Disk::default(),
            folder,
            name,
            options,
            Allowance { bytes: 0, is_urgent: true },
        );
        batch
    }

    /// For the last record.
    pub fn set_root(&mut self, root: &[u8]) {
        if let Some(record) = self.records.last_mut()
            && self.roots.last().is_none_or(|last| last != root)
        {
            record.starts_root = true;
            self.roots.push(root.into());
        }
    }

    /// The memory that its contents take.
    pub fn weight(&self) -> usize {
        self.bytes.len() + 2 * self.wide.len() + self.matters.len()
    }

    /// Adds a record for the file, unless it does not fit. Then the error is its size.
    pub fn add(
        &mut self,
        disk: &mut Disk,
        folder: &[u8],
        name: &[u8],
        options: &ReadOptions,
        allowance: Allowance,
    ) -> std::result::Result<(), usize> {
        let room = if allowance.is_urgent && self.records.is_empty() {
            usize::MAX
        } else {
            allowance.bytes.saturating_sub(self.weight())
        };
        let mut extras = Extras { record: self.records.len(), ..Extras::default() };
        let mut record = Record::default();
        let start = self.bytes.len();
        match self.load(disk, (folder, name), options, room, &mut record, &mut extras) {
            Ok(Some(size)) => return Err(size),
            Ok(None) => {}
            Err(error) => {
                self.bytes.truncate(start);
                extras.is_gone = matches!(&error, Error::Io { source, .. } if is_gone(source));
                extras.error = Some(error);
            }
        }
        let is_utf8 = |bytes: &[u8]| bytes.is_ascii() || str::from_utf8(bytes).is_ok();
        extras.real_path = (!is_utf8(name) || !is_utf8(folder)).then(|| [folder, name].concat());
        self.records.push(record);
        if options.fs_stats {
            self.stats.resize_with(self.records.len(), NodeStats::default);
        }
        if options.hash.is_some() {
            self.hashes.resize_with(self.records.len(), String::new);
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
        (folder, name): (&[u8], &[u8]),
        options: &ReadOptions,
        room: usize,
        record: &mut Record,
        extras: &mut Extras,
    ) -> Result<Option<usize>> {
        let path = || [folder, name].concat();
        let failed = |syscall| move |error: io::Error| Error::io(error, syscall, &path());
        let start = self.bytes.len().next_multiple_of(8);
        let mut hash = None;
        if options.read || options.hash.is_some() {
            let Some((file, stat)) = disk.open(folder, name).map_err(failed("open"))? else {
                let is_folder =
                    disk.stat(folder, name, true).is_ok_and(|stat| stat.kind == Kind::Folder);
                return Err(failed("read")(
                    if is_folder { ErrorKind::IsADirectory } else { ErrorKind::InvalidInput }
                        .into(),
                ));
            };
            (record.fingerprint, record.mode) = (stat.fingerprint, stat.mode);
            if options.read {
                let limit = options.encoding.map_or(1 << 31, Encoding::max_bytes);
                if stat.size <= limit && stat.size > room as u64 {
                    return Ok(Some(stat.size as usize));
                }
                // Aligned like Node's pooled Buffers, so that any typed array can view them.
                self.bytes.resize(start, 0);
                if stat.size > limit
                    || !read_all(&file, stat.size as usize, limit, &mut self.bytes)
                        .map_err(failed("read"))?
                {
                    return Err(Error::TooLarge { path: path(), limit });
                }
                record.digest = digest::of(&self.bytes[start..]);
                hash = options.hash.map(|hash| hash.of(&self.bytes[start..]));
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
            self.interpret(start, options, record, extras);
        }
        Ok(None)
    }

    fn interpret(
        &mut self,
        start: usize,
        options: &ReadOptions,
        record: &mut Record,
        extras: &mut Extras,
    ) {
        let content = Content::new(&self.bytes[start..], options);
        (record.bom, record.is_lossy) = (content.bom, content.is_lossy);
        extras.messages.extend(content.warning);
        if let Some(json) = content.matter.and_then(|matter| extras.take_matter(matter)) {
            self.matters.extend((!self.matters.is_empty()).then_some(','));
            self.matters.push_str(&json);
            record.has_matter = true;
        }
        let (from, mark) = (start + content.start, content.kept_bom);
        record.value = match content.text {
            None => {
                self.bytes[from - mark.len()..from].copy_from_slice(mark);
                Value::Bytes(from - mark.len()..self.bytes.len())
            }
            Some(text) => Text::new(text, &mut self.wide).store(&mut self.bytes, start),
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
