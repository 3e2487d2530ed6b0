//! The front matter languages behind one interface, for `detect` and `edit`. A new language is a
//! variant here with a parser, a layout and a splicer. Its delimiter is an `Opening` in
//! `detect/delimiter.rs`, which `detect/read.rs` maps to the variant.

use super::errors::{Invalid, Refusal};
use crate::matter::data::node::Node;
use crate::matter::data::value::Value;
use crate::matter::edit::job::Job;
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
    pub fn name(self) -> &'static str {
        match self {
            Self::Yaml => "yaml",
            Self::Toml => "toml",
            Self::Json => "json",
        }
    }

    /// Parses the text between the delimiters, whose lines must end in LF.
    #[inline]
    pub fn parse(
        self,
        text: &str,
        merge_keys: bool,
        max_depth: usize,
    ) -> Result<Node<'_>, Invalid> {
        self.parse_simple(text).map_or_else(|| self.parse_full(text, merge_keys, max_depth), Ok)
    }

    /// The fast path. It gives either the same value as `parse_full` or `None`, and never an error.
    #[inline]
    fn parse_simple(self, text: &str) -> Option<Node<'_>> {
        match self {
            Self::Yaml => yaml::simple::parse(text),
            Self::Toml => toml::simple::parse(text),
            Self::Json => None,
        }
    }

    fn parse_full(
        self,
        text: &str,
        merge_keys: bool,
        max_depth: usize,
    ) -> Result<Node<'_>, Invalid> {
        match self {
            Self::Yaml => yaml::full::parse(text, merge_keys, max_depth),
            Self::Toml => toml::full::parse(text, max_depth),
            Self::Json => json::parse(text, max_depth),
        }
    }

    /// Returns whether the fast path accepts the text, and panics if it disagrees with the full parser.
    #[cfg(any(test, fuzzing))]
    pub fn compare_parsers(self, text: &str) -> bool {
        let to_json = |root| crate::matter::data::to_json::Json::new(&root, true).text;
        let Some(simple) = self.parse_simple(text) else { return false };
        let full = self.parse_full(text, true, crate::matter::limits::MAX_DEPTH);
        assert_eq!(Some(to_json(simple)), full.ok().map(to_json), "{text:?}");
        true
    }

    /// Where the values of valid front matter lie. `node` is what it parses to.
    pub fn layout(self, text: &str, node: &Node) -> Option<Layout> {
        match self {
            Self::Yaml => yaml::layout(text, node),
            Self::Toml => toml::layout(text),
            Self::Json => json::layout(text),
        }
    }

    /// A key that takes the place of `like`, in its quotes.
    pub fn key(self, key: &str, like: &str, dates: bool) -> String {
        match self {
            Self::Yaml => yaml::key(key, like, dates),
            Self::Toml => toml::key(key, like),
            Self::Json => json::key(key),
        }
    }

    /// The job's text with `old` made `new`. It ends in a line break, unless it is empty or JSON.
    pub fn splice(
        self,
        job: &Job,
        root: &Layout,
        old: &Value,
        new: &Value,
    ) -> Result<String, Refusal> {
        match self {
            Self::Yaml => yaml::splice(job, root, old, new),
            Self::Toml => toml::splice(job, root, old, new),
            Self::Json => json::splice(job, root, old, new),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Language::{Toml, Yaml};

    #[test]
    fn the_fast_paths_accept_the_usual_forms() {
        for (language, text) in [
            (Yaml, ""),
            (Yaml, "title: C# in 5:30, or “less”\n# note\n\ndate: 2024-01-01\ndraft: false\nnone:"),
            (Yaml, "tags: [a b, 'c', \"d\", -1.5]\nempty: []"),
            (Yaml, "a:\n- 1\n- b: 2\n  c:\n    - https://example.com/#x\nd:\n    e: ~"),
            (Yaml, "a: >-\n  b\n  c\n\n  d\n\ne: |\n  # f\n  g"),
            (Toml, ""),
            (
                Toml,
                "title = \"C# in 5:30, é\"\n# note\n\ndate = 2024-01-01T10:00:00+01:00\ndraft=false",
            ),
            (Toml, "weight = 10\n[taxonomies]\ntags = [ 'a', \"b\", ]\n[extra]\nnone = []"),
        ] {
            assert!(language.compare_parsers(text), "{text:?}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded::config(5000))]

        #[test]
        fn simple_yaml_agrees_with_the_full_parser(
            text in r#"(k:( [>|]-?)?\n)?((|||  |  | |    )(- |[a-f]: |[a-f]: |- a: |)([a1é]|[a1 #:,'"-]{0,3}|\[[a1, ']{0,4}\]|[>|]-?|)\n){1,4}"#
        ) {
            Yaml.compare_parsers(&text[..text.len() - 1]);
        }

        #[test]
        fn simple_toml_agrees_with_the_full_parser(
            text in r#"((\[[a-d]\]|[a-d] ?= ?(true|[0-2]{1,2}|2024-[01][02]-[03]1([Tt ][02]4:00(:00)?(Z|\+01:00)?)?|["'][a"' #é]{0,2}["']|\[([1, ]|"a"){0,4}\])|[a=#\[\] .]{0,3})\n){1,4}"#
        ) {
            Toml.compare_parsers(&text);
        }
    }
}
