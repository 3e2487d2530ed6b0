//! The system's own watches, through `notify`: inotify, FSEvents or `ReadDirectoryChangesW`.

use std::io;

use notify::{
    Config, EventHandler, EventKindMask, PathOp, RecommendedWatcher, RecursiveMode,
    WatchPathConfig, Watcher as _,
};

use crate::errno::is_one_of;
use crate::error::{Error, Result, catch_panic};
use crate::sys::to_os;

const IS_LINUX: bool = cfg!(target_os = "linux");
/// Only Linux has no watch that covers a whole tree.
pub const IS_RECURSIVE: bool = !IS_LINUX;

#[derive(Default)]
pub struct System {
    /// `None` when polling, and once it is closed.
    watcher: Option<RecommendedWatcher>,
    /// Real directories, each to be watched (recursively or not) or with `None` to be unwatched.
    changes: Vec<(Vec<u8>, Option<bool>)>,
}

pub enum Failure {
    /// The directory is not there. The one above tells when it comes.
    Missing,
    /// The system has run out of watches, which ends the watch: polling a tree of that size is the user's choice.
    Exhausted(Error),
    Other,
}

fn to_error(error: notify::Error, path: &[u8]) -> Error {
    let (source, limit) = match error.kind {
        notify::ErrorKind::MaxFilesWatch => {
            (io::ErrorKind::StorageFull.into(), Some("fs.inotify.max_user_watches"))
        }
        notify::ErrorKind::PathNotFound => (io::ErrorKind::NotFound.into(), None),
        notify::ErrorKind::Io(error) if is_one_of(&error, &["EMFILE"]) => {
            (error, Some("fs.inotify.max_user_instances"))
        }
        notify::ErrorKind::Io(error) => (error, None),
        _ => (io::Error::other(error.to_string()), None),
    };
    Error::NoWatch { source, path: path.into(), limit: limit.filter(|_| IS_LINUX) }
}

fn classify(error: Error) -> Failure {
    match &error {
        Error::NoWatch { source, .. } if is_one_of(source, &["ENOENT", "ENOTDIR", "ELOOP"]) => {
            Failure::Missing
        }
        Error::NoWatch { source, .. } if is_one_of(source, &["ENOSPC"]) => {
            Failure::Exhausted(error)
        }
        _ => Failure::Other,
    }
}

impl System {
    pub fn start(handler: impl EventHandler, cwd: &[u8]) -> Result<Self> {
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let watcher =
            RecommendedWatcher::new(handler, config).map_err(|error| to_error(error, cwd))?;
        Ok(Self { watcher: Some(watcher), changes: Vec::new() })
    }

    pub fn watch(&mut self, real: &[u8], is_recursive: bool) {
        self.changes.push((real.into(), Some(is_recursive)));
    }

    pub fn unwatch(&mut self, real: &[u8]) {
        self.changes.push((real.into(), None));
    }

    /// Makes all changes in one trip to `notify`'s thread. Gives whether any succeeded, and the
    /// directories that could not be watched.
    pub fn apply(&mut self) -> (bool, Vec<(Vec<u8>, Failure)>) {
        let changes = std::mem::take(&mut self.changes);
        let Some(watcher) = self.watcher.as_mut().filter(|_| !changes.is_empty()) else {
            return Default::default();
        };
        let operation = |(real, watch): &(Vec<u8>, Option<bool>)| {
            let path = to_os(&[real, &b"/"[..]].concat());
            match watch {
                Some(true) => PathOp::Watch(path, WatchPathConfig::new(RecursiveMode::Recursive)),
                Some(false) => {
                    PathOp::Watch(path, WatchPathConfig::new(RecursiveMode::NonRecursive))
                }
                None => PathOp::Unwatch(path),
            }
        };
        let (mut operations, mut failed, mut stops) =
            (changes.iter().map(operation).collect::<Vec<_>>(), Vec::new(), 0);
        while !operations.is_empty()
            && let Err(stop) = watcher.update_paths(operations)
        {
            let (real, watch) = &changes[changes.len().saturating_sub(stop.remaining.len() + 1)];
            if stop.origin.is_none() {
                // It is not known which of them are in force, so all count as failed.
                failed = changes
                    .iter()
                    .filter(|(_, watch)| watch.is_some())
                    .map(|(real, _)| (real.clone(), Failure::Other))
                    .collect();
                return (false, failed);
            }
            // An unwatch fails where the system has dropped the watch already.
            failed.extend(watch.map(|_| (real.clone(), classify(to_error(stop.source, real)))));
            (operations, stops) = (stop.remaining, stops + 1);
        }
        (stops < changes.len(), failed)
    }

    pub fn close(&mut self) {
        let watcher = self.watcher.take();
        // `notify` panics if its thread never started.
        let _ = catch_panic(|| {
            drop(watcher);
            Ok(())
        });
    }
}
