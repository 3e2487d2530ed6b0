//! Writes strings on several lines: new ones as literal blocks, and edited ones with their line breaks.

use crate::matter::data::node::Node;
use crate::matter::edit::escape::escape;
use crate::matter::edit::layout::{indent_at, line_end, next_line};
use crate::matter::edit::rewrap::{Quoting, rewrap};

/// What a parser refuses, or may take for a line break, unless it is escaped.
pub fn needs_escape(char: char) -> bool {
    char.is_control()
        || matches!(char, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// What stands between double quotes.
pub fn double_quoted(text: &str) -> String {
    escape(text, |char| match char {
        '"' => Some("\\\"".into()),
        _ => needs_escape(char).then(|| format!("\\u{:04x}", u32::from(char))),
    })
}

/// Whether it can be written without escapes.
fn is_printable(text: &str) -> bool {
    !text.contains(|char| !matches!(char, '\t' | '\n') && needs_escape(char))
}

/// Whether the blanks around its line feeds would survive folding.
fn can_fold(text: &str) -> bool {
    is_printable(text) && ![" \n", "\n ", "\t\n", "\n\t"].iter().any(|it| text.contains(it))
}

/// Without the indentation of its first line, and without a last line break.
fn indented(text: &str, indent: &str, line_end: &str, is_folded: bool) -> String {
    let mut lines = text.split('\n');
    let mut above = lines.next().unwrap_or_default();
    let mut out = String::from(above);
    for line in lines {
        // Folding takes one line break away.
        out.extend((is_folded && !above.is_empty()).then_some(line_end));
        out.extend([line_end, if line.is_empty() { "" } else { indent }, line]);
        above = line;
    }
    out
}

/// For a plain or quoted string. It gets double quotes if its own style cannot hold `new`.
pub fn rewrap_flow_scalar(
    own: &str,
    old: &str,
    new: &str,
    may_be_plain: bool,
    eol: &str,
) -> Option<String> {
    let quote = own.get(..1).filter(|it| matches!(*it, "'" | "\"")).unwrap_or_default();
    let new_quote = match quote {
        "" if can_fold(new) && may_be_plain => "",
        "'" if can_fold(new) => "'",
        _ => "\"",
    };
    let decode = |line: &str| match quote {
        "'" => Some(line.replace("''", "'")),
        "\"" if line.contains('\\') => match super::full::parse(&format!("\"{line}\""), false, 1) {
            Ok(Node::Text(text, _)) => Some(text.into_owned()),
            _ => None,
        },
        _ => Some(line.into()),
    };
    let indent = indent_at(own, own.len());
    let encode = |text: &str, written: Option<&str>| {
        Some(match (written.filter(|_| quote == new_quote), new_quote) {
            (Some(written), _) => written.into(),
            (None, "\"") if text.starts_with(' ') => format!("\\{}", double_quoted(text)),
            (None, "\"") => double_quoted(text),
            (None, "'") => indented(&text.replace('\'', "''"), indent, eol, true),
            (None, _) => indented(text, indent, eol, true),
        })
    };
    let inside = own.get(quote.len()..own.len() - quote.len())?;
    let quoting = Quoting { has_escapes: quote == "\"", decode: &decode, encode: &encode };
    Some([new_quote, &rewrap(inside, old, new, &quoting)?, new_quote].concat())
}

/// The header of a block scalar, and its lines with their line breaks.
pub struct Block {
    pub header: String,
    pub lines: String,
}

/// The indentation of a block scalar's text.
fn indent_of(own: &str) -> Option<&str> {
    let line = own.split(['\r', '\n']).skip(1).find(|line| !line.trim().is_empty())?;
    Some(&line[..line.len() - line.trim_start_matches(' ').len()])
}

/// For the block scalar `own`, with its line breaks kept.
pub fn rewrap_block(own: &str, old: &str, new: &str, eol: &str) -> Option<Block> {
    let header = own[..line_end(own, 0)].split([' ', '\t']).next()?;
    let (old_body, new_body) = (old.trim_end_matches('\n'), new.trim_end_matches('\n'));
    let header = match new.len() - new_body.len() {
        count if count == old.len() - old_body.len() => header.into(),
        _ if header.contains('+') => return None,
        0 => format!("{header}-"),
        1 => header.replace('-', ""),
        _ => return None,
    };
    let (is_folded, indent) = (own.starts_with('>'), indent_of(own)?);
    let encode = |text: &str, _: Option<&str>| {
        let fits = if is_folded { can_fold(text) } else { is_printable(text) };
        fits.then(|| indented(text, indent, eol, is_folded))
    };
    let quoting =
        Quoting { has_escapes: false, decode: &|line| Some(line.into()), encode: &encode };
    let lines = rewrap(&own[next_line(own, 0)..], old_body, new_body, &quoting)? + eol;
    Some(Block { header, lines })
}

/// `text` as a block below an entry in `column`. It has the style of the block scalar `like`, if there
/// is one and that can hold it, and is literal otherwise.
pub fn block(text: &str, like: &str, column: usize, eol: &str) -> Option<Block> {
    let body = text.strip_suffix('\n').unwrap_or(text);
    let is_blank = |line: &str| !line.is_empty() && line.trim().is_empty();
    let first = body.trim_start_matches('\n');
    // Parsers disagree on blank lines at the edges, and `|+` would swallow those that follow it.
    if first.is_empty()
        || body.ends_with('\n')
        || !is_printable(body)
        || first.starts_with('\t')
        || [first.split('\n').next(), body.rsplit('\n').next()].into_iter().flatten().any(is_blank)
    {
        return None;
    }
    let needs_indicator = first.starts_with(' ');
    let is_folded = like.starts_with('>')
        && !needs_indicator
        && !body.contains("\n ")
        && !body.contains("\n\t");
    let usual = " ".repeat(column + 2);
    let indent = indent_of(like).filter(|_| !needs_indicator).unwrap_or(&usual);
    let header = [
        if is_folded { ">" } else { "|" },
        if needs_indicator { "2" } else { "" },
        if body.len() == text.len() { "-" } else { "" },
    ];
    let first_indent = if body.starts_with('\n') { "" } else { indent };
    let lines = [first_indent, &indented(body, indent, eol, is_folded), eol].concat();
    Some(Block { header: header.concat(), lines })
}
