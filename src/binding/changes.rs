//! `readChanges` and `watchGlob`. A scan is a run like any other, after which JS asks for the report.

use std::sync::{Arc, Mutex};

use napi::JsString;
use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;

use super::error::OrThrow;
use super::location::{absolute, on_disk};
use super::run::{query, register, settings};
use super::task::{perform, stay_loaded, to_raw, wait_on_thread};
use super::text::lossy_string;
use crate::changes::{self, Scan, Tracker};
use crate::error::Error as EngineError;
use crate::lock::lock;
use crate::options::{ChangesOptions, ReadOptions};
use crate::run::{Purpose, Run};
use crate::walk::Query;
use crate::watch::Watcher;

pub struct Tracking {
    tracker: Arc<Tracker>,
    query: Query,

    scan: Mutex<Option<Arc<Scan>>>,
}

/// Also when it is collected, and when its Worker ends.
impl Drop for Tracking {
    fn drop(&mut self) {
        self.tracker.watcher.as_ref().inspect(|watcher| watcher.close());
    }
}

type SharedReport = Arc<changes::Report>;

#[napi(object, object_from_js = false)]
pub struct Report {
    pub handle: External<SharedReport>,
    #[napi(ts_type = "'first' | 'damaged' | 'key'")]
    pub reset: Option<&'static str>,
    /// It holds more than what was excepted from the last commit.
    pub has_news: bool,
    pub count: u32,
}

/// Some changes of a report. Lists of paths are joined by NUL.
#[napi(object, object_from_js = false)]
pub struct Slice<'env> {
    pub paths: JsString<'env>,
    /// A letter for each path: `a`dded, `c`hanged or `r`emoved.
    pub kinds: String,
}

/// What the Files of a report's removed paths need besides those paths.
#[napi(object, object_from_js = false)]
pub struct Removed<'env> {
    /// Joined by NUL.
    pub roots: JsString<'env>,
    /// The absolute paths that are not UTF-8, by their index among the removed ones.
    #[napi(ts_type = "[number, Buffer][]")]
    pub real_paths: Vec<(u32, BufferSlice<'env>)>,
}

#[napi(catch_unwind)]
pub fn start_tracking(
    env: &Env,
    cwd: String,
    patterns: Vec<String>,
    find: Vec<String>,
    options: Vec<String>,
    is_watching: bool,
) -> Result<External<Tracking>> {
    stay_loaded();
    let start = || {
        let (query, options) = (query(&cwd, patterns, find)?, ChangesOptions::unpack(options)?);
        let snapshot = options
            .snapshot
            .as_deref()
            .map(|path| absolute(&cwd, path).map(on_disk))
            .transpose()?;
        let watcher = is_watching.then(|| Watcher::new(&options, &query.cwd).map(Arc::new));
        let tracker = Tracker::new(snapshot, options.key, watcher.transpose()?).into();
        Ok(Tracking { tracker, query, scan: Mutex::default() })
    };
    start().map(External::new).or_throw(env)
}

#[napi(catch_unwind)]
pub fn stop_watching(tracking: &External<Tracking>) {
    tracking.tracker.watcher.as_ref().inspect(|watcher| watcher.close());
}

/// Opens the run of a scan.
#[napi(catch_unwind)]
pub fn open_scan(
    env: &Env,
    tracking: &External<Tracking>,
    is_first: bool,
    is_screened: bool,
    is_sync: bool,
) -> Result<i64> {
    let Tracking { tracker, query, .. } = &**tracking;
    let scan = Arc::new(Scan::new(tracker.clone()));
    *lock(&tracking.scan) = Some(scan.clone());
    let mut query = query.clone();
    query.options.allow_empty |= !is_first;
    let settings = settings(&query, Purpose::Examine(scan), is_screened, is_sync);
    register(env, Run::new(query, settings))
}

#[napi(catch_unwind, ts_return_type = "Report | Promise<Report>")]
pub fn finish_scan(env: &Env, tracking: &External<Tracking>, is_async: bool) -> Result<napi_value> {
    let (scan, watcher) = (lock(&tracking.scan).take(), tracking.tracker.watcher.clone());
    let finish = move || {
        let scan = scan.ok_or_else(|| EngineError::Internal("no scan is open".into()))?;
        watcher.map_or(Ok(()), |watcher| watcher.end_round())?;
        scan.to_report()
    };
    perform(env, is_async, finish, |env, report| to_raw(env, report_to_js(report)))
}

