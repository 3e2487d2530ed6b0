//! Runs the operations of one JS thread in parallel, with the same effect as running them in the order
//! of their calls. So a program can start thousands of writes without awaiting each.
//!
//! One thread at a time is the admitter. It takes the oldest operation, resolves its `Locks`, and waits
//! for the running operations that conflict with it. Then it runs the operation, and another thread
//! admits the next. No operation is admitted before an older one, so only running ones need comparing.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::locks::{LockResolver, Locks};
use super::operation::{Operation, Outcome};
use super::pace::Pace;
use super::source::OnDisk;
use crate::error::catch_panic;
use crate::lock::lock;
use crate::pool;

/// The threads beyond those for the cores: enough to keep a slow disk busy, and few enough to share the
/// pool.
const MAX_EXTRA_THREADS: usize = 28;
/// An operation that takes longer has mostly waited for the disk. Quicker ones gain nothing from extra
/// threads.
const SLOW: Duration = Duration::from_micros(300);

#[derive(Default)]
pub struct Queue {
    state: Mutex<State>,
    finished: Condvar,
}

#[derive(Default)]
struct State {
    waiting: VecDeque<Operation>,
    running: Vec<Running>,
    /// With the id of the File of each.
    outcomes: Vec<(u64, Outcome)>,
    /// For each File, the number of operations whose outcomes JS has not taken, and what the last has
    /// left on disk. JS does not know that yet, so the next operation of the File gets it from here.
    on_disk: FxHashMap<u64, (usize, OnDisk)>,
    resolver: LockResolver,
    pace: Pace,
    threads: usize,
    extra_threads: usize,
    /// A thread is admitting, or has been called to.
    has_admitter: bool,
    listener: Option<Box<dyn FnOnce() + Send>>,
}

struct Running {
    locks: Arc<Locks>,
    /// Later writes to the same stream. They wait here, so that a blocked pipe does not block the admitter.
    followers: VecDeque<Operation>,
}

type Guard<'a> = MutexGuard<'a, State>;

