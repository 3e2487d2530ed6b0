//! Builds queries and runs them on one thread, for the table tests of `walk` and `run`.

use super::plan::compile::Plan;
use super::plan::query::Query;
use super::results::matches::Matches;
use super::results::sort::sort;
use super::traverse::list::list;
use crate::options::FindOptions;
use crate::path::Style;

/// Changes the options of one row of a table.
pub type Configure = fn(&mut FindOptions);

pub const DEFAULTS: Configure = |_| {};

/// `patterns` are separated by spaces.
pub fn query(cwd: &[u8], patterns: &str, configure: Configure) -> Query {
    let mut options = FindOptions::default();
    configure(&mut options);
    let patterns = patterns.split(' ').map(String::from).collect();
    Query { cwd: cwd.into(), patterns, options, style: Style::NATIVE }
}

/// The sorted matches, separated by spaces.
pub fn find(query: Query) -> String {
    let plan = Plan::new(query, false).unwrap();
    let (mut pending, mut matches) = (vec![plan.start()], Vec::new());
    while !pending.is_empty() {
        let listing = list(&plan, pending);
        assert!(listing.errors.is_empty(), "{:?}", listing.errors);
        pending = listing.subdirectories;
        matches.extend(listing.matches);
    }
    let mut paths = Vec::new();
    for found in sort(&plan, matches).iter().flat_map(Matches::iter) {
        plan.spell(found, &mut paths);
        paths.push(b' ');
    }
    paths.pop();
    String::from_utf8(paths).unwrap()
}
