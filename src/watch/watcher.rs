//! Has the system watch all that a walk depends on, each directory before the walk looks into it.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use notify::event::ModifyKind;
use notify::{Event, EventKind};

use super::marks::Marks;
use super::subscriptions::{Name, Subscriptions};
use super::system::{IS_RECURSIVE, System};
use crate::error::Result;
use crate::options::ChangesOptions;
use crate::path::{Style, split_name};
use crate::sys::{path_bytes, symlink_target};
use crate::walk::Observer;

const MAX_SYMLINKS: usize = 40;

pub struct Watcher {
    marks: Arc<Marks>,
    subscriptions: Arc<Mutex<Subscriptions>>,
    /// Its thread takes `subscriptions`, so it is never called while that is held.
    system: Mutex<System>,
    settle: Duration,
    poll: Option<Duration>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn unslashed(path: &[u8]) -> &[u8] {
    path.strip_suffix(b"/").unwrap_or(path)
}

fn take_event(event: notify::Result<Event>, subscriptions: &Mutex<Subscriptions>, marks: &Marks) {
    let mut subscriptions = lock(subscriptions);
    let Some(event) = event.ok().filter(|event| !event.need_rescan()) else {
        subscriptions.mark_stale(None);
        return marks.mark(None);
    };
    let has_left =
        matches!(event.kind, EventKind::Remove(_) | EventKind::Modify(ModifyKind::Name(_)));
    for path in &event.paths {
        // Windows also tells of each directory in which something has changed.
        if cfg!(windows) && event.kind == EventKind::Modify(ModifyKind::Any) && path.is_dir() {
            continue;
        }
        let path = path_bytes(path);
        let (directory, name) = split_name(unslashed(&path));
        if has_left {
            subscriptions.mark_stale(Some(unslashed(&path)));
        }
        for target in subscriptions.targets(unslashed(directory), name) {
            marks.mark(Some(target));
        }
    }
}

impl Watcher {
    pub fn new(options: &ChangesOptions, cwd: &[u8]) -> Result<Self> {
        let (marks, subscriptions) =
            (Arc::<Marks>::default(), Arc::<Mutex<Subscriptions>>::default());
        let handler = (subscriptions.clone(), marks.clone());
        let handler = move |event| take_event(event, &handler.0, &handler.1);
        let system = match options.poll {
            None => System::start(handler, cwd)?,
            Some(_) => System::default(),
        };
        let time =
            |milliseconds: usize| Duration::from_millis(milliseconds.min(u32::MAX as usize) as u64);
        marks.mark(None);
        Ok(Self {
            marks,
            subscriptions,
            system: system.into(),
            settle: time(options.settle),
            poll: options.poll.map(time),
        })
    }

    pub fn is_polling(&self) -> bool {
        self.poll.is_some()
    }

    /// Until it is time to scan, or the watch is closed.
    pub fn wait(&self) {
        match self.poll {
            Some(time) => self.marks.sleep(time),
            None => self.marks.wait(self.settle),
        }
    }

    /// The paths to look at, or `None` for all.
    pub fn begin_scan(&self) -> Option<BTreeSet<Vec<u8>>> {
        let paths = self.marks.take().filter(|_| !self.is_polling());
        lock(&self.subscriptions).forget(paths.as_ref());
        paths
    }

    /// Fails if some directory could not be watched. With `needs_all`, the next scan is of everything.
    pub fn end_scan(&self, needs_all: bool) -> Result<()> {
        if needs_all {
            self.marks.mark(None);
        }
        let mut system = lock(&self.system);
        let unused = lock(&self.subscriptions).take_unused();
        unused.iter().for_each(|real| system.unwatch(real));
        system.real = Default::default();
        system.failure.take().map_or(Ok(()), Err)
    }

    pub fn close(&self) {
        self.marks.close();
        lock(&self.system).close();
    }

    fn subscribe(&self, system: &mut System, real: &[u8], name: Name, target: &[u8]) {
        self.want(system, real, name, target);
        self.start_wanted(system);
    }

