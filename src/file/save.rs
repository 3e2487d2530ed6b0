//! Carries out a File's write or append. It looks at the disk, asks `content` what to write, and
//! has `crate::write` do that.

use std::fs::{self, File};
use std::io::{self, ErrorKind};

use super::content::{Content, Decision, Destination, Purpose, Request, decide};
use super::source::{Found, Source};
use crate::digest::{self, Digest};
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::options::{HardLinks, WriteOptions};
use crate::path::split_name;
use crate::sys::{DescriptorPermit, Kind, OsPath, Stat, is_same_file};
use crate::text::{Body, Encoding};
use crate::write::{self, Change, Original, Payload, Target, Write, is_same_entry, resolved_path};

#[derive(Clone, Copy)]
pub enum Sidecar {
    Map,
    Min,
    MinMap,
}

impl Sidecar {
    pub fn path(self, path: &[u8]) -> Vec<u8> {
        let (directory, name) = split_name(path);
        let dot = memchr::memrchr(b'.', name).filter(|&dot| dot > 0).unwrap_or(name.len());
        match self {
            Self::Map => [path, b".map"].concat(),
            Self::Min => [directory, &name[..dot], b".min", &name[dot..]].concat(),
            Self::MinMap => Self::Map.path(&Self::Min.path(path)),
        }
    }
}

/// Takes the writes of a build's Files, in place of the disk.
pub trait Outputs: Send + Sync {
    fn put(
        &self,
        path: &[u8],
        content: Payload,
        original: Option<Original>,
        options: &WriteOptions,
    ) -> Result<()>;
    /// Someone else is about to write there.
    fn declare(&self, path: &[u8]) -> Result<()>;
}

pub struct Saved {
    pub change: Change,
    pub has_dropped_front_matter: bool,
    /// The digest of the whole source, after a tracked File has changed it.
    pub written: Option<u64>,
}

pub fn save(
    path: &[u8],
    value: &Body,
    purpose: Purpose,
    source: &mut Source,
    options: &WriteOptions,
) -> Result<Saved> {
    let target = Target::find(path)?;
    if !options.overwrite {
        target.check_free()?;
    }
    let breaks_hard_links = options.hard_links == HardLinks::Break;
    let checks = options.check_source.or(options.matter) == Some(true);
    let is_source = (checks || !is_plainly_elsewhere(source, &target))
        && is_source(source, &target, breaks_hard_links);
    let bytes = bytes_at(&target);
    let decision = ask(source, value, purpose, &target, is_source, &bytes)?;
    if is_source && checks {
        check_unchanged(source)?;
    }
    let own = source.on_disk.path.as_deref().map(OsPath::new).and_then(|own| own.ok());
    let put = |content, mode: Option<u32>| {
        Write { target: &target, content, original: own.as_deref().zip(mode), options }.run()
    };

    let (change, written) = match (&decision.content, target.old) {
        (Content::CopyOfSource, Some(old))
            if is_source && !(breaks_hard_links && old.links > 1) =>
        {
            (Write::keep(&target, &old, options)?, None)
        }
        (Content::CopyOfSource, _) => {
            let file = open(source)?;
            let stat = Stat::of(&file).map_err(|error| Error::io(error, "fstat", path))?;
            (put(Payload::File(&file), Some(stat.mode))?, None)
        }
        (Content::Bytes(bytes), _) => {
            let written = digest::of(bytes);
            (
                put(Payload::Bytes(bytes), mode_of_copy(source, written))?,
                Some(written).filter(|_| is_source),
            )
        }
    };
    let Decision { head, drops_front_matter, .. } = decision;
    if let Some(written) = written {
        source.on_disk.digest = source.on_disk.digest.map(|_| Digest::new(written));
    }
    source.on_disk.head = head.or(source.on_disk.head.take());
    Ok(Saved {
        change,
        has_dropped_front_matter: drops_front_matter,
        written: written.filter(|_| source.is_tracked),
    })
}

/// The source's permissions, if bytes with this digest count as a copy of it.
fn mode_of_copy(source: &Source, digest: u64) -> Option<u32> {
    // A file that anybody may read and nobody may run needs no mode of its own to be as safe.
    let needs_mode = source.is_untouched && source.mode.is_some_and(|mode| mode & 0o555 != 0o444);
    source.mode.filter(|_| needs_mode || source.on_disk.digest == Some(Digest::new(digest)))
}

/// The path counts as empty, as it would be in a clean build.
pub fn save_output(
    path: &[u8],
    value: &Body,
    purpose: Purpose,
    source: &Source,
    options: &WriteOptions,
    outputs: &dyn Outputs,
) -> Result<()> {
    let destination = Destination { path, is_source: false, is_empty: true, bytes: &Vec::new };
    let decision = decide(&Request { source, value, purpose, destination })
        .map_err(|why| Error::LossyWrite { path: path.into(), why })?;
    let own = source.on_disk.path.as_deref().map(OsPath::new).and_then(|own| own.ok());
    let put =
        |content, mode: Option<u32>| outputs.put(path, content, own.as_deref().zip(mode), options);
    match &decision.content {
        Content::Bytes(bytes) => {
            put(Payload::Bytes(bytes), mode_of_copy(source, digest::of(bytes)))
        }
        Content::CopyOfSource => {
            let file = DescriptorPermit::patiently(|| open(source))?;
            let stat = Stat::of(&file).map_err(|error| Error::io(error, "fstat", path))?;
            put(Payload::File(&file), Some(stat.mode))
        }
    }
}

