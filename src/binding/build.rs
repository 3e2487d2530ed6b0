//! `buildGlob` and `watchBuild`. JS holds a builder, and makes the calls that it asks for.

use std::sync::Arc;

use napi::JsString;
use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;

use super::error::{OrThrow, all_to_js, to_js};
use super::location::{absolute, on_disk, to_bytes};
use super::run::{register, settings};
use super::task::{perform, stay_loaded, to_raw, wait_on_thread};
use super::text::lossy_string;
use crate::build::{self, Builder, Config, Next};
use crate::options::{ChangesOptions, FindOptions, ReadOptions};
use crate::path::{Style, without_slash};
use crate::run::{Purpose, Run};
use crate::walk::Query;
use crate::watch::Watcher;

pub struct Building(pub Arc<Builder>);

/// Also when it is collected, and when its Worker ends.
impl Drop for Building {
    fn drop(&mut self) {
        self.0.close();
    }
}

/// It has none of its members if a watch has nothing to build for.
#[derive(Default)]
#[napi(object, object_from_js = false)]
pub struct BuildStep<'env> {
    /// The calls of `build` to make, or with `results` the one of `finish`.
    pub calls: Option<Vec<u32>>,
    pub is_first_pass: Option<bool>,
    pub results: Option<Results<'env>>,
    pub summary: Option<Summary<'env>>,
}

/// Lists of paths are joined by NUL.
#[napi(object, object_from_js = false)]
pub struct Results<'env> {
    pub paths: JsString<'env>,
    /// JSON arrays, which together have an item for each path.
    pub chunks: Vec<JsString<'env>>,
}

#[napi(object, object_from_js = false)]
pub struct Summary<'env> {
    pub results: Results<'env>,
    pub built: JsString<'env>,
    pub written: JsString<'env>,
    pub removed: JsString<'env>,
    pub failures: Vec<CallFailure<'env>>,
    #[napi(ts_type = "Error[]")]
    pub errors: Vec<Object<'env>>,
    #[napi(ts_type = "'first' | 'damaged' | 'key'")]
    pub reset: Option<&'static str>,
}

#[napi(object, object_from_js = false)]
pub struct CallFailure<'env> {
    pub call: u32,
    /// Empty for `finish`.
    pub path: JsString<'env>,
    /// Left out if the callback has thrown.
    #[napi(ts_type = "Error")]
    pub cause: Option<Object<'env>>,
}

fn results_to_js(env: &Env, results: build::Results) -> Result<Results<'_>> {
    let chunks = results
        .chunks
        .iter()
        .map(|chunk| lossy_string(env, chunk.as_bytes()))
        .collect::<Result<_>>()?;
    Ok(Results { paths: lossy_string(env, &results.paths.join(&0))?, chunks })
}

fn summary_to_js(env: &Env, summary: build::Summary) -> Result<Summary<'_>> {
    let failures = summary.failures.iter().map(|(call, path, cause)| {
        let cause = cause.as_ref().map(|cause| to_js(env, cause)).transpose()?;
        Ok(CallFailure { call: *call as u32, path: lossy_string(env, path)?, cause })
    });
    Ok(Summary {
        failures: failures.collect::<Result<_>>()?,
        results: results_to_js(env, summary.results)?,
        built: lossy_string(env, &summary.built.join(&0))?,
        written: lossy_string(env, &summary.written.join(&0))?,
        removed: lossy_string(env, &summary.removed.join(&0))?,
        errors: all_to_js(env, &summary.errors)?,
        reset: summary.reset,
    })
}

#[napi(catch_unwind)]
pub fn create_builder(
    env: &Env,
    cwd: String,
    out_dir: String,
    options: Vec<String>,
    has_finish: bool,
    is_watching: bool,
) -> Result<External<Building>> {
    stay_loaded();
    let create = || {
        let (options, path) =
            (ChangesOptions::unpack(options)?, |path: &str| absolute(&cwd, path).map(on_disk));
        let directory = |given| path(given).map(|path| [without_slash(&path), b"/"].concat());
        let (cwd, out_dir) = (directory(".")?, directory(&out_dir)?);
        let snapshot = options.snapshot.as_deref().map(path).transpose()?;
        let watcher =
            is_watching.then(|| Watcher::new(&options, &cwd).map(Arc::new)).transpose()?;
        Ok(Building(
            Builder::new(Config { cwd, out_dir, snapshot, key: options.key, has_finish, watcher })
                .into(),
        ))
    };
    create().map(External::new).or_throw(env)
}

#[napi(catch_unwind, ts_return_type = "Promise<void>")]
pub fn begin_build(env: &Env, building: &External<Building>) -> Result<napi_value> {
    let builder = building.0.clone();
    perform(env, true, move || builder.begin(), |env, ()| to_raw(env, ()))
}

