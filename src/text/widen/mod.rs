//! UTF-8 to UTF-16 with vector instructions, a block of bytes at a time and whatever the script.
//!
//! Each byte is decoded as if it started a character, and a shuffle then drops the results of those
//! that do not. `encoding_rs` is quick only on runs of ASCII, and simdutf needs a C++ compiler.

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod arm64;
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
mod blocks;
#[cfg(target_arch = "x86_64")]
mod x64;

/// Appends the text's UTF-16.
pub fn widen(text: &str, out: &mut Vec<u16>) {
    match vectorised().next() {
        // SAFETY: `vectorised` gives only those that this processor can run.
        Some(widen) => unsafe { widen(text, out) },
        None => out.extend(text.encode_utf16()),
    }
}

type Widen = unsafe fn(&str, &mut Vec<u16>);

/// The variants that this processor can run, the quickest first.
fn vectorised() -> impl Iterator<Item = Widen> {
    let variants: [(bool, Widen); _] = [
        #[cfg(target_arch = "x86_64")]
        (
            is_x86_feature_detected!("avx512vbmi2")
                && is_x86_feature_detected!("avx512bw")
                && is_x86_feature_detected!("avx512vl")
                && is_x86_feature_detected!("popcnt"),
            x64::with_avx512,
        ),
        #[cfg(target_arch = "x86_64")]
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt"), x64::with_avx2),
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        (std::arch::is_aarch64_feature_detected!("neon"), arm64::with_neon),
    ];
    variants.into_iter().filter_map(|(is_there, variant)| is_there.then_some(variant))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    fn assert_agrees(text: &str) {
        for widen in super::vectorised().chain([super::widen as super::Widen]) {
            let mut units = vec![7];
            // SAFETY: `vectorised` gives only those that this processor can run.
            unsafe { widen(text, &mut units) };
            assert!(units.into_iter().eq([7].into_iter().chain(text.encode_utf16())), "{text:?}");
        }
    }

    #[test]
    fn takes_every_character() {
        assert_agrees(&('\0'..=char::MAX).collect::<String>());
    }

    proptest! {
        #![proptest_config(crate::seeded::config(3000))]

        #[test]
        fn agrees_with_std(text in r"([\x00-\x7f]{1,9}|[\x80-\u07ff]{1,9}|[\u0800-\uffff]{1,9}|[\x{10000}-\x{10ffff}]){0,12}") {
            assert_agrees(&text);
        }
    }
}
