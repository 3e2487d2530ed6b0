//! The scheduler of a run: what is done, which job comes next, and when a step is ready. It has no
//! threads of its own; `Run` calls it under a lock.
//!
//! Matches wait in `found` for the sort, then in `unscreened` for the caller's filter, and then in
//! `queue` to be read. An unsorted run skips the first stage, and one without a filter skips the
//! second.

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;

use super::queue::Queue;
use super::read_job::ReadJob;
use super::settings::{Purpose, Settings};
use crate::error::{Error, Result};
use crate::options::Sort;
use crate::read::Batch;
use crate::walk::{self, Listing, Matches, PendingDirectory, Plan, take_matches};

/// An unsorted walk pauses while this many matches wait for the consumer, or are about to.
const MAX_BACKLOG: usize = 8192;
/// With more directories pending than this, a sorted walk goes depth-first, which bounds its memory.
const MAX_BREADTH: usize = 4096;
const DIRECTORIES_PER_JOB: usize = 16;
const CANDIDATES_PER_STEP: usize = 2048;
/// A helper takes tens of microseconds to arrive; a walk shorter than this many directories is over by then.
const DIRECTORIES_BEFORE_HELP: usize = 16;

pub struct Step {
    /// From the walk. A file's own error is in its batch.
    pub errors: Vec<Error>,
    /// Paths from `cwd`, joined by NUL, that wait for `keep`.
    pub candidates: Option<Vec<u8>>,
    pub batch: Option<Batch>,
    pub total: Option<usize>,
    pub is_last: bool,
}

impl Default for Step {
    fn default() -> Self {
        Self { errors: Vec::new(), candidates: None, batch: None, total: None, is_last: true }
    }
}

pub enum Job {
    List(Vec<PendingDirectory>),
    Sort(Vec<Matches>),
    Read(ReadJob),
}

pub enum Outcome {
    /// With the number of directories.
    Listed(Listing, usize),
    Sorted(Vec<Matches>),
    /// With the rest of the job, which did not fit its allowance.
    Read(Box<Batch>, ReadJob, Vec<Error>),
}

impl Job {
    /// The number of directories or files that it may open.
    pub fn items(&self) -> Option<usize> {
        match self {
            Self::List(directories_to_list) => Some(directories_to_list.len()),
            Self::Sort(_) => None,
            Self::Read(job) => Some(job.count()),
        }
    }

    pub fn execute(self, plan: &Plan, purpose: &Purpose, is_closed: &AtomicBool) -> Outcome {
        match self {
            Self::List(directories_to_list) => {
                let directories = directories_to_list.len();
                Outcome::Listed(walk::list(plan, directories_to_list), directories)
            }
            Self::Sort(matches) => Outcome::Sorted(walk::sort(plan, matches)),
            Self::Read(mut job) => {
                let (batch, errors) = job.execute(plan, purpose, is_closed);
                Outcome::Read(batch.into(), job, errors)
            }
        }
    }
}

pub struct Progress {
    is_sorted: bool,
    is_screened: bool,
    purpose: Purpose,
    pending: VecDeque<PendingDirectory>,
    /// Listings and the sort that are under way.
    walk_jobs: usize,
    directories_found: usize,
    directories_being_listed: usize,
    /// The recent number of matches in a directory, which predicts what the running listings will bring.
    usual_matches: usize,
    /// The run has lasted long enough to be measured, and so is worth a helper even with few directories.
    is_long: bool,
    errors: Vec<Error>,
    /// What ends the run, whether or not errors are handled.
    failure: Option<Error>,
    found: Vec<Matches>,
    unscreened: VecDeque<Matches>,
    unscreened_count: usize,
    /// The candidates of the last step, which wait for `keep`.
    offered: Vec<Matches>,
    queue: Queue,
    /// `allowEmpty` has been validated.
    is_checked: bool,
}

