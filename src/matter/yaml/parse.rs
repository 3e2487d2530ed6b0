//! Two readers that differ in nothing but speed.

use super::full;
use super::simple;
use crate::matter::data::node::Node;
use crate::matter::errors::Invalid;

/// Lines end in LF.
#[inline]
pub fn parse(text: &str, max_depth: usize) -> Result<Node<'_>, Invalid> {
    simple::parse(text).map_or_else(|| full::parse(text, max_depth), Ok)
}

/// Panics if the simple reader takes the text and gives another value than the full parser.
/// Returns whether it took it.
#[cfg(any(test, fuzzing))]
pub fn compare_parsers(text: &str) -> bool {
    use crate::matter::data::to_json::Json;
    let Some(simple) = simple::parse(text) else { return false };
    let full =
        full::parse(text, crate::matter::limits::MAX_DEPTH).map(|root| Json::new(&root).text);
    assert_eq!(Some(Json::new(&simple).text), full.ok(), "{text:?}");
    true
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::compare_parsers;

    #[test]
    fn takes_the_usual_forms() {
        for text in [
            "",
            "title: C# in 5:30, or “less”\n# note\n\ndate: 2024-01-01\ndraft: false\nnone:",
            "tags: [a b, 'c', \"d\", -1.5]\nempty: []",
            "a:\n- 1\n- b: 2\n  c:\n    - https://example.com/#x\nd:\n    e: ~",
            "a: >-\n  b\n  c\n\n  d\n\ne: |\n  # f\n  g",
        ] {
            assert!(compare_parsers(text), "{text:?}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded::config(2000))]

        #[test]
        fn agrees_with_the_full_parser(
            text in r#"(k:( [>|]-?)?\n)?((|||  |  | |    )(- |[a-f]: |[a-f]: |- a: |)([a1é]|[a1 #:,'"-]{0,3}|\[[a1, ']{0,4}\]|[>|]-?|)\n){1,4}"#
        ) {
            compare_parsers(&text[..text.len() - 1]);
        }
    }
}
