//! Matching without a disk: `matcher`, `ignoreRules`, `file.is` and `escapePath`.

use napi::bindgen_prelude::*;
use napi_derive::napi;

use super::error::OrThrow;
use crate::ignore::RuleList;
use crate::options::MatcherOptions;
use crate::path::Style;
use crate::pattern::{self, Matcher};

#[napi(catch_unwind)]
pub fn compile_matcher(
    env: &Env,
    globs: Vec<String>,
    negated: Vec<bool>,
    options: Vec<String>,
) -> Result<External<Matcher>> {
    let items: Vec<_> = globs.iter().map(String::as_str).zip(negated).collect();
    MatcherOptions::unpack(options)
        .and_then(|options| Matcher::new(&items, &options, Style::NATIVE))
        .map(External::new)
        .or_throw(env)
}

#[napi(catch_unwind)]
pub fn is_match(matcher: &External<Matcher>, path: String) -> bool {
    matcher.is_match(&path)
}

/// The places of the globs that match.
#[napi(catch_unwind)]
pub fn matching_globs(matcher: &External<Matcher>, path: String) -> Vec<u32> {
    let mut items = Vec::new();
    matcher.for_each_match(&path, |item| items.push(item));
    items
}

/// A byte for each of the paths, which are joined by NUL: 1 for a match.
#[napi(catch_unwind)]
pub fn match_all<'env>(
    env: &'env Env,
    matcher: &External<Matcher>,
    paths: String,
) -> Result<BufferSlice<'env>> {
    BufferSlice::copy_from(
        env,
        paths.split('\0').map(|path| u8::from(matcher.is_match(path))).collect::<Vec<_>>(),
    )
}

#[napi(catch_unwind)]
pub fn compile_rules(
    env: &Env,
    lines: Vec<String>,
    ignore_case: bool,
) -> Result<External<RuleList>> {
    RuleList::new(lines.iter().map(String::as_bytes), ignore_case).map(External::new).or_throw(env)
}

/// The line of the rule that decides, or -1.
#[napi(catch_unwind)]
pub fn deciding_rule(rules: &External<RuleList>, path: String, is_literal: bool) -> i64 {
    let path = Style::NATIVE.with_slashes(&path);
    let rule = if is_literal {
        rules.check_ignore(path.as_bytes())
    } else {
        rules.decide(path.as_bytes())
    };
    rule.map_or(-1, |rule| rule.line as i64)
}

#[napi(catch_unwind)]
pub fn path_is(env: &Env, path: String, check: String) -> Result<bool> {
    crate::file::path_is(&path, &check).or_throw(env)
}

#[napi(catch_unwind)]
pub fn escape_path(path: String) -> String {
    pattern::escape_path(&path, Style::NATIVE)
}
