//! Widens one block of UTF-8 with NEON, for the loop in `blocks`.

use std::arch::aarch64::*;

use super::blocks::{SHUFFLES, by_blocks};

const BITS: [u8; 8] = [1, 2, 4, 8, 16, 32, 64, 128];

#[target_feature(enable = "neon")]
pub fn with_neon(text: &str, out: &mut Vec<u16>) {
    // SAFETY: the loads end at byte 18 of a window of 18 at the latest, or take a whole table row.
    // Each store writes 8 units from at most unit 8 of 16, and together they cover those counted.
    unsafe {
        by_blocks::<16>(text, out, |window, out| {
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
                let shuffle = vld1q_u8(SHUFFLES[usize::from(lanes)].as_ptr());
                let kept = vqtbl1q_u8(vreinterpretq_u8_u16(units), shuffle);
                vst1q_u8(out[len..].as_mut_ptr().cast(), kept);
                len += lanes.count_ones() as usize;
            }
            Some(len)
        })
    }
}
