//! Two readers that differ in nothing but speed.

use super::full;
use super::simple;
use crate::matter::data::node::Node;
use crate::matter::errors::Invalid;

/// Lines end in LF.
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
            "title = \"C# in 5:30, é\"\n# note\n\ndate = 2024-01-01T10:00:00+01:00\ndraft=false",
            "weight = 10\n[taxonomies]\ntags = [ 'a', \"b\", ]\n[extra]\nnone = []",
        ] {
            assert!(compare_parsers(text), "{text:?}");
        }
    }

    proptest! {
        #![proptest_config(crate::seeded::config(5000))]

        #[test]
        fn agrees_with_the_full_parser(
            text in r#"((\[[a-d]\]|[a-d] ?= ?(true|[0-2]{1,2}|2024-[01][02]-[03]1([Tt ][02]4:00(:00)?(Z|\+01:00)?)?|["'][a"' #é]{0,2}["']|\[([1, ]|"a"){0,4}\])|[a=#\[\] .]{0,3})\n){1,4}"#
        ) {
            compare_parsers(&text);
        }
    }
}
