//! The loop over blocks of bytes, and the shuffle table, that the code for each processor shares.

use std::mem::MaybeUninit;

/// For each set of 8 lanes, the shuffle that moves their pairs of bytes to the front.
pub static SHUFFLES: [[u8; 16]; 256] = {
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
pub unsafe fn by_blocks<const BLOCK: usize>(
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
