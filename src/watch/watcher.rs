//! One watch: it observes each scan, and between two scans waits until the next is due.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::bell::Bell;
use super::coverage::{Coverage, Need};
use super::events::Shared;
use super::hard_links::HardLinks;
use super::marks::{Round, Subscriber};
use super::mounts::Mounts;
use super::polls::{self, Sight};
use super::system::System;
use crate::error::Result;
use crate::lock::lock;
use crate::options::ChangesOptions;
use crate::path::{Style, split_name, without_slash};
use crate::sys::FileId;
use crate::walk::Observer;

pub struct Watcher {
    shared: Arc<Shared>,
    coverage: Mutex<Coverage>,
    hard_links: Mutex<HardLinks>,
    mounts: Mutex<Mounts>,
    round: Mutex<Arc<Round>>,
    next_poll: Mutex<Instant>,
    settle: Duration,
    /// The option `poll`, with which every scan is of everything, and the system is not asked for events.
    interval: Option<Duration>,
}

impl Watcher {
    pub fn new(options: &ChangesOptions, cwd: &[u8]) -> Result<Self> {
        let has_events = options.poll.is_none();
        let shared =
            Arc::new(Shared::new(if has_events { Bell::with_mounts() } else { Bell::default() }));
        let mut mounts = Mounts::default();
        shared.bell.descriptors().map(|it| mounts.update(&it.mountinfo));
        let for_events = shared.clone();
        let system = if has_events {
            System::start(move |event| for_events.take_event(event), cwd)?
        } else {
            System::default()
        };
        let time =
            |milliseconds: usize| Duration::from_millis(milliseconds.min(u32::MAX as usize) as u64);
        Ok(Self {
            coverage: Coverage::new(shared.clone(), system).into(),
            shared,
            hard_links: Mutex::default(),
            mounts: mounts.into(),
            round: Mutex::default(),
            next_poll: Instant::now().into(),
            settle: time(options.settle),
            interval: options.poll.map(time),
        })
    }

    /// What a walk has to tell of the paths that it depends on, unless all is polled.
    pub fn observer(self: &Arc<Self>) -> Option<Arc<dyn Observer>> {
        self.interval.is_none().then(|| self.clone() as _)
    }

    /// What the scans until the next `wait` have to look at.
    pub fn round(&self) -> Arc<Round> {
        lock(&self.round).clone()
    }

    /// The path could not be examined or read. It is marked again and again until it has been.
    pub fn retry(&self, path: &[u8]) {
        self.shared.lock().retries.add(without_slash(path), None, Instant::now());
        self.shared.bell.ring();
    }

    /// Takes a path as errors show it. One that is not UTF-8 counts as failing for as long as any does.
    pub fn fails(&self, path: &str) -> bool {
        let retries = &self.shared.lock().retries;
        retries.fails(without_slash(Style::NATIVE.with_slashes(path).as_bytes()))
            || (path.contains('\u{fffd}') && retries.due().is_some())
    }

    /// Asks for a scan of the path, or with `None` of everything.
    pub fn mark(&self, path: Option<Vec<u8>>) {
        let now = Instant::now();
        self.shared.lock().marks.mark(path, (now, now));
    }

    /// The scan has found a file that has further hard links.
    pub fn note_hard_link(&self, path: Vec<u8>, id: FileId) {
        let needs_further_round =
            self.interval.is_none() && lock(&self.hard_links).note(path.clone(), id);
        if needs_further_round {
            self.mark(Some(path));
        }
    }

    /// Watches a path that no walk meets, or with `is_listed` the names in a directory.
    pub fn subscribe(&self, subscriber: Subscriber, path: &[u8], is_listed: bool) {
        if self.interval.is_none() {
            let (coverage, target) = (&mut *lock(&self.coverage), subscriber.target());
            let real = coverage.follow_from_root(path, &target, Need::Target);
            if is_listed {
                coverage.list(&real, &target);
                coverage.apply();
            }
        }
    }

    /// The system's watches that nothing else needs are dropped at the end of the round.
    pub fn unsubscribe(&self, subscriber: Subscriber) {
        self.shared.lock().subscriptions.forget(Some(&[subscriber.target()].into()));
    }

