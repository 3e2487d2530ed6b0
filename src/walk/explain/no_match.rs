//! Builds `ERR_NO_MATCH` after a walk with `allowEmpty: false`: which patterns matched nothing, and why.

use super::explanation::explain;
use crate::errno::is_absent;
use crate::error::{Error, Result, quoted};
use crate::path::{split_name, without_slash};
use crate::sys::Disk;
use crate::walk::plan::compile::Plan;
use crate::walk::plan::query::Query;
use crate::walk::traverse::list::list;

/// Finding a cause takes a second walk, so these bound what an error can cost in a large tree.
const MAX_PATTERNS: usize = 5;
const MAX_DIRECTORIES: usize = 500;

/// Call when the walk is over.
pub fn check_all_matched(plan: &Plan) -> Result<()> {
    let patterns = plan.unmatched();
    if patterns.is_empty() || plan.query.allow_empty {
        return Ok(());
    }
    let cwd = without_slash(&plan.query.cwd);
    let (directory, name) = split_name(cwd);
    if Disk::default().stat(directory, name, true).is_err_and(|error| is_absent(&error)) {
        let cause = format!(
            "`cwd` {} does not exist; fix its spelling.",
            quoted(&String::from_utf8_lossy(cwd))
        );
        return Err(Error::NoMatch { patterns, causes: vec![cause] });
    }
    let causes = patterns
        .iter()
        .take(MAX_PATTERNS)
        .filter_map(|pattern| cause(pattern, &plan.query))
        .collect();
    Err(Error::NoMatch { patterns, causes })
}

/// Explains the first file that the pattern would match without exclusions, ignore files and other filters.
fn cause(pattern: &str, query: &Query) -> Option<String> {
    let mut lenient = Query { patterns: vec![pattern.into()], ..query.clone() };
    let options = &mut lenient.options;
    (options.gitignore, options.ignore_files, options.ignore) = (false, Vec::new(), Vec::new());
    (options.dot, options.deep, options.since) = (true, f64::INFINITY, None);
    let plan = Plan::new(lenient, false).ok()?;
    let mut pending = std::collections::VecDeque::from([plan.start()]);
    let path = (0..MAX_DIRECTORIES).find_map(|_| {
        let listing = list(&plan, vec![pending.pop_front()?]);
        pending.extend(listing.subdirectories);
        listing.matches.first()?.iter().next().map(|found| [found.directory, found.name].concat())
    })?;
    explain(&path, query.clone()).ok().filter(|it| it.reason != "matched").map(|it| it.message)
}
