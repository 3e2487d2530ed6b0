//! The encodings that reads and writes support, with their names and BOMs.

use std::sync::atomic::{AtomicU64, Ordering};

/// The length of V8's longest string. A runtime with another engine sets its own as the addon loads.
pub static MAX_STRING_LEN: AtomicU64 =
    AtomicU64::new(if usize::BITS == 32 { (1 << 28) - 16 } else { (1 << 29) - 24 });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
    /// Node's: each byte is the character of its number. The WHATWG label means windows-1252.
    Latin1,
    Ascii,
    Hex,
    Base64,
    Base64Url,
    Legacy(&'static encoding_rs::Encoding),
}

impl Encoding {
    /// UTF-32LE comes first, since its BOM starts with that of UTF-16LE.
    pub const WITH_BOM: [Self; 5] =
        [Self::Utf32Le, Self::Utf32Be, Self::Utf8, Self::Utf16Le, Self::Utf16Be];

    /// Takes the names of Buffer's encodings, WHATWG labels, and UTF-32.
    pub fn from_label(label: &str) -> Option<Self> {
        Some(match &*label.trim().to_ascii_lowercase() {
            "utf8" => Self::Utf8,
            "utf16le" | "ucs2" => Self::Utf16Le,
            "utf16be" => Self::Utf16Be,
            "utf32le" | "utf-32le" | "utf-32" => Self::Utf32Le,
            "utf32be" | "utf-32be" => Self::Utf32Be,
            "latin1" | "binary" => Self::Latin1,
            "ascii" => Self::Ascii,
            "hex" => Self::Hex,
            "base64" => Self::Base64,
            "base64url" => Self::Base64Url,
            label => match encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())? {
                it if it == encoding_rs::UTF_8 => Self::Utf8,
                it if it == encoding_rs::UTF_16LE => Self::Utf16Le,
                it if it == encoding_rs::UTF_16BE => Self::Utf16Be,
                it => Self::Legacy(it),
            },
        })
    }

    pub fn name(self) -> String {
        match self {
            Self::Legacy(encoding) => encoding.name().to_ascii_lowercase(),
            _ => format!("{self:?}").to_ascii_lowercase(),
        }
    }

    pub fn bom(self) -> &'static [u8] {
        match self {
            Self::Utf8 => b"\xef\xbb\xbf",
            Self::Utf16Le => b"\xff\xfe",
            Self::Utf16Be => b"\xfe\xff",
            Self::Utf32Le => b"\xff\xfe\0\0",
            Self::Utf32Be => b"\0\0\xfe\xff",
            _ => b"",
        }
    }

    /// The encoding that the first bytes declare to a reader who expects `self`.
    #[inline]
    pub fn sniff(self, bytes: &[u8]) -> Option<Self> {
        if !matches!(bytes.first(), Some(0 | 0xef | 0xfe | 0xff)) {
            return None;
        }
        std::iter::once(self)
            .chain(Self::WITH_BOM)
            .find(|it| !it.bom().is_empty() && bytes.starts_with(it.bom()))
    }

    /// Whether it stands for the bytes themselves, so that a BOM is data like any other.
    pub fn is_raw(self) -> bool {
        matches!(self, Self::Latin1 | Self::Hex | Self::Base64 | Self::Base64Url)
    }

    /// Whether the string is a spelling of the bytes, and not the text in them.
    pub fn is_digits(self) -> bool {
        self.is_raw() && self != Self::Latin1
    }

    pub fn unit_len(self) -> usize {
        match self {
            Self::Utf16Le | Self::Utf16Be => 2,
            Self::Utf32Le | Self::Utf32Be => 4,
            _ => 1,
        }
    }

    pub fn is_big_endian(self) -> bool {
        matches!(self, Self::Utf16Be | Self::Utf32Be)
    }

    /// The most bytes that are sure to fit a string.
    pub fn max_bytes(self) -> u64 {
        let max_chars = MAX_STRING_LEN.load(Ordering::Relaxed);
        match self {
            Self::Hex => max_chars / 2,
            Self::Base64 | Self::Base64Url => max_chars / 4 * 3,
            _ => max_chars * self.unit_len().min(2) as u64,
        }
    }
}
