//! Runs, which JS holds by number. An object with a finalizer would not do: Node runs finalizers
//! only between turns of the event loop, so a sync loop of calls would pile them up.

use std::cell::RefCell;
use std::sync::Arc;

use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;
use rustc_hash::FxHashMap;

use super::batch::batch_to_js;
use super::error::{OrThrow, all_to_js};
use super::options::{ReadConfig, WalkConfig, absolute, on_disk};
use super::task::{perform, stay_loaded};
use super::text::lossy_string;
use crate::run::{Run, RunOptions, Step, pool};

/// Stops the run when dropped, also when a worker's thread ends with runs still open.
struct Handle(Arc<Run>);

impl Drop for Handle {
    fn drop(&mut self) {
        self.0.close();
    }
}

#[derive(Default)]
struct Runs {
    open: FxHashMap<i64, Handle>,
    last_id: i64,
}

thread_local! {
    static RUNS: RefCell<Runs> = RefCell::default();
}

fn run_of(id: i64) -> Result<Arc<Run>> {
    RUNS.with_borrow(|runs| runs.open.get(&id).map(|handle| handle.0.clone()))
        .ok_or_else(|| Error::from_reason("The run is closed"))
}

#[napi(catch_unwind)]
pub fn open_run(
    env: &Env,
    walk: WalkConfig,
    read: Option<ReadConfig>,
    read_ahead: f64,
    concurrency: Option<f64>,
    is_screened: bool,
    is_sync: bool,
) -> Result<i64> {
    stay_loaded();
    let options = RunOptions {
        read: read.as_ref().map(ReadConfig::to_options).transpose().or_throw(env)?,
        read_ahead: read_ahead as usize,
        concurrency: concurrency.map_or_else(|| *pool::CORES, |it| (it as usize).clamp(1, 1024)),
        is_screened,
        is_sync,
    };
    let run = Run::new(walk.into_options().or_throw(env)?, options);
    Ok(RUNS.with_borrow_mut(|runs| {
        runs.last_id += 1;
        runs.open.insert(runs.last_id, Handle(run));
        runs.last_id
    }))
}

#[napi(catch_unwind)]
pub fn close_run(id: i64) {
    RUNS.with_borrow_mut(|runs| runs.open.remove(&id));
}

#[napi(catch_unwind)]
pub fn keep(id: i64, mask: &[u8]) -> Result<()> {
    run_of(id).map(|run| run.keep(mask))
}

#[napi(catch_unwind)]
pub fn step(env: &Env, id: i64, is_async: bool) -> Result<napi_value> {
    let run = run_of(id)?;
    perform(env, is_async, move || run.step(), move |env, step| step_to_js(env, step, is_async))
}

#[napi(catch_unwind)]
pub fn poll(env: &Env, id: i64) -> Result<Option<napi_value>> {
    run_of(id)?.poll().or_throw(env)?.map(|step| step_to_js(env, step, true)).transpose()
}

fn step_to_js(env: &Env, step: Step, is_async: bool) -> Result<napi_value> {
    let mut object = Object::new(env)?;
    object.set("isLast", step.is_last)?;
    if let Some(total) = step.total {
        object.set("total", total as f64)?;
    }
    if !step.errors.is_empty() {
        object.set("errors", all_to_js(env, &step.errors)?)?;
    }
    if let Some(candidates) = step.candidates {
        object.set("candidates", lossy_string(env, &candidates)?)?;
    }
    if let Some(parcel) = step.parcel {
        object.set("paths", lossy_string(env, &parcel.paths)?)?;
        if let Some(batch) = parcel.batch {
            let roots = parcel.roots.iter().map(|(_, root)| lossy_string(env, root));
            object.set("roots", roots.collect::<Result<Vec<_>>>()?)?;
            object.set(
                "rootStarts",
                parcel.roots.iter().map(|(start, _)| *start as u32).collect::<Vec<_>>(),
            )?;
            object.set("batch", batch_to_js(env, batch, is_async)?)?;
        }
    }
    Ok(object.raw())
}

#[napi(catch_unwind)]
pub fn explain<'env>(env: &'env Env, path: String, config: WalkConfig) -> Result<Object<'env>> {
    let attempt =
        || crate::walk::explain(&on_disk(absolute(&config.cwd, &path)?), config.into_options()?);
    let explanation = attempt().or_throw(env)?;
    let mut object = Object::new(env)?;
    object.set("reason", explanation.reason)?;
    object.set("message", explanation.message)?;
    object.set("path", explanation.path)?;
    object.set("errors", all_to_js(env, &explanation.errors)?)?;
    if let Some(pattern) = explanation.pattern {
        object.set("pattern", pattern)?;
    }
    if let Some((file, line, text)) = explanation.rule {
        let mut rule = Object::new(env)?;
        rule.set("file", file)?;
        rule.set("line", line as f64)?;
        rule.set("text", text)?;
        object.set("rule", rule)?;
    }
    Ok(object)
}
