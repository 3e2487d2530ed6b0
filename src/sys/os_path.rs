//! Converts the engine's byte paths to those that `std::fs` takes, and back.

use std::io;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use super::stat::Stat;
use crate::path::{Style, ancestors, split_name};

/// A path that `std::fs` can use, on Linux even if it is longer than `PATH_MAX`.
pub struct OsPath {
    path: PathBuf,
    #[cfg(target_os = "linux")]
    _directory: Option<std::os::fd::OwnedFd>,
}

impl OsPath {
    #[cfg(target_os = "linux")]
    pub fn new(path: &[u8]) -> io::Result<Self> {
        use std::os::fd::AsRawFd;

        // Leaves room for a temporary file's name beside it.
        if path.len() < 4096 - 256 {
            return Ok(Self { path: to_os(path), _directory: None });
        }
        // The nearest directory that exists, so that a write can create the others.
        let mut slashes = memchr::memrchr_iter(b'/', path);
        let (directory, rest) = loop {
            let end = slashes.next().ok_or(io::ErrorKind::NotFound)? + 1;
            match super::unix::open_stepwise(&path[..end]) {
                Err(rustix::io::Errno::NOENT) if path.len() - end < 4096 => {}
                directory => break (directory?, &path[end..]),
            }
        };
        let path = Path::new(&format!("/proc/self/fd/{}", directory.as_raw_fd())).join(to_os(rest));
        Ok(Self { path, _directory: Some(directory) })
    }

    #[cfg(not(target_os = "linux"))]
    pub fn new(path: &[u8]) -> io::Result<Self> {
        Ok(Self { path: to_os(path) })
    }
}

impl Deref for OsPath {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.path
    }
}

/// For a single path, where a `Disk` is held already or is not worth having.
pub fn stat_at(path: &[u8], follows_symlink: bool) -> io::Result<Stat> {
    Stat::at(&OsPath::new(path)?, follows_symlink)
}

/// The stat of the path, or of the nearest directory above it that is there.
pub fn nearest_stat(path: &[u8]) -> Option<Stat> {
    ancestors(path).rev().find_map(|it| stat_at(it, true).ok())
}

/// The path with its symlinks resolved.
pub fn real_path(path: &[u8]) -> io::Result<Vec<u8>> {
    Ok(path_bytes(&OsPath::new(path)?.canonicalize()?))
}

/// The same for a directory, with a trailing slash.
pub fn real_directory(path: &[u8]) -> Option<Vec<u8>> {
    real_path(path).ok().map(|real| [real.strip_suffix(b"/").unwrap_or(&real), b"/"].concat())
}

/// Where a symlink leads, as an absolute path that may hold `..`. `None` for anything else.
pub fn symlink_target(symlink: &[u8]) -> Option<Vec<u8>> {
    let text = path_bytes(&OsPath::new(symlink).ok()?.read_link().ok()?);
    let is_absolute = Style::NATIVE.is_absolute(&String::from_utf8_lossy(&text));
    Some([if is_absolute { b"" } else { split_name(symlink).0 }, &text].concat())
}

pub fn path_bytes(path: &Path) -> Vec<u8> {
    match path.to_str() {
        Some(text) => Style::NATIVE.with_slashes(text).into_owned().into(),
        None => path.as_os_str().as_encoded_bytes().into(),
    }
}

/// As Windows' own functions take it.
#[cfg(windows)]
pub fn wide_path(path: &Path) -> Vec<u16> {
    std::os::windows::ffi::OsStrExt::encode_wide(path.as_os_str()).chain([0]).collect()
}

#[cfg(unix)]
pub fn to_os(path: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(path).into()
}

#[cfg(windows)]
pub fn to_os(path: &[u8]) -> PathBuf {
    <std::ffi::OsString as std::os::windows::ffi::OsStringExt>::from_wide(&to_wide(&verbatim(path)))
        .into()
}

/// As Node does, so that Windows takes `x.` and `aux` for the names that they are. It then
/// resolves no `..` either.
#[cfg(any(windows, test))]
fn verbatim(path: &[u8]) -> Vec<u8> {
    let style = Style::Windows;
    let mut names: Vec<&[u8]> = Vec::new();
    for name in style.components(path) {
        match name {
            b"." => {}
            b".." => names.truncate(names.len().saturating_sub(1).max(1)),
            _ => names.push(name),
        }
    }
    let slash: &[u8] = if names.len() == 1 { b"/" } else { b"" };
    match names.join(&b'/').as_slice() {
        [b'/', b'/', b'.' | b'?', b'/', ..] => path.into(),
        [b'/', b'/', unc @ ..] => [b"//?/UNC/", unc, slash].concat(),
        joined @ [_, b':', ..] => [b"//?/", joined, slash].concat(),
        _ => path.into(),
    }
}

/// Windows' own spelling. A name there may hold half a surrogate pair, which `std` gave us as WTF-8.
#[cfg(any(windows, test))]
fn to_wide(mut path: &[u8]) -> Vec<u16> {
    let mut wide = Vec::with_capacity(path.len());
    while let Some(chunk) = path.utf8_chunks().next() {
        wide.extend(chunk.valid().replace('/', "\\").encode_utf16());
        path = match &path[chunk.valid().len()..] {
            [0xed, high, low, rest @ ..] => {
                wide.push(0xd000 | (u16::from(high & 0x3f) << 6) | u16::from(low & 0x3f));
                rest
            }
            [_, rest @ ..] => {
                wide.push(0xfffd);
                rest
            }
            [] => &[],
        };
    }
    wide
}

#[cfg(test)]
mod tests {
    #[test]
    fn spells_paths_as_node_does() {
        for (path, expected) in [
            ("C:/a/../x./", "//?/C:/x."),
            ("C:/", "//?/C:/"),
            ("//server/share/aux", "//?/UNC/server/share/aux"),
            ("//./pipe/a", "//./pipe/a"),
        ] {
            assert_eq!(super::verbatim(path.as_bytes()), expected.as_bytes());
        }
    }

    #[test]
    fn keeps_half_a_surrogate_pair() {
        assert_eq!(super::to_wide(b"C:/\xed\xa0\xbd\xc3\xa9"), [67, 58, 92, 0xd83d, 0xe9]);
    }
}