impl Progress {
    pub fn new(sort: Sort, settings: Settings) -> Self {
        Self {
            is_sorted: sort != Sort::None,
            is_screened: settings.is_screened,
            purpose: settings.purpose.clone(),
            pending: VecDeque::new(),
            walk_jobs: 0,
            directories_found: 0,
            directories_being_listed: 0,
            usual_matches: 0,
            is_long: false,
            errors: Vec::new(),
            failure: None,
            found: Vec::new(),
            unscreened: VecDeque::new(),
            unscreened_count: 0,
            offered: Vec::new(),
            queue: Queue::new(settings),
            is_checked: false,
        }
    }

    pub fn start(&mut self, pending: PendingDirectory, cwd_error: Option<Error>) {
        match cwd_error {
            Some(error) => {
                if let Purpose::Examine(examiner) = &self.purpose {
                    examiner.note_failure(b"");
                }
                self.errors.push(error);
            }
            None => self.pending.push_back(pending),
        }
    }

    /// In place of `start`, for matches that are known already and in their order.
    pub fn start_with(&mut self, matches: Vec<Matches>) {
        self.is_checked = true;
        self.queue.extend(matches);
    }

    fn add_errors(&mut self, errors: Vec<Error>) {
        for error in errors {
            if let (Purpose::Examine(examiner), Error::Io { path, .. }) = (&self.purpose, &error) {
                examiner.note_failure(path);
            }
            match error {
                Error::TooManyRoutes { .. } => self.failure = Some(error),
                _ => self.errors.push(error),
            }
        }
    }

    pub fn threads(&self) -> usize {
        self.queue.threads
    }

    /// Adjusts the number of threads to whether a job has waited for the disk.
    pub fn adapt(&mut self, has_waited: bool) {
        self.is_long = true;
        self.queue.adapt(has_waited);
    }

    fn is_walked(&self) -> bool {
        self.pending.is_empty() && self.walk_jobs == 0 && self.found.is_empty()
    }

    fn is_listed(&self) -> bool {
        self.is_walked() && self.unscreened.is_empty() && self.offered.is_empty()
    }

    /// A sorted run needs every match before it can yield one. An unsorted run pauses for a slow
    /// consumer, and counts the running listings too, since many threads could otherwise overshoot the
    /// backlog.
    fn may_walk(&self) -> bool {
        let coming = self.directories_being_listed * self.usual_matches;
        self.is_sorted || coming + self.unscreened_count + self.queue.backlog() < MAX_BACKLOG
    }

    fn may_read(&self) -> bool {
        !self.is_sorted || self.is_listed()
    }

    pub fn has_work_to_spare(&self) -> bool {
        ((self.directories_found > DIRECTORIES_BEFORE_HELP || self.is_long)
            && !self.pending.is_empty()
            && self.may_walk())
            || (self.may_read() && self.queue.has_work_to_spare(self.is_listed()))
    }

    /// Picks the next job. Reading goes before listing, since it is what the consumer waits for. The
    /// sort starts only when no directory is pending or being listed.
    pub fn claim(&mut self, is_awaited: bool) -> Option<Job> {
        let is_all = self.is_listed() || self.pending.is_empty();
        if let Some(job) = self.may_read().then(|| self.queue.claim(is_awaited, is_all)).flatten() {
            return Some(Job::Read(job));
        }
        let job = match self.may_walk().then_some(self.pending.len())? {
            0 if self.walk_jobs == 0 && !self.found.is_empty() => {
                Job::Sort(std::mem::take(&mut self.found))
            }
            0 => return None,
            count => {
                let job_len = (count / self.threads()).clamp(1, DIRECTORIES_PER_JOB);
                // Breadth-first finds large directories early, so that none is left for one thread at
                // the end. Depth-first keeps few directories pending, and gives an unsorted run its
                // first files sooner.
                let is_breadth_first = self.is_sorted && count <= MAX_BREADTH;
                let from = if is_breadth_first { 0 } else { count - job_len };
                self.directories_being_listed += job_len;
                Job::List(self.pending.drain(from..from + job_len).collect())
            }
        };
        self.walk_jobs += 1;
        Some(job)
    }

