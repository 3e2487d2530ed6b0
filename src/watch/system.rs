//! The system's own watches, through `notify`.

use std::io;

use notify::{
    Config, EventHandler, EventKindMask, PathOp, RecommendedWatcher, RecursiveMode,
    WatchPathConfig, Watcher as _,
};
use rustc_hash::FxHashMap;

use crate::errno::{is_absent, is_one_of};
use crate::error::{Error, Result, catch_panic};
use crate::sys::{OsPath, to_os};

/// Only Linux has no watch that covers a whole tree.
pub const IS_RECURSIVE: bool = !cfg!(target_os = "linux");

#[derive(Default)]
pub struct System {
    /// `None` when polling, and once it is closed.
    watcher: Option<RecommendedWatcher>,
    /// Watches that are still to be started, and whether each is recursive.
    wanted: Vec<(Vec<u8>, bool)>,
    /// Where the directories of this scan really are.
    pub real: FxHashMap<Vec<u8>, Vec<u8>>,
    /// The first directory that should be watched and is not.
    pub failure: Option<Error>,
}

fn failure(error: notify::Error, path: &[u8]) -> Error {
    let (source, limit) = match error.kind {
        notify::ErrorKind::MaxFilesWatch => {
            (io::ErrorKind::StorageFull.into(), Some("fs.inotify.max_user_watches"))
        }
        notify::ErrorKind::PathNotFound => (io::ErrorKind::NotFound.into(), None),
        notify::ErrorKind::Io(error) if !IS_RECURSIVE && is_one_of(&error, &["EMFILE"]) => {
            (error, Some("fs.inotify.max_user_instances"))
        }
        notify::ErrorKind::Io(error) => (error, None),
        _ => (io::Error::other(error.to_string()), None),
    };
    Error::NoWatch { source, path: path.into(), limit }
}

/// The directory above tells when a missing one comes, and the walk reports one that it may not read.
fn is_harmless(error: &Error, real: &[u8]) -> bool {
    let codes = ["ENOENT", "ENOTDIR", "ELOOP", "EACCES", "EPERM"];
    matches!(error, Error::NoWatch { source, .. } if is_one_of(source, &codes))
        || OsPath::new(real)
            .and_then(|path| path.metadata())
            .is_err_and(|error| is_absent(&error) && !is_one_of(&error, &["ENAMETOOLONG"]))
}

fn directory_path(real: &[u8]) -> std::path::PathBuf {
    to_os(&[real, b"/"].concat()).to_path_buf()
}

impl System {
    pub fn start(handler: impl EventHandler, cwd: &[u8]) -> Result<Self> {
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let watcher =
            RecommendedWatcher::new(handler, config).map_err(|error| failure(error, cwd))?;
        Ok(Self { watcher: Some(watcher), ..Self::default() })
    }

    pub fn want(&mut self, real: &[u8], is_recursive: bool) {
        self.wanted.push((real.into(), is_recursive));
    }

    /// All in one trip to `notify`'s thread. Gives the directories that could not be watched.
    pub fn start_wanted(&mut self) -> Vec<Vec<u8>> {
        let (mut wanted, mut failed) = (std::mem::take(&mut self.wanted), Vec::new());
        let operation = |(real, is_recursive): &(Vec<u8>, bool)| {
            let mode =
                if *is_recursive { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
            PathOp::Watch(directory_path(real), WatchPathConfig::new(mode))
        };
        while let Some(watcher) = self.watcher.as_mut().filter(|_| !wanted.is_empty())
            && let Err(stop) = watcher.update_paths(wanted.iter().map(operation).collect())
        {
            let place = wanted.len().saturating_sub(stop.remaining.len() + 1);
            let Some((real, _)) = wanted.drain(..=place).next_back() else { break };
            let error = failure(stop.source, &real);
            if stop.origin.is_none() || !is_harmless(&error, &real) {
                self.failure.get_or_insert(error);
            }
            failed.push(real);
        }
        failed
    }

    /// The system may have dropped it already.
    pub fn unwatch(&mut self, real: &[u8]) {
        let _ = self.watcher.as_mut().map(|watcher| watcher.unwatch(&directory_path(real)));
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
