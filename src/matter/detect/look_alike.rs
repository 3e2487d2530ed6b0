//! Recognises what other tools read as front matter, and our reader does not.
//!
//! Only the writer asks: new front matter on top of such a start would hide it from the user's site.
//! The answer is never used to change the text, only to refuse.

use crate::matter::data::node::Node;
use crate::matter::language::Language;
use crate::matter::limits::SHALLOW_DEPTH;
use crate::matter::yaml::starts_with_key;

/// Real front matter is far shorter, and a text of any size gets a quick answer.
const LINES_LOOKED_AT: usize = 2000;

#[derive(Debug, PartialEq)]
pub struct LookAlike {
    /// Counted from 1.
    pub line: usize,
    /// What it is, as a noun phrase for a message.
    pub what: String,
}

fn is_invisible(char: char) -> bool {
    char.is_whitespace() || matches!(char, '\u{feff}' | '\u{200b}')
}

fn is_dashes(line: &str) -> bool {
    line.len() >= 3 && line.bytes().all(|byte| byte == b'-')
}

/// Whether the line starts with a key of YAML or of JSON.
fn has_key(line: &str) -> bool {
    let line = line.trim_start_matches(is_invisible);
    let quoted = line.strip_prefix(['"', '\'']).and_then(|rest| rest.split_once(&line[..1]));
    starts_with_key(line) || quoted.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

fn is_yaml_collection(lines: &[&str]) -> bool {
    let text = lines.join("\n");
    let root = Language::Yaml.parse(&text, false, SHALLOW_DEPTH);
    root.is_ok_and(|root| matches!(root.target(), Node::Object(_) | Node::List(_)))
}

/// The lines after an opening `---` hold YAML, and not the prose below a horizontal rule.
fn holds_yaml(lines: &[&str]) -> bool {
    let end = lines.iter().position(|line| is_dashes(line.trim()) || *line == "...");
    let inside = &lines[..end.unwrap_or(lines.len())];
    let first = inside.iter().find(|line| !line.is_empty() && !line.starts_with('#'));
    let is_tight = inside.first().is_some_and(|line| !line.is_empty());
    let is_closed_yaml = end.is_some() && is_yaml_collection(inside);
    match first {
        Some(first) if has_key(first) => is_tight || is_closed_yaml || is_yaml_collection(inside),
        _ => is_tight && is_closed_yaml,
    }
}

/// The line of the `---` below Hexo's keys, which have no opening delimiter.
fn end_of_bare_keys(lines: &[&str]) -> Option<usize> {
    let first = lines.iter().find(|line| !line.starts_with('#')).filter(|line| has_key(line));
    let end = first.and(lines.iter().position(|line| is_dashes(line) || *line == ";;;"))?;
    let inside = &lines[..end];
    (inside.iter().all(|line| !line.is_empty()) || is_yaml_collection(inside)).then_some(end)
}

/// `text` has no BOM, and its lines end in LF.
pub fn look_alike(text: &str, is_markdown: bool) -> Option<LookAlike> {
    let all: Vec<_> = text.split('\n').take(LINES_LOOKED_AT).map(str::trim_end).collect();
    let blank_lines = all.iter().position(|line| !line.chars().all(is_invisible))?;
    let lines = &all[blank_lines..];
    let (first, rest) = (lines[0].trim_start_matches(is_invisible), &lines[1..]);
    let after_dashes = first.strip_prefix("---").map(|rest| rest.trim_start_matches('-').trim());
    let is_closed = || rest.iter().any(|line| is_dashes(line.trim()));
    let names_title =
        |line: &&str| line.get(..6).is_some_and(|key| key.eq_ignore_ascii_case("title:"));

    let what = if let Some(inside) = first.strip_prefix('{') {
        let next = std::iter::once(inside)
            .chain(rest.iter().copied())
            .map(str::trim)
            .find(|it| !it.is_empty() && !it.starts_with("//"))?;
        (has_key(next) || next.starts_with('}')).then_some("a JSON object")?.into()
    } else if matches!(first, "+++" | ";;;" | "= yaml =") || first.starts_with("%YAML ") {
        format!("a delimiter `{first}`")
    } else if let Some(label) = after_dashes {
        let is_language =
            !label.is_empty() && label.bytes().all(|byte| byte.is_ascii_alphanumeric());
        (holds_yaml(rest) || (is_language && is_closed()))
            .then_some("a delimiter of dashes")?
            .into()
    } else if let Some(end) = end_of_bare_keys(lines) {
        format!("keys above the `{}` on line {}", lines[end], blank_lines + end + 1)
    } else if first.strip_prefix("#+").is_some_and(starts_with_key) {
        "a keyword of Org mode".into()
    } else if is_markdown && first.starts_with("% ") && blank_lines == 0 {
        "Pandoc's title lines".into()
    } else {
        let paragraph =
            &lines[..lines.iter().position(|line| line.is_empty()).unwrap_or(lines.len())];
        let is_metadata = is_markdown
            && paragraph.iter().all(|line| has_key(line))
            && paragraph.iter().any(names_title);
        is_metadata.then_some("metadata as Pelican and MultiMarkdown have it")?.into()
    };
    Some(LookAlike { line: blank_lines + 1, what })
}

#[cfg(test)]
mod tests {
    use super::look_alike;

    #[test]
    fn tells_front_matter_of_other_tools_from_prose() {
        for (text, line) in [
            ("title: A\ntags:\n---\nText", Some(1)),
            ("# draft\ntitle: A: B\n-----\n", Some(1)),
            ("title: A\n\ntags: [a]\n---\n", Some(1)),
            ("\"title\": \"A\",\n;;;\n", Some(1)),
            ("{\"title\":\"A\"}\nText", Some(1)),
            ("{\n  \"title\": \"A\",\n}\n", Some(1)),
            ("{ title: 'A' }", Some(1)),
            ("{}", Some(1)),
            ("+++\ntitle = 'A'\n", Some(1)),
            (" ---\ntitle: A\n---\n", Some(1)),
            ("\n\n---\n# note\ntitle: A\n---\n", Some(3)),
            ("\u{feff}---\ntitle: A\n---\n", Some(1)),
            ("---\ntitle: A\n...\nText", Some(1)),
            ("---\n- a\n...\n", Some(1)),
            ("---\n\nname: x\n", Some(1)),
            ("----\ntitle: A\n----\n", Some(1)),
            ("--- js\nx\n---\n", Some(1)),
            ("#+TITLE: A\n", Some(1)),
            ("% A title\n", Some(1)),
            ("Title: A\nDate: 2024\n\nText", Some(1)),
            ("", None),
            ("Intro\n---\nText", None),
            ("Step 1: install\n---\n", None),
            ("# Title\n\nAuthor: Ann\n\n---\n", None),
            ("Note: one\n\nMore text.\n\n---\n", None),
            ("Note: one\n\nMore text.", None),
            ("---\n\nSome prose: with a colon.\n", None),
            ("\n---\nProse\n---\n", None),
            ("---\n\n- a list\n\n---\n", None),
            ("{{ include }}\n", None),
            ("{\n{% raw %}\n}\n", None),
            ("{/* MDX */}\n", None),
            ("+++ b/a.md\n", None),
            ("--- a/a.md\n+++ b/a.md\n", None),
        ] {
            assert_eq!(look_alike(text, true).map(|it| it.line), line, "{text:?}");
        }
    }
}
