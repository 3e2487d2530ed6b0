//! Front matter. `detect` finds it, `yaml`, `toml` and `json` parse it into `data`, and `edit` writes
//! changes back into its text. Whether a write has front matter at all is decided in `file::content`.

mod data;
mod detect;
mod dialect;
mod edit;
mod errors;
mod fast_path;
mod json;
mod language;
mod limits;
mod toml;
mod yaml;

pub use data::to_json::Json;
pub use detect::look_alike::{LookAlike, look_alike};
pub use detect::read::{
    FrontMatter, State, Unsettled, is_markdown, read, read_start, with_line_feeds,
};
pub use dialect::Dialect;
pub use edit::apply::{Edit, edit, line_end_of, overridden_key};
pub use edit::positions::places;
#[cfg(fuzzing)]
pub use {data::date::iso_text, language::Language};
