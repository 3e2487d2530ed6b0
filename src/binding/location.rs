//! Paths as JS shows them, and as the disk has them.

use napi::Env;
use napi::bindgen_prelude::{BufferSlice, Uint8Array};
use napi_derive::napi;

use super::error::OrThrow;
use crate::error::{Error, Result};
use crate::path::{Style, below_root, restore_names};
use crate::pattern::fold;
use crate::sys::{OsPath, is_same_file, path_bytes};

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

/// The bytes of a path that may lie in a working directory whose name is not UTF-8.
pub fn on_disk(path: String) -> Vec<u8> {
    match (!path.is_ascii() && path.contains('\u{fffd}')).then(std::env::current_dir) {
        Some(Ok(current)) => restore_names(&path, &path_bytes(&current)),
        _ => path.into(),
    }
}

pub fn to_bytes(cwd: &str, path: &str, real_path: Option<&[u8]>) -> Result<Vec<u8>> {
    let path = absolute(cwd, path)?;
    if memchr::memchr(0, path.as_bytes()).is_some() {
        return Err(Error::Argument(format!("The path '{path}' contains a NUL; remove it")));
    }
    Ok(match real_path {
        Some(real) => restore_names(&path, real),
        None => on_disk(path),
    })
}

impl Location {
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        to_bytes(&self.cwd, &self.path, self.real_path.as_deref())
    }
}

#[napi(catch_unwind)]
pub fn path_on_disk(env: &Env, location: Location) -> napi::Result<BufferSlice<'_>> {
    BufferSlice::copy_from(env, location.to_bytes().or_throw(env)?)
}

#[napi(catch_unwind)]
pub fn is_gone(env: &Env, location: Location) -> napi::Result<bool> {
    let path = location.to_bytes().or_throw(env)?;
    Ok(OsPath::new(&path)
        .and_then(|path| path.metadata())
        .is_err_and(|error| crate::errno::is_absent(&error)))
}

#[napi(catch_unwind)]
pub fn absolute_path(env: &Env, cwd: String, path: String) -> napi::Result<String> {
    absolute(&cwd, &path).or_throw(env)
}

#[napi(catch_unwind)]
pub fn relative_path(env: &Env, cwd: String, root: String, path: String) -> napi::Result<String> {
    // This is so for nearly every File that was found.
    if let Some(below) = below_root(&root, &path) {
        return Ok(below.into());
    }
    let [root, path] = [absolute(&cwd, &root).or_throw(env)?, absolute(&cwd, &path).or_throw(env)?];
    // Where the disk folds case, the path may spell its root in another.
    let open = |path: &str| OsPath::new(path.as_bytes()).ok();
    let is_root = |start: &&str| {
        **start != root
            && fold(start.as_bytes()) == fold(root.as_bytes())
            && open(start).zip(open(&root)).is_some_and(|(a, b)| is_same_file(&a, &b, true))
    };
    let root = path.get(..root.len()).filter(is_root).unwrap_or(&root);
    Ok(String::from_utf8_lossy(&Style::NATIVE.relative(root.as_bytes(), path.as_bytes())).into())
}

#[napi(catch_unwind)]
pub fn rebased_path(env: &Env, directory: String, relative: String) -> napi::Result<String> {
    crate::file::rebase(&directory, &relative, Style::NATIVE).or_throw(env)
}
