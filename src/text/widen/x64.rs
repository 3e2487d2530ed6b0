//! Widens one block of UTF-8 with AVX-512 or AVX2, for the loop in `blocks`.

use std::arch::x86_64::*;

use super::blocks::{SHUFFLES, by_blocks};

#[target_feature(enable = "avx512bw,avx512vl,avx512vbmi2,popcnt")]
pub fn with_avx512(text: &str, out: &mut Vec<u16>) {
    // SAFETY: the loads take 32 bytes from at most byte 2 of a window of 34, and the store writes all 32 units.
    unsafe {
        by_blocks::<32>(text, out, |window, out| {
            let load = |at: usize| _mm256_loadu_si256(window[at..].as_ptr().cast());
            let from = |least: u8| _mm256_cmpge_epu8_mask(load(0), _mm256_set1_epi8(least as i8));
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
    // Each store writes all 16 units, or 8 from at most unit 8, and together they cover those counted.
    unsafe {
        by_blocks::<16>(text, out, |window, out| {
            let load = |at: usize| _mm_loadu_si128(window[at..].as_ptr().cast());
            // Code and markup are ASCII in pages of any language.
            if _mm_movemask_epi8(load(0)) == 0 {
                _mm256_storeu_si256(out.as_mut_ptr().cast(), _mm256_cvtepu8_epi16(load(0)));
                return Some(16);
            }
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
            let units =
                _mm256_blendv_epi8(units, add(two, third), _mm256_cmpgt_epi16(first, all(0xdf)));

            let starts = _mm_movemask_epi8(_mm_cmpgt_epi8(load(0), _mm_set1_epi8(0xbf_u8 as i8)));
            let halves = [_mm256_castsi256_si128(units), _mm256_extracti128_si256::<1>(units)];
            let mut len = 0;
            for (half, lanes) in halves.into_iter().zip((starts as u16).to_le_bytes()) {
                let shuffle = _mm_loadu_si128(SHUFFLES[usize::from(lanes)].as_ptr().cast());
                _mm_storeu_si128(out.as_mut_ptr().add(len).cast(), _mm_shuffle_epi8(half, shuffle));
                len += lanes.count_ones() as usize;
            }
            Some(len)
        })
    }
}
