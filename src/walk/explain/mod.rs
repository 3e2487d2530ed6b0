//! Says why a path was not found, for `explain()` and for `ERR_NO_MATCH`.

pub mod explanation;
pub mod hints;
pub mod no_match;
