//! The calls that list no directory: `matcher`, `globFilter`, `ignoreRules`, `file.is`, and those about
//! a pattern's text.

use std::cell::RefCell;

use napi::bindgen_prelude::*;
use napi_derive::napi;

use super::error::{OrThrow, all_to_js};
use super::kept::Kept;
use super::location::to_bytes;
use super::run::query;
use crate::ignore::RuleList;
use crate::options::{MatcherOptions, PatternOptions};
use crate::path::{Style, below_root};
use crate::pattern::{self, Matcher, Split, Syntax};
use crate::walk::{Filter, Plan};

thread_local! {
    static MATCHERS: RefCell<Kept<Matcher>> = RefCell::default();
    static FILTERS: RefCell<Kept<Filter>> = RefCell::default();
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

/// Without `has_handler`, an error is thrown for every path that it concerns.
#[napi(catch_unwind)]
pub fn compile_filter(
    env: &Env,
    cwd: String,
    patterns: Vec<String>,
    find: Vec<String>,
    has_handler: bool,
    was_dropped: bool,
) -> Result<i64> {
    let plan =
        query(&cwd, patterns, find).and_then(|query| Plan::new(query, true)).or_throw(env)?;
    let filter = Filter::new(plan.into(), !has_handler);
    let weight = filter.weight();
    Ok(FILTERS.with_borrow_mut(|kept| kept.add(filter, weight, was_dropped)))
}

/// 1 if a file at the path would be listed, plus 2 if there are errors to take.
#[napi(catch_unwind)]
pub fn filter_path(env: &Env, id: i64, path: String) -> Result<Option<u32>> {
    let test = |filter: &mut Filter| {
        let cwd = filter.cwd();
        let from_cwd = path.get(cwd.len()..).filter(|_| path.as_bytes().starts_with(cwd));
        let is_listed = match below_root(".", from_cwd.unwrap_or(&path)) {
            Some(plain) => filter.lists_file(plain.as_bytes(), true),
            None if Style::NATIVE.with_slashes(&path).ends_with('/') => false,
            None => {
                filter.lists_file(&to_bytes(&String::from_utf8_lossy(cwd), &path, None)?, false)
            }
        };
        Ok(u32::from(is_listed) + if filter.errors.is_empty() { 0 } else { 2 })
    };
    FILTERS.with_borrow_mut(|kept| kept.change(id, Filter::weight, test)).transpose().or_throw(env)
}

#[napi(catch_unwind, ts_return_type = "Error[]")]
pub fn take_filter_errors(env: &Env, id: i64) -> Result<Vec<Object<'_>>> {
    let take = |filter: &mut Filter| std::mem::take(&mut filter.errors);
    all_to_js(
        env,
        &FILTERS.with_borrow_mut(|kept| kept.change(id, Filter::weight, take)).unwrap_or_default(),
    )
}

#[napi(object, object_from_js = false)]
pub struct PatternParts {
    pub base: String,
    pub glob: String,
    pub negated: bool,
}

fn syntax(options: Vec<String>) -> crate::error::Result<Syntax> {
    let PatternOptions { brace_expansion, extglob } = PatternOptions::unpack(options)?;
    Ok(Syntax { braces: brace_expansion, extglob, ..Syntax::default() })
}

#[napi(catch_unwind)]
pub fn split_pattern(env: &Env, pattern: String, options: Vec<String>) -> Result<PatternParts> {
    let Split { base, glob, is_negated } =
        syntax(options).and_then(|syntax| pattern::split(&pattern, syntax)).or_throw(env)?;
    Ok(PatternParts { base, glob, negated: is_negated })
}

#[napi(catch_unwind)]
pub fn is_dynamic_pattern(env: &Env, pattern: String, options: Vec<String>) -> Result<bool> {
    syntax(options).and_then(|syntax| pattern::is_dynamic(&pattern, syntax)).or_throw(env)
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