impl Queue {
    fn lock(&self) -> Guard<'_> {
        lock(&self.state)
    }

    fn wait<'a>(&self, state: Guard<'a>, condition: impl FnMut(&mut State) -> bool) -> Guard<'a> {
        self.finished.wait_while(state, condition).unwrap_or_else(PoisonError::into_inner)
    }

    /// Starts an async call. A small write with nothing outstanding is made at once, and gives its outcome.
    pub fn start(self: &Arc<Self>, mut operation: Operation) -> Option<Outcome> {
        let (start, mut state) = (Instant::now(), self.lock());
        let may_run_here = state.on_disk.is_empty() && state.pace.allows(start);
        drop(state);
        if !may_run_here || !operation.is_small_write() {
            self.submit(operation);
            return None;
        }
        let outcome = operation.run();
        self.lock().pace.note_here(start.elapsed());
        Some(outcome)
    }

    /// Returns at once. `take_outcomes` gives the outcome later.
    fn submit(self: &Arc<Self>, operation: Operation) {
        let mut state = self.lock();
        let (id, on_disk) = (operation.source.id, &operation.source.on_disk);
        state.on_disk.entry(id).or_insert_with(|| (0, on_disk.clone())).0 += 1;
        state.waiting.push_back(operation);
        self.call_admitter(state);
    }

    /// Runs a sync call, and returns its outcome with all others that are ready, in the order that they
    /// ended. With nothing outstanding it runs on the calling thread and needs no locks.
    pub fn run(self: &Arc<Self>, mut operation: Operation) -> Vec<Outcome> {
        if self.lock().on_disk.is_empty() {
            return vec![operation.run()];
        }
        let ticket = operation.ticket;
        self.submit(operation);
        drop(self.wait(self.lock(), |state| {
            state.outcomes.iter().rev().all(|(_, it)| it.ticket != ticket)
        }));
        self.take_outcomes()
    }

    /// Calls `listener` once, as soon as there is an outcome to take.
    pub fn listen(&self, listener: impl FnOnce() + Send + 'static) {
        let mut state = self.lock();
        if state.outcomes.is_empty() {
            state.listener = Some(Box::new(listener));
        } else {
            drop(state);
            listener();
        }
    }

    pub fn take_outcomes(&self) -> Vec<Outcome> {
        let state = &mut *self.lock();
        for (id, _) in &state.outcomes {
            if state.on_disk.get_mut(id).is_some_and(|(count, _)| {
                *count -= 1;
                *count == 0
            }) {
                state.on_disk.remove(id);
            }
        }
        if state.on_disk.is_empty() {
            state.resolver = LockResolver::default();
        }
        state.outcomes.drain(..).map(|(_, outcome)| outcome).collect()
    }

    /// Starts a thread to admit the next operation. Threads that write to streams may block forever, so
    /// they do not count toward the limit.
    fn call_admitter(self: &Arc<Self>, mut state: Guard) {
        let streams = state.running.iter().filter(|it| it.locks.is_stream).count();
        let max_threads = pool::CORES.clamp(2, 8) + state.extra_threads + streams;
        if state.has_admitter || state.waiting.is_empty() || state.threads >= max_threads {
            return;
        }
        state.has_admitter = true;
        state.threads += 1;
        drop(state);
        let queue = self.clone();
        // Where the system has no thread to give, holding up the caller is better than failing.
        if let Some(work) = pool::spawn(move || queue.work()) {
            work();
        }
    }

    fn work(self: &Arc<Self>) {
        let mut state = self.lock();
        while let Some(operation) = state.waiting.pop_front() {
            let admitted;
            (state, admitted) = self.admit(state, operation);
            let Some((operation, locks)) = admitted else { continue };
            state.has_admitter = false;
            self.call_admitter(state);
            state = self.run_with_followers(operation, &locks);
            if std::mem::replace(&mut state.has_admitter, true) {
                state.threads -= 1;
                return;
            }
        }
        state.has_admitter = false;
        state.threads -= 1;
    }

    /// Waits until the operation conflicts with no running one. Returns `None` if it was handed to a
    /// running write to the same stream. The locks are resolved again after each wait, since the
    /// operation that ended may have moved the file or changed a symlink.
    fn admit<'a>(
        &'a self,
        mut state: Guard<'a>,
        mut operation: Operation,
    ) -> (Guard<'a>, Option<(Operation, Arc<Locks>)>) {
        let id = operation.source.id;
        loop {
            // This list is taken first, since an operation that ends while the paths are being resolved
            // may have changed them half-way.
            let earlier: Vec<_> = state.running.iter().map(|it| it.locks.clone()).collect();
            if let Some((_, on_disk)) = state.on_disk.get(&id) {
                operation.source.on_disk.clone_from(on_disk);
            }
            let mut resolver = std::mem::take(&mut state.resolver);
            drop(state);
            let locks = catch_panic(|| Ok(resolver.lock(id, operation.uses()))).unwrap_or_default();
            state = self.lock();

            let mut conflicts = earlier.iter().filter(|other| locks.conflict_with(other));
            let Some(first) = conflicts.next() else {
                let locks = Arc::new(locks);
                state.resolver = resolver;
                state.running.push(Running { locks: locks.clone(), followers: VecDeque::new() });
                return (state, Some((operation, locks)));
            };
            if !earlier.iter().any(|other| other.changes_symlinks) {
                state.resolver = resolver;
            }
            let is_first = |it: &Running| Arc::ptr_eq(&it.locks, first);
            if locks.is_stream
                && first.is_stream
                && conflicts.next().is_none()
                && let Some(leader) = state.running.iter_mut().find(|it| is_first(it))
            {
                leader.followers.push_back(operation);
                return (state, None);
            }
            state = self.wait(state, |state| state.running.iter().any(is_first));
        }
    }

    /// Records each outcome before it releases the locks, so the next operation of the File sees what
    /// it left.
    fn run_with_followers(&self, mut operation: Operation, locks: &Arc<Locks>) -> Guard<'_> {
        loop {
            let (start, id, outcome) = (Instant::now(), operation.source.id, operation.run());
            let took = start.elapsed();
            drop(operation);
            let mut state = self.lock();
            state.pace.note_elsewhere(took);
            state.extra_threads = if took > SLOW {
                (state.extra_threads + 2).min(MAX_EXTRA_THREADS)
            } else {
                state.extra_threads.saturating_sub(1)
            };
            if let (Some(on_disk), Some(entry)) = (&outcome.on_disk, state.on_disk.get_mut(&id)) {
                entry.1.clone_from(on_disk);
            }
            state.outcomes.push((id, outcome));
            let index = state.running.iter().position(|it| Arc::ptr_eq(&it.locks, locks));
            let next = index.and_then(|index| state.running[index].followers.pop_front());
            if let Some(index) = index.filter(|_| next.is_none()) {
                state.running.swap_remove(index);
            }
            let listener = state.listener.take();
            drop(state);
            self.finished.notify_all();
            listener.into_iter().for_each(|listener| listener());
            match next {
                Some(next) => operation = next,
                None => return self.lock(),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::file::{Action, Source};
    use crate::options::{MoveOptions, RemoveOptions, WriteOptions};
    use crate::sys::TempTree;
    use crate::text::Body;

    /// A call is `FILE VERB PATH [TEXT]`, where FILE is the id of a File that was found at `old`.
    fn operation(tree: &TempTree, ticket: u32, call: &str) -> Operation {
        let words: Vec<_> = call.split(' ').collect();
        let (root, body) = (tree.path(""), || Body::Bytes(words[3].into()));
        let action = match words[1] {
            "write" => Action::Write {
                value: body(),
                data: None,
                sidecars: Vec::new(),
                options: WriteOptions::default(),
            },
            "append" => Action::Append(body()),
            "move" => {
                Action::Move { old_root: root.clone(), root, options: MoveOptions::default() }
            }
            _ => Action::Remove {
                sidecars: Vec::new(),
                spared: None,
                root,
                options: RemoveOptions { force: false, prune: true },
            },
        };
        let on_disk = OnDisk { path: Some(tree.path("old")), ..OnDisk::default() };
        let source = Source { id: words[0].parse().unwrap(), on_disk, ..Source::default() };
        Operation { ticket, path: tree.path(words[2]), source, action, outputs: None }
    }

    #[test]
    fn operations_have_the_effect_of_running_in_turn() {
        for (calls, path, expected) in [
            ("1 append a x, 2 append a y, 3 append a z", "a", "xyz"),
            ("1 write a x, 2 write a y, 3 append a z", "a", "yz"),
            ("1 write a x, 2 remove a, 3 append a z", "a", "z"),
            ("1 write d/a x, 2 remove d/a, 3 write d/b z", "d/b", "z"),
            ("1 move a, 2 append a z", "a", "oz"),
            ("1 move a, 1 move b, 1 move c", "c", "o"),
        ] {
            // Repeated, since a wrong order shows only if the threads happen to overtake each other.
            for _ in 0..10 {
                let (tree, queue) = (TempTree::new(&["old = o"]), Arc::new(Queue::default()));
                let mut operations: Vec<_> = (0..)
                    .zip(calls.split(", "))
                    .map(|(ticket, call)| operation(&tree, ticket, call))
                    .collect();
                let (count, last) = (operations.len() as u32, operations.pop().unwrap());
                operations.into_iter().for_each(|operation| queue.submit(operation));
                let outcomes = queue.run(last);
                assert!(outcomes.iter().map(|it| it.ticket).eq(0..count), "{calls}");
                assert!(outcomes.iter().all(|it| it.error.is_none()), "{calls}");
                assert_eq!(
                    std::fs::read_to_string(tree.0.join(path)).unwrap(),
                    expected,
                    "{calls}"
                );
                assert!(
                    queue.lock().on_disk.is_empty(),
                    "nothing is kept once the outcomes are taken"
                );
            }
        }
    }

    #[test]
    fn a_failure_does_not_stop_later_operations() {
        let (tree, queue) = (TempTree::new(&[]), Arc::new(Queue::default()));
        queue.submit(operation(&tree, 0, "1 remove a"));
        let outcomes = queue.run(operation(&tree, 1, "1 write a x"));
        let codes: Vec<_> =
            outcomes.iter().map(|it| it.error.as_ref().map(|it| it.code())).collect();
        assert_eq!(codes, [Some("ENOENT"), None]);
    }
}
