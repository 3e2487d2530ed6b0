//! Incremental builds. One equals a clean build, after any edits, failures and kills, because a call is made
//! exactly when one of its recorded inputs or outputs differs, or it has failed.
//!
//! - `record` says what is kept of a call, and gives the reason why a call is due.
//! - `inputs` gives each input's current fingerprint. `globals` has those that all calls share, `global_checks`
//!   holds them against the disk, and `code` knows whether the running code is older than its files.
//! - `round` has the state of each call in one build, and `claims` says which call has which output.
//! - `outputs` is the only module that writes or removes in `outDir`.
//! - `store` keeps the records in the snapshot.
//! - `builder` is what JS drives, and `state` what it keeps between builds. `steps` takes one build from its
//!   scans to its end, `recording` turns a call that has ended into its record, and `retry` tells a watch when
//!   to try a failure again.

mod builder;
mod claims;
mod code;
mod global_checks;
mod globals;
mod inputs;
mod outputs;
mod record;
mod recording;
mod retry;
mod round;
mod state;
mod steps;
mod store;

pub use builder::{Builder, Step};
pub use code::Thread;
pub use inputs::Collection;
pub use outputs::directory::Locations;
pub use record::{Kind, Reason};
pub use recording::Ending;
pub use round::Round;
pub use state::Config;
pub use steps::Report;
#[cfg(fuzzing)]
pub use store::decode;
