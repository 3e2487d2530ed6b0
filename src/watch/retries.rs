//! The paths that could not be examined. Each stays here until a scan has succeeded in that.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use super::marks::Round;
use crate::path::ancestors;

const FIRST_DELAY: Duration = Duration::from_millis(50);
const LONGEST_DELAY: Duration = Duration::from_secs(2);

/// For an ignore file: the directory that was walked without its rules.
pub type Spoiled = Option<Vec<u8>>;

#[derive(Default)]
pub struct Retries {
    failed: BTreeMap<Vec<u8>, Spoiled>,
    /// Those that the last scan took out, to find out whether they still fail.
    tried: BTreeMap<Vec<u8>, Spoiled>,
    delay: Duration,
    due: Option<Instant>,
}

impl Retries {
    pub fn add(&mut self, path: &[u8], spoiled: Spoiled, now: Instant) {
        // A new failure may well pass at once, however long another has lasted.
        if !self.failed.contains_key(path) && !self.tried.contains_key(path) {
            self.delay = FIRST_DELAY;
        }
        let due = now + self.delay;
        self.due = Some(self.due.map_or(due, |earlier| earlier.min(due)));
        let known = self.failed.entry(path.into()).or_default();
        *known = spoiled.or(known.take());
    }

    pub fn due(&self) -> Option<Instant> {
        self.due.filter(|_| !self.failed.is_empty())
    }

    /// Whether the path, or a directory above it, could not be examined.
    pub fn fails(&self, path: &[u8]) -> bool {
        ancestors(path).any(|it| self.failed.contains_key(it))
    }

    pub fn add_to(&self, round: &mut Round) {
        // The empty path is the root of the file system.
        round.paths.take_if(|_| self.failed.contains_key(&b""[..]));
        round.paths.iter_mut().for_each(|paths| paths.extend(self.failed.keys().cloned()));
    }

    /// Adds what is due to the round, and takes out all that the round will look at.
    pub fn begin(&mut self, round: &mut Round, now: Instant) {
        if self.due.take_if(|due| *due <= now).is_some() {
            self.delay = (2 * self.delay).min(LONGEST_DELAY);
            self.add_to(round);
        }
        self.tried = self.failed.extract_if(.., |path, _| round.covers(path)).collect();
        round.retried = self.tried.keys().cloned().collect();
    }

    /// Gives the directories whose ignore files can be read again, and which therefore need a scan.
    pub fn end(&mut self) -> BTreeSet<Vec<u8>> {
        let passed = self.tried.iter_mut().filter(|(path, _)| !self.failed.contains_key(*path));
        passed.filter_map(|(_, spoiled)| spoiled.take()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn round_of(paths: &[&str]) -> Round {
        Round {
            paths: Some(paths.iter().map(|path| path.as_bytes().into()).collect()),
            ..Round::default()
        }
    }

    #[test]
    fn a_lasting_failure_backs_off_and_a_new_one_does_not_wait_for_it() {
        let (mut retries, mut now, mut delays) = (Retries::default(), Instant::now(), Vec::new());
        for _ in 0..8 {
            retries.add(b"/a", None, now);
            let due = retries.due().unwrap();
            delays.push((due - now).as_millis());
            let mut round = round_of(&[]);
            now = due;
            retries.begin(&mut round, now);
            assert!(round.covers(b"/a") && !retries.fails(b"/a"));
        }
        assert_eq!(delays, [50, 100, 200, 400, 800, 1600, 2000, 2000]);
        retries.add(b"/a", None, now);
        retries.add(b"/b", None, now);
        assert_eq!(retries.due(), Some(now + FIRST_DELAY));
    }

    #[test]
    fn a_path_stays_until_a_scan_has_covered_it() {
        let (mut retries, now) = (Retries::default(), Instant::now());
        retries.add(b"/d/.gitignore", Some(b"/d".into()), now);
        retries.begin(&mut round_of(&["/other"]), now);
        assert!(retries.end().is_empty() && retries.due().is_some());
        retries.begin(&mut round_of(&["/d/.gitignore"]), now);
        assert_eq!((retries.end(), retries.due()), ([b"/d".to_vec()].into(), None));
    }
}
