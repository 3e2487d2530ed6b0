//! Matching without a disk: `matcher`, `ignoreRules`, `file.is` and `escapePath`.

use std::cell::RefCell;

use napi::bindgen_prelude::*;
use napi_derive::napi;

use super::error::OrThrow;
use super::kept::Kept;
use crate::ignore::RuleList;
use crate::options::MatcherOptions;
use crate::path::Style;
use crate::pattern::{self, Matcher};

thread_local! {
    static MATCHERS: RefCell<Kept<Matcher>> = RefCell::default();
    static RULES: RefCell<Kept<RuleList>> = RefCell::default();
}

/// `None` if it has been dropped.
fn with_matcher<T>(id: i64, work: impl FnOnce(&Matcher) -> T) -> Option<T> {
    MATCHERS.with_borrow_mut(|kept| kept.get(id).map(work))
}

#[napi(catch_unwind)]
pub fn compile_matcher(
    env: &Env,
    globs: Vec<String>,
    negated: Vec<bool>,
    options: Vec<String>,
    was_dropped: bool,
) -> Result<i64> {
    let items: Vec<_> = globs.iter().map(String::as_str).zip(negated).collect();
    let matcher = MatcherOptions::unpack(options)
        .and_then(|options| Matcher::new(&items, &options, Style::NATIVE))
        .or_throw(env)?;
    let weight = matcher.weight();
    Ok(MATCHERS.with_borrow_mut(|kept| kept.add(matcher, weight, was_dropped)))
}

#[napi(catch_unwind)]
pub fn is_match(id: i64, path: String) -> Option<bool> {
    with_matcher(id, |matcher| matcher.is_match(&path))
}

/// The places of the globs that match.
#[napi(catch_unwind)]
pub fn matching_globs(id: i64, path: String) -> Option<Vec<u32>> {
    let mut items = Vec::new();
    with_matcher(id, |matcher| matcher.for_each_match(&path, |item| items.push(item)))
        .map(|()| items)
}

/// A byte for each of the paths, which are joined by NUL: 1 for a match.
#[napi(catch_unwind)]
pub fn match_all(env: &Env, id: i64, paths: String) -> Result<Option<BufferSlice<'_>>> {
    let mask = with_matcher(id, |matcher| {
        paths.split('\0').map(|path| u8::from(matcher.is_match(path))).collect::<Vec<_>>()
    });
    mask.map(|mask| BufferSlice::copy_from(env, mask)).transpose()
}

/// Adds the lines to the rules `id`, which then have a new number; or, without an `id`, to none.
#[napi(catch_unwind)]
pub fn extend_rules(
    env: &Env,
    id: Option<i64>,
    lines: Vec<String>,
    ignore_case: bool,
    was_dropped: bool,
) -> Result<Option<i64>> {
    let lines = lines.iter().map(String::as_bytes);
    let rules = match id.map(|id| RULES.with_borrow_mut(|kept| kept.take(id))) {
        Some(None) => return Ok(None),
        Some(Some(mut rules)) => rules.extend(lines).map(|()| rules),
        None => RuleList::new(lines, ignore_case),
    };
    let rules = rules.or_throw(env)?;
    let weight = rules.weight();
    Ok(Some(RULES.with_borrow_mut(|kept| kept.add(rules, weight, was_dropped))))
}

/// The line of the rule that decides, or -1.
#[napi(catch_unwind)]
pub fn deciding_rule(id: i64, path: String, is_literal: bool) -> Option<i64> {
    let path = Style::NATIVE.with_slashes(&path);
    RULES.with_borrow_mut(|kept| {
        let rules = kept.get(id)?;
        let rule = if is_literal {
            rules.check_ignore(path.as_bytes())
        } else {
            rules.decide(path.as_bytes())
        };
        Some(rule.map_or(-1, |rule| rule.line as i64))
    })
}

#[napi(catch_unwind)]
pub fn path_is(env: &Env, path: String, check: String) -> Result<bool> {
    crate::file::path_is(&path, &check).or_throw(env)
}

#[napi(catch_unwind)]
pub fn escape_path(path: String) -> String {
    pattern::escape_path(&path, Style::NATIVE)
}