    /// Subscribes to each directory that a walk lists.
    pub fn observer_for(self: &Arc<Self>, subscriber: Subscriber) -> Option<Arc<dyn Observer>> {
        self.interval.is_none().then(|| Arc::new(Listings(self.clone(), subscriber)) as _)
    }

    /// Call when the round's scans are over. Fails if the system has run out of watches.
    pub fn end_round(&self) -> Result<()> {
        let spoiled = self.shared.lock().retries.end();
        spoiled
            .into_iter()
            .for_each(|directory| self.mark(Some(directory).filter(|it| !it.is_empty())));
        lock(&self.coverage).end_scan()
    }

    pub fn close(&self) {
        self.shared.lock().is_closed = true;
        self.shared.bell.close();
        lock(&self.coverage).system.close();
    }

    /// Waits until a scan is due or the watch is closed, and prepares the next round. `matters` says
    /// whether a new name in a listed directory can change what a scan finds.
    ///
    /// With `retries_all`, each round covers all that has failed, so that it meets every lasting error again.
    /// `latest` may give a time at which a round is due anyway.
    pub fn wait(
        &self,
        mut matters: impl FnMut(&[u8]) -> bool,
        retries_all: bool,
        latest: impl Fn() -> Option<Instant>,
    ) {
        let start = Instant::now();
        let mut deadline = Some(start);
        loop {
            let have_mounts_changed = self.shared.bell.wait(deadline);
            if have_mounts_changed || deadline == Some(start) {
                self.check_mounts(have_mounts_changed, &mut matters);
            }
            let next_poll = self.poll_if_due();
            self.sift(&mut matters);
            let (latest, state) = (latest(), self.shared.lock());
            // A retry waits for the quiet too, or it could deliver a half-written file.
            let due = self.interval.map(|it| start + it).or(state.marks.due(self.settle)).or(state
                .retries
                .due()
                .into_iter()
                .chain(latest)
                .min());
            if state.is_closed {
                return;
            }
            if due.is_some_and(|due| due <= Instant::now()) {
                break;
            }
            // A candidate that came during the sifting has rung the bell.
            deadline = due.into_iter().chain(next_poll).min();
        }
        // This can take as long as a scan, which is why it is done on this thread and not on JS's.
        let state = &mut *self.shared.lock();
        let mut round = if self.interval.is_some() { Round::default() } else { state.marks.take() };
        if retries_all {
            state.retries.add_to(&mut round);
        }
        state.retries.begin(&mut round, Instant::now());
        lock(&self.hard_links).widen(&mut round);
        state.subscriptions.forget(round.paths.as_ref());
        *lock(&self.round) = round.into();
    }

    fn sift(&self, matters: &mut impl FnMut(&[u8]) -> bool) {
        let candidates = self.shared.lock().marks.take_candidates();
        for (path, span) in candidates {
            let was_entered = self.shared.lock().subscriptions.has_target_within(&path);
            if was_entered || matters(&path) {
                self.shared.lock().marks.mark(Some(path), span);
            }
        }
    }

    /// Treats a mount as the replacement of its directory, and has files that are mounted alone polled.
    fn check_mounts(&self, have_changed: bool, matters: &mut impl FnMut(&[u8]) -> bool) {
        let mounts = &mut *lock(&self.mounts);
        if let Some(descriptors) = self.shared.bell.descriptors().filter(|_| have_changed) {
            let (points, mut state) = (mounts.update(&descriptors.mountinfo), self.shared.lock());
            points.iter().for_each(|point| state.touch(without_slash(point), true, Instant::now()));
        }
        for point in mounts.points() {
            let state = self.shared.lock();
            let ((named, listed), is_polled) =
                (state.subscriptions.targets(point), state.polls.contains_key(point));
            drop(state);
            let is_needed =
                !is_polled && (!named.is_empty() || listed.iter().any(|path| matters(path)));
            if is_needed && !matches!(Sight::of(point), Sight::Directory(..)) {
                self.shared.lock().polls.insert(point.into(), Sight::Unsure);
            }
        }
    }

