//! The rights and attributes that a new file takes over from an old one, in each system's terms.

#[cfg(unix)]
mod extended;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;
