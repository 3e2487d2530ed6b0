//! The Node-API layer. `js/native.ts` declares all that it exports, and the JS side has checked the
//! types of the users' arguments before they come here.

mod batch;
mod error;
mod file_class;
mod file_io;
mod matching;
mod options;
mod run;
mod task;
mod text;
