//! Unicode's simple case folding, which every case-insensitive comparison of names goes through.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// The first character and its length. A byte that is not UTF-8 counts as one U+FFFD.
pub fn first_char(bytes: &[u8]) -> Option<(char, usize)> {
    match *bytes.first()? {
        byte @ ..0x80 => Some((byte.into(), 1)),
        _ => {
            let char = bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next();
            Some(char.map_or((char::REPLACEMENT_CHARACTER, 1), |char| (char, char.len_utf8())))
        }
    }
}

fn only(mut chars: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if chars.len() == 1 { chars.next() } else { None }
}

pub fn upper(char: char) -> char {
    only(char.to_uppercase()).unwrap_or(char)
}

/// Goes through the upper case, so that `ς` and `σ` meet. The dotless `ı` is a letter of its own.
pub fn fold_char(char: char) -> char {
    if char == 'ı' { char } else { only(upper(char).to_lowercase()).unwrap_or(char) }
}

pub fn fold(name: &[u8]) -> Cow<'_, [u8]> {
    if name.iter().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) {
        return name.into();
    }
    if name.is_ascii() {
        return name.to_ascii_lowercase().into();
    }
    let mut out = Vec::with_capacity(name.len());
    for chunk in name.utf8_chunks() {
        for char in chunk.valid().chars() {
            out.extend_from_slice(fold_char(char).encode_utf8(&mut [0; 4]).as_bytes());
        }
        out.extend_from_slice(chunk.invalid());
    }
    out.into()
}

/// Unicode's NFD, in which `é` is `e` and an accent.
pub fn decomposed(name: &[u8]) -> Cow<'_, [u8]> {
    match str::from_utf8(name) {
        Ok(text) if !text.is_ascii() => text.nfd().collect::<String>().into_bytes().into(),
        _ => name.into(),
    }
}

/// One form for all the spellings that some disk takes for one name: in any case, composed or not.
pub fn loose_name(name: &[u8]) -> Vec<u8> {
    fold(&decomposed(name)).into()
}
