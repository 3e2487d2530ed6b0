//! Escapes paths for `escapePath()`, and tells a pattern's backslash escapes from Windows' separators.

use crate::path::Style;

pub(super) fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for char in text.chars() {
        if r"\*?[]{}()|".contains(char) || (char == '!' && out.is_empty()) {
            out.push('\\');
        }
        out.push(char);
    }
    out
}

/// The pattern that matches `path` and no other.
pub fn escape_path(path: &str, style: Style) -> String {
    escape(&style.with_slashes(path))
}

/// Whether `text` is a path from `path.join` on Windows. It is not a pattern, and matches only an equal path.
pub fn is_windows_path(text: &str, style: Style) -> bool {
    style == Style::Windows && has_windows_separator(text) && !text.contains(['*', '?'])
}

/// Whether a backslash in `pattern` came from `path.join` on Windows, and is no escape. No name
/// there holds `*`, `?` or `\`, and one who escapes an opening bracket escapes the closing one too.
pub fn has_windows_separator(pattern: &str) -> bool {
    let bytes = pattern.as_bytes();
    let mut is_open = [false; 3];
    let kind = |brackets: &[u8; 3], byte: u8| brackets.iter().position(|&bracket| bracket == byte);
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        if byte == b'\\' {
            let Some(&next) = bytes.get(at + 1) else { return true };
            match (kind(b"[{(", next), kind(b"]})", next)) {
                (Some(kind), _) => is_open[kind] = true,
                (_, Some(kind)) => is_open[kind] = false,
                _ if next == b',' || next == b'|' || (next == b'!' && at == 0) => {}
                _ => return true,
            }
            at += 1;
        } else if kind(b"]})", byte).is_some_and(|kind| is_open[kind]) {
            return true;
        }
        at += 1;
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_by_the_rules_of_the_system() {
        assert_eq!(escape_path(r"!a\(b)!/*", Style::Posix), r"\!a\\\(b\)!/\*");
        assert_eq!(escape_path(r"C:\app\[id]\(a).md", Style::Windows), r"C:/app/\[id\]/\(a\).md");
        assert_eq!(escape_path(r"\\server\share\a", Style::Windows), "//server/share/a");
    }

    #[test]
    fn tells_separators_from_escapes() {
        for joined in [
            r"src\**\*.md",
            r"C:\a",
            r"src\{a,b}.md",
            r"app\[id]",
            r"a\@types",
            r"a\!(b)",
            r"src\",
            r"\\s\x",
        ] {
            assert!(has_windows_separator(joined), "{joined}");
        }
        for path in [r"app\[id]\(a) {b}.md", "!a", "a[b"] {
            assert!(
                !has_windows_separator(&format!("{}/*.{{a,b}}", escape_path(path, Style::Windows))),
                "{path}"
            );
        }
    }
}
