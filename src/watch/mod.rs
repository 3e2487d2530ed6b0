//! Tells a watch when to scan again, and where. Events are never translated: they only mark paths.
//!
//! The rule is that once the disk is quiet and any fault has passed, the reports add up to what a
//! fresh walk finds. It holds because each path that a scan depends on ends that scan in one of three states:
//!
//! - watched by the system, from before the scan looked at it (`coverage`, `subscriptions`, `system`);
//! - polled, where events cannot reach it (`polls`, `mounts`);
//! - due for another try, because it could not be examined (`retries`).
//!
//! All three lead to `marks`, which `watcher` waits for.

mod bell;
mod coverage;
mod events;
mod hard_links;
mod marks;
mod mounts;
mod polls;
mod retries;
mod short_names;
mod subscriptions;
mod system;
mod watcher;

pub use marks::{Round, Subscriber};
pub use watcher::Watcher;
