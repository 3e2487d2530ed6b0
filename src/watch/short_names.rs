//! Windows may report a file by its 8.3 name, such as `LONGNA~1.MAR` for `long name.markdown`. The long
//! name cannot be asked for once the file is gone, so such an event stands for its whole directory.

fn is_short(name: &[u8]) -> bool {
    let (stem, extension) = name.split_at(memchr::memchr(b'.', name).unwrap_or(name.len()));
    let number = memchr::memrchr(b'~', stem).map_or(&[][..], |tilde| &stem[tilde + 1..]);
    let characters = |text| String::from_utf8_lossy(text).chars().count();
    !number.is_empty()
        && number.iter().all(u8::is_ascii_digit)
        && characters(stem) <= 8
        && characters(extension) <= 4
}

/// The directory that holds the first short name of the path, or the empty path if that is a drive.
/// `is_known` tells the directories that the walk itself spells so, as with a `cwd` in `RUNNER~1`.
pub fn above_short_name(path: &[u8], is_known: impl Fn(&[u8]) -> bool) -> Option<&[u8]> {
    let ends = memchr::memchr_iter(b'/', path).chain([path.len()]);
    let (end, _) = (ends.clone().zip(ends.skip(1)))
        .find(|&(slash, end)| is_short(&path[slash + 1..end]) && !is_known(&path[..end]))?;
    Some(if path[..end].contains(&b'/') { &path[..end] } else { b"" })
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_event_with_a_short_name_stands_for_the_directory_above() {
        for (path, expected) in [
            ("C:/site/LONGNA~1.MAR", Some("C:/site")),
            ("C:/site/BLOGPO~12", None),
            ("C:/site/BLOGP~12/a.md", Some("C:/site")),
            ("C:/MYSITE~1", Some("")),
            ("C:/RUNNER~1/site/a.md", None),
            ("C:/RUNNER~1/site/CAFÉAU~1.MD", Some("C:/RUNNER~1/site")),
            ("C:/site/a.md~", None),
            ("C:/site/~$a.doc", None),
            ("C:/site/a~1.markdown", None),
        ] {
            let found = super::above_short_name(path.as_bytes(), |it| it == b"C:/RUNNER~1");
            assert_eq!(found, expected.map(str::as_bytes), "{path}");
        }
    }
}
