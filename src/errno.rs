//! Gives system errors the codes, numbers and descriptions that Node gives them, for `error` and the
//! binding.

use std::io::{self, ErrorKind};

pub struct SystemCode {
    pub name: &'static str,
    pub description: String,
    pub errno: i32,
}

struct Row {
    name: &'static str,
    description: &'static str,
    /// For errors that carry no number of the system's, or one that is not listed.
    kind: Option<ErrorKind>,
    errno: i32,
}

/// Node's `errno` is the system's number negated on Unix, and libuv's own number on Windows.
macro_rules! rows {
    ($($name:literal $unix:ident $windows:literal $description:literal $($kind:ident)?,)*) => {
        &[$(Row {
            name: $name,
            description: $description,
            kind: rows!(@kind $($kind)?),
            #[cfg(unix)]
            errno: -rustix::io::Errno::$unix.raw_os_error(),
            #[cfg(not(unix))]
            errno: -$windows,
        }),*]
    };
    (@kind) => { None };
    (@kind $kind:ident) => { Some(ErrorKind::$kind) };
}

const ROWS: &[Row] = rows![
    "EACCES" ACCESS 4092 "permission denied" PermissionDenied,
    "EAGAIN" AGAIN 4088 "resource temporarily unavailable" WouldBlock,
    "EBUSY" BUSY 4082 "resource busy or locked" ResourceBusy,
    "EDQUOT" DQUOT 4055 "disk quota exceeded" QuotaExceeded,
    "EEXIST" EXIST 4075 "file already exists" AlreadyExists,
    "EFBIG" FBIG 4036 "file too large" FileTooLarge,
    "EINTR" INTR 4072 "interrupted system call" Interrupted,
    "EINVAL" INVAL 4071 "invalid argument" InvalidInput,
    "EIO" IO 4070 "i/o error" UnexpectedEof,
    "EISDIR" ISDIR 4068 "illegal operation on a directory" IsADirectory,
    "ELOOP" LOOP 4067 "too many symbolic links encountered",
    "EMFILE" MFILE 4066 "too many open files",
    "EMLINK" MLINK 4032 "too many links" TooManyLinks,
    "ENAMETOOLONG" NAMETOOLONG 4064 "name too long" InvalidFilename,
    "ENFILE" NFILE 4061 "file table overflow",
    "ENODEV" NODEV 4059 "no such device",
    "ENOENT" NOENT 4058 "no such file or directory" NotFound,
    "ENOMEM" NOMEM 4057 "not enough memory" OutOfMemory,
    "ENOSPC" NOSPC 4055 "no space left on device" StorageFull,
    "ENOTDIR" NOTDIR 4052 "not a directory" NotADirectory,
    "ENOTEMPTY" NOTEMPTY 4051 "directory not empty" DirectoryNotEmpty,
    "ENOTSUP" NOTSUP 4049 "operation not supported" Unsupported,
    "ENXIO" NXIO 4033 "no such device or address",
    "EPERM" PERM 4048 "operation not permitted",
    "EPIPE" PIPE 4047 "broken pipe" BrokenPipe,
    "EROFS" ROFS 4043 "read-only file system" ReadOnlyFilesystem,
    "ESTALE" STALE 4094 "stale file handle" StaleNetworkFileHandle,
    "ETIMEDOUT" TIMEDOUT 4039 "connection timed out" TimedOut,
    "ETXTBSY" TXTBSY 4038 "text file is busy" ExecutableFileBusy,
    "EXDEV" XDEV 4037 "cross-device link not permitted" CrossesDevices,
];

/// The Win32 errors that libuv reads differently from `ErrorKind`.
fn windows_name(raw: i32) -> Option<&'static str> {
    Some(match raw {
        4 => "EMFILE",
        5 => "EPERM",
        32 | 33 => "EBUSY",
        123 | 161 => "ENOENT",
        1921 => "ELOOP",
        _ => return None,
    })
}

fn row_of(error: &io::Error) -> Option<&'static Row> {
    let by_number = error.raw_os_error().and_then(|raw| {
        let is_it = |row: &&Row| {
            if cfg!(unix) { row.errno == -raw } else { Some(row.name) == windows_name(raw) }
        };
        ROWS.iter().find(is_it)
    });
    by_number.or_else(|| ROWS.iter().find(|row| row.kind == Some(error.kind())))
}

impl SystemCode {
    pub fn of(error: &io::Error) -> Self {
        match row_of(error) {
            Some(row) => {
                Self { name: row.name, description: row.description.into(), errno: row.errno }
            }
            None => {
                let errno = error.raw_os_error().filter(|_| cfg!(unix)).unwrap_or(4094);
                Self { name: "UNKNOWN", description: error.to_string(), errno: -errno }
            }
        }
    }
}

pub fn is_one_of(error: &io::Error, names: &[&str]) -> bool {
    row_of(error).is_some_and(|row| names.contains(&row.name))
}

/// Whether the error only says that nothing is at the path.
pub fn is_absent(error: &io::Error) -> bool {
    is_one_of(error, &["ENOENT", "ENOTDIR", "ELOOP", "ENAMETOOLONG"])
}
