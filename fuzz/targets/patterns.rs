//! A pattern and a path: nothing panics, and `escapePath` matches its path and no other.
#![no_main]

use glob_reader::options::{FindOptions, MatcherOptions};
use glob_reader::path::Style;
use glob_reader::pattern::{Matcher, escape_path};
use glob_reader::walk::{Plan, Query};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((flags, text)) = data.split_first() else { return };
    let text = String::from_utf8_lossy(text);
    let (pattern, path) = text.split_once('\n').unwrap_or((&text, &text));
    // Large expansions are allowed, and would only slow the search.
    if pattern.matches('{').count() > 8 || (pattern.contains("..") && is_long_range(pattern)) {
        return;
    }
    let [
        brace_expansion,
        extglob,
        globstar,
        case_sensitive_match,
        base_name_match,
        dot,
        is_windows,
    ] = std::array::from_fn(|bit| flags >> bit & 1 == 1);
    let style = if is_windows { Style::Windows } else { Style::Posix };
    let options = MatcherOptions { dot, case_sensitive_match, base_name_match, ordered: false };
    if let Ok(matcher) = Matcher::new(&[(pattern, false)], &options, style) {
        matcher.is_match(path);
    }

    if !path.contains('\0') && path.split('/').all(|name| !matches!(name, "" | ".")) {
        let escaped = escape_path(path, Style::Posix);
        let matcher = Matcher::new(&[(&escaped, false)], &MatcherOptions::default(), Style::Posix)
            .expect("valid");
        assert!(matcher.is_match(path));
        assert!(
            pattern == escaped
                || pattern.contains('/')
                || matcher.is_match(pattern) == (pattern == path)
        );
    }

    let _ = Plan::new(
        Query {
            cwd: if is_windows { "C:/no/where/" } else { "/no/where/" }.into(),
            patterns: vec![pattern.into()],
            style,
            options: FindOptions {
                ignore: vec![pattern.into()],
                brace_expansion,
                extglob,
                globstar,
                case_sensitive_match,
                base_name_match,
                dot,
                mark_directories: dot,
                expand_directories: base_name_match.then(|| vec![".md".into()]),
                resolve: flags >> 7 == 1,
                ..FindOptions::default()
            },
        },
        false,
    );
});

fn is_long_range(pattern: &str) -> bool {
    let has_long_number = pattern.split(|char: char| !char.is_ascii_digit()).any(|it| it.len() > 2);
    has_long_number || pattern.matches('{').count() > 2
}
