//! Front matter: from the start of a file to JSON that JS turns into values in one call.

mod fence;
mod invalid;
mod json;
mod node;
mod scalar;
mod simple;
mod yaml;

pub use json::Json;

use invalid::Cause;

use crate::message::{Message, Place, Rule};
use crate::text::Encoding;

const MAX_BYTES: usize = 4 << 20;

pub struct FrontMatter {
    pub parsed: Result<Json, Message>,
    /// The place of the first byte after the closing line.
    pub end: usize,
    pub warning: Option<Message>,
}

fn fatal(cause: Cause, place: Place) -> Message {
    let reason = format!("Invalid front matter: {}", cause.into_words());
    Message { rule: Rule::InvalidMatter, reason, place }
}

/// Takes the bytes after any BOM.
#[inline]
pub fn read(bytes: &[u8], encoding: Encoding) -> Option<FrontMatter> {
    let block = fence::find(bytes, encoding)?;
    if block.inside.len() > MAX_BYTES * encoding.unit_len() {
        let invalid = fatal(Cause::Limit("4 MiB"), Place::after(""));
        return Some(FrontMatter { parsed: Err(invalid), end: block.end, warning: None });
    }
    let decoded = encoding.decode(&bytes[block.inside]);
    let below_fence = |place: Place| Place { line: place.line + 1, ..place };
    let warning = decoded.has_replaced.then(|| decoded.warning(encoding)).flatten();
    let warning = warning.map(|warning| Message { place: below_fence(warning.place), ..warning });
    let text = if decoded.text.contains('\r') {
        decoded.text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        decoded.text
    };
    let parsed = simple::parse(&text).map_or_else(|| yaml::parse(&text), Ok);
    let parsed = parsed.map(|root| Json::new(&root));
    let parsed = parsed.map_err(|invalid| {
        fatal(invalid.cause, below_fence(Place::after(&text[..invalid.offset])))
    });
    Some(FrontMatter { parsed, end: block.end, warning })
}

/// Panics if the simple reader takes the text and gives another value than the full parser.
/// Returns whether it took it.
#[cfg(any(test, fuzzing))]
pub fn compare_parsers(text: &str) -> bool {
    let Some(simple) = simple::parse(text) else { return false };
    let full = yaml::parse(text).map(|root| Json::new(&root).text);
    assert_eq!(Some(Json::new(&simple).text), full.ok(), "{text:?}");
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    fn json_and_rest(text: &str) -> Option<(String, &str)> {
        read(text.as_bytes(), Encoding::Utf8)
            .map(|matter| (matter.parsed.unwrap().text, &text[matter.end..]))
    }

    #[test]
    fn finds_the_block() {
        for (text, expected) in [
            ("---\na: 1\n---\nx", Some((r#"{"a":1}"#, "x"))),
            ("--- \t\ra: 1\r--- \r\n\nx", Some((r#"{"a":1}"#, "\nx"))),
            ("---\n---\nx\n---\n", Some(("{}", "x\n---\n"))),
            ("---\nfalse\n---", Some(("{}", ""))),
            ("---\na: 1\n----\n", None),
            ("---a\n---\n", None),
            ("\n---\na\n---\n", None),
            ("---", None),
        ] {
            assert_eq!(
                json_and_rest(text),
                expected.map(|(json, rest)| (json.into(), rest)),
                "{text:?}"
            );
        }
    }

    #[test]
    fn places_an_error_in_the_file() {
        let invalid = read(b"---\r\na: 1\r\nb:\r\n  c: 1\r\n  c: 2\r\n---", Encoding::Utf8)
            .unwrap()
            .parsed
            .err()
            .unwrap();
        assert_eq!(invalid.place, Place { line: 5, column: 3 });
    }
}
