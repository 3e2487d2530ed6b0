//! The errors of the engine, with their codes and messages. The binding turns them into JS errors.

use std::any::Any;
use std::fmt::{self, Write};
use std::io;

use crate::errno::SystemCode;

/// The limit of `TooLarge` for a Buffer `value`. On a 32-bit system, Node 20 can make no larger one.
pub const MAX_BUFFER_BYTES: u64 = if usize::BITS == 32 { (1 << 30) - 1 } else { 1 << 31 };

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub enum Error {
    Io {
        source: io::Error,
        syscall: &'static str,
        path: Vec<u8>,
    },
    InvalidPattern {
        pattern: String,
        why: String,
    },
    LimitExceeded {
        pattern: String,
        why: &'static str,
    },
    NoMatch {
        patterns: Vec<String>,
        /// A sentence for each pattern that an option has kept from matching.
        causes: Vec<String>,
    },
    /// Symlinks lead to the same directories over and over. It ends a run even with `onError`.
    TooManyRoutes {
        path: Vec<u8>,
    },
    /// An ignore file that does not mean what it looks like. In JS it is a process warning.
    IgnoreFileWarning {
        path: Vec<u8>,
        why: &'static str,
    },
    TooLarge {
        path: Vec<u8>,
        limit: u64,
    },
    LossyWrite {
        path: Vec<u8>,
        why: String,
    },
    InvalidSnapshot {
        path: Vec<u8>,
    },
    SnapshotInUse {
        path: Vec<u8>,
    },
    /// A path that a build may not use in that way, with the whole message.
    Misplaced {
        path: Vec<u8>,
        message: String,
    },
    /// `makers` are the call that keeps the output and the one that fails, as a message names them.
    DuplicateOutput {
        path: Vec<u8>,
        other_path: Vec<u8>,
        makers: [String; 2],
    },
    /// The system has refused a watch. `limit` is the setting that has run out, if that is why.
    NoWatch {
        source: io::Error,
        path: Vec<u8>,
        limit: Option<&'static str>,
    },
    SourceChanged {
        path: Vec<u8>,
        is_gone: bool,
    },
    /// A value of the wrong type: a `TypeError` in JS.
    Argument(String),
    /// A change of path that is refused, in vfile's words where vfile refuses it too.
    PathPart(String),
    /// A panic, or another fault of this package.
    Internal(String),
}

impl Error {
    pub fn io(source: impl Into<io::Error>, syscall: &'static str, path: &[u8]) -> Self {
        Self::Io { source: source.into(), syscall, path: path.to_vec() }
    }

    pub fn invalid_pattern(pattern: &str, why: impl Into<String>) -> Self {
        Self::InvalidPattern { pattern: pattern.into(), why: why.into() }
    }

    pub fn limit(pattern: &str, why: &'static str) -> Self {
        Self::LimitExceeded { pattern: pattern.into(), why }
    }

