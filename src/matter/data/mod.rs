//! The data of front matter: as a parser gives it, as JSON for JS, and as a value to compare and write.

pub mod date;
pub mod node;
pub mod pairs;
pub mod text;
pub mod to_json;
pub mod value;