    pub fn finish(&mut self, outcome: Outcome) {
        let matches = match outcome {
            Outcome::Read(batch, rest, errors) => {
                self.add_errors(errors);
                return self.queue.finish(*batch, rest);
            }
            Outcome::Sorted(matches) => matches,
            Outcome::Listed(mut listing, directories) => {
                self.directories_being_listed -= directories;
                self.usual_matches =
                    listing.matches.iter().map(Matches::count).sum::<usize>() / directories;
                self.directories_found += listing.subdirectories.len();
                self.pending.extend(listing.subdirectories);
                self.add_errors(listing.errors);
                if self.failure.is_some() {
                    self.pending.clear();
                    listing.matches.clear();
                    self.found.clear();
                }
                if self.is_sorted {
                    self.found.append(&mut listing.matches);
                }
                listing.matches
            }
        };
        self.walk_jobs -= 1;
        if self.is_screened {
            self.unscreened_count += matches.iter().map(Matches::count).sum::<usize>();
            self.unscreened.extend(matches);
        } else {
            self.queue.extend(matches);
        }
    }

    pub fn keep(&mut self, mask: &[u8]) {
        let offered = std::mem::take(&mut self.offered);
        let kept =
            offered.iter().flat_map(Matches::singles).zip(mask).filter(|(_, keeps)| **keeps != 0);
        self.queue.extend(kept.map(|(matches, _)| matches));
    }

    /// The next step, if one is ready. A sorted run gives nothing until the walk is over, and then its
    /// errors before any file, so a failing call fails in the same way however its threads were timed.
    pub fn take_step(&mut self, plan: &Plan) -> Result<Option<Step>> {
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        self.queue.release_taken();
        let mut step = Step { is_last: false, ..Step::default() };
        if self.is_sorted && !self.is_walked() {
            return Ok(None);
        }
        if !self.errors.is_empty() {
            // Sorted, so that the error that is thrown does not depend on which thread came first.
            step.errors = std::mem::take(&mut self.errors);
            step.errors.sort_by(|a, b| a.path().cmp(&b.path()));
            return Ok(Some(step));
        }
        if self.is_walked() && !std::mem::replace(&mut self.is_checked, true) {
            walk::check_all_matched(plan)?;
        }
        step.batch = self.queue.take();
        if step.batch.is_none()
            && !self.unscreened.is_empty()
            && (self.is_sorted || self.queue.backlog() == 0)
        {
            step.candidates = Some(self.offer(plan));
        }
        step.total = self.is_listed().then(|| self.queue.total());
        step.is_last = self.is_listed() && self.queue.backlog() == 0;
        Ok((step.is_last || step.batch.is_some() || step.candidates.is_some()).then_some(step))
    }

