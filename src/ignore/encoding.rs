//! Handles ignore files that an editor or shell has saved in an unusual encoding, before `rules`
//! compiles them. Git's own files are read as git reads them, with a warning; those of `ignoreFiles`
//! are decoded.

use std::borrow::Cow;

use crate::text::Encoding;

/// A warning if git would not read the file as its author sees it.
pub fn file_warning(contents: &[u8]) -> Option<&'static str> {
    // A lone CR is also how rules name macOS's `Icon\r`.
    let ends_line = |at: usize| {
        !matches!(contents.get(at + 1), Some(b'\n' | b'\r' | b']'))
            && !contents[..at].ends_with(b"Icon")
    };
    if contents.contains(&0)
        || Encoding::Utf8.sniff(contents).is_some_and(|bom| bom != Encoding::Utf8)
    {
        Some("is UTF-16 or UTF-32, wholly or in part, which git does not read; save it as UTF-8")
    } else if memchr::memchr_iter(b'\r', contents)
        .any(|at| at + 1 < contents.len() && ends_line(at))
    {
        Some(
            "has lines that end in CR alone, which git takes for one line; save it with LF or CRLF",
        )
    } else {
        rule_warning(contents)
    }
}

/// A warning if a rule misses the names that it seems to match.
pub fn rule_warning(contents: &[u8]) -> Option<&'static str> {
    let contents = contents.strip_prefix(Encoding::Utf8.bom()).unwrap_or(contents);
    let rules = contents.split(|&byte| byte == b'\n').filter(|line| !line.starts_with(b"#"));
    rules.into_iter().find_map(|rule| match str::from_utf8(rule).map(|rule| rule.trim_end_matches(['\r', ' '])) {
        Err(_) => Some("has a rule that is not UTF-8, so it cannot match a UTF-8 name; save it as UTF-8"),
        Ok(rule) if rule.contains('\u{feff}') => Some("has a BOM after its start, which becomes part of a rule; remove it"),
        Ok(rule) if !rule.trim().is_empty() && rule.ends_with(char::is_whitespace) => {
            Some("has a rule that ends in a tab or a special space, which counts as part of the name; remove it")
        }
        Ok(_) => None,
    })
}

/// Converts the file to UTF-8 with LF. A shell's `>>` appends in its own encoding, so each line may differ.
pub fn decode(contents: &[u8]) -> Cow<'_, [u8]> {
    let bom = Encoding::Utf8.sniff(contents);
    if file_warning(contents).is_none() {
        return contents.into();
    }
    let (mut out, mut rest) = (Vec::new(), contents);
    while !rest.is_empty() {
        let end = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let encoding = match rest {
            _ if bom.is_some_and(|bom| bom.unit_len() == 4) => bom,
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(Encoding::Utf16Le),
            [0xfe, 0xff, ..] | [0, ..] => Some(Encoding::Utf16Be),
            _ if rest[..end].contains(&0)
                || rest.get(end + 1) == Some(&0) && end.is_multiple_of(2) && bom.is_some() =>
            {
                bom.or(Some(Encoding::Utf16Le))
            }
            _ => None,
        };
        let encoding = encoding.unwrap_or(Encoding::Utf8);
        let is_break = |unit: &[u8]| matches!(&*encoding.decode(unit).text, "\n" | "\r");
        let len = rest
            .chunks(encoding.unit_len())
            .take_while(|unit| !is_break(unit))
            .map(<[u8]>::len)
            .sum::<usize>();
        let line = rest[..len].strip_prefix(encoding.bom()).unwrap_or(&rest[..len]);
        match encoding {
            Encoding::Utf8 => out.extend(line),
            _ => out.extend(encoding.decode(line).text.as_bytes()),
        }
        rest = &rest[len..];
        let line_break = ["\r\n", "\n", "\r"]
            .into_iter()
            .filter_map(|it| encoding.encode(it).ok())
            .find(|it| rest.starts_with(it));
        rest = &rest[line_break.map_or(0, |it| it.len())..];
        out.push(b'\n');
    }
    out.into()
}
