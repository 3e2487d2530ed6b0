//! A pattern and a path: nothing panics, and `escapePath` matches its path and no other.
#![no_main]

use glob_reader::path::Style;
use glob_reader::pattern::{Matcher, MatcherOptions, Syntax, escape_path};
use glob_reader::walk::{Kinds, Sort, WalkOptions, Walker};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((flags, text)) = data.split_first() else { return };
    let text = String::from_utf8_lossy(text);
    let (pattern, path) = text.split_once('\n').unwrap_or((&text, &text));
    // Large expansions are allowed, and would only slow the search.
    if pattern.matches('{').count() > 8 || (pattern.contains("..") && is_long_range(pattern)) {
        return;
    }
    let [braces, extglob, globstar, fold_case, base_name, dot, is_windows] =
        std::array::from_fn(|bit| flags >> bit & 1 == 1);
    let style = if is_windows { Style::Windows } else { Style::Posix };
    let syntax = Syntax { braces, extglob, globstar, fold_case, base_name, style };
    if let Ok(matcher) =
        Matcher::new(&[(pattern, false)], MatcherOptions { syntax, dot, ordered: false })
    {
        matcher.is_match(path);
    }

    if !path.contains('\0') && path.split('/').all(|name| !matches!(name, "" | ".")) {
        let escaped = escape_path(path, Style::Posix);
        let matcher = Matcher::new(&[(&escaped, false)], MatcherOptions::default()).expect("valid");
        assert!(matcher.is_match(path));
        assert!(
            pattern == escaped
                || pattern.contains('/')
                || matcher.is_match(pattern) == (pattern == path)
        );
    }

    let _ = Walker::new(WalkOptions {
        cwd: if is_windows { "C:/no/where/" } else { "/no/where/" }.into(),
        patterns: vec![pattern.into()],
        ignore: vec![pattern.into()],
        ignore_sources: Default::default(),
        syntax,
        dot,
        ordered: false,
        follows_links: true,
        absolute: false,
        deep: u32::MAX,
        kinds: Kinds::Files,
        marks_folders: dot,
        folder_endings: base_name.then(|| vec![".md".into()]),
        resolves: flags >> 7 == 1,
        allows_empty: true,
        since_ms: None,
        sort: Sort::Path,
    });
});

fn is_long_range(pattern: &str) -> bool {
    let has_long_number = pattern.split(|char: char| !char.is_ascii_digit()).any(|it| it.len() > 2);
    has_long_number || pattern.matches('{').count() > 2
}
