//! UTF-8 to UTF-16 with vector instructions, a block of bytes at a time and whatever the script.
//!
//! Each byte is decoded as if it started a character, and a shuffle then drops the results of those
//! that do not. `encoding_rs` is quick only on runs of ASCII, and simdutf needs a C++ compiler.

use std::mem::MaybeUninit;

/// Appends the text's UTF-16.
pub fn widen(text: &str, out: &mut Vec<u16>) {
    match vectorised().next() {
        // SAFETY: `vectorised` gives only those that this processor can run.
        Some(widen) => unsafe { widen(text, out) },
        None => out.extend(text.encode_utf16()),
    }
}

type Widen = unsafe fn(&str, &mut Vec<u16>);

/// The ways that this processor has, the quickest first.
fn vectorised() -> impl Iterator<Item = Widen> {
    let ways: [(bool, Widen); _] = [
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
    ways.into_iter().filter_map(|(is_there, way)| is_there.then_some(way))
}

/// For each set of 8 lanes, the shuffle that moves their pairs of bytes to the front.
static KEEPING: [[u8; 16]; 256] = {
    let (mut table, mut lanes) = ([[0; 16]; 256], 0);
    while lanes < 256 {
        let (mut from, mut to) = (0, 0);
        while from < 16 {
            if lanes >> (from / 2) & 1 == 1 {
                table[lanes][to] = from as u8;
                to += 1;
            }
            from += 1;
        }
        lanes += 1;
    }
    table
};

/// `decode` takes the characters that start in a block, unless one of them has four bytes. It gets a
/// window of the block and the two bytes that its last character may reach into.
///
/// # Safety
/// `decode` must have written as many units as it says.
#[inline(always)]
unsafe fn by_blocks<const BLOCK: usize>(
    text: &str,
    out: &mut Vec<u16>,
    decode: impl Fn(&[u8], &mut [MaybeUninit<u16>; BLOCK]) -> Option<usize>,
) {
    out.reserve(text.len());
    let (spare, mut len) = (out.spare_capacity_mut(), 0);
    for from in (0..text.len()).step_by(BLOCK) {
        if let Some(window) = text.as_bytes().get(from..from + BLOCK + 2)
            && let Some(units) = spare[len..].first_chunk_mut()
            && let Some(count) = decode(window, units)
        {
            len += count;
            continue;
        }
        let part = &text[text.ceil_char_boundary(from)..text.ceil_char_boundary(from + BLOCK)];
        for unit in part.encode_utf16() {
            spare[len].write(unit);
            len += 1;
        }
    }
    // SAFETY: each turn has written the units that it added to `len`, within the capacity.
    unsafe { out.set_len(out.len() + len) };
}

#[cfg(target_arch = "x86_64")]
mod x64 {
    use std::arch::x86_64::*;

    #[target_feature(enable = "avx512bw,avx512vl,avx512vbmi2,popcnt")]
    pub fn with_avx512(text: &str, out: &mut Vec<u16>) {
        // SAFETY: the loads take 32 bytes from at most byte 2 of a window of 34, and the store writes all 32 units.
        unsafe {
            super::by_blocks::<32>(text, out, |window, out| {
                let load = |at: usize| _mm256_loadu_si256(window[at..].as_ptr().cast());
                let from =
                    |least: u8| _mm256_cmpge_epu8_mask(load(0), _mm256_set1_epi8(least as i8));
                if from(0xf0) != 0 {
                    return None;
                }
                let lanes = |at| _mm512_cvtepu8_epi16(load(at));
                let low = |lanes, bits| _mm512_and_si512(lanes, _mm512_set1_epi16(bits));
                let add =
                    |unit, at| _mm512_or_si512(_mm512_slli_epi16::<6>(unit), low(lanes(at), 0x3f));
                let two = add(low(lanes(0), 0x1f), 1);
                let units = _mm512_mask_blend_epi16(from(0xc0), lanes(0), two);
                let units = _mm512_mask_blend_epi16(from(0xe0), units, add(two, 2));

                let starts = _mm256_cmpgt_epi8_mask(load(0), _mm256_set1_epi8(0xbf_u8 as i8));
                _mm512_storeu_si512(
                    out.as_mut_ptr().cast(),
                    _mm512_mask_compress_epi16(units, starts, units),
                );
                Some(starts.count_ones() as usize)
            })
        }
    }

    #[target_feature(enable = "avx2,popcnt")]
    pub fn with_avx2(text: &str, out: &mut Vec<u16>) {
        // SAFETY: the loads take 16 bytes from at most byte 2 of a window of 18, or a row of the table.
        // Each store writes 8 units from at most unit 8 of 16, and together they cover those counted.
        unsafe {
            super::by_blocks::<16>(text, out, |window, out| {
                let load = |at: usize| _mm_loadu_si128(window[at..].as_ptr().cast());
                // Only the first of four bytes still has its top bit after this.
                if _mm_movemask_epi8(_mm_subs_epu8(load(0), _mm_set1_epi8(0x70))) != 0 {
                    return None;
                }
                let lanes = |at| _mm256_cvtepu8_epi16(load(at));
                let (first, second, third) = (lanes(0), lanes(1), lanes(2));
                let all = |value| _mm256_set1_epi16(value);
                let add = |unit, byte| {
                    _mm256_or_si256(_mm256_slli_epi16::<6>(unit), _mm256_and_si256(byte, all(0x3f)))
                };
                let two = add(_mm256_and_si256(first, all(0x1f)), second);
                let units = _mm256_blendv_epi8(first, two, _mm256_cmpgt_epi16(first, all(0x7f)));
                let units = _mm256_blendv_epi8(
                    units,
                    add(two, third),
                    _mm256_cmpgt_epi16(first, all(0xdf)),
                );

                let starts =
                    _mm_movemask_epi8(_mm_cmpgt_epi8(load(0), _mm_set1_epi8(0xbf_u8 as i8)));
                let halves = [_mm256_castsi256_si128(units), _mm256_extracti128_si256::<1>(units)];
                let mut len = 0;
                for (half, lanes) in halves.into_iter().zip((starts as u16).to_le_bytes()) {
                    let shuffle =
                        _mm_loadu_si128(super::KEEPING[usize::from(lanes)].as_ptr().cast());
                    _mm_storeu_si128(
                        out.as_mut_ptr().add(len).cast(),
                        _mm_shuffle_epi8(half, shuffle),
                    );
                    len += lanes.count_ones() as usize;
                }
                Some(len)
            })
        }
    }
}

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod arm64 {
    use std::arch::aarch64::*;

    const BITS: [u8; 8] = [1, 2, 4, 8, 16, 32, 64, 128];

    #[target_feature(enable = "neon")]
    pub fn with_neon(text: &str, out: &mut Vec<u16>) {
        // SAFETY: the loads end at byte 18 of a window of 18 at the latest, or take a whole table row.
        // Each store writes 8 units from at most unit 8 of 16, and together they cover those counted.
        unsafe {
            super::by_blocks::<16>(text, out, |window, out| {
                if vmaxvq_u8(vld1q_u8(window.as_ptr())) >= 0xf0 {
                    return None;
                }
                let all = |value| vdupq_n_u16(value);
                let add = |unit, byte| vsliq_n_u16::<6>(byte, unit);
                let mut len = 0;
                for half in [0, 8] {
                    let bytes = [0, 1, 2].map(|at| vld1_u8(window[half + at..].as_ptr()));
                    let [first, second, third] = bytes.map(|bytes| vmovl_u8(bytes));
                    let two = add(vandq_u16(first, all(0x1f)), second);
                    let units = vbslq_u16(vcgtq_u16(first, all(0x7f)), two, first);
                    let units = vbslq_u16(vcgtq_u16(first, all(0xdf)), add(two, third), units);

                    let starts = vcgt_s8(vreinterpret_s8_u8(bytes[0]), vdup_n_s8(0xbf_u8 as i8));
                    let lanes = vaddv_u8(vand_u8(starts, vld1_u8(BITS.as_ptr())));
                    let shuffle = vld1q_u8(super::KEEPING[usize::from(lanes)].as_ptr());
                    let kept = vqtbl1q_u8(vreinterpretq_u8_u16(units), shuffle);
                    vst1q_u8(out[len..].as_mut_ptr().cast(), kept);
                    len += lanes.count_ones() as usize;
                }
                Some(len)
            })
        }
    }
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
