//! `explain`.

use napi::bindgen_prelude::*;
use napi_derive::napi;

use super::error::{OrThrow, all_to_js};
use super::location::{absolute, on_disk};
use super::run::query;

#[napi(object, object_from_js = false)]
pub struct Explanation<'env> {
    pub reason: &'static str,
    pub message: String,
    /// From `cwd`.
    pub path: String,
    #[napi(ts_type = "Error[]")]
    pub errors: Vec<Object<'env>>,
    pub pattern: Option<String>,
    pub rule: Option<DecidingRule>,
}

#[napi(object, object_from_js = false)]
pub struct DecidingRule {
    pub file: String,
    pub line: u32,
    pub text: String,
}

#[napi(catch_unwind)]
pub fn explain(
    env: &Env,
    path: String,
    cwd: String,
    patterns: Vec<String>,
    find: Vec<String>,
) -> Result<Explanation<'_>> {
    let attempt =
        || crate::walk::explain(&on_disk(absolute(&cwd, &path)?), query(&cwd, patterns, find)?);
    let it = attempt().or_throw(env)?;
    Ok(Explanation {
        reason: it.reason,
        message: it.message,
        path: it.path,
        errors: all_to_js(env, &it.errors)?,
        pattern: it.pattern,
        rule: it.rule.map(|(file, line, text)| DecidingRule { file, line: line as u32, text }),
    })
}
