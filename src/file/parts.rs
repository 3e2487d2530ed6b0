//! Gets and sets the parts of a File's path as vfile does, except that a leading `./` survives a change.

use crate::error::{Error, Result};
use crate::path::Style;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Basename,
    Stem,
    Extname,
    Dirname,
}

/// `path.dirname` and `path.basename`.
fn split(path: &str, style: Style) -> (&str, &str) {
    let is_separator = |char| char == '/' || (char == '\\' && style == Style::Windows);
    let trimmed = path.trim_end_matches(is_separator);
    match trimmed.rfind(is_separator) {
        None if trimmed.is_empty() && !path.is_empty() => (&path[..1], ""),
        None if style.drive_len(trimmed) > 0 => trimmed.split_at(2),
        None => (".", trimmed),
        Some(at) => {
            let directory = &trimmed[..at];
            let is_root = directory.is_empty()
                || directory == "/"
                || (style == Style::Windows && directory.len() == 2 && directory.ends_with(':'));
            (&trimmed[..at + usize::from(is_root)], &trimmed[at + 1..])
        }
    }
}

fn split_extension(name: &str) -> (&str, &str) {
    name.split_at(name.rfind('.').filter(|&dot| dot > 0 && name != "..").unwrap_or(name.len()))
}

fn starts_with_dot(path: &str, style: Style) -> bool {
    path.starts_with("./") || (style == Style::Windows && path.starts_with(".\\"))
}

/// `path.join`, which keeps the `./` that `directory` starts with.
fn join(directory: &str, name: &str, style: Style) -> String {
    let is_open = directory.len() == style.drive_len(directory)
        || style.with_slashes(directory).ends_with('/');
    let separator = if is_open { "" } else { "/" };
    let path = style.normalize(&[directory, separator, name].concat());
    let has_own_dots = path == "." || path == ".." || path.starts_with("../");
    if starts_with_dot(directory, style) && !has_own_dots { format!("./{path}") } else { path }
}

impl Part {
    pub fn name(self) -> &'static str {
        match self {
            Self::Basename => "basename",
            Self::Stem => "stem",
            Self::Extname => "extname",
            Self::Dirname => "dirname",
        }
    }

    pub fn get(self, path: &str, style: Style) -> &str {
        let (directory, name) = split(path, style);
        match self {
            Self::Basename => name,
            Self::Stem => split_extension(name).0,
            Self::Extname => split_extension(name).1,
            Self::Dirname => directory,
        }
    }

    /// The path with this part set to `value`.
    pub fn set(self, path: Option<&str>, value: &str, style: Style) -> Result<String> {
        self.check(path, value, style).map_err(Error::PathPart)?;
        let (directory, name) = path.map_or(("", ""), |path| split(path, style));
        let (stem, extension) = split_extension(name);
        let (directory, name) = match self {
            Self::Basename => (directory, value.into()),
            Self::Stem => (directory, format!("{value}{extension}")),
            Self::Extname => (directory, format!("{stem}{value}")),
            Self::Dirname => (value, name.into()),
        };
        let keeps_dot = directory == "." && path.is_some_and(|path| starts_with_dot(path, style));
        Ok(join(if keeps_dot { "./" } else { directory }, &name, style))
    }

    fn check(
        self,
        path: Option<&str>,
        value: &str,
        style: Style,
    ) -> std::result::Result<(), String> {
        let name = self.name();
        let needs_path = matches!(self, Self::Extname | Self::Dirname);
        let separator =
            value.chars().find(|&char| char == '/' || (char == '\\' && style == Style::Windows));
        if value.is_empty() && !needs_path {
            Err(format!("`{name}` cannot be empty"))
        } else if let Some(separator) = separator.filter(|_| self != Self::Dirname) {
            Err(format!("`{name}` cannot be a path: did not expect `{separator}`"))
        } else if needs_path
            && path.is_none_or(|path| self == Self::Dirname && split(path, style).1.is_empty())
        {
            Err(format!("Setting `{name}` requires `path` to be set too"))
        } else if self == Self::Extname && !value.is_empty() && !value.starts_with('.') {
            Err("`extname` must start with `.`".into())
        } else if self == Self::Extname && value.rfind('.').is_some_and(|dot| dot > 0) {
            Err("`extname` cannot contain multiple dots".into())
        } else {
            Ok(())
        }
    }
}

pub fn rebase(directory: &str, relative: &str, style: Style) -> Result<String> {
    if relative.split('/').next() == Some("..") || style.is_absolute(relative) {
        let why = "it lies outside `root`, and would not end up in the new directory; set `root` to a directory above the file";
        return Err(Error::PathPart(format!("Cannot rebase '{relative}': {why}")));
    }
    Ok(join(directory, relative, style))
}

/// Such as `1023B` or `1.0kB`.
pub fn format_size(bytes: u64) -> String {
    let power = (bytes.max(1).ilog2() / 10) as usize;
    // Rounds halves up, as `toFixed` does.
    let tenths = (bytes as f64 / 1024f64.powi(power as i32) * 10.0).round();
    match power {
        0 => format!("{bytes}B"),
        _ => format!("{:.1}{}B", tenths / 10.0, ["k", "M", "G", "T", "P", "E"][power - 1]),
    }
}

#[cfg(test)]
mod tests {
    use super::Part::*;
    use super::*;
    use crate::path::Style::{Posix, Windows};

    #[test]
    fn sets_parts() {
        for (style, path, part, value, expected) in [
            (Posix, "./a.md", Extname, ".html", "./a.html"),
            (Posix, "a.md", Extname, "", "a"),
            (Posix, "./src/a.md", Dirname, "./dist/../out", "./out/a.md"),
            (Posix, "./src/a.md", Dirname, "dist", "dist/a.md"),
            (Posix, "./src/a.md", Dirname, "./..", "../a.md"),
            (Posix, "/a.md", Stem, "b", "/b.md"),
            (Posix, r"a\b.md", Basename, "c", "c"),
            (Windows, r"a\b.md", Basename, "c", "a/c"),
            (Windows, r"C:\a.md", Stem, "b", "C:/b.md"),
            (Windows, "C:a.md", Stem, "b", "C:b.md"),
            (Windows, "a.md", Dirname, r"\", "/a.md"),
            (Windows, "a.md", Dirname, r"\\server\share\x", "//server/share/x/a.md"),
            (Windows, "a.md", Dirname, r".\dist", "./dist/a.md"),
        ] {
            assert_eq!(part.set(Some(path), value, style).unwrap(), expected, "{path}");
        }
    }

    #[test]
    fn formats_sizes() {
        assert_eq!(
            [0, 1023, 1024, 1280, 1_048_575, 1 << 20].map(format_size),
            ["0B", "1023B", "1.0kB", "1.3kB", "1024.0kB", "1.0MB"]
        );
    }
}
