//! Removes one name of a file.

use std::fs;

use super::links::leads_through;
use super::outcome::Outcome;
use crate::error::{Error, Result};
use crate::sys::{Reachable, Stat};

pub fn remove(path: &[u8], may_be_missing: bool, outcome: &mut Outcome) -> Result<()> {
    let unlink = || {
        let path = Reachable::new(path)?;
        let old = Stat::at(&path, true).ok();
        fs::remove_file(&*path).map(|()| old)
    };
    match unlink() {
        Ok(old) => outcome.note(path, old, None),
        Err(error) if may_be_missing && crate::errno::is_one_of(&error, &["ENOENT", "ENOTDIR"]) => {
        }
        Err(error) => return Err(Error::io(error, "unlink", path)),
    }
    Ok(())
}

/// Whether removing `path` would take away what was written to `written`.
pub fn would_undo(path: &[u8], written: &[u8]) -> bool {
    matches!([written, path].map(Reachable::new), [Ok(written), Ok(path)] if leads_through(&written, &path))
}
