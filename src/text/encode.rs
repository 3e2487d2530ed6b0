//! Encodes text for a write. A character that the encoding lacks is an error, and is never replaced.

use std::borrow::Cow;

use super::encoding::Encoding;

impl Encoding {
    /// The error says what would be lost.
    pub fn encode(self, text: &str) -> Result<Cow<'_, [u8]>, String> {
        let lacks = |char: char| format!("{} has no U+{:04X}", self.name(), u32::from(char));
        let up_to = |last: char| {
            text.chars()
                .map(|char| if char <= last { Ok(char as u8) } else { Err(lacks(char)) })
                .collect()
        };
        let digits = |code: &data_encoding::Encoding, text: &str| {
            code.decode(text.as_bytes())
                .map(Cow::Owned)
                .map_err(|_| format!("the text is not {}", self.name()))
        };
        match self {
            Self::Utf8 => Ok(text.as_bytes().into()),
            Self::Utf16Le => Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            Self::Utf16Be => Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            Self::Utf32Le => Ok(text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect()),
            Self::Utf32Be => Ok(text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect()),
            Self::Latin1 => up_to('\u{ff}'),
            Self::Ascii => up_to('\x7f'),
            Self::Hex => digits(&data_encoding::HEXLOWER_PERMISSIVE, text),
            Self::Base64 => digits(&data_encoding::BASE64_NOPAD, text.trim_end_matches('=')),
            Self::Base64Url => digits(&data_encoding::BASE64URL_NOPAD, text.trim_end_matches('=')),
            // The encoders put look-alikes or `&#…;` in place of what they lack, so read the result back.
            Self::Legacy(encoding) => {
                let bytes = encoding.encode(text).0;
                let again = encoding.decode_without_bom_handling(&bytes).0;
                let mut again = again.chars();
                match text.chars().find(|&char| again.next() != Some(char)) {
                    Some(char) => Err(lacks(char)),
                    None => Ok(bytes),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const LABELS: &[&str] = &[
        "utf8",
        "utf16le",
        "utf16be",
        "utf32le",
        "utf32be",
        "latin1",
        "ascii",
        "hex",
        "base64",
        "base64url",
        "windows-1252",
        "shift_jis",
        "big5",
        "gb18030",
        "euc-kr",
        "iso-2022-jp",
    ];

    proptest! {
        #![proptest_config(crate::seeded::config(4000))]

        #[test]
        fn bytes_come_back_unless_the_loss_is_known(label in prop::sample::select(LABELS), bytes in prop::collection::vec(any::<u8>(), 0..6)) {
            let encoding = Encoding::from_label(label).unwrap();
            prop_assert_eq!(encoding.name(), label);
            let decoded = encoding.decode(&bytes);
            let is_same = encoding.encode(&decoded.text).is_ok_and(|again| again == bytes);
            prop_assert!(is_same || encoding.loses(&bytes, &decoded));
        }
    }

    #[test]
    fn refuses_a_look_alike() {
        assert_eq!(
            Encoding::from_label("sjis").unwrap().encode("¥").unwrap_err(),
            "shift_jis has no U+00A5"
        );
    }
}
