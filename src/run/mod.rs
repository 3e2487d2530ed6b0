//! Runs one call from start to end. It shares `walk` and `read` among threads, and hands the binding
//! one `Step` at a time. This file has the threads; `progress` and `queue` decide what they do.
//!
//! The consumer, which is the thread that asks for a step, works on it too. Helpers come from the pool
//! only while there is work to spare, so a small call starts no thread. No thread waits for one that
//! has not started, so a full pool cannot cause a deadlock.

mod disk_wait;
mod progress;
mod queue;
mod read_job;
mod settings;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use disk_wait::{DiskWaitProbe, MEASURED_AFTER};
pub use progress::Step;
use progress::{Job, Progress};
pub use settings::{Examiner, Purpose, Settings};

use crate::error::{Error, Result, catch_panic};
use crate::lock::lock;
use crate::options::Sort;
use crate::pool;
use crate::walk::{Matches, Plan, Query};

pub struct Run {
    settings: Settings,
    /// Taken up at the first step, so that an async call does not do that work on the event loop.
    origin: Mutex<Option<Origin>>,
    plan: OnceLock<Arc<Plan>>,
    state: Mutex<State>,
    changed: Condvar,
    is_closed: AtomicBool,
    start: Instant,
}

enum Origin {
    Walk(Query),
    Known(Arc<Plan>, Box<dyn FnOnce() -> Vec<Matches> + Send>),
}

struct State {
    progress: Progress,
    /// The number of threads that are running a job.
    busy: usize,
    /// Helpers that were called, whether or not they have started.
    helpers: usize,
    /// The consumer waits for a step.
    is_awaited: bool,
    is_sleeping: bool,
    /// The process is about to end, so only the consumer may work.
    is_exiting: bool,
    panic: Option<Error>,
}

type Guard<'a> = MutexGuard<'a, State>;

impl Run {
    pub fn new(query: Query, settings: Settings) -> Arc<Self> {
        let progress = Progress::new(query.sort, settings.clone());
        Self::start(Origin::Walk(query), progress, settings)
    }

    /// For matches that are known already.
    pub fn of(
        plan: Arc<Plan>,
        matches: impl FnOnce() -> Vec<Matches> + Send + 'static,
        settings: Settings,
    ) -> Arc<Self> {
        Self::start(
            Origin::Known(plan, Box::new(matches)),
            Progress::new(Sort::Path, settings.clone()),
            settings,
        )
    }

    fn start(origin: Origin, progress: Progress, settings: Settings) -> Arc<Self> {
        Arc::new(Self {
            settings,
            origin: Mutex::new(Some(origin)),
            plan: OnceLock::new(),
            state: Mutex::new(State {
                progress,
                busy: 0,
                helpers: 0,
                is_awaited: false,
                is_sleeping: false,
                is_exiting: false,
                panic: None,
            }),
            changed: Condvar::new(),
            is_closed: AtomicBool::new(false),
            start: Instant::now(),
        })
    }