#[napi(catch_unwind, ts_return_type = "Promise<void>")]
pub fn look_at_outputs(env: &Env, building: &External<Building>) -> Result<napi_value> {
    let builder = building.0.clone();
    let look = move || {
        builder.look_at_outputs();
        Ok(())
    };
    perform(env, true, look, |env, ()| to_raw(env, ()))
}

/// Opens the run of a scan for the sources, or for the option `dependencies`.
#[napi(catch_unwind)]
pub fn open_build_scan(
    env: &Env,
    building: &External<Building>,
    patterns: Vec<String>,
    find: Vec<String>,
    is_of_sources: bool,
    is_first: bool,
    is_screened: bool,
) -> Result<i64> {
    let (cwd, options) = (building.0.config.cwd.clone(), FindOptions::unpack(find).or_throw(env)?);
    let mut query = Query { cwd, patterns, options, style: Style::NATIVE };
    query.options.allow_empty |= !is_first;
    let scan = building.0.open_scan(is_of_sources).or_throw(env)?;
    let settings = settings(&query, Purpose::Examine(scan), is_screened, false);
    register(env, Run::new(query, settings))
}

#[napi(catch_unwind, ts_return_type = "Promise<BuildStep>")]
pub fn advance_build(
    env: &Env,
    building: &External<Building>,
    scan_errors: String,
) -> Result<napi_value> {
    let builder = building.0.clone();
    let convert = |env: &Env, next| {
        let mut step = BuildStep::default();
        match next {
            Next::Idle => {}
            Next::Sources { calls, is_first_pass } => {
                (step.calls, step.is_first_pass) = (
                    Some(calls.into_iter().map(|call| call as u32).collect()),
                    Some(is_first_pass),
                );
            }
            Next::Finish(call, results) => {
                (step.calls, step.results) =
                    (Some(vec![call as u32]), Some(results_to_js(env, results)?))
            }
            Next::Done(summary) => step.summary = Some(summary_to_js(env, *summary)?),
        }
        to_raw(env, step)
    };
    perform(env, true, move || builder.advance(&scan_errors), convert)
}

#[napi(catch_unwind)]
pub fn abandon_build<'env>(
    env: &'env Env,
    building: &External<Building>,
    tries_again: bool,
) -> Result<Summary<'env>> {
    summary_to_js(env, building.0.abandon(tries_again).or_throw(env)?)
}

/// Opens a run that reads the sources of these calls.
#[napi(catch_unwind)]
pub fn open_sources(
    env: &Env,
    building: &External<Building>,
    calls: Vec<u32>,
    read: Vec<String>,
) -> Result<i64> {
    let (plan, matches) = building.0.matches(&calls).or_throw(env)?;
    let settings = settings(
        &plan.query,
        Purpose::Read(ReadOptions::unpack(read).or_throw(env)?),
        false,
        false,
    );
    register(env, Run::of(plan, || matches, settings))
}

#[napi(catch_unwind)]
pub fn add_dependency(
    env: &Env,
    building: &External<Building>,
    call: u32,
    cwd: String,
    path: String,
) -> Result<()> {
    to_bytes(&cwd, &path, None)
        .and_then(|path| building.0.add_dependency(call as usize, &path))
        .or_throw(env)
}

/// It reads the outputs that other libraries have written, so with those it should be async.
#[napi(catch_unwind, ts_return_type = "undefined | Promise<undefined>")]
pub fn end_call(
    env: &Env,
    building: &External<Building>,
    call: u32,
    result: Option<String>,
    has_thrown: bool,
    is_async: bool,
) -> Result<napi_value> {
    let builder = building.0.clone();
    let end = move || {
        builder.end_call(call as usize, result, has_thrown);
        Ok(())
    };
    perform(env, is_async, end, |env, ()| to_raw(env, ()))
}

#[napi(catch_unwind)]
pub fn skip_call(building: &External<Building>, call: u32, is_gone: bool) {
    building.0.skip_call(call as usize, is_gone);
}

/// Resolves when it is time to scan, or the watch has been stopped. It keeps the process alive.
#[napi(catch_unwind, ts_return_type = "Promise<void>")]
pub fn when_build_is_due(env: &Env, building: &External<Building>) -> Result<napi_value> {
    let builder = building.0.clone();
    wait_on_thread(env, &building.0.config.cwd, move || builder.wait())
}

/// Ends the wait of a watch. The snapshot stays locked for the calls that are under way.
#[napi(catch_unwind)]
pub fn stop_builder(building: &External<Building>) {
    building.0.config.watcher.as_ref().inspect(|watcher| watcher.close());
}

#[napi(catch_unwind)]
pub fn close_builder(building: &External<Building>) {
    building.0.close();
}
