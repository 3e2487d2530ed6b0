//! Looks at the paths that no event reaches, a few times a second.
//!
//! A poll only compares stats, and stands in for the event that the system would have sent. So a home
//! directory that may not be listed costs one `lstat` each time, and not a scan of the project below it.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::sys::{FileId, Kind, Stamp, now_ns, stat_at};

pub const INTERVAL: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sight {
    Missing,
    /// Its times change with its entries, which are watched or polled themselves.
    Directory(FileId, u32),
    Other(Stamp),
    /// It is too young for its times to show the next edit.
    Unsure,
}

impl Sight {
    pub fn of(path: &[u8]) -> Self {
        // Not through a `Disk`, since the walk that calls this holds one already.
        match stat_at(path, false) {
            Ok(stat) if stat.kind == Kind::Directory => Self::Directory(stat.id, stat.mode),
            Ok(stat) => Some(Stamp::from(&stat))
                .filter(|it| it.is_settled(now_ns()))
                .map_or(Self::Unsure, Self::Other),
            // What stops this stops the scan too, which then tries again by itself.
            Err(_) => Self::Missing,
        }
    }
}

/// Real paths, each with what it was before the last scan looked at it.
pub type Polls = BTreeMap<Vec<u8>, Sight>;
