//! Finds the front matter at the start of a file. This is the first thing done with the bytes that were read.

pub mod delimiter;
pub mod look_alike;
mod near_miss;
pub mod read;
