//! Decides which block, if any, is written before a value.

use super::encode::refuse;
use super::links::Target;
use super::outcome::Outcome;
use super::source::Source;
use crate::error::Result;
use crate::sys::Kind;
use crate::text::Body;

/// `None` if the value is written as it is.
pub fn with_block(
    body: &Body,
    source: &Source,
    target: &Target,
    is_at_source: bool,
    outcome: &mut Outcome,
) -> Result<Option<Body>> {
    let Some((as_read, edit)) = &source.block else { return Ok(None) };
    let mut on_disk = None;
    if edit.is_none() {
        let has_no_place = source.known.path.is_none();
        if !(is_at_source || has_no_place || as_read.goes_along) || as_read.is_in(body) {
            return Ok(None);
        }
        // This File may have edited or dropped the block since it read it, and a clone has forgotten it.
        let is_own = has_no_place || (is_at_source && !source.is_chosen && source.check().is_ok());
        if is_own && target.old.is_some_and(|old| old.kind == Kind::File) {
            on_disk = std::fs::read(&target.path).ok().and_then(|bytes| as_read.of_file(&bytes));
            on_disk = on_disk.filter(|block| {
                !as_read.is_followed || block.is_new_form() == as_read.is_new_form()
            });
        }
        // A File that was given its value knows its source only by the block.
        if has_no_place
            && !source.is_clone
            && on_disk.as_ref().is_none_or(|it| it.text() != as_read.text())
        {
            return Ok(None);
        }
        if !on_disk.as_ref().unwrap_or(as_read).is_new_form() {
            outcome.has_dropped_block = on_disk.is_some() || (is_at_source && !is_own);
            return Ok(None);
        }
    }
    let block = on_disk.as_ref().unwrap_or(as_read);
    if is_at_source && !source.is_chosen && matches!(body, Body::Text { .. }) && block.is_lossy() {
        let why = "its block has bytes that were lost when it was decoded; read it with the right `encoding`, or assign `file.encoding` to accept the loss";
        return Err(refuse(target.given, why));
    }
    block.join(body, edit.as_ref()).map(Some).map_err(|why| refuse(target.given, why))
}
