//! Runs work either here or on the pool, so that each operation is written once for both.

use napi::bindgen_prelude::*;
use napi::sys::napi_value;
use napi_derive::napi;

use super::error::OrThrow;
use crate::error::catch_panic;
use crate::pool;

/// Keeps the library loaded when the last worker that used it ends while pool threads still run it.
pub fn stay_loaded() {
    retain_current_module_for_unload_safety();
}

/// The result, or with `is_async` a promise of it. Only that promise keeps the process alive.
pub fn perform<T: Send + 'static>(
    env: &Env,
    is_async: bool,
    work: impl FnOnce() -> crate::error::Result<T> + Send + 'static,
    convert: impl FnOnce(&Env, T) -> Result<napi_value> + Send + 'static,
) -> Result<napi_value> {
    if !is_async {
        return convert(env, catch_panic(work).or_throw(env)?);
    }
    stay_loaded();
    let (deferred, promise) = env.create_deferred()?;
    let job = move || {
        let outcome = catch_panic(work);
        deferred.resolve(move |env: Env| {
            let value = outcome.or_throw(&env)?;
            catch_panic(|| Ok(convert(&env, value))).or_throw(&env)?
        });
    };
    // Where the system has no thread to give, holding up the event loop is better than failing.
    if let Some(job) = pool::spawn(job) {
        job();
    }
    Ok(promise.raw())
}

pub fn to_raw(env: &Env, value: impl ToNapiValue) -> Result<napi_value> {
    Ok(value.into_unknown(env)?.raw())
}

/// A promise that any thread can resolve, by calling what `start` gets.
pub fn promise(env: &Env, start: impl FnOnce(Box<dyn FnOnce() + Send>)) -> Result<napi_value> {
    let (deferred, promise) = env.create_deferred()?;
    start(Box::new(move || deferred.resolve(|_: Env| Ok(()))));
    Ok(promise.raw())
}

/// As `perform`, for a wait that may last for days, and so must not take a thread of the pool.
pub fn wait_on_thread(
    env: &Env,
    path: &[u8],
    wait: impl FnOnce() + Send + 'static,
) -> Result<napi_value> {
    type Settle = Box<dyn FnOnce(crate::error::Result<()>) + Send>;
    // A promise that is never settled would keep the process alive, so the thread is started first.
    let (send, receive) = std::sync::mpsc::channel::<Settle>();
    let thread = std::thread::Builder::new().name("glob-reader watch".into()).spawn(move || {
        let outcome = catch_panic(|| {
            wait();
            Ok(())
        });
        receive.recv().map(|settle| settle(outcome))
    });
    thread.map_err(|error| crate::error::Error::io(error, "watch", path)).or_throw(env)?;
    let (deferred, promise) = env.create_deferred()?;
    let _ = send.send(Box::new(|outcome| deferred.resolve(move |env: Env| outcome.or_throw(&env))));
    Ok(promise.raw())
}

/// Resolves once the event loop has turned. Unlike `setImmediate`, no test runner fakes or hides it.
#[napi(catch_unwind, ts_return_type = "Promise<void>")]
pub fn next_turn(env: &Env) -> Result<napi_value> {
    promise(env, |resolve| resolve())
}
