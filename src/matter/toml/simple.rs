//! The few forms that most TOML front matter is written in, read a line at a time. Whatever is
//! unusual or wrong gives `None` and is left to the `toml` crate, which takes three times as long.

use toml_datetime::Datetime;

use super::notation::is_bare_key;
use crate::matter::data::node::{Node, Style};
use crate::matter::fast_path::{MAX_BYTES, accepts_key};
use crate::text::has_any;

/// Lines end in LF.
pub fn parse(text: &str) -> Option<Node<'_>> {
    let is_unusual = |byte| ((byte < b' ') & (byte != b'\n')) | (byte == 0x7f) | (byte == b'\\');
    if text.len() > MAX_BYTES || has_any(text.as_bytes(), is_unusual) {
        return None;
    }
    let (mut root, mut start) = (Vec::with_capacity(16), 0);
    for end in memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]) {
        let line = text[std::mem::replace(&mut start, end + 1)..end].trim_ascii();
        match line.as_bytes() {
            [] | [b'#', ..] => {}
            [b'[', .., b']'] => add(&mut root, &line[1..line.len() - 1], Node::Object(Vec::new()))?,
            bytes => {
                let (key, rest) = line.split_at(bytes.iter().position(|&byte| byte == b'=')?);
                let (value, "") = value(rest[1..].trim_ascii_start())? else { return None };
                // Only a header makes a table here, and the keys below it are that table's.
                match root.last_mut() {
                    Some(Node::Object(table)) => add(table, key.trim_ascii_end(), value)?,
                    _ => add(&mut root, key.trim_ascii_end(), value)?,
                }
            }
        }
    }
    Some(Node::Object(root))
}

fn add<'a>(table: &mut Vec<Node<'a>>, key: &'a str, value: Node<'a>) -> Option<()> {
    let is_usual = is_bare_key(key) && accepts_key(table, key);
    is_usual.then(|| table.extend([Node::Text(key.into(), Style::Other), value]))
}

/// With what follows it.
fn value(text: &str) -> Option<(Node<'_>, &str)> {
    let Some(mut rest) = text.strip_prefix('[') else { return scalar(text) };
    let mut items = Vec::new();
    loop {
        rest = rest.trim_ascii_start();
        if let Some(rest) = rest.strip_prefix(']') {
            return Some((Node::List(items), rest));
        }
        let (item, after) = scalar(rest)?;
        items.push(item);
        let after = after.trim_ascii_start();
        rest = if after.starts_with(']') { after } else { after.strip_prefix(',')? };
    }
}

fn scalar(text: &str) -> Option<(Node<'_>, &str)> {
    if let [quote @ (b'"' | b'\''), inside @ ..] = text.as_bytes() {
        let len = memchr::memchr(*quote, inside)?;
        return Some((Node::Text(text[1..=len].into(), Style::Other), &text[len + 2..]));
    }
    let len = text.bytes().position(|byte| matches!(byte, b',' | b']' | b' ' | b'#'));
    let (word, rest) = text.split_at(len.unwrap_or(text.len()));
    let node = match word.as_bytes() {
        b"true" | b"false" => Node::Bool(word == "true"),
        [_, _, _, _, b'-', ..] => {
            word.parse::<Datetime>().ok().map(|_| Node::Text(word.into(), Style::TomlDate))?
        }
        [b'0'] | [b'1'..=b'9', ..] => Node::Number(word.parse::<u32>().ok()?.into()),
        _ => return None,
    };
    Some((node, rest))
}
