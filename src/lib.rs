//! The engine of @org/glob-reader. Data goes one way: `pattern` → `walk` → `read` → `binding`,
//! with `run` sharing the work among threads. `changes` and `watch` choose what is read, and
//! `file` decides what `write` puts on disk. `build` stands on all of these. Only `binding` knows about Node.

// Node's symbols exist only inside Node.
#[cfg(not(any(test, fuzzing)))]
mod binding;
pub mod build;
pub mod changes;
pub mod digest;
pub mod errno;
pub mod error;
pub mod file;
pub mod ignore;
mod lock;
pub mod matter;
pub mod message;
pub mod options;
pub mod path;
pub mod pattern;
pub mod pool;
pub mod read;
pub mod run;
#[cfg(test)]
mod seeded;
pub mod sys;
pub mod text;
pub mod walk;
pub mod watch;
pub mod write;
