//! Writes a File: its value or a copy of its source, and its sidecars.

use super::content::Content;
use super::encode::{Encoder, refuse};
use super::links::Target;
use super::matter::with_block;
use super::open::at;
use super::outcome::Outcome;
use super::replace::{Write, keep};
use super::source::Source;
use crate::digest::{self, Digest};
use crate::error::{Error, Result};
use crate::options::{HardLinks, WriteOptions};
use crate::path::split_name;
use crate::sys::{Kind, Reachable, Stat};
use crate::text::Body;

#[derive(Clone, Copy)]
pub enum Sidecar {
    Map,
    Min,
    MinMap,
}

impl Sidecar {
    pub fn path(self, path: &[u8]) -> Vec<u8> {
        let (folder, name) = split_name(path);
        let dot = memchr::memrchr(b'.', name).filter(|&dot| dot > 0).unwrap_or(name.len());
        match self {
            Self::Map => [path, b".map"].concat(),
            Self::Min => [folder, &name[..dot], b".min", &name[dot..]].concat(),
            Self::MinMap => Self::Map.path(&Self::Min.path(path)),
        }
    }
}

pub fn save(
    path: &[u8],
    body: &Body,
    source: &mut Source,
    options: &WriteOptions,
    outcome: &mut Outcome,
) -> Result<()> {
    let target = Target::find(path)?;
    let breaks_links = options.hard_links == HardLinks::Break;
    let checks = options.check_source.or(options.matter) == Some(true);
    let is_at_source =
        (checks || !source.is_plainly_elsewhere(&target)) && source.is_at(&target, breaks_links);
    if is_at_source && checks {
        source.check()?;
    }
    let own = source.known.path.as_deref().map(Reachable::new).and_then(|own| own.ok());
    let write = |content, mode: Option<u32>| {
        Write { target: &target, content, original: own.as_deref().zip(mode), options }.run()
    };
    let new = match (body, target.old) {
        (Body::None, Some(old)) if is_at_source && !(breaks_links && old.links > 1) => {
            keep(&target.path, &old, options).map_err(at(path))?
        }
        (Body::None, _) if source.known.path.is_some() => {
            let file = source.open()?;
            let stat = Stat::of(&file).map_err(|error| Error::io(error, "fstat", path))?;
            write(Content::File(&file), Some(stat.mode))?
        }
        (Body::None, Some(old)) if source.is_clone && old.kind == Kind::File && old.size > 0 => {
            return Err(refuse(
                path,
                "this File was made from a clone of one that was never read, and would empty it; call `read()` on it first, or assign `value`",
            ));
        }
        _ => {
            let joined = with_block(body, source, &target, is_at_source, outcome)?;
            let body = joined.as_ref().unwrap_or(body);
            let bytes = Encoder { source, target: &target, is_at_source }.whole(body)?;
            let written = source.known.digest.map(|_| Digest::new(digest::of(&bytes)));
            let is_copy = source.is_untouched || written == source.known.digest;
            let new = write(Content::Bytes(&bytes), source.mode.filter(|_| is_copy))?;
            if is_at_source {
                source.known.digest = written;
                outcome.written = source.is_tracked.then(|| digest::of(&bytes));
            }
            new
        }
    };
    outcome.note(path, target.old, Some(new));
    Ok(())
}

/// Writes bytes that no File stands for.
pub fn write_whole(
    path: &[u8],
    bytes: &[u8],
    options: &WriteOptions,
    outcome: &mut Outcome,
) -> Result<()> {
    let target = Target::find(path)?;
    let new =
        Write { target: &target, content: Content::Bytes(bytes), original: None, options }.run()?;
    outcome.note(path, target.old, Some(new));
    Ok(())
}
