//! `readChanges` and `watchGlob`. A scan is a run like any other, after which JS asks for the report.

use std::sync::{Arc, Mutex, PoisonError};

use napi::JsString;
use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;

use super::error::OrThrow;
use super::location::{absolute, on_disk};
use super::run::{query, register, settings};
use super::task::{perform, promise, stay_loaded, to_raw};
use super::text::lossy_string;
use crate::changes::{self, Scan, Tracker};
use crate::error::Error as Fault;
use crate::options::{ChangesOptions, ReadOptions};
use crate::run::{Purpose, Run};
use crate::walk::{Observer, Query};
use crate::watch::Watcher;

pub struct Tracking {
    tracker: Arc<Tracker>,
    query: Query,
    watcher: Option<Arc<Watcher>>,
    scan: Mutex<Option<Arc<Scan>>>,
}

/// Also when it is collected, and when its Worker ends.
impl Drop for Tracking {
    fn drop(&mut self) {
        self.watcher.as_ref().inspect(|watcher| watcher.close());
    }
}

type SharedReport = Arc<changes::Report>;

#[napi(object, object_from_js = false)]
pub struct Report<'env> {
    pub handle: External<SharedReport>,
    #[napi(ts_type = "'first' | 'damaged' | 'key'")]
    pub reset: Option<&'static str>,
    /// It holds more than what was excepted from the last commit.
    pub has_news: bool,
    /// Joined by NUL.
    pub paths: JsString<'env>,
    /// A letter for each path: `a`dded, `c`hanged or `r`emoved.
    pub kinds: String,
    /// Of the removed ones, joined by NUL.
    pub roots: JsString<'env>,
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
        let tracker = Tracker::new(snapshot, options.key, is_watching).into();
        Ok(Tracking { tracker, query, watcher: watcher.transpose()?, scan: Mutex::default() })
    };
    start().map(External::new).or_throw(env)
}

#[napi(catch_unwind)]
pub fn stop_watching(tracking: &External<Tracking>) {
    tracking.watcher.as_ref().inspect(|watcher| watcher.close());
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
    let Tracking { tracker, query, watcher, .. } = &**tracking;
    let paths = watcher.as_ref().and_then(|watcher| watcher.begin_scan());
    let observer = watcher.clone().filter(|it| !it.is_polling()).map(|it| it as Arc<dyn Observer>);
    let scan = Arc::new(Scan::new(tracker.clone(), paths, observer));
    *tracking.scan.lock().unwrap_or_else(PoisonError::into_inner) = Some(scan.clone());
    let mut query = query.clone();
    query.options.allow_empty |= !is_first;
    let settings = settings(&query, Purpose::Examine(scan), is_screened, is_sync);
    register(env, Run::new(query, settings))
}

#[napi(catch_unwind, ts_return_type = "Report | Promise<Report>")]
pub fn finish_scan(env: &Env, tracking: &External<Tracking>, is_async: bool) -> Result<napi_value> {
    let (scan, watcher) = (
        tracking.scan.lock().unwrap_or_else(PoisonError::into_inner).take(),
        tracking.watcher.clone(),
    );
    let finish = move || {
        let scan = scan.ok_or_else(|| Fault::Internal("no scan is open".into()))?;
        watcher.map_or(Ok(()), |watcher| watcher.end_scan(scan.has_missed_twins()))?;
        scan.finish()
    };
    perform(env, is_async, finish, |env, report| to_raw(env, report_to_js(env, report)?))
}

fn report_to_js(env: &Env, report: changes::Report) -> Result<Report<'_>> {
    let paths: Vec<_> = report.changes.iter().map(|change| &change.path[..]).collect();
    let roots: Vec<_> = report.changes.iter().filter_map(|change| change.root.as_deref()).collect();
    let kind = |change: &changes::Change| match (change.was_there, &change.root) {
        (_, Some(_)) => 'r',
        (true, _) => 'c',
        (false, _) => 'a',
    };
    Ok(Report {
        reset: report.reset,
        has_news: report.has_news,
        paths: lossy_string(env, &paths.join(&0))?,
        kinds: report.changes.iter().map(kind).collect(),
        roots: lossy_string(env, &roots.join(&0))?,
        handle: External::new(report.into()),
    })
}

/// Resolves when it is time to scan, or the watch has been stopped. It keeps the process alive.
#[napi(catch_unwind, ts_return_type = "Promise<void>")]
pub fn when_stirred(env: &Env, tracking: &External<Tracking>) -> Result<napi_value> {
    let watcher = tracking.watcher.clone();
    let (send, receive) = std::sync::mpsc::channel::<Box<dyn FnOnce() + Send>>();
    // Not on the pool, since the wait may last for days.
    let wait = move || {
        watcher.inspect(|watcher| watcher.wait());
        receive.into_iter().for_each(|resolve| resolve());
    };
    let thread = std::thread::Builder::new().name("glob-reader watch".into()).spawn(wait);
    thread.map_err(|error| Fault::io(error, "watch", &tracking.query.cwd)).or_throw(env)?;
    promise(env, |resolve| drop(send.send(resolve)))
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
    register(env, Run::of(report.plan.clone(), report.matches(), settings))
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
