//! The Node-API layer, from which `js/native/addon.ts` is generated. The JS side has checked the types of
//! the users' arguments before they come here. An `isAsync` argument makes the result a promise.

mod batch;
mod buffers;
mod build;
mod changes;
mod error;
mod explain;
mod file_class;
mod kept;
mod location;
mod matching;
mod matter;
#[expect(clippy::too_many_arguments, reason = "see `perform`")]
mod operation;

mod run;

mod task;
mod text;
