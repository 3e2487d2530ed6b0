//! Lets a watch sleep without using the processor, until an event, a deadline or a change of the mounts.

use std::fs::File;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crate::lock::lock;

#[derive(Default)]
pub struct Bell {
    state: Mutex<State>,
    rung: Condvar,
}

#[derive(Default)]
struct State {
    has_rung: bool,
    /// Without them, the wait is on the condition variable.
    descriptors: Option<Arc<Descriptors>>,
}

/// `/proc/self/mountinfo`, and an eventfd that can be waited for together with it.
pub struct Descriptors {
    pub mountinfo: File,
    counter: File,
}

#[cfg(target_os = "linux")]
impl Descriptors {
    fn open() -> Option<Self> {
        use rustix::event::{EventfdFlags, eventfd};
        let counter = eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK).ok()?.into();
        Some(Self { mountinfo: File::open("/proc/self/mountinfo").ok()?, counter })
    }

    fn wait(&self, deadline: Option<Instant>) -> bool {
        use rustix::event::{PollFd, PollFlags, poll};
        let timeout =
            deadline.and_then(|it| it.saturating_duration_since(Instant::now()).try_into().ok());
        let mut both = [
            PollFd::new(&self.mountinfo, PollFlags::PRI),
            PollFd::new(&self.counter, PollFlags::IN),
        ];
        // An interruption only makes the caller look at its deadlines again.
        let _ = poll(&mut both, timeout.as_ref());
        let _ = rustix::io::read(&self.counter, &mut [0; 8]);
        both[0].revents().contains(PollFlags::PRI)
    }
}

#[cfg(not(target_os = "linux"))]
impl Descriptors {
    fn open() -> Option<Self> {
        None
    }

    fn wait(&self, _deadline: Option<Instant>) -> bool {
        false
    }
}

impl Bell {
    pub fn with_mounts() -> Self {
        let state = State { has_rung: false, descriptors: Descriptors::open().map(Arc::new) };
        Self { state: state.into(), ..Self::default() }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub fn descriptors(&self) -> Option<Arc<Descriptors>> {
        self.lock().descriptors.clone()
    }

    /// Ends the current wait, or else the next.
    pub fn ring(&self) {
        let mut state = self.lock();
        if let Some(descriptors) = &state.descriptors {
            let _ = std::io::Write::write(&mut &descriptors.counter, &1u64.to_ne_bytes());
        }
        state.has_rung = true;
        self.rung.notify_all();
    }

    /// Rings a last time, and gives the file descriptors back.
    pub fn close(&self) {
        self.ring();
        self.lock().descriptors = None;
    }

    /// Gives whether the mounts have changed since the last wait.
    pub fn wait(&self, deadline: Option<Instant>) -> bool {
        if let Some(descriptors) = self.descriptors() {
            return descriptors.wait(deadline);
        }
        let is_silent = |state: &mut State| !state.has_rung;
        let mut state = match deadline.map(|it| it.saturating_duration_since(Instant::now())) {
            Some(left) => {
                self.rung
                    .wait_timeout_while(self.lock(), left, is_silent)
                    .unwrap_or_else(PoisonError::into_inner)
                    .0
            }
            None => {
                self.rung.wait_while(self.lock(), is_silent).unwrap_or_else(PoisonError::into_inner)
            }
        };
        state.has_rung = false;
        false
    }
}
