//! A quick scan for unusual bytes, which lets the front matter code skip a closer look at most texts.

/// As `any`, but vectorised also for short texts, for which the compiler's own loops are too wide.
/// `test` should not branch.
#[inline(always)]
pub fn has_any(bytes: &[u8], test: impl Fn(u8) -> bool) -> bool {
    let within =
        |bytes: &[u8; 16]| bytes.iter().fold(0, |found, &byte| found | u8::from(test(byte))) != 0;
    match bytes.last_chunk() {
        Some(last) => {
            let mut found = within(last);
            for chunk in bytes.as_chunks().0 {
                found |= within(chunk);
            }
            found
        }
        None => bytes.iter().any(|&byte| test(byte)),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded::config(2000))]

        #[test]
        fn agrees_with_any(text in "a{0,40}b?a{0,40}") {
            assert_eq!(super::has_any(text.as_bytes(), |byte| byte == b'b'), text.contains('b'));
        }
    }
}