pub fn append(path: &[u8], data: &Body, source: &mut Source) -> Result<Saved> {
    let target = Target::find(path)?;
    let is_source = is_source(source, &target, false);
    let old_bytes = bytes_at(&target);
    let Content::Bytes(bytes) =
        ask(source, data, Purpose::Append, &target, is_source, &old_bytes)?.content
    else {
        return Err(Error::Internal("an append has no bytes".into()));
    };
    let change = write::append(&target, &bytes)?;
    let digest =
        source.on_disk.digest.filter(|_| is_source).map(|digest| digest.followed_by(&bytes));
    source.on_disk.digest = digest.or(source.on_disk.digest);
    let is_known = is_source && source.is_tracked && check_unchanged(source).is_ok();
    let written = is_known.then(|| digest::of_stream(&open(source).ok()?).ok()).flatten();
    Ok(Saved { change, has_dropped_front_matter: false, written })
}

/// Creates the directories for a stream that Node is about to open.
pub fn prepare_stream(path: &[u8], source: &mut Source) -> Result<Saved> {
    let failed = |error| Error::io(error, "mkdir", path);
    let os_path = OsPath::new(path).map_err(failed)?;
    os_path.parent().map_or(Ok(()), fs::create_dir_all).map_err(failed)?;
    let old = Stat::at(&os_path, true).ok();
    let mut has_dropped_front_matter = false;
    // A path that cannot be followed fails in the stream, where Node's users expect that.
    if let Ok(target) = Target::find(path) {
        let (is_source, bytes) = (is_source(source, &target, false), bytes_at(&target));
        has_dropped_front_matter =
            ask(source, &Body::None, Purpose::Stream, &target, is_source, &bytes)?
                .drops_front_matter;
    }
    Ok(Saved {
        change: Change { path: path.into(), old, new: old },
        has_dropped_front_matter,
        written: None,
    })
}

fn bytes_at(target: &Target) -> impl Fn() -> Vec<u8> {
    let is_file = target.old.is_some_and(|old| old.kind == Kind::File);
    move || is_file.then(|| fs::read(&target.path).ok()).flatten().unwrap_or_default()
}

fn ask<'a>(
    source: &'a Source,
    value: &'a Body,
    purpose: Purpose<'a>,
    target: &'a Target,
    is_source: bool,
    bytes: &'a dyn Fn() -> Vec<u8>,
) -> Result<Decision<'a>> {
    let is_empty = target.old.is_none_or(|old| old.kind != Kind::File || old.size == 0);
    let destination = Destination { path: target.given, is_source, is_empty, bytes };
    decide(&Request { source, value, purpose, destination })
        .map_err(|why| Error::LossyWrite { path: target.given.into(), why })
}

/// Whether writing `target` writes the source, under whatever name.
fn is_source(source: &Source, target: &Target, breaks_hard_links: bool) -> bool {
    let Some(own) = source.on_disk.path.as_deref() else { return false };
    if own == target.given {
        return true;
    }
    let own_path = OsPath::new(own).ok();
    let Some(old) = target.old else {
        let is_gone = own_path.is_none_or(|own| Stat::at(&own, true).is_err());
        return is_gone && resolved_path(own) == resolved_path(target.given);
    };
    let is_same_name = || Target::find(own).is_ok_and(|own| is_same_entry(&own.path, &target.path));
    own_path.is_some_and(|own| is_same_file(&own, &target.path, true))
        && (!breaks_hard_links || old.links <= 1 || is_same_name())
}

/// Most writes go to a new path, which needs no stat of the source. A new file of another name is the
/// source only if that is a symlink whose target has gone, and then a plain value is written the same.
fn is_plainly_elsewhere(source: &Source, target: &Target) -> bool {
    let is_plain = !source.record.is_stripped
        && source.record.found != Found::Forgotten
        && source.bom.is_none()
        && !source.is_lossy
        && !source.is_tracked
        && source.encoding.is_none_or(|encoding| encoding == Encoding::Utf8);
    let is_other = |own: &[u8]| split_name(own).1 != split_name(target.given).1;
    is_plain
        && target.old.is_none()
        && !target.is_via_symlink
        && source.on_disk.path.as_deref().is_some_and(is_other)
}

pub fn open(source: &Source) -> Result<File> {
    let path = source.on_disk.path.as_deref().unwrap_or_default();
    let open = || {
        let path = OsPath::new(path)?;
        match Stat::at(&path, true)?.kind {
            Kind::File => File::open(&*path),
            _ => Err(ErrorKind::InvalidInput.into()),
        }
    };
    open().map_err(|error| Error::io(error, "open", path))
}

/// Refuses if the bytes on disk are not those that the File knows.
fn check_unchanged(source: &Source) -> Result<()> {
    let (Some(path), Some(digest)) = (&source.on_disk.path, source.on_disk.digest) else {
        return Ok(());
    };
    let changed = |is_gone| Error::SourceChanged { path: path.clone(), is_gone };
    let is_gone = |error: &io::Error| is_absent(error) || error.kind() == ErrorKind::InvalidInput;
    match open(source) {
        Ok(file) => match digest.matches(&file) {
            Ok(is_same) => is_same.then_some(()).ok_or_else(|| changed(false)),
            Err(error) => Err(Error::io(error, "read", path)),
        },
        Err(Error::Io { source, .. }) if is_gone(&source) => Err(changed(true)),
        Err(error) => Err(error),
    }
}
