//! The three languages behind one interface.

use super::errors::{Invalid, Refusal};
use crate::matter::data::node::Node;
use crate::matter::data::value::Value;
use crate::matter::edit::layout::Layout;
use crate::matter::json;
use crate::matter::toml;
use crate::matter::yaml;

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Yaml,
    Toml,
    Json,
}

impl Language {
    /// Lines end in LF.
    #[inline]
    pub fn parse(self, text: &str, max_depth: usize) -> Result<Node<'_>, Invalid> {
        match self {
            Self::Yaml => yaml::parse(text, max_depth),
            Self::Toml => toml::parse(text, max_depth),
            Self::Json => json::parse(text, max_depth),
        }
    }

    /// Where the values of a valid block stand. `node` is what it parses to.
    pub fn layout(self, text: &str, node: &Node) -> Option<Layout> {
        match self {
            Self::Yaml => yaml::layout(text, node),
            Self::Toml => toml::layout(text),
            Self::Json => json::layout(text),
        }
    }

    /// The text with `old` made `new`. It ends in a line break, unless it is empty or JSON.
    pub fn splice(
        self,
        text: &str,
        root: &Layout,
        (old, new): (&Value, &Value),
        line_end: &str,
    ) -> Result<String, Refusal> {
        match self {
            Self::Yaml => yaml::splice(text, root, old, new, line_end),
            Self::Toml => toml::splice(text, root, old, new, line_end),
            Self::Json => json::splice(text, root, old, new, line_end),
        }
    }
}
