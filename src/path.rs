//! Path arithmetic for all other modules, which never touches the disk. Windows' rules are a parameter,
//! so that they are tested on every system. Results always use `/`.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Posix,
    Windows,
}

impl Style {
    pub const NATIVE: Self = if cfg!(windows) { Self::Windows } else { Self::Posix };

    pub fn with_slashes(self, path: &str) -> Cow<'_, str> {
        if self == Self::Posix || !path.contains('\\') {
            return path.into();
        }
        let path = path.replace('\\', "/");
        match path.strip_prefix("//?/") {
            Some(rest) if rest.starts_with("UNC/") => format!("/{}", &rest[3..]).into(),
            Some(rest) if self.drive_len(rest) > 0 => rest.to_owned().into(),
            // A volume without a drive letter, as in `//?/Volume{…}/`, has no other spelling.
            _ => path.into(),
        }
    }

    /// Splits off the root (`/`, `C:/` or `//server/share/`), which is given without its last slash.
    pub fn split_root(self, path: &str) -> (Option<&str>, &str) {
        match self.root_len(path.as_bytes()) {
            Some(len) => (Some(&path[..len]), path.get(len + 1..).unwrap_or_default()),
            None => (None, path),
        }
    }

    /// The length of the `C:` that a path starts with, if it does.
    pub fn drive_len(self, path: &str) -> usize {
        match path.as_bytes() {
            [drive, b':', ..] if self == Self::Windows && drive.is_ascii_alphabetic() => 2,
            _ => 0,
        }
    }

    fn root_len(self, path: &[u8]) -> Option<usize> {
        match path {
            [drive, b':'] | [drive, b':', b'/', ..]
                if self == Self::Windows && drive.is_ascii_alphabetic() =>
            {
                Some(2)
            }
            [b'/', b'/', rest @ ..] if self == Self::Windows => {
                let mut names = rest.split(|&byte| byte == b'/').map(<[u8]>::len);
                match (names.next(), names.next()) {
                    (Some(server @ 1..), Some(share @ 1..)) => Some(server + share + 3),
                    _ => Some(0),
                }
            }
            [b'/', ..] => Some(0),
            _ => None,
        }
    }

    /// The root, then each name, of a path that `resolve` gave.
    pub fn components(self, absolute: &[u8]) -> impl Iterator<Item = &[u8]> {
        let (root, rest) = absolute.split_at(self.root_len(absolute).unwrap_or(0));
        std::iter::once(root)
            .chain(rest.split(|&byte| byte == b'/').filter(|name| !name.is_empty()))
    }

    /// The root that `typed` means, given that of the working directory: `/a` stays on its drive.
    pub fn absolute_root(self, typed: &str, current: &str) -> String {
        match typed.len() {
            0 => current.into(),
            2 => typed.to_ascii_uppercase(),
            _ => typed.into(),
        }
    }

    /// As `path.normalize`, but with no trailing slash.
    pub fn normalize(self, path: &str) -> String {
        let path = self.with_slashes(path);
        let (root, rest) = self.split_root(&path);
        if is_normal(rest) {
            return path.into();
        }
        let mut out = String::with_capacity(path.len() + 1);
        out.extend(root.into_iter().flat_map(|root| [root, "/"]));
        // What no `..` can take back: the root, or the `..` that the path starts with.
        let mut fixed = out.len();
        for name in rest.split('/') {
            match name {
                "" | "." => {}
                ".." if out.len() > fixed => {
                    out.truncate(out.rfind('/').unwrap_or(0).max(fixed));
                }
                ".." if root.is_some() => {}
                _ => {
                    out.extend((!out.is_empty() && !out.ends_with('/')).then_some('/'));
                    out.push_str(name);
                    fixed = if name == ".." { out.len() } else { fixed };
                }
            }
        }
        if out.is_empty() { ".".into() } else { out }
    }

    pub fn is_absolute(self, path: &str) -> bool {
        let path = self.with_slashes(path);
        self.split_root(&path).0.is_some_and(|root| self == Self::Posix || !root.is_empty())
    }

    /// As `path.resolve`, for an absolute `base`.
    pub fn resolve(self, base: &str, path: &str) -> String {
        let (base, path) = (self.with_slashes(base), self.with_slashes(path));
        let (base_root, base_rest) = self.split_root(&base);
        let base_root = self.absolute_root(base_root.unwrap_or_default(), "");
        self.normalize(&match self.split_root(&path) {
            // `C:a` goes on from the base if that is on its drive.
            (None, _) if self.drive_len(&path) > 0 => {
                let (drive, rest) = (path[..2].to_ascii_uppercase(), &path[2..]);
                [&*drive, "/", if drive == base_root { base_rest } else { "" }, "/", rest].concat()
            }
            (Some(root), rest) => {
                [&self.absolute_root(root, &base_root), "/", rest.trim_start_matches('/')].concat()
            }
            (None, _) => {
                [&*base_root, "/", if base_rest.is_empty() { "." } else { base_rest }, "/", &path]
                    .concat()
            }
        })
    }

    /// As `path.relative`, for paths that `resolve` gave.
    pub fn relative(self, from: &[u8], to: &[u8]) -> Vec<u8> {
        if let Some([b'/', below @ ..]) = to.strip_prefix(from)
            && self.root_len(from).is_some_and(|len| len + 1 < from.len())
            && below.last().is_some_and(|&last| last != b'/')
        {
            return below.into();
        }
        let shared =
            self.components(from).zip(self.components(to)).take_while(|(a, b)| a == b).count();
        if shared == 0 {
            return to.to_vec();
        }
        let up = self.components(from).skip(shared).map(|_| &b".."[..]);
        up.chain(self.components(to).skip(shared)).collect::<Vec<_>>().join(&b'/')
    }
}

