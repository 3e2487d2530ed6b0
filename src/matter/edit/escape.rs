//! The backslash escapes of double-quoted strings, which YAML and TOML have in common.

/// Escapes backslashes, line feeds and tabs. `other` gives the escape for any other character that needs one.
pub fn escape(text: &str, other: impl Fn(char) -> Option<String>) -> String {
    let mut out = String::with_capacity(text.len());
    for char in text.chars() {
        match char {
            '\\' => out += "\\\\",
            '\n' => out += "\\n",
            '\t' => out += "\\t",
            _ => match other(char) {
                Some(escaped) => out += &escaped,
                None => out.push(char),
            },
        }
    }
    out
}
