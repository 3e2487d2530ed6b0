use std::sync::Arc;

use crate::ignore::Sources;
use crate::pattern::Syntax;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Path,
    Pattern,
    None,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kinds {
    Files,
    Folders,
    All,
}

#[derive(Clone)]
pub struct WalkOptions {
    /// Absolute and normalised, with a trailing slash.
    pub cwd: Vec<u8>,
    pub patterns: Vec<String>,
    pub ignore: Vec<String>,
    pub ignore_sources: Arc<Sources>,
    pub syntax: Syntax,
    pub dot: bool,
    pub ordered: bool,
    pub follows_links: bool,
    pub absolute: bool,
    /// Levels below a pattern's base.
    pub deep: u32,
    pub kinds: Kinds,
    pub marks_folders: bool,
    /// The endings, such as `.html`, of the files that a named folder stands for; `""` for all.
    pub folder_endings: Option<Vec<String>>,
    pub resolves: bool,
    pub allows_empty: bool,
    pub since_ms: Option<f64>,
    pub sort: Sort,
}