/// Whether no name is empty or starts with a dot. That is true of most paths, and saves normalising them.
fn is_normal(relative: &str) -> bool {
    let starts_name = |at: usize| !matches!(relative.as_bytes().get(at), None | Some(b'/' | b'.'));
    starts_name(0)
        && memchr::memchr_iter(b'/', relative.as_bytes()).all(|slash| starts_name(slash + 1))
}

/// `path` from `root`, where plain text tells that without resolving either.
pub fn below_root<'a>(root: &str, path: &'a str) -> Option<&'a str> {
    let below = if root == "." {
        path
    } else {
        path.strip_prefix(root).filter(|_| !root.is_empty())?.strip_prefix('/')?
    };
    (is_normal(below)
        && (!cfg!(windows) || !below.contains([':', '\\']) && !root.ends_with([':', '/', '\\'])))
    .then_some(below)
}

pub fn without_dot_slash(mut path: &str) -> &str {
    while let Some(rest) = path.strip_prefix("./") {
        path = rest.trim_start_matches('/');
    }
    path
}

/// The directory, with its trailing slash, and the name.
pub fn split_name(path: &[u8]) -> (&[u8], &[u8]) {
    path.split_at(memchr::memrchr(b'/', path).map_or(0, |slash| slash + 1))
}

/// Unix's root becomes the empty path.
pub fn without_slash(directory: &[u8]) -> &[u8] {
    directory.strip_suffix(b"/").unwrap_or(directory)
}

/// The empty path, each directory above `path` without its slash, and `path` itself.
pub fn ancestors(path: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    let slashes = memchr::memchr_iter(b'/', path).filter(|&slash| slash > 0);
    [0].into_iter()
        .chain(slashes)
        .chain(Some(path.len()).filter(|&len| len > 0))
        .map(|end| &path[..end])
}

