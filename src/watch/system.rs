//! The system's own watches, through `notify`: inotify, FSEvents or `ReadDirectoryChangesW`.

use std::io;

use notify::{
    Config, EventHandler, EventKindMask, PathOp, RecommendedWatcher, WatchPathConfig, Watcher as _,
};

use crate::errno::is_one_of;
use crate::error::{Error, Result, catch_panic};
use crate::sys::to_os;

const IS_LINUX: bool = cfg!(any(target_os = "linux", target_os = "android"));
/// Only Linux has no watch that covers a whole tree.
pub const IS_RECURSIVE: bool = !IS_LINUX;
/// FreeBSD's kqueue takes a file descriptor for each file, and a watch on a directory misses edits in it.
const HAS_EVENTS: bool = !cfg!(target_os = "freebsd");

/// A real directory, to be watched (recursively or not) or with `None` to be unwatched.
type Change = (Vec<u8>, Option<bool>);
/// Whether any change has succeeded, and the directories that could not be watched.
type Outcome = (bool, Vec<(Vec<u8>, Failure)>);

#[derive(Default)]
pub struct System {
    /// `None` when polling, and once it is closed.
    watcher: Option<(RecommendedWatcher, Box<dyn EventHandler>)>,
    changes: Vec<Change>,
    refuses_all: bool,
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

fn operation((real, watch): &Change) -> PathOp {
    let path = to_os(&[real, &b"/"[..]].concat());
    match watch {
        Some(true) => PathOp::watch_recursive(path),
        Some(false) => PathOp::watch_non_recursive(path),
        None => PathOp::Unwatch(path),
    }
}

/// Fails if FSEvents has stopped its stream and cannot start the next.
fn update(watcher: &mut RecommendedWatcher, changes: &[Change]) -> notify::Result<Outcome> {
    let (mut operations, mut failed, mut stops) =
        (changes.iter().map(operation).collect::<Vec<_>>(), Vec::new(), 0);
    while !operations.is_empty()
        && let Err(stop) = watcher.update_paths(operations)
    {
        if stop.origin.is_none() {
            return Err(stop.source);
        }
        if cfg!(target_vendor = "apple") && stop.remaining.is_empty() {
            check_stream(watcher)?;
        }
        let (real, watch) = &changes[changes.len().saturating_sub(stop.remaining.len() + 1)];
        // An unwatch fails where the system has dropped the watch already.
        failed.extend(watch.map(|_| (real.clone(), classify(to_error(stop.source, real)))));
        (operations, stops) = (stop.remaining, stops + 1);
    }
    Ok((stops < changes.len(), failed))
}

/// `notify` reports a path's failure in place of the stream's. Repeating a watch that is in force
/// leaves a running stream alone, and otherwise starts it or reports why it cannot.
fn check_stream(watcher: &mut RecommendedWatcher) -> notify::Result<()> {
    for watched in watcher.watched_paths()? {
        let again = PathOp::Watch(watched.path, WatchPathConfig::new(watched.recursive_mode));
        match watcher.update_paths(vec![again]) {
            Ok(()) => break,
            Err(stop) if stop.origin.is_none() => return Err(stop.source),
            Err(_) => {}
        }
    }
    Ok(())
}

impl System {
    pub fn start(handler: impl EventHandler + Clone, cwd: &[u8]) -> Result<Self> {
        if !HAS_EVENTS {
            return Ok(Self { refuses_all: true, ..Self::default() });
        }
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let watcher = RecommendedWatcher::new(handler.clone(), config)
            .map_err(|error| to_error(error, cwd))?;
        Ok(Self { watcher: Some((watcher, Box::new(handler))), ..Self::default() })
    }

    pub fn watch(&mut self, real: &[u8], is_recursive: bool) {
        self.changes.push((real.into(), Some(is_recursive)));
    }

    pub fn unwatch(&mut self, real: &[u8]) {
        self.changes.push((real.into(), None));
    }

    /// Whether every watch fails, so that its directory is polled.
    pub fn refuses_all(&self) -> bool {
        self.refuses_all
    }

    /// Makes all changes in one trip to `notify`'s thread.
    pub fn apply(&mut self) -> Outcome {
        let changes = std::mem::take(&mut self.changes);
        if let Some((watcher, handler)) = &mut self.watcher {
            match update(watcher, &changes) {
                Ok(outcome) => return outcome,
                // The older watches are lost too. As after lost events, a scan then asks for each again.
                Err(error) => handler.handle_event(Err(error)),
            }
            self.close();
            self.refuses_all = true;
        }
        let refused = changes.into_iter().filter(|(_, watch)| self.refuses_all && watch.is_some());
        (false, refused.map(|(real, _)| (real, Failure::Other)).collect())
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
