//! Rewrites one of git's rules so that the `ignore` crate reads it as git does. Left alone, the
//! crate expands `{a,b}`, rejects `{a` and `[z-a]`, matches `a[`, and misses `[\]]` and `***/a`.

use crate::pattern::posix_class;

/// The line without the trailing spaces that git drops.
pub fn trim(line: &str) -> &str {
    let trimmed = line.trim_end_matches(' ');
    let is_escaped = trimmed.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    &line[..line.len().min(trimmed.len() + usize::from(is_escaped))]
}

/// `None` for a blank line, or a rule that git can never match.
pub fn translate(line: &str, case_insensitive: bool) -> Option<String> {
    let line = trim(line);
    let (sign, rule) = line.strip_prefix('!').map_or(("", line), |rule| ("!", rule));
    let (rule, slash) = rule.strip_suffix('/').map_or((rule, ""), |rule| (rule, "/"));
    let mut out = format!("{sign}{}", if rule.contains('/') { "/" } else { "**/" });
    let mut rest = rule.strip_prefix('/').unwrap_or(rule);
    while let Some(char) = rest.chars().next() {
        let after = &rest[char.len_utf8()..];
        rest = match char {
            '*' => {
                let after = after.trim_start_matches('*');
                let ends_segment =
                    after.is_empty() || after.starts_with('/') || after.starts_with("\\/");
                let is_globstar =
                    rest.len() - after.len() > 1 && out.ends_with('/') && ends_segment;
                // Before an escaped slash, git's `**` takes one directory or more.
                out.push_str(if !is_globstar {
                    "*"
                } else if after.starts_with('\\') {
                    "*/**"
                } else {
                    "**"
                });
                after
            }
            '?' => {
                out.push('?');
                after
            }
            '[' => push_class(after, case_insensitive, &mut out)?,
            '\\' => {
                let escaped = after.chars().next()?;
                push_literal(escaped, &mut out)?;
                &after[escaped.len_utf8()..]
            }
            _ => {
                push_literal(char, &mut out)?;
                after
            }
        };
    }
    (!out.ends_with('/')).then(|| out + slash)
}

fn push_literal(char: char, out: &mut String) -> Option<()> {
    match char {
        '/' if out.ends_with('/') => return None,
        // The crate would take the last backslash of `\\/` for an escape.
        '\\' => out.push_str("[\\]"),
        '*' | '?' | '[' | ']' | '{' | '}' | ' ' => out.extend(['\\', char]),
        _ => out.push(char),
    }
    Some(())
}

/// Takes the text after `[`, and returns that after `]`.
fn push_class<'a>(text: &'a str, case_insensitive: bool, out: &mut String) -> Option<&'a str> {
    let is_negated = text.starts_with(['!', '^']);
    let mut rest = &text[usize::from(is_negated)..];
    let mut ascii = [false; 128];
    // Git and the crate both take a character past ASCII as its single bytes, so those go as they are.
    let mut beyond = String::new();
    let mut previous = None;
    loop {
        let posix = rest.strip_prefix("[:").and_then(|rest| rest.split_once(']'));
        if let Some((name, after)) =
            posix.and_then(|(name, after)| Some((name.strip_suffix(':')?, after)))
        {
            let test = posix_class(name).filter(|_| name != "ascii" && name != "word")?;
            let is_member =
                |byte: u8| test(byte.into()) && !(name == "space" && matches!(byte, 0x0b | 0x0c));
            (0..128)
                .filter(|&byte| is_member(byte))
                .for_each(|byte| ascii[usize::from(byte)] = true);
            (rest, previous) = (after, None);
        } else {
            let range_end =
                rest.strip_prefix('-').filter(|end| previous.is_some() && !end.starts_with(']'));
            let member = range_end.unwrap_or(rest);
            let mut chars = member.strip_prefix('\\').unwrap_or(member).chars();
            let high = chars.next()?;
            let low = previous.filter(|_| range_end.is_some()).unwrap_or(high);
            (low..=high.min('\x7f')).for_each(|char| ascii[char as usize] = true);
            match high {
                _ if high.is_ascii() => {}
                _ if low < high => beyond.extend([low.max('\x7f'), '-', high]),
                _ => beyond.push(high),
            }
            (rest, previous) = (chars.as_str(), range_end.is_none().then_some(high));
        }
        if let Some(after) = rest.strip_prefix(']') {
            rest = after;
            break;
        }
    }
    // The crate's classes have no escapes: `]` must come first and `-` last, and `!`, `^` and `[:`
    // must not lead. NUL, which no name holds, keeps them off the front and the class from being empty.
    let has = |char: char| {
        ascii[char as usize] || (case_insensitive && ascii[char.to_ascii_uppercase() as usize])
    };
    out.push_str(if is_negated { "[!" } else { "[" });
    out.extend(has(']').then_some(']').into_iter().chain(['\0']));
    out.extend(('\x01'..='\x7f').filter(|&char| has(char) && !"]-/".contains(char)));
    out.push_str(&beyond);
    out.push_str(if has('-') { "-]" } else { "]" });
    Some(rest)
}
