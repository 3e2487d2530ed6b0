//! What the reader was told about a file, as far as that changes what its front matter means.

#[derive(Clone, Copy, Default)]
pub struct Dialect {
    /// Markdown has more forms of front matter than other files, and gets more warnings.
    pub is_markdown: bool,
    /// The option `dates`: timestamps are Dates, and not strings.
    pub dates: bool,
    /// The option `mergeKeys`: YAML's `<<` merges, and is no ordinary key.
    pub merge_keys: bool,
}

impl Dialect {
    /// It finds every form of front matter.
    pub const MARKDOWN: Self = Self { is_markdown: true, dates: false, merge_keys: false };
}
