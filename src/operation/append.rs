//! Adds to the end of a file, wholly or not at all.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::attributes::{close, wait_for_reader};
use super::encode::Encoder;
use super::links::Target;
use super::open::{at, during, for_writing, open_with_folders};
use super::outcome::Outcome;
use super::source::Source;
use crate::error::Result;
use crate::sys::{Kind, Stat};
use crate::text::{Body, Encoding};

pub fn append(path: &[u8], body: &Body, source: &mut Source, outcome: &mut Outcome) -> Result<()> {
    let target = Target::find(path)?;
    let is_at_source = source.is_at(&target, false);
    let mut bytes = Encoder { source, target: &target, is_at_source }.part(body)?;
    let starts_text =
        matches!(body, Body::Text { .. }) && target.old.is_none_or(|old| old.size == 0);
    if let Some(mark) = source.bom.filter(|_| starts_text && source.is_chosen).map(Encoding::bom) {
        bytes = [mark, bytes.strip_prefix(mark).unwrap_or(&bytes)].concat().into();
    }
    let add = || {
        let file = open_with_folders(&target.path, for_writing().append(true).create(true))?;
        let old = Stat::of(&file).map_err(during("fstat"))?;
        match old.kind {
            Kind::File => add_or_take_back(&file, &target.path, old.size, &bytes),
            _ => wait_for_reader(&file).and_then(|()| (&file).write_all(&bytes)),
        }
        .map_err(during("write"))?;
        let new = Stat::of(&file).map_err(during("fstat"))?;
        close(file).map(|()| new).map_err(during("close"))
    };
    outcome.note(path, target.old, Some(add().map_err(at(path))?));
    if let Some(digest) = source.known.digest.as_mut().filter(|_| is_at_source) {
        digest.append(&bytes);
    }
    if is_at_source && source.is_tracked && source.check().is_ok() {
        outcome.written = source.open().ok().and_then(|file| crate::digest::of_stream(&file).ok());
    }
    Ok(())
}

/// Takes back a part that was written before a failure, unless someone else has appended too.
fn add_or_take_back(mut file: &File, path: &Path, old_len: u64, bytes: &[u8]) -> io::Result<()> {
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
