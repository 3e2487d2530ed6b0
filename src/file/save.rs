//! Decides which bytes a `File` becomes, refuses what would lose any, and changes the disk.
//! Each function returns the fingerprints of the files that it changed, so that a run can tell
//! which of those it has read ahead are stale.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, ErrorKind};

use super::content::Content;
use super::in_place::append_whole;
use super::open::{for_writing, open_with_folders};
use super::replace;
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::options::WriteOptions;
use crate::path::split_name;
use crate::sys::{Reachable, Share, Stat, real_path};
use crate::text::Encoding;

pub enum Body {
    Bytes(Vec<u8>),
    /// `is_well_formed` is false if it had half a surrogate pair in JS.
    Text {
        text: String,
        is_well_formed: bool,
    },
    /// The file was never read.
    Copy,
}

/// Where a file was found, and how it was read.
#[derive(Default)]
pub struct Source {
    pub path: Option<Vec<u8>>,
    /// `None` if it was read as a Buffer.
    pub encoding: Option<Encoding>,
    pub bom: Option<Encoding>,
    pub is_lossy: bool,
    /// The user assigned the encoding or the BOM.
    pub is_chosen: bool,
}

#[derive(Clone, Copy)]
pub enum Sidecar {
    Map,
    Min,
    MinMap,
}

pub struct Save {
    pub path: Vec<u8>,
    pub body: Body,
    pub source: Source,
    pub sidecars: Vec<(Sidecar, Vec<u8>)>,
    pub options: WriteOptions,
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

impl Source {
    fn is_at(&self, path: &[u8]) -> bool {
        self.path.as_deref().is_some_and(|own| {
            own == path
                || real_path(own).is_ok_and(|own| real_path(path).is_ok_and(|path| own == path))
        })
    }

    fn own_encoding(&self) -> Encoding {
        self.encoding.or(self.bom).unwrap_or(Encoding::Utf8)
    }

    fn encode<'a>(&self, body: &'a Body, path: &[u8], is_whole: bool) -> Result<Cow<'a, [u8]>> {
        let refuse = |why: &str| Error::LossyWrite { path: path.to_vec(), why: why.into() };
        let text = match body {
            Body::Bytes(bytes) => return Ok(bytes.into()),
            Body::Copy => return Ok(Cow::default()),
            Body::Text { is_well_formed: false, .. } => {
                return Err(refuse(
                    "the text has half a surrogate pair, which no encoding holds; see `toWellFormed()`",
                ));
            }
            Body::Text { text, .. } => text,
        };
        // `toString()` on a Buffer replaces bytes too, and only the text shows it.
        let is_suspect = self.encoding.is_none() && text.contains('\u{fffd}');
        let is_plain = self.own_encoding() == Encoding::Utf8
            && self.bom.is_none()
            && !self.is_lossy
            && !is_suspect;
        if is_plain || !(self.is_chosen || self.is_at(path)) {
            return Ok(text.as_bytes().into());
        }
        let was_replaced = || {
            Reachable::new(path)
                .and_then(|path| fs::read(&*path))
                .is_ok_and(|old| Encoding::Utf8.decode_file(&old).has_replaced)
        };
        if is_whole && !self.is_chosen && (self.is_lossy || (is_suspect && was_replaced())) {
            return Err(refuse(&format!(
                "it has bytes that were lost when it was decoded as {}; read it with the right `encoding`, or assign `file.encoding` to accept the loss",
                self.own_encoding().name()
            )));
        }
        let bytes = self.own_encoding().encode(text).map_err(|why| {
            refuse(&format!("{why}; assign `file.encoding` to write another encoding"))
        })?;
        Ok(match self.bom.filter(|_| is_whole) {
            Some(bom) => [bom.bom(), &bytes].concat().into(),
            None => bytes,
        })
    }

    fn open(&self) -> Result<File> {
        let path = self.path.as_deref().unwrap_or_default();
        let open = || {
            let path = Reachable::new(path)?;
            if path.metadata()?.is_file() {
                File::open(&*path)
            } else {
                Err(ErrorKind::InvalidInput.into())
            }
        };
        open().map_err(|error| Error::io(error, "open", path))
    }
}

impl Save {
    pub fn run(&self) -> Result<Vec<u64>> {
        let mut changed = Vec::new();
        Share::patiently(|| {
            if !matches!(self.body, Body::Copy) {
                let bytes = self.source.encode(&self.body, &self.path, true)?;
                changed.extend(replace::write(&self.path, Content::Bytes(&bytes), &self.options)?);
            } else if !self.source.is_at(&self.path) || self.options.mode.is_some() {
                changed.extend(replace::write(
                    &self.path,
                    Content::File(&self.source.open()?),
                    &self.options,
                )?);
            }
            for (sidecar, bytes) in &self.sidecars {
                changed.extend(replace::write(
                    &sidecar.path(&self.path),
                    Content::Bytes(bytes),
                    &self.options,
                )?);
            }
            Ok(())
        })?;
        Ok(changed)
    }
}

fn open_to_append(path: &[u8]) -> Result<(File, std::fs::Metadata)> {
    let failed = |error| Error::io(error, "open", path);
    let file = open_with_folders(
        &Reachable::new(path).map_err(failed)?,
        for_writing().append(true).create(true),
    );
    let file = file.map_err(|(error, syscall)| Error::io(error, syscall, path))?;
    let metadata = file.metadata().map_err(failed)?;
    Ok((file, metadata))
}

pub fn append(path: &[u8], body: &Body, source: &Source) -> Result<Vec<u64>> {
    Share::patiently(|| {
        let bytes = source.encode(body, path, false)?;
        let (file, old) = open_to_append(path)?;
        let starts_text = old.len() == 0 && source.is_chosen && matches!(body, Body::Text { .. });
        let bom = source.bom.filter(|_| starts_text).map_or(&b""[..], Encoding::bom);
        let bytes = if bom.is_empty() { bytes } else { [bom, &bytes].concat().into() };
        append_whole(&file, old.len(), &bytes).map_err(|error| Error::io(error, "write", path))?;
        Ok(vec![Stat::from(&old).fingerprint])
    })
}

/// Creates the folders for a stream that Node is about to open.
pub fn prepare_stream(path: &[u8]) -> Result<Vec<u64>> {
    let create = || -> io::Result<_> {
        let path = Reachable::new(path)?;
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        Ok(path.metadata().iter().map(|old| Stat::from(old).fingerprint).collect())
    };
    create().map_err(|error| Error::io(error, "mkdir", path))
}

/// Only the file itself has to exist.
pub fn remove(path: &[u8], sidecars: &[Sidecar]) -> Result<Vec<u64>> {
    let unlink = |path: &[u8]| -> io::Result<Option<u64>> {
        let path = Reachable::new(path)?;
        let old = path.metadata().ok();
        fs::remove_file(&*path)?;
        Ok(old.map(|old| Stat::from(&old).fingerprint))
    };
    let mut changed =
        Vec::from_iter(unlink(path).map_err(|error| Error::io(error, "unlink", path))?);
    for path in sidecars.iter().map(|sidecar| sidecar.path(path)) {
        match unlink(&path) {
            Err(error) if !is_absent(&error) => return Err(Error::io(error, "unlink", &path)),
            result => changed.extend(result.ok().flatten()),
        }
    }
    Ok(changed)
}
