//! Runs, which JS holds by number. An object with a finalizer would not do: Node runs finalizers
//! only between turns of the event loop, so a sync loop of calls would pile them up.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::time::{Duration, Instant};

use napi::JsString;
use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;
use rustc_hash::FxHashMap;

use super::batch::{Batch, batch_to_js, unless_empty};
use super::error::{OrThrow, all_to_js};
use super::location::{absolute, on_disk};
use super::task::{perform, stay_loaded, to_raw};
use super::text::lossy_string;
use crate::options::{FindOptions, ReadOptions};
use crate::path::Style;
use crate::pool;
use crate::run::{self, Purpose, Run, Settings};
use crate::walk::Query;

/// Lists of paths are joined by NUL.
#[napi(object, object_from_js = false)]
pub struct Step<'env> {
    pub is_last: bool,
    pub total: Option<f64>,
    #[napi(ts_type = "Error[]")]
    pub errors: Option<Vec<Object<'env>>>,
    pub candidates: Option<JsString<'env>>,
    pub paths: Option<JsString<'env>>,
    pub batch: Option<Batch<'env>>,
}

#[derive(Default)]
struct Runs {
    open: FxHashMap<i64, Arc<Run>>,
    last_id: i64,
    has_cleanup: bool,
}

thread_local! {
    /// It has no destructor. Windows would run that after it has killed the other threads of an exiting
    /// process, one of which may have held a lock.
    static RUNS: ManuallyDrop<RefCell<Runs>> = ManuallyDrop::default();
}

fn with_runs<T>(work: impl FnOnce(&mut Runs) -> T) -> T {
    RUNS.with(|runs| work(&mut runs.borrow_mut()))
}

fn run_of(id: i64) -> Result<Arc<Run>> {
    with_runs(|runs| runs.open.get(&id).cloned())
        .ok_or_else(|| Error::from_reason("The run is closed"))
}

pub fn query(
    cwd: &str,
    patterns: Vec<String>,
    options: Vec<String>,
) -> crate::error::Result<Query> {
    let mut cwd = on_disk(absolute(cwd, ".")?);
    cwd.extend((!cwd.ends_with(b"/")).then_some(b'/'));
    Ok(Query { cwd, patterns, options: FindOptions::unpack(options)?, style: Style::NATIVE })
}

#[napi(catch_unwind)]
pub fn open_run(
    env: &Env,
    cwd: String,
    patterns: Vec<String>,
    find: Vec<String>,
    read: Option<Vec<String>>,
    is_screened: bool,
    is_sync: bool,
) -> Result<i64> {
    let query = query(&cwd, patterns, find).or_throw(env)?;
    let purpose = read
        .map(ReadOptions::unpack)
        .transpose()
        .or_throw(env)?
        .map_or(Purpose::List, Purpose::Read);
    let settings = settings(&query, purpose, is_screened, is_sync);
    register(env, Run::new(query, settings))
}

pub fn settings(query: &Query, purpose: Purpose, is_screened: bool, is_sync: bool) -> Settings {
    let concurrency = query.concurrency.map_or_else(|| *pool::CORES, |it| it.clamp(1, 1024));
    Settings { purpose, concurrency, is_elastic: query.concurrency.is_none(), is_screened, is_sync }
}

/// Gives the number by which JS holds the run.
pub fn register(env: &Env, run: Arc<Run>) -> Result<i64> {
    stay_loaded();
    with_runs(|runs| {
        if !std::mem::replace(&mut runs.has_cleanup, true) {
            // For a Worker that ends with runs still open.
            env.add_env_cleanup_hook((), |()| {
                with_runs(std::mem::take).open.values().for_each(|run| run.close())
            })?;
        }
        runs.last_id += 1;
        runs.open.insert(runs.last_id, run);
        Ok(runs.last_id)
    })
}

#[napi(catch_unwind)]
pub fn close_run(id: i64) {
    if let Some(run) = with_runs(|runs| runs.open.remove(&id)) {
        run.close();
    }
}

/// Waits a moment for the runs' threads to leave the system calls that they are in.
#[napi(catch_unwind)]
pub fn prepare_exit() {
    let (start, runs) = (Instant::now(), with_runs(|runs| runs.open.clone()));
    runs.values().for_each(|run| run.dismiss_helpers());
    while runs.values().any(|run| run.has_threads()) && start.elapsed() < Duration::from_secs(1) {
        std::thread::sleep(Duration::from_millis(1));
    }
}

#[napi(catch_unwind)]
pub fn keep(id: i64, mask: &[u8]) -> Result<()> {
    run_of(id).map(|run| run.keep(mask))
}

#[napi(catch_unwind, ts_return_type = "Step | Promise<Step>")]
pub fn step(env: &Env, id: i64, is_async: bool) -> Result<napi_value> {
    let run = run_of(id)?;
    let convert = move |env: &Env, step| to_raw(env, step_to_js(env, step)?);
    perform(env, is_async, move || run.step(), convert)
}

#[napi(catch_unwind)]
pub fn poll(env: &Env, id: i64) -> Result<Option<Step<'_>>> {
    run_of(id)?.poll().or_throw(env)?.map(|step| step_to_js(env, step)).transpose()
}

fn step_to_js(env: &Env, step: run::Step) -> Result<Step<'_>> {
    let paths = step.batch.as_ref().map(|batch| lossy_string(env, &batch.paths));
    let batch = step.batch.filter(|batch| !batch.entries.is_empty());
    Ok(Step {
        is_last: step.is_last,
        total: step.total.map(|total| total as f64),
        errors: unless_empty(all_to_js(env, &step.errors)?),
        candidates: step.candidates.map(|paths| lossy_string(env, &paths)).transpose()?,
        paths: paths.transpose()?,
        batch: batch.map(|batch| batch_to_js(env, batch)).transpose()?,
    })
}
