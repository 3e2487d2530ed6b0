//! Paths as JS shows them, and as the disk has them.

use napi::bindgen_prelude::Uint8Array;
use napi_derive::napi;

use crate::error::{Error, Result};
use crate::path::{Style, restore_names};
use crate::sys::path_bytes;

/// A path as JS shows it.
#[napi(object, object_to_js = false)]
pub struct Location {
    pub cwd: String,
    pub path: String,
    /// The absolute path that the file was found at, where that is not UTF-8.
    #[napi(ts_type = "Buffer")]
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
