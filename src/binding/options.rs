//! The options as JS hands them over: checked, and with every default filled in.

use std::sync::Arc;

use napi::bindgen_prelude::Uint8Array;
use napi_derive::napi;

use crate::error::{Error, Result};
use crate::ignore::Sources;
use crate::path::{Style, restore_names};
use crate::pattern::Syntax;
use crate::read::{Hash, ReadOptions};
use crate::sys::path_bytes;
use crate::text::Encoding;
use crate::walk::{Kinds, Sort, WalkOptions};

#[napi(object, object_to_js = false)]
pub struct WalkConfig {
    pub cwd: String,
    pub patterns: Vec<String>,
    pub ignore: Vec<String>,
    pub ignore_files: Vec<String>,
    /// The booleans, a bit each, since every property costs as much as a system call.
    pub flags: u32,
    pub deep: f64,
    pub folder_endings: Option<Vec<String>>,
    pub since: Option<f64>,
    pub sort: String,
}

#[napi(object, object_to_js = false)]
pub struct ReadConfig {
    pub encoding: Option<String>,
    pub read: bool,
    pub matter: bool,
    pub strip_matter: bool,
    pub fs_stats: bool,
    pub hash: Option<String>,
    pub max_chars: f64,
}

/// A path as JS shows it.
#[napi(object, object_to_js = false)]
pub struct Location {
    pub cwd: String,
    pub path: String,
    /// The absolute path that the file was found at, where that is not UTF-8.
    pub real_path: Option<Uint8Array>,
}

/// `path` from `cwd`, which may be relative itself.
pub fn absolute(cwd: &str, path: &str) -> Result<String> {
    let style = Style::NATIVE;
    if style.is_absolute(cwd) || style.is_absolute(path) {
        return Ok(style.resolve(cwd, path));
    }
    let current = std::env::current_dir().map_err(|error| Error::io(error, "uv_cwd", b"."))?;
    Ok(style.resolve(&style.resolve(&current.to_string_lossy(), cwd), path))
}

/// The bytes of a path that may lie in a working folder whose name is not UTF-8.
pub fn on_disk(path: String) -> Vec<u8> {
    match path.contains('\u{fffd}').then(std::env::current_dir) {
        Some(Ok(current)) => restore_names(&path, &path_bytes(&current)),
        _ => path.into(),
    }
}

impl Location {
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let path = absolute(&self.cwd, &self.path)?;
        if path.contains('\0') {
            return Err(Error::Argument(format!("The path '{path}' holds a NUL character")));
        }
        Ok(match &self.real_path {
            Some(real) => restore_names(&path, real),
            None => on_disk(path),
        })
    }
}

pub fn encoding(label: &str) -> Result<Encoding> {
    Encoding::from_label(label)
        .ok_or_else(|| Error::Argument(format!("'{label}' is not a known `encoding`")))
}

impl WalkConfig {
    pub fn into_options(self) -> Result<WalkOptions> {
        let mut cwd = on_disk(absolute(&self.cwd, ".")?);
        cwd.extend((!cwd.ends_with(b"/")).then_some(b'/'));
        // In the order of js/run/settings.ts.
        let [
            dot,
            is_case_sensitive,
            base_name,
            ordered,
            git,
            braces,
            extglob,
            globstar,
            follows_links,
            absolute,
            only_files,
            only_folders,
            marks_folders,
            resolves,
            allows_empty,
        ] = std::array::from_fn(|bit| self.flags >> bit & 1 == 1);
        let (fold_case, style) = (!is_case_sensitive, Style::NATIVE);
        Ok(WalkOptions {
            cwd,
            patterns: self.patterns,
            ignore: self.ignore,
            ignore_sources: Arc::new(Sources { git, names: self.ignore_files }),
            syntax: Syntax { braces, extglob, globstar, fold_case, base_name, style },
            dot,
            ordered,
            follows_links,
            absolute,
            deep: self.deep.ceil() as u32,
            kinds: match (only_folders, only_files) {
                (true, _) => Kinds::Folders,
                (_, true) => Kinds::Files,
                _ => Kinds::All,
            },
            marks_folders,
            folder_endings: self.folder_endings,
            resolves,
            allows_empty,
            since_ms: self.since,
            sort: match &*self.sort {
                "pattern" => Sort::Pattern,
                "none" => Sort::None,
                _ => Sort::Path,
            },
        })
    }
}

impl ReadConfig {
    pub fn to_options(&self) -> Result<ReadOptions> {
        Ok(ReadOptions {
            encoding: self.encoding.as_deref().map(encoding).transpose()?,
            reads_value: self.read,
            finds_matter: self.matter,
            strips_matter: self.strip_matter,
            takes_stats: self.fs_stats,
            hash: self
                .hash
                .as_deref()
                .map(|name| if name == "xxh3" { Hash::Xxh3 } else { Hash::Sha256 }),
            max_chars: self.max_chars as u64,
        })
    }
}
