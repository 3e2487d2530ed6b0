//! The owner of `outDir`. `files` knows what builds have made there, and removes what is stale. `write` takes
//! the writes of a call, `clean` removes all else for `cleanOutDir`, and `barrier` keeps the scans out.

pub mod barrier;
pub mod clean;
pub mod directory;
pub mod files;
pub mod write;
