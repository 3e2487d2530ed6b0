//! Recognises the usual mistakes that make a valid pattern match less than was meant, for `explanation`.

fn without_needless_braces(pattern: &str) -> String {
    let mut parts = pattern.split('{');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |out, part| match part.split_once('}') {
        Some((inside, rest)) if !inside.contains(',') && !inside.contains("..") => {
            out + inside + rest
        }
        _ => out + "{" + part,
    })
}

fn with_own_globstars(pattern: &str) -> String {
    let segments = pattern.split('/').map(|segment| match segment.split_once("**") {
        Some(("", "")) | None => segment.into(),
        Some(("", rest)) => format!("**/*{rest}"),
        Some((start, "")) => format!("{start}*/**"),
        Some((start, rest)) => format!("{start}*/**/*{rest}"),
    });
    segments.collect::<Vec<String>>().join("/")
}

/// Each pattern that the author may have meant, with the reason why `pattern` means something else.
pub fn corrections(pattern: &str) -> impl Iterator<Item = (String, &'static str)> {
    let alternatives = pattern.split('|').map(str::trim).collect::<Vec<_>>().join(",");
    let corrected = [
        (without_needless_braces(pattern), "braces without a comma are literal"),
        (
            pattern.replace(", ", ",").replace(" ,", ",").replace("{ ", "{").replace(" }", "}"),
            "a space inside braces is part of the name",
        ),
        (
            if pattern.contains('|') { format!("{{{alternatives}}}") } else { pattern.into() },
            "`|` is literal outside parentheses",
        ),
        (with_own_globstars(pattern), "`**` crosses directories only as a whole segment"),
        (pattern.trim().into(), "a space at its start or end is part of the name"),
        (pattern.replace('\\', "/"), "`\\` is an escape, and only `/` separates"),
    ];
    corrected.into_iter().filter(move |(text, _)| text != pattern)
}

#[cfg(test)]
mod tests {
    #[test]
    fn corrects_the_usual_mistakes_and_nothing_else() {
        for (pattern, expected) in [
            ("*.{js}", &["*.js"][..]),
            ("*.{js, ts}", &["*.{js,ts}"]),
            ("*.js|*.ts", &["{*.js,*.ts}"]),
            ("**.md", &["**/*.md"]),
            ("src**", &["src*/**"]),
            ("a**z", &["a*/**/*z"]),
            (" *.md", &["*.md"]),
            (r"src\*.md", &["src/*.md"]),
            ("src/**/*.{js,ts}", &[]),
            ("{1..3}.md", &[]),
        ] {
            let corrected: Vec<_> = super::corrections(pattern).map(|(text, _)| text).collect();
            assert_eq!(corrected, expected, "{pattern}");
        }
    }
}