    fn want(&self, system: &mut System, real: &[u8], name: Name, target: &[u8]) {
        let is_recursive = IS_RECURSIVE && name.is_none();
        let mut subscriptions = lock(&self.subscriptions);
        subscriptions.add(real, name, target);
        let covers = |path: &[u8]| {
            subscriptions
                .directories
                .get(path)
                .is_some_and(|it| it.watch == Some(true) && !it.is_stale)
        };
        if IS_RECURSIVE && memchr::memchr_iter(b'/', real).any(|slash| covers(&real[..slash])) {
            return;
        }
        let Some(directory) = subscriptions
            .directories
            .get_mut(real)
            .filter(|it| it.is_stale || it.watch < Some(is_recursive))
        else {
            return;
        };
        let (old, is_recursive) = (directory.watch, is_recursive || directory.watch == Some(true));
        (directory.watch, directory.is_stale) = (Some(is_recursive), false);
        drop(subscriptions);

        if old.is_some() {
            system.unwatch(real);
        }
        system.want(real, is_recursive);
    }

    fn start_wanted(&self, system: &mut System) {
        for real in system.start_wanted() {
            lock(&self.subscriptions)
                .directories
                .entry(real)
                .and_modify(|directory| directory.watch = None);
        }
    }

    /// Follows `rest` from the directory `real`, has each name on the way mark `target`, and gives the end.
    fn follow(
        &self,
        system: &mut System,
        mut real: Vec<u8>,
        rest: &[u8],
        target: &[u8],
    ) -> Vec<u8> {
        let mut names: Vec<Vec<u8>> = rest.rsplit(|&byte| byte == b'/').map(Vec::from).collect();
        let mut links = 0;
        while let Some(name) = names.pop() {
            match &name[..] {
                b"" | b"." => {}
                b".." => real.truncate(memchr::memrchr(b'/', &real).unwrap_or(real.len())),
                _ => {
                    self.subscribe(system, &real, Some(name[..].into()), target);
                    real = [&real, &b"/"[..], &name].concat();
                    if let Some(path) = symlink_target(&real).filter(|_| links < MAX_SYMLINKS) {
                        let mut way = Style::NATIVE.components(&path).map(Vec::from);
                        (real, links) = (way.next().unwrap_or_default(), links + 1);
                        names.extend(way.collect::<Vec<_>>().into_iter().rev());
                    }
                }
            }
        }
        real
    }

    /// The walk has been to the directory above, which is watched for this one's name.
    fn real_directory(&self, system: &mut System, directory: &[u8]) -> Vec<u8> {
        if let Some(real) = system.real.get(directory) {
            return real.clone();
        }
        let (parent, name) = split_name(directory);
        let real = match system.real.get(unslashed(parent)).filter(|_| !parent.is_empty()).cloned()
        {
            None => directory.into(),
            Some(parent) => match [&parent, &b"/"[..], name].concat() {
                plain if symlink_target(&plain).is_none() => plain,
                _ => self.follow(system, parent, name, directory),
            },
        };
        system.real.insert(directory.into(), real.clone());
        real
    }
}

impl Observer for Watcher {
    fn directory(&self, directory: &[u8], names: Option<&mut dyn Iterator<Item = &[u8]>>) {
        let system = &mut *lock(&self.system);
        let real = self.real_directory(system, unslashed(directory));
        match names {
            None => self.subscribe(system, &real, None, unslashed(directory)),
            Some(names) => names.for_each(|name| {
                self.subscribe(system, &real, Some(name.into()), &[directory, name].concat())
            }),
        }
    }

    fn directories(&self, directories: &mut dyn Iterator<Item = &[u8]>) {
        let system = &mut *lock(&self.system);
        for directory in directories.map(unslashed) {
            let real = self.real_directory(system, directory);
            self.want(system, &real, None, directory);
        }
        self.start_wanted(system);
    }

    fn link(&self, directory: &[u8], name: &[u8]) {
        let system = &mut *lock(&self.system);
        let real = self.real_directory(system, unslashed(directory));
        self.follow(system, real, name, &[directory, name].concat());
    }

    fn cause(&self, directory: &[u8], path: &[u8]) {
        let system = &mut *lock(&self.system);
        let root = Style::NATIVE.components(path).next().unwrap_or_default();
        let (real, rest) = match path.strip_prefix(directory) {
            Some(rest) => (self.real_directory(system, unslashed(directory)), rest),
            None => (root.into(), &path[root.len()..]),
        };
        self.follow(system, real, rest, unslashed(directory));
    }
}
