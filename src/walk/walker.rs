//! The compiled patterns of one call.

use std::sync::atomic::{AtomicBool, Ordering};

use super::exclusions::{Exclusions, Rank, Veto};
use super::ignored::Workplace;
use super::inclusions::{Inclusions, Origin};
use super::options::WalkOptions;
use crate::errno::is_absent;
use crate::error::{Error, Result};
use crate::path::split_name;
use crate::pattern::{Pattern, prepare, split_negation};
use crate::sys::{Disk, Kind};

pub struct Walker {
    pub options: WalkOptions,
    pub(super) inclusions: Inclusions,
    pub(super) exclusions: Exclusions,
    pub(super) workplace: Workplace,
    /// For each of the caller's patterns; empty unless that is asked.
    pub(super) has_matched: Vec<AtomicBool>,
}

impl Walker {
    pub fn new(options: WalkOptions) -> Result<Self> {
        let mut disk = Disk::default();
        let patterns = options.patterns.iter().map(|text| split_negation(text));
        let items: Vec<(bool, &str)> = patterns
            .chain(options.ignore.iter().map(|text| (true, split_negation(text).1)))
            .collect();
        if items.iter().any(|(_, text)| text.is_empty()) {
            return Err(Error::invalid_pattern("!", "nothing follows the `!`"));
        }
        let mut inclusions = Inclusions::new(&options);
        let mut exclusions = Exclusions::new(&options);
        let expansions = prepare(items.iter().map(|(_, text)| *text), options.syntax)?;
        for (source, (&(is_negated, _), expansion)) in (0..).zip(items.iter().zip(expansions)) {
            let takes_turns = options.ordered && (source as usize) < options.patterns.len();
            let veto = Veto { rank: if takes_turns { source + 1 } else { Rank::MAX }, source };
            let origin = Origin { source, names_before_group: expansion.names_before_group() };
            expansion.for_each(|text| {
                let pattern = Pattern::parse(text, options.syntax)?;
                if is_negated {
                    exclusions.add(&pattern, veto, &options);
                    exclusions.trie.check_weight(text)
                } else {
                    inclusions.add(&pattern, origin, &options, &mut disk);
                    inclusions.trie.check_weight(text)
                }
            })?;
        }
        inclusions.trie.finish();
        exclusions.trie.finish();
        let tracked = if options.allows_empty { &[] } else { &items[..options.patterns.len()] };
        let has_matched =
            tracked.iter().map(|(is_negated, _)| AtomicBool::new(*is_negated)).collect();
        let workplace = Workplace::find(&options, &mut disk);
        Ok(Self { options, inclusions, exclusions, workplace, has_matched })
    }

    /// A missing `cwd` matches nothing, but one that is a file is a mistake worth telling.
    pub fn check_cwd(&self) -> Option<Error> {
        let cwd = &self.options.cwd[..self.options.cwd.len() - 1];
        let (folder, name) = split_name(cwd);
        match Disk::default().stat(folder, name, true) {
            Ok(stat) if stat.kind != Kind::Folder => {
                Some(Error::io(std::io::ErrorKind::NotADirectory, "scandir", cwd))
            }
            Err(error) if !is_absent(&error) => Some(Error::io(error, "scandir", cwd)),
            _ => None,
        }
    }

    /// Call when the walk is over.
    pub fn check_all_matched(&self) -> Result<()> {
        let unmatched = self
            .has_matched
            .iter()
            .zip(&self.options.patterns)
            .filter(|(flag, _)| !flag.load(Ordering::Relaxed));
        let patterns: Vec<String> = unmatched.map(|(_, pattern)| pattern.clone()).collect();
        if patterns.is_empty() { Ok(()) } else { Err(Error::NoMatch { patterns }) }
    }

    /// The text of a pattern, or past those of an `ignore` item.
    pub(super) fn source_text(&self, source: u32) -> &str {
        self.options
            .patterns
            .iter()
            .chain(&self.options.ignore)
            .nth(source as usize)
            .map_or("", String::as_str)
    }
}
