//! Tells when to scan again, and where. Events are never translated: they only mark paths.

mod marks;
mod subscriptions;
mod system;
mod watcher;

pub use watcher::Watcher;