/// JS shows a name that is not UTF-8 with U+FFFD. This puts the bytes of `real` back into each
/// name of `shown` that still holds them, also after a move or a change of extension.
pub fn restore_names(shown: &str, real: &[u8]) -> Vec<u8> {
    let mut pieces: Vec<(String, &[u8])> = real
        .split(|&byte| byte == b'/')
        .filter(|name| str::from_utf8(name).is_err())
        .map(|name| (String::from_utf8_lossy(name).into_owned(), name))
        .collect();
    let mut restore = |name: &str| -> Option<Vec<u8>> {
        if let Some(index) = pieces.iter().rposition(|(lossy, _)| lossy == name) {
            return Some(pieces.remove(index).1.to_vec());
        }
        let (_, bytes) = pieces.last()?;
        let stem = &bytes[..memchr::memrchr(b'.', bytes).unwrap_or(bytes.len())];
        let (before, after) = name.split_once(&*String::from_utf8_lossy(stem))?;
        Some([before.as_bytes(), stem, after.as_bytes()].concat())
    };
    // From the end, since the file's own name is the likeliest to have been kept.
    let mut names: Vec<Vec<u8>> = shown
        .rsplit('/')
        .map(|name| {
            name.contains('\u{fffd}')
                .then(|| restore(name))
                .flatten()
                .unwrap_or_else(|| name.into())
        })
        .collect();
    names.reverse();
    names.join(&b'/')
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Style::{Posix, Windows};
    use super::*;

    proptest! {
        #![proptest_config(crate::seeded::config(2000))]

        /// A trailing `/.` or `/` changes nothing, but avoids the fast paths.
        #[test]
        fn fast_paths_agree(root in "(/|C:/|//s/h/)", from in "[a./]{0,6}", to in "[a./]{0,6}") {
            for style in [Posix, Windows] {
                let base = if style == Posix { "/" } else { &root };
                let to = format!("a{from}{to}");
                assert_eq!(style.normalize(&to), style.normalize(&format!("{to}/.")));
                let [from, to] = [format!("a{from}"), to].map(|path| style.resolve(base, &path));
                let relative = |to: &str| style.relative(from.as_bytes(), to.as_bytes());
                assert_eq!(relative(&to), relative(&format!("{to}/")));
            }
        }
    }

    #[test]
    fn resolves() {
        for (style, base, path, expected) in [
            (Posix, "/a/b", "../c/./d/", "/a/c/d"),
            (Posix, "/a", "../../..", "/"),
            (Posix, "/", "a", "/a"),
            (Posix, "/a", "//x", "/x"),
            (Posix, "/a", r"C:\x", r"/a/C:\x"),
            (Windows, r"c:\a\b", r"..\c", "C:/a/c"),
            (Windows, r"C:\a", r"d:\x", "D:/x"),
            (Windows, r"C:\a", r"\x", "C:/x"),
            (Windows, r"C:\a", "c:x", "C:/a/x"),
            (Windows, r"C:\a", "D:x", "D:/x"),
            (Windows, r"C:\", r"..\..", "C:/"),
            (Windows, r"\\server\share\a", r"..\..\b", "//server/share/b"),
            (Windows, r"\\server\share\a", "/b", "//server/share/b"),
            (Windows, r"C:\a", r"\\?\D:\long", "D:/long"),
            (Windows, r"C:\a", r"\\?\UNC\server\share\x", "//server/share/x"),
            (Windows, r"C:\a", r"\\?\Volume{7}\x", "//?/Volume{7}/x"),
        ] {
            assert_eq!(style.resolve(base, path), expected, "{base} + {path}");
        }
    }

    #[test]
    fn relates() {
        for (style, from, to, expected) in [
            (Posix, "/a/b", "/a/b/c/d", "c/d"),
            (Posix, "/a/b", "/a/bc", "../bc"),
            (Posix, "/", "/a", "a"),
            (Posix, "/a", "/a", ""),
            (Windows, "C:/a", "D:/a", "D:/a"),
            (Windows, "//s/x/a", "//s/x/b", "../b"),
            (Windows, "//s/x/a", "//s/y/a", "//s/y/a"),
        ] {
            assert_eq!(style.relative(from.as_bytes(), to.as_bytes()), expected.as_bytes());
        }
    }

    #[test]
    fn restores_the_bytes_of_names() {
        let real = b"/s/a\xe8/a\xe9.md";
        assert_eq!(restore_names("/s/a\u{fffd}/a\u{fffd}.md", real), real);
        assert_eq!(
            restore_names("/out/a\u{fffd}/x-a\u{fffd}.html", real),
            b"/out/a\xe8/x-a\xe9.html"
        );
        assert_eq!(restore_names("/out/b\u{fffd}", real), "/out/b\u{fffd}".as_bytes());
    }
}
