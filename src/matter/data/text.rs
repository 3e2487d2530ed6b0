//! Numbers and keys as the text that JS gives them.

use std::borrow::Cow;

use super::date::iso_text;
use super::node::{Node, Style};

/// As JS's `String(number)`.
pub fn number_text(number: f64) -> String {
    match number.abs() {
        0.0 => "0".into(),
        f64::INFINITY => if number < 0.0 { "-Infinity" } else { "Infinity" }.into(),
        1e21.. => format!("{number:e}").replace('e', "e+"),
        ..1e-6 => format!("{number:e}"),
        _ => number.to_string(),
    }
}

/// The key of a JS object that `node` becomes.
pub fn key_text<'a>(node: &'a Node) -> Cow<'a, str> {
    match node.target() {
        Node::Text(key, _) => Cow::Borrowed(key),
        Node::Null => "".into(),
        key => flow_text(key).into(),
    }
}

/// A key that is not text, as `yaml` spells it: `title: {{ name }}` has the key `{ name }`.
fn flow_text(node: &Node) -> String {
    let wrap = |open, items: Vec<String>, close| match &items[..] {
        [] => format!("{open}{close}"),
        _ => format!("{open} {} {close}", items.join(", ")),
    };
    match node {
        Node::Shared(node) => flow_text(node),
        Node::Null => "null".into(),
        Node::Bool(value) => value.to_string(),
        Node::Number(number) => number_text(*number),
        Node::Text(text, Style::SingleQuoted) => format!("'{text}'"),
        Node::Text(text, Style::DoubleQuoted) => format!("\"{text}\""),
        Node::Text(text, _) => text.to_string(),
        Node::Binary(text) => text.to_string(),
        Node::BigInt(number) => number.to_string(),
        Node::Json(text) => text.to_string(),
        Node::Date(time) => iso_text(*time)[..10].into(),
        Node::List(items) => wrap('[', items.iter().map(flow_text).collect(), ']'),
        Node::Object(items) | Node::Merging(items) | Node::Set(items) | Node::Map(items) => {
            let entry = |pair: &[Node]| match &pair[1] {
                Node::Null => flow_text(&pair[0]),
                value => format!("{}: {}", flow_text(&pair[0]), flow_text(value)),
            };
            wrap('{', items.chunks_exact(2).map(entry).collect(), '}')
        }
    }
}
