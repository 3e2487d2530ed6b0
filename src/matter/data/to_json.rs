//! Writes parsed front matter as JSON, since `JSON.parse` builds objects far quicker than Node-API does.

use std::borrow::Cow;
use std::fmt::Write;

use super::node::{Node, Style};
use super::pairs::pairs;
use super::text::{key_text, number_text};
use crate::text::has_any;

pub struct Json {
    pub text: String,
    /// It holds what JSON lacks, such as NaN or a Set. Each array then starts with the name of
    /// what it stands for.
    pub is_tagged: bool,
    /// Which of its numbers are Dates, as items of a JSON array for js/file/entries.ts. A Date is `0,`.
    /// A collection is each child that holds a Date, followed by its key, and then their count.
    /// Tags would need a reviver, which makes `JSON.parse` several times as slow.
    pub date_paths: String,
    dates: bool,
}

impl Json {
    pub fn new(root: &Node, dates: bool) -> Self {
        let is_falsy = root.is_falsy();
        let (text, is_tagged) = (String::with_capacity(512), !is_falsy && needs_tags(root));
        let mut json = Self { text, is_tagged, date_paths: String::new(), dates };
        let empty = Node::Object(Vec::new());
        json.value(if is_falsy { &empty } else { root });
        json
    }

    fn value(&mut self, node: &Node) {
        match node {
            Node::Shared(node) => self.value(node),
            Node::Json(text) => self.text.push_str(text),
            Node::BigInt(number) => {
                self.array("bigint", [&Node::Text(number.to_string().into(), Style::Other)])
            }
            Node::Null => self.text.push_str("null"),
            Node::Bool(value) => self.text.push_str(if *value { "true" } else { "false" }),
            Node::Text(text, _) => match self.dates.then(|| node.time()).flatten() {
                Some(time) => self.date(time),
                None => quote(text, &mut self.text),
            },
            Node::Number(number) if number.is_nan() => self.array("nan", []),
            // Far quicker than the shortest digits of a float.
            Node::Number(number) if *number > 0.0 && f64::from(*number as u32) == *number => {
                let _ = write!(self.text, "{}", *number as u32);
            }
            Node::Number(number) => {
                self.text.extend(number.is_sign_negative().then_some('-'));
                self.text.push_str(&if number.is_infinite() {
                    "1e999".into()
                } else {
                    number_text(number.abs())
                });
            }
            Node::Binary(text) => {
                self.array("binary", [&Node::Text(text.as_ref().into(), Style::Other)])
            }
            Node::Date(time) => self.date(*time),
            Node::List(items) => self.array("list", items),
            Node::Set(items) => self.array("set", items.iter().step_by(2)),
            Node::Map(items) => self.array("map", items),
            // `1` and `"1"` are one key in JS, and the path to a Date must not lead to the other's value.
            Node::Object(items)
                if !self.dates
                    || items.iter().step_by(2).all(|it| matches!(it, Node::Text(..))) =>
            {
                self.object(items.chunks_exact(2).map(|pair| (key_text(&pair[0]), &pair[1])))
            }
            Node::Object(_) | Node::Merging(_) => self.object(pairs(node)),
        }
    }

    fn date(&mut self, time: i64) {
        if self.is_tagged {
            let _ = write!(self.text, "[\"date\",{time}]");
        } else {
            let _ = write!(self.text, "{time}");
            self.date_paths.push_str("0,");
        }
    }

    fn object<'a>(&mut self, pairs: impl Iterator<Item = (Cow<'a, str>, &'a Node<'a>)>) {
        self.text.push('{');
        let mut with_dates = 0;
        for (index, (key, value)) in pairs.enumerate() {
            self.text.extend((index > 0).then_some(','));
            quote(&key, &mut self.text);
            self.text.push(':');
            if self.write_child(value) {
                quote(&key, &mut self.date_paths);
                self.date_paths.push(',');
                with_dates += 1;
            }
        }
        self.close('}', with_dates);
    }

    fn array<'a>(&mut self, tag: &str, items: impl IntoIterator<Item = &'a Node<'a>>) {
        self.text.push('[');
        if self.is_tagged {
            quote(tag, &mut self.text);
        }
        let mut with_dates = 0;
        for (index, item) in items.into_iter().enumerate() {
            self.text.extend((index > 0 || self.is_tagged).then_some(','));
            if self.write_child(item) {
                let _ = write!(self.date_paths, "{index},");
                with_dates += 1;
            }
        }
        self.close(']', with_dates);
    }

    /// Writes a child, and tells whether that has added to `date_paths`.
    #[inline]
    fn write_child(&mut self, child: &Node) -> bool {
        let before = self.date_paths.len();
        self.value(child);
        self.date_paths.len() > before
    }

    fn close(&mut self, bracket: char, with_dates: usize) {
        self.text.push(bracket);
        if with_dates > 0 {
            let _ = write!(self.date_paths, "{with_dates},");
        }
    }
}

fn needs_tags(node: &Node) -> bool {
    match node {
        Node::Null | Node::Bool(_) | Node::Text(..) | Node::Json(_) => false,
        Node::Number(number) => number.is_nan(),
        Node::Shared(node) => needs_tags(node),
        Node::List(items) | Node::Object(items) | Node::Merging(items) => {
            items.iter().any(needs_tags)
        }
        Node::BigInt(_) | Node::Binary(_) | Node::Date(_) | Node::Set(_) | Node::Map(_) => true,
    }
}

fn quote(mut text: &str, out: &mut String) {
    out.push('"');
    let is_special = |byte| (byte < b' ') | (byte == b'"') | (byte == b'\\');
    let has_special = has_any(text.as_bytes(), is_special);
    while let Some(at) = has_special.then(|| text.bytes().position(is_special)).flatten() {
        let _ = write!(out, "{}\\u{:04x}", &text[..at], text.as_bytes()[at]);
        text = &text[at + 1..];
    }
    out.push_str(text);
    out.push('"');
}
