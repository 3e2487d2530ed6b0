//! Many files in a few flat buffers, with what is rare kept aside in notes.

use std::fs::File;
use std::io::{self, ErrorKind};

use super::value::{Text, Value};
use super::{Content, ReadOptions};
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::matter::{Invalid, Json};
use crate::sys::{Disk, Kind, NodeStats, read_more};
use crate::text::{Encoding, Warning};

#[derive(Default)]
pub struct Batch {
    pub records: Vec<Record>,
    pub bytes: Vec<u8>,
    pub wide: Vec<u16>,
    /// The items of a JSON array: the front matter of each record that has some.
    pub matters: String,
    /// These two have an item for each record, or none at all.
    pub stats: Vec<NodeStats>,
    pub hashes: Vec<String>,
    pub notes: Vec<Note>,
}

#[derive(Default)]
pub struct Record {
    pub value: Value,
    /// 0 where the file was not opened.
    pub fingerprint: u64,
    pub bom: Option<Encoding>,
    pub is_lossy: bool,
    pub has_matter: bool,
}

#[derive(Default)]
pub struct Note {
    pub record: usize,
    pub error: Option<Error>,
    /// The error only says that the file is gone, or is a file no longer.
    pub is_gone: bool,
    pub warning: Option<Warning>,
    pub invalid_matter: Option<Invalid>,
    pub tagged_matter: Option<String>,
    /// The absolute path, where it is not UTF-8.
    pub real_path: Option<Vec<u8>>,
}

impl Note {
    /// Keeps front matter that is invalid or tagged, and gives plain JSON back.
    pub fn take_matter(&mut self, matter: std::result::Result<Json, Invalid>) -> Option<String> {
        match matter {
            Ok(json) if !json.is_tagged => return Some(json.text),
            Ok(json) => self.tagged_matter = Some(json.text),
            Err(invalid) => self.invalid_matter = Some(invalid),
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
        let mut note = Note { record: self.records.len(), ..Note::default() };
        let mut record = Record::default();
        let start = self.bytes.len();
        match self.load(disk, (folder, name), options, room, &mut record, &mut note) {
            Ok(Some(size)) => return Err(size),
            Ok(None) => {}
            Err(error) => {
                self.bytes.truncate(start);
                note.is_gone = matches!(&error, Error::Io { source, .. } if is_gone(source));
                note.error = Some(error);
            }
        }
        let is_utf8 = |bytes: &[u8]| bytes.is_ascii() || str::from_utf8(bytes).is_ok();
        note.real_path = (!is_utf8(name) || !is_utf8(folder)).then(|| [folder, name].concat());
        self.records.push(record);
        if options.takes_stats {
            self.stats.resize_with(self.records.len(), NodeStats::default);
        }
        if options.hash.is_some() {
            self.hashes.resize_with(self.records.len(), String::new);
        }
        if !matches!(
            note,
            Note {
                error: None,
                warning: None,
                invalid_matter: None,
                tagged_matter: None,
                real_path: None,
                ..
            }
        ) {
            self.notes.push(note);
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
        note: &mut Note,
    ) -> Result<Option<usize>> {
        let path = || [folder, name].concat();
        let failed = |syscall| move |error: io::Error| Error::io(error, syscall, &path());
        let start = self.bytes.len().next_multiple_of(8);
        let mut hash = None;
        if options.reads_value || options.hash.is_some() {
            let Some((file, stat)) = disk.open(folder, name).map_err(failed("open"))? else {
                let is_folder =
                    disk.stat(folder, name, true).is_ok_and(|stat| stat.kind == Kind::Folder);
                return Err(failed("read")(
                    if is_folder { ErrorKind::IsADirectory } else { ErrorKind::InvalidInput }
                        .into(),
                ));
            };
            record.fingerprint = stat.fingerprint;
            if options.reads_value {
                let limit = options.max_bytes();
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
        if options.takes_stats {
            self.stats.push(disk.node_stats(&path()).map_err(failed("stat"))?);
        }
        self.hashes.extend(hash);
        if options.reads_value {
            self.interpret(start, options, record, note);
        }
        Ok(None)
    }

    fn interpret(
        &mut self,
        start: usize,
        options: &ReadOptions,
        record: &mut Record,
        note: &mut Note,
    ) {
        let content = Content::new(&self.bytes[start..], options);
        (record.bom, record.is_lossy, note.warning) =
            (content.bom, content.is_lossy, content.warning);
        if let Some(json) = content.matter.and_then(|matter| note.take_matter(matter)) {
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