    /// Gives the time of the next poll, if there is anything to poll.
    fn poll_if_due(&self) -> Option<Instant> {
        let (start, next_poll) = (Instant::now(), &mut *lock(&self.next_poll));
        let mut state = self.shared.lock();
        let state_ref = &mut *state;
        let directories = &state_ref.subscriptions.directories;
        state_ref.unwatched.retain(|real| {
            directories.get(real).is_some_and(|it| it.watch.is_none() && !it.listed_as.is_empty())
        });
        // One that cannot be listed either is tried again with back-off.
        let listed = state
            .unwatched
            .iter()
            .flat_map(|real| &state.subscriptions.directories[real].listed_as);
        let listed: Vec<_> = listed.filter(|path| !state.retries.fails(path)).cloned().collect();
        if listed.is_empty() && state.polls.is_empty() {
            return None;
        }
        if *next_poll <= start {
            listed.into_iter().for_each(|path| state.marks.mark(Some(path), (start, start)));
            let polls = state.polls.clone();
            drop(state);
            polls.into_iter().for_each(|(path, old)| self.poll(path, old));
            // Thousands of paths must not keep a core busy.
            *next_poll = Instant::now() + polls::INTERVAL.max(20 * start.elapsed());
        }
        Some(*next_poll)
    }

    fn poll(&self, path: Vec<u8>, old: Sight) {
        let new = Sight::of(&path);
        let is_mounted_file = !matches!(new, Sight::Directory(..))
            && lock(&self.mounts).points().any(|it| it == path);
        let mut state = self.shared.lock();
        if new != old || old == Sight::Unsure {
            state.touch(&path, true, Instant::now());
        }
        let (named, listed) = state.subscriptions.targets(&path);
        let has_events =
            state.subscriptions.is_watched(without_slash(split_name(&path).0)) && !is_mounted_file;
        if has_events || (named.is_empty() && listed.is_empty()) {
            state.polls.remove(&path);
        } else {
            state.polls.insert(path, new);
        }
    }
}

impl Observer for Watcher {
    fn directory(&self, directory: &[u8], names: Option<&mut dyn Iterator<Item = &[u8]>>) {
        let Some(names) = names else { return self.directories(&mut std::iter::once(directory)) };
        let coverage = &mut *lock(&self.coverage);
        let real = coverage.real_directory(without_slash(directory));
        names.for_each(|name| coverage.name(&real, name, &[directory, name].concat(), Need::Named));
    }

    fn directories(&self, directories: &mut dyn Iterator<Item = &[u8]>) {
        let coverage = &mut *lock(&self.coverage);
        for directory in directories.map(without_slash) {
            let real = coverage.real_directory(directory);
            coverage.list(&real, directory);
        }
        coverage.apply();
    }

    fn symlink(&self, directory: &[u8], name: &[u8]) {
        let coverage = &mut *lock(&self.coverage);
        let real = coverage.real_directory(without_slash(directory));
        coverage.follow(real, name, &[directory, name].concat(), Need::Target);
    }

    fn cause(&self, directory: &[u8], path: &[u8]) {
        let (coverage, target) = (&mut *lock(&self.coverage), without_slash(directory));
        match path.strip_prefix(directory) {
            Some(rest) => {
                let real = coverage.real_directory(target);
                coverage.follow(real, rest, target, Need::Indirect)
            }
            None => coverage.follow_from_root(path, target, Need::Indirect),
        };
    }

    fn unreadable_rules(&self, directory: &[u8]) {
        // Any path in the directory makes a scan read its ignore files, without walking all below it.
        let (probe, spoiled) =
            ([directory, b".gitignore"].concat(), without_slash(directory).into());
        self.shared.lock().retries.add(&probe, Some(spoiled), Instant::now());
    }
}

struct Listings(Arc<Watcher>, Subscriber);

impl Observer for Listings {
    fn directory(&self, directory: &[u8], names: Option<&mut dyn Iterator<Item = &[u8]>>) {
        if names.is_none() {
            self.0.subscribe(self.1, without_slash(directory), true);
        }
    }

    fn directories(&self, _: &mut dyn Iterator<Item = &[u8]>) {}

    fn symlink(&self, _: &[u8], _: &[u8]) {}

    fn cause(&self, _: &[u8], _: &[u8]) {}

    fn unreadable_rules(&self, _: &[u8]) {}
}