    fn lock(&self) -> Guard<'_> {
        lock(&self.state)
    }

    /// Stops the work. The memory is freed when the last thread leaves.
    pub fn close(&self) {
        self.is_closed.store(true, Ordering::Relaxed);
        self.wake(&mut self.lock());
    }

    /// Stops the helpers as the process exits. A sync run can still be consumed, as by a listener for
    /// `exit`.
    pub fn dismiss_helpers(&self) {
        self.lock().is_exiting = true;
        if !self.settings.is_sync {
            self.close();
        }
    }

    pub fn has_threads(&self) -> bool {
        let state = self.lock();
        state.helpers + state.busy > 0
    }

    fn wake(&self, state: &mut State) {
        if std::mem::take(&mut state.is_sleeping) {
            self.changed.notify_one();
        }
    }

    fn is_closed(&self) -> bool {
        self.is_closed.load(Ordering::Relaxed)
    }

    /// The caller's answer to a step's candidates: non-zero for each one to keep.
    pub fn keep(&self, mask: &[u8]) {
        self.lock().progress.keep(mask);
    }

    /// The next step, if it is ready. Never blocks.
    pub fn poll(self: &Arc<Self>) -> Result<Option<Step>> {
        let Some(plan) = self.plan.get() else { return Ok(None) };
        let mut state = self.lock();
        let step = state.progress.take_step(plan)?;
        self.call_helpers(state);
        Ok(step)
    }

    /// Works until the next step is ready. Only one call may be under way at a time.
    ///
    /// It sleeps only if it can claim no job. Another thread is then running one, and `work` wakes it.
    pub fn step(self: &Arc<Self>) -> Result<Step> {
        let plan = self.plan()?;
        let mut state = self.lock();
        state.is_awaited = true;
        let step = loop {
            if self.is_closed() {
                break Ok(Step::default());
            }
            if let Some(step) =
                state.panic.take().map(Err).or_else(|| state.progress.take_step(plan).transpose())
            {
                break step;
            }
            state = match self.claim(&mut state) {
                Some(job) => self.work(plan, job, state),
                None => {
                    state.is_sleeping = true;
                    self.changed.wait(state).unwrap_or_else(PoisonError::into_inner)
                }
            };
        };
        state.is_awaited = false;
        self.call_helpers(state);
        step
    }

    fn plan(&self) -> Result<&Plan> {
        let plan = match lock(&self.origin).take() {
            Some(Origin::Walk(query)) => {
                let plan = match &self.settings.purpose {
                    Purpose::Examine(examiner) => examiner.prepare(query)?,
                    _ => Plan::new(query, false)?.into(),
                };
                let cwd_error = plan.check_cwd();
                self.lock().progress.start(plan.start(), cwd_error);
                plan
            }
            Some(Origin::Known(plan, matches)) => {
                let matches = matches();
                self.lock().progress.start_with(matches);
                plan
            }
            None => {
                return self
                    .plan
                    .get()
                    .map(Arc::as_ref)
                    .ok_or_else(|| Error::Internal("the run has failed already".into()));
            }
        };
        Ok(self.plan.get_or_init(|| plan))
    }

    fn claim(&self, state: &mut State) -> Option<Job> {
        let is_free =
            state.busy < state.progress.threads() && state.panic.is_none() && !self.is_closed();
        is_free.then(|| state.progress.claim(state.is_awaited))?
    }

    /// Runs a job without the lock. A panic is kept for the consumer, which would otherwise wait forever.
    fn work<'a>(self: &'a Arc<Self>, plan: &Plan, job: Job, mut state: Guard<'a>) -> Guard<'a> {
        state.busy += 1;
        self.call_helpers(state);
        let is_measured = self.settings.is_elastic && self.start.elapsed() > MEASURED_AFTER;
        let probe =
            job.items().filter(|_| is_measured).map(|items| (DiskWaitProbe::start(), items));
        let outcome =
            catch_panic(|| Ok(job.execute(plan, &self.settings.purpose, &self.is_closed)));
        let has_waited = probe.map(|(probe, items)| probe.has_waited(items));
        let mut state = self.lock();
        has_waited.into_iter().for_each(|has_waited| state.progress.adapt(has_waited));
        state.busy -= 1;
        if let Err(error) = catch_panic(|| outcome.map(|outcome| state.progress.finish(outcome))) {
            state.panic = Some(error);
        }
        self.wake(&mut state);
        state
    }

    /// Calls at most one helper, which calls the next when it starts a job. So the number of threads
    /// grows only while work is left. The consumer counts toward `concurrency` whenever it may work.
    fn call_helpers(self: &Arc<Self>, mut state: Guard) {
        let max_helpers =
            state.progress.threads() - usize::from(self.settings.is_sync || state.is_awaited);
        let is_worth_it = state.helpers < max_helpers
            && !state.is_exiting
            && !self.is_closed()
            && state.progress.has_work_to_spare();
        state.helpers += usize::from(is_worth_it);
        drop(state);
        if is_worth_it {
            // If the system has no thread to give, the consumer does all the work.
            let run = self.clone();
            pool::spawn(move || run.help());
        }
    }

    fn help(self: &Arc<Self>) {
        let mut state = self.lock();
        while let Some((plan, job)) = self
            .plan
            .get()
            .filter(|_| !state.is_exiting)
            .and_then(|plan| Some((plan, self.claim(&mut state)?)))
        {
            state = self.work(plan, job, state);
        }
        state.helpers -= 1;
    }
}
