//! `buildGlob` and `watchBuild`. JS holds a builder, and makes the calls that it asks for.

use std::sync::Arc;

use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;
use smallvec::SmallVec;

mod steps;
use crate::binding::error::OrThrow;
use crate::binding::location::{absolute, on_disk};
use crate::binding::run::{register, settings};
use crate::binding::task::{perform, stay_loaded, to_raw, wait_on_thread};
use crate::build::{Builder, Collection, Config, Ending, Kind, Locations, Thread};
use crate::digest;
use crate::options::{ChangesOptions, FindOptions, ReadOptions};
use crate::path::{Style, without_slash};
use crate::run::{Purpose, Run};
use crate::walk::Query;
use crate::watch::Watcher;
use steps::{Calls, step_to_js};

pub struct Building(pub Arc<Builder>);

/// Also when it is collected, and when its Worker ends.
impl Drop for Building {
    fn drop(&mut self) {
        self.0.close();
    }
}

#[napi(object, object_to_js = false)]
pub struct BuildConfig {
    pub cwd: String,
    pub out_dir: String,
    pub options: Vec<String>,
    /// Whether there is each callback, from `start` to `finish`.
    pub callbacks: Vec<bool>,
    pub generated: Vec<String>,
    pub has_stats: bool,
    pub keeps_on_error: bool,
    pub tracks_code: bool,
    pub clean: Option<Vec<String>>,
    pub is_watching: bool,
    pub thread_id: f64,
    pub process_start: f64,
    pub changed_modules: Vec<String>,
}

/// A path that JS has given, with its `..` left in.
fn path_bytes(path: String) -> Vec<u8> {
    on_disk(if cfg!(windows) && Style::NATIVE.is_absolute(&path) {
        Style::NATIVE.resolve(&path, &path)
    } else {
        Style::NATIVE.with_slashes(&path).into()
    })
}

#[napi(catch_unwind)]
pub fn create_builder(env: &Env, config: BuildConfig) -> Result<External<Building>> {
    stay_loaded();
    let create = || {
        let options = ChangesOptions::unpack(config.options)?;
        let path = |path: &str| absolute(&config.cwd, path).map(on_disk);
        let directory = |given| path(given).map(|path| [without_slash(&path), b"/"].concat());
        let snapshot = options.snapshot.as_deref().map(path).transpose()?;
        let locations = Locations::new(directory(".")?, directory(&config.out_dir)?, snapshot);
        let watcher =
            config.is_watching.then(|| Watcher::new(&options, &locations.cwd).map(Arc::new));
        let callbacks =
            Kind::ALL.into_iter().zip(config.callbacks).filter(|(_, is_there)| *is_there);
        Builder::new(Config {
            watcher: watcher.transpose()?,
            locations,
            key: options.key,
            callbacks: callbacks.map(|(kind, _)| kind).collect(),
            generated: config.generated,
            has_stats: config.has_stats,
            keeps_on_error: config.keeps_on_error,
            tracks_code: config.tracks_code,
            clean: config.clean,
            thread: Thread {
                id: config.thread_id.to_bits().max(1),
                process_start_ns: (config.process_start * 1e6) as i64,
                changed_modules: config.changed_modules.into_iter().map(path_bytes).collect(),
            },
        })
    };
    create().map(|builder| External::new(Building(builder.into()))).or_throw(env)
}

#[napi(catch_unwind, ts_return_type = "Promise<void>")]
pub fn begin_build(env: &Env, building: &External<Building>) -> Result<napi_value> {
    let builder = building.0.clone();
    perform(env, true, move || builder.begin(), |env, ()| to_raw(env, ()))
}

#[napi(catch_unwind)]
pub fn retry_begin(env: &Env, building: &External<Building>) -> Result<()> {
    building.0.retry_begin().or_throw(env)
}

#[napi(catch_unwind, ts_return_type = "Promise<void>")]
pub fn examine_outputs(env: &Env, building: &External<Building>) -> Result<napi_value> {
    let builder = building.0.clone();
    let examine = move || {
        builder.examine_outputs();
        Ok(())
    };
    perform(env, true, examine, |env, ()| to_raw(env, ()))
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
    let (cwd, options) =
        (building.0.config.locations.cwd.clone(), FindOptions::unpack(find).or_throw(env)?);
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
    let advance =
        move || Ok((builder.advance(&scan_errors, Calls::new)?, builder.changed_modules()));
    perform(env, true, advance, |env, (step, changed)| {
        to_raw(env, step_to_js(env, step, &changed)?)
    })
}

