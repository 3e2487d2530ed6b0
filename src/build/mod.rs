//! Incremental builds. The promise is that one equals a clean build, after any edits, failures and kills.
//!
//! It holds because nothing is concluded from an event or from what a build meant to do. Each build
//! compares the `ledger` of the earlier calls with the disk as it is now, and calls what differs.
//!
//! - `builder` takes a build and its `state` through the steps. JS scans and makes the calls; `conclude` ends it.
//! - `ledger` and `owners` are the pure bookkeeping: what is due, and which call has which output.
//! - `sight` and `dependencies` look at inputs. `barrier` keeps the scans away from the outputs.
//! - `out_dir`, `outputs` and `sink` guard, record and write the outputs.
//! - `snapshot` is the stored format, `store` its locked file, and `load` goes between them and the state.

mod barrier;
mod builder;
mod conclude;
mod dependencies;
mod ledger;
mod load;
mod out_dir;
mod outputs;
mod owners;
mod sight;
mod sink;
mod snapshot;
mod state;
mod store;

pub use builder::Next;
pub use conclude::{Results, Summary};
#[cfg(fuzzing)]
pub use snapshot::Stored;
pub use state::{Builder, Config};