    fn from_panic(payload: &(dyn Any + Send)) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Self::Internal(text.unwrap_or("a panic").into())
    }

    pub fn code(&self) -> &'static str {
        match self {
            Self::Io { source, .. } | Self::NoWatch { source, .. } => SystemCode::of(source).name,
            Self::InvalidSnapshot { .. } => "ERR_INVALID_SNAPSHOT",
            Self::InvalidPattern { .. } => "ERR_INVALID_PATTERN",
            Self::LimitExceeded { .. } | Self::TooManyRoutes { .. } => "ERR_LIMIT_EXCEEDED",
            Self::IgnoreFileWarning { .. } => "GLOB_READER_IGNORE_FILE",
            Self::NoMatch { .. } => "ERR_NO_MATCH",
            Self::TooLarge { .. } => "ERR_FS_FILE_TOO_LARGE",
            Self::LossyWrite { .. } => "ERR_LOSSY_WRITE",
            Self::SourceChanged { .. } => "ERR_SOURCE_CHANGED",
            Self::Argument(_) => "ERR_INVALID_ARG_TYPE",
            Self::SnapshotInUse { .. } => "EBUSY",
            Self::DuplicateOutput { .. } => "ERR_DUPLICATE_OUTPUT",
            Self::PathPart(_) | Self::Misplaced { .. } => "ERR_INVALID_ARG_VALUE",
            Self::Internal(_) => "ERR_INTERNAL",
        }
    }

    pub fn path(&self) -> Option<&[u8]> {
        match self {
            Self::Io { path, .. }
            | Self::TooLarge { path, .. }
            | Self::LossyWrite { path, .. }
            | Self::SourceChanged { path, .. }
            | Self::TooManyRoutes { path }
            | Self::InvalidSnapshot { path }
            | Self::SnapshotInUse { path }
            | Self::Misplaced { path, .. }
            | Self::DuplicateOutput { path, .. }
            | Self::NoWatch { path, .. }
            | Self::IgnoreFileWarning { path, .. } => Some(path),
            _ => None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = String::from_utf8_lossy(self.path().unwrap_or_default());
        let message = match self {
            Self::Io { source, syscall, .. } => {
                let code = SystemCode::of(source);
                format!("{}: {}, {syscall} '{path}'", code.name, code.description)
            }
            Self::InvalidPattern { pattern, why } => {
                format!("Invalid pattern {}: {why}", quoted(pattern))
            }
            Self::LimitExceeded { pattern, why } => {
                format!("Pattern {} exceeds a limit: {why}", quoted(pattern))
            }
            Self::TooManyRoutes { .. } => format!(
                "Symlinks such as '{path}' lead to the same directories by too many routes; set `followSymbolicLinks: 'named'`, or exclude them, as with `ignore: '**/node_modules'`"
            ),
            Self::InvalidSnapshot { .. } => {
                format!(
                    "'{path}' is not a snapshot that this function can use, and was left unchanged; give `snapshot` a path of its own, or delete the file if it is a damaged snapshot"
                )
            }
            Self::NoWatch { source, limit, .. } => {
                let SystemCode { name, description, .. } = SystemCode::of(source);
                match limit {
                    Some(limit) => format!(
                        "{name}: the system's limit on file watchers was reached at '{path}'; raise `{limit}`, exclude more directories, or set the `poll` option"
                    ),
                    None => format!(
                        "{name}: {description}, watch '{path}'; set the `poll` option to watch without file system events"
                    ),
                }
            }
            Self::IgnoreFileWarning { why, .. } => format!("The ignore file '{path}' {why}"),
            Self::NoMatch { patterns, causes } => {
                let list: Vec<_> = patterns.iter().map(|pattern| format!("'{pattern}'")).collect();
                let stop = if causes.is_empty() { "" } else { ". " };
                format!("No file matches {}{stop}{}", list.join(", "), causes.join(" "))
            }
            Self::TooLarge { limit, .. } => {
                let what = match *limit {
                    MAX_BUFFER_BYTES => format!("{} GiB", limit.div_ceil(1 << 30)),
                    _ => "the longest string".into(),
                };
                format!(
                    "'{path}' is larger than {what} ({limit} bytes), the limit for `value`; \
                     use `read: false` and `createReadStream()`"
                )
            }
            Self::LossyWrite { why, .. } if path.is_empty() => {
                format!("Refusing to write this File: {why}")
            }
            Self::LossyWrite { why, .. } => format!("Refusing to write '{path}': {why}"),
            Self::SourceChanged { is_gone, .. } => format!(
                "Refusing to write '{path}': it has been {} since this File read it; read it again, or pass `checkSource: false`",
                if *is_gone { "removed" } else { "changed" }
            ),
            Self::SnapshotInUse { .. } => format!(
                "EBUSY: another build is using the snapshot '{path}'; wait for it to end, or give this build a `snapshot` of its own"
            ),
            Self::DuplicateOutput { path: own, other_path, makers: [first, second] }
                if own == other_path =>
            {
                format!(
                    "{first} and {second} both write '{path}'; give one of them another output path"
                )
            }
            Self::DuplicateOutput { other_path, makers: [first, second], .. } => format!(
                "{first} writes '{}' and {second} writes '{path}', which cannot both exist; give one of them another output path",
                String::from_utf8_lossy(other_path)
            ),
            Self::Argument(message) | Self::PathPart(message) | Self::Misplaced { message, .. } => {
                message.clone()
            }
            Self::Internal(message) => format!("Internal error in @org/glob-reader: {message}"),
        };
        out.write_str(&printable(&message))
    }
}

/// Runs `work`, turning a panic into an error: one that unwinds into Node would end the process.
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work))
        .unwrap_or_else(|payload| Err(Error::from_panic(&*payload)))
}

/// Quotes a pattern for a message. A long one is cut short, so that the cause stays visible.
pub fn quoted(pattern: &str) -> String {
    match pattern.char_indices().nth(200) {
        Some((end, _)) => format!("'{}…'", &pattern[..end]),
        None => format!("'{pattern}'"),
    }
}

/// Spells out control characters, which a terminal would obey.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for char in text.chars() {
        if char.is_control() {
            let _ = write!(out, "\\x{:02x}", u32::from(char));
        } else {
            out.push(char);
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error() {
        let error = catch_panic::<()>(|| panic!("index {} is out", 3)).unwrap_err();
        assert_eq!(error.code(), "ERR_INTERNAL");
        assert!(error.to_string().ends_with("index 3 is out"));
    }

    #[test]
    fn messages_hold_no_control_characters() {
        let error = Error::io(io::ErrorKind::NotFound, "open", "/a\x1b[2J\u{9b}\n".as_bytes());
        assert_eq!(
            error.to_string(),
            r"ENOENT: no such file or directory, open '/a\x1b[2J\x9b\x0a'"
        );
    }
}