/// It is synchronous, so that no call ends between the listing and this.
#[napi(catch_unwind)]
pub fn take_modules(building: &External<Building>, paths: Vec<String>) {
    building.0.take_modules(&paths.into_iter().map(path_bytes).collect::<Vec<_>>());
}

/// UTF-16 keeps half a surrogate pair apart from U+FFFD. The byte order is fixed, so that a snapshot can move.
fn hash(units: &[u16]) -> f64 {
    let bytes: SmallVec<[[u8; 2]; 256]> = units.iter().map(|unit| unit.to_le_bytes()).collect();
    digest::of(bytes.as_flattened()) as f64
}

#[napi(catch_unwind)]
pub fn hash_text(text: Utf16String) -> f64 {
    hash(&text)
}

#[napi(catch_unwind)]
pub fn hash_units(units: Uint16ArraySlice, start: u32, end: u32) -> f64 {
    hash(units.get(start as usize..end as usize).unwrap_or_default())
}

/// The hash of a collection, or for a Map its keys and the hash of each entry.
#[napi(object, object_to_js = false)]
pub struct CollectionHashes<'env> {
    pub name: String,
    pub keys: Option<Vec<String>>,
    #[napi(ts_type = "Float64Array")]
    pub hashes: Float64ArraySlice<'env>,
}

#[napi(catch_unwind)]
pub fn take_collections(building: &External<Building>, collections: Vec<CollectionHashes>) {
    let collection = |CollectionHashes { name, keys, hashes }| {
        let mut hashes = hashes.iter().map(|hash| hash.to_bits());
        let collection = match keys {
            Some(keys) => {
                Collection::of_map(keys.into_iter().map(|key| key.into_bytes().into()).zip(hashes))
            }
            None => Collection { fingerprint: hashes.next().unwrap_or_default(), entries: None },
        };
        (name.into_bytes().into(), collection)
    };
    building.0.take_collections(collections.into_iter().map(collection));
}

/// Opens a run that reads the sources of these calls.
#[napi(catch_unwind)]
pub fn open_sources(
    env: &Env,
    building: &External<Building>,
    calls: Uint32ArraySlice,
    read: Vec<String>,
) -> Result<i64> {
    let (plan, matches) = building.0.matches(&calls).or_throw(env)?;
    let purpose = Purpose::Read(ReadOptions::unpack(read).or_throw(env)?);
    let settings = settings(&plan.query, purpose, false, false);
    register(env, Run::of(plan, || matches, settings))
}

#[napi(catch_unwind)]
pub fn add_dependency(
    env: &Env,
    building: &External<Building>,
    call: u32,
    path: String,
    is_recursive: bool,
) -> Result<()> {
    building.0.add_dependency(call as usize, &path_bytes(path), is_recursive).or_throw(env)
}

/// `outcome` is the returned value, or for a call that has failed the paths of its finished streams. This reads the outputs that other libraries have written,
/// so with those it should be async.
#[napi(catch_unwind, ts_return_type = "undefined | Promise<undefined>")]
pub fn end_call(
    env: &Env,
    building: &External<Building>,
    call: u32,
    is_async: bool,
    outcome: Option<Either<String, Vec<String>>>,
    messages: Option<String>,
    lookups: Option<Vec<String>>,
) -> Result<napi_value> {
    let builder = building.0.clone();
    let end = move || {
        let ending = match outcome {
            None => Ending::Returned(None),
            Some(Either::A(value)) => Ending::Returned(Some(value.into())),
            Some(Either::B(paths)) => Ending::Threw(paths.into_iter().map(path_bytes).collect()),
        };
        let lookups = lookups.into_iter().flatten().map(|it| it.as_bytes().into()).collect();
        builder.end_call(call as usize, ending, messages.map(Box::from), lookups);
        Ok(())
    };
    perform(env, is_async, end, |env, ()| to_raw(env, ()))
}

#[napi(catch_unwind)]
pub fn skip_call(building: &External<Building>, call: u32, is_gone: bool) {
    let ending = if is_gone { Ending::Gone } else { Ending::Unreadable };
    building.0.end_call(call as usize, ending, None, Vec::new());
}

#[napi(catch_unwind)]
pub fn note_system_error(building: &External<Building>) {
    building.0.note_system_error();
}

/// Resolves when it is time to scan, or the watch has been stopped. It keeps the process alive.
#[napi(catch_unwind, ts_return_type = "Promise<void>")]
pub fn when_build_is_due(env: &Env, building: &External<Building>) -> Result<napi_value> {
    let builder = building.0.clone();
    wait_on_thread(env, &building.0.config.locations.cwd, move || builder.wait())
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
