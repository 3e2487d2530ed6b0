//! Front matter: found by its fences, parsed for JS, and written back with only its edits changed.

mod align;
mod block;
mod edit;
mod fence;
mod flow;
mod format;
mod invalid;
mod json;
mod layout;
mod limits;
mod merge;
mod node;
mod places;
mod read;
mod to_json;
mod toml;
mod value;
mod yaml;

pub use block::{Block, Edit};
pub use edit::edit;
pub use places::places;
pub use read::{FrontMatter, State, is_markdown, read, starts_with_block};
pub use to_json::Json;
#[cfg(fuzzing)]
pub use {toml::compare_parsers as compare_toml_parsers, yaml::compare_parsers};