    fn offer(&mut self, plan: &Plan) -> Vec<u8> {
        self.offered = take_matches(&mut self.unscreened, CANDIDATES_PER_STEP).into();
        let mut paths = Vec::new();
        for found in self.offered.iter().flat_map(Matches::iter) {
            plan.spell_from_cwd(found, &mut paths);
            paths.push(0);
            self.unscreened_count -= 1;
        }
        paths.pop();
        paths
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sys::TempTree;
    use crate::walk::Match;
    use crate::walk::testing::{DEFAULTS, query};

    fn progress(sort: Sort, is_screened: bool) -> Progress {
        let purpose = Purpose::List;
        Progress::new(
            sort,
            Settings { purpose, concurrency: 1, is_elastic: false, is_screened, is_sync: true },
        )
    }

    fn plan(tree: &TempTree) -> Plan {
        Plan::new(query(&tree.path(""), "**", DEFAULTS), false).unwrap()
    }

    /// A progress whose first listing has given `listing`.
    fn after(sort: Sort, plan: &Plan, listing: Listing) -> Progress {
        let mut progress = progress(sort, false);
        progress.start(plan.start(), None);
        assert!(matches!(progress.claim(false), Some(Job::List(_))));
        progress.finish(Outcome::Listed(listing, 1));
        progress
    }

    #[test]
    fn jobs_and_steps_come_in_this_order() {
        let tree = TempTree::new(&["a", "d/b"]);
        let plan = plan(&tree);
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).replace('\0', " ");
        for (sort, is_screened, expected) in [
            (Sort::Path, false, "list, list, sort, read, yield a d/b"),
            (Sort::None, false, "list, read, yield a, list, read, yield d/b"),
            (Sort::Path, true, "list, list, sort, offer a d/b, read, yield d/b"),
        ] {
            let (mut progress, mut events) = (progress(sort, is_screened), Vec::new());
            progress.start(plan.start(), None);
            loop {
                let Some(step) = progress.take_step(&plan).unwrap() else {
                    let job = progress.claim(true).expect("with no step ready, there is a job");
                    events.push(String::from(match job {
                        Job::List(_) => "list",
                        Job::Sort(_) => "sort",
                        Job::Read(_) => "read",
                    }));
                    progress.finish(job.execute(&plan, &Purpose::List, &AtomicBool::new(false)));
                    continue;
                };
                events.extend(step.batch.map(|batch| format!("yield {}", text(&batch.paths))));
                if let Some(candidates) = step.candidates {
                    events.push(format!("offer {}", text(&candidates)));
                    progress.keep(&[0, 1]);
                }
                if step.is_last {
                    break;
                }
            }
            assert_eq!(events.join(", "), expected);
        }
    }

    #[test]
    fn only_an_unsorted_walk_pauses_for_its_backlog() {
        let plan = plan(&TempTree::new(&[]));
        for (sort, found, being_listed, expected) in [
            (Sort::Path, MAX_BACKLOG, 0, true),
            (Sort::None, MAX_BACKLOG - 1, 0, true),
            (Sort::None, MAX_BACKLOG, 0, false),
            (Sort::None, MAX_BACKLOG / 2, 1, false),
        ] {
            let matches =
                Matches::gather(&vec![Match { directory: b"/", name: b"a", inclusion: 0 }; found]);
            let mut progress = after(sort, &plan, Listing { matches, ..Listing::default() });
            progress.directories_being_listed = being_listed;
            assert_eq!(progress.may_walk(), expected, "{found} found, {being_listed} being listed");
        }
    }

    #[test]
    fn a_short_walk_calls_no_helper() {
        let plan = plan(&TempTree::new(&[]));
        for (count, expected) in
            [(DIRECTORIES_BEFORE_HELP, false), (DIRECTORIES_BEFORE_HELP + 1, true)]
        {
            let subdirectories = (0..count).map(|_| plan.start()).collect();
            let progress =
                after(Sort::Path, &plan, Listing { subdirectories, ..Listing::default() });
            assert_eq!(progress.has_work_to_spare(), expected, "{count}");
        }
    }

    #[test]
    fn errors_are_sorted_by_path() {
        let plan = plan(&TempTree::new(&[]));
        let errors =
            [b"/b", b"/a"].map(|path| Error::io(std::io::ErrorKind::Other, "scandir", path)).into();
        let mut progress = after(Sort::Path, &plan, Listing { errors, ..Listing::default() });
        let step = progress.take_step(&plan).unwrap().unwrap();
        assert_eq!(step.errors.iter().filter_map(Error::path).collect::<Vec<_>>(), [b"/a", b"/b"]);
    }

    #[test]
    fn too_many_symlink_routes_end_the_run() {
        let plan = plan(&TempTree::new(&[]));
        let errors = vec![Error::TooManyRoutes { path: Vec::new() }];
        let listing = Listing { errors, subdirectories: vec![plan.start()], matches: Vec::new() };
        let mut progress = after(Sort::Path, &plan, listing);
        assert!(progress.claim(true).is_none());
        assert_eq!(progress.take_step(&plan).err().map(|it| it.code()), Some("ERR_LIMIT_EXCEEDED"));
    }
}