fn report_to_js(report: changes::Report) -> Report {
    let (reset, has_news, count) = (report.reset, report.has_news, report.changes.len() as u32);
    Report { reset, has_news, count, handle: External::new(report.into()) }
}

#[napi(catch_unwind)]
pub fn slice_of_report<'env>(
    env: &'env Env,
    report: &External<SharedReport>,
    start: u32,
    count: u32,
) -> Result<Slice<'env>> {
    let changes = || report.changes.iter().skip(start as usize).take(count as usize);
    let paths: Vec<_> = changes().map(|change| &change.path[..]).collect();
    let kind = |change: &changes::Change| match (change.was_there, &change.root) {
        (_, Some(_)) => 'r',
        (true, _) => 'c',
        (false, _) => 'a',
    };
    Ok(Slice { paths: lossy_string(env, &paths.join(&0))?, kinds: changes().map(kind).collect() })
}

#[napi(catch_unwind)]
pub fn removed_of_report<'env>(
    env: &'env Env,
    report: &External<SharedReport>,
) -> Result<Removed<'env>> {
    let removed = || report.changes.iter().filter(|change| change.root.is_some());
    let roots: Vec<_> = removed().filter_map(|change| change.root.as_deref()).collect();
    let real_paths = (0..)
        .zip(removed().map(changes::Change::absolute_path))
        .filter(|(_, path)| str::from_utf8(path).is_err());
    let real_paths =
        real_paths.map(|(index, path)| Ok((index, BufferSlice::copy_from(env, path)?)));
    Ok(Removed {
        roots: lossy_string(env, &roots.join(&0))?,
        real_paths: real_paths.collect::<Result<_>>()?,
    })
}

/// Whether a watch is still trying to examine this absolute path.
#[napi(catch_unwind)]
pub fn is_failing(tracking: &External<Tracking>, path: String) -> bool {
    tracking.tracker.watcher.as_ref().is_some_and(|watcher| watcher.fails(&path))
}

/// Resolves when it is time to scan, or the watch has been stopped. It keeps the process alive.
#[napi(catch_unwind, ts_return_type = "Promise<void>")]
pub fn when_due(env: &Env, tracking: &External<Tracking>) -> Result<napi_value> {
    let tracker = tracking.tracker.clone();
    let wait = move || {
        tracker.watcher.iter().for_each(|watcher| watcher.wait(tracker.matters(), false, || None))
    };
    wait_on_thread(env, &tracking.query.cwd, wait)
}

/// Opens a run over the added and the changed files.
#[napi(catch_unwind)]
pub fn open_changed(
    env: &Env,
    report: &External<SharedReport>,
    read: Vec<String>,
    is_sync: bool,
) -> Result<i64> {
    let purpose = Purpose::Read(ReadOptions::unpack(read).or_throw(env)?);
    let settings = settings(&report.plan.query, purpose, false, is_sync);
    let report = Arc::clone(report);
    register(env, Run::of(report.plan.clone(), move || report.matches(), settings))
}

/// The digest is 0 for a file that could not be had, and left out for one that was not read.
#[napi(catch_unwind)]
pub fn note_content(
    report: &External<SharedReport>,
    place: u32,
    digest: Option<f64>,
    is_written: bool,
) {
    match digest {
        Some(digest) => report.note_content(place as usize, digest as u64, is_written),
        None => report.note_unread(place as usize),
    }
}

#[napi(catch_unwind)]
pub fn note_failure(report: &External<SharedReport>, place: u32) {
    report.note_failure(place as usize);
}

#[napi(catch_unwind, ts_return_type = "undefined | Promise<undefined>")]
pub fn commit(
    env: &Env,
    report: &External<SharedReport>,
    except: Vec<u32>,
    is_async: bool,
) -> Result<napi_value> {
    let report = Arc::clone(report);
    perform(env, is_async, move || report.commit(&except), |env, ()| to_raw(env, ()))
}
