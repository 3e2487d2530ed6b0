//! What a file's bytes mean under the options: its BOM, its front matter and its text.

use std::borrow::Cow;

use crate::matter::{self, Json};
use crate::message::Message;
use crate::options::ReadOptions;
use crate::text::Encoding;

pub struct Content<'a> {
    pub bom: Option<Encoding>,
    pub matter: Option<Result<Json, Message>>,
    pub warning: Option<Message>,
    /// The bytes of the value: `kept_bom`, then those from `start` on.
    pub start: usize,
    pub kept_bom: &'static [u8],
    /// `None` for a Buffer.
    pub text: Option<Cow<'a, str>>,
    /// The text cannot give the bytes back.
    pub is_lossy: bool,
}

impl<'a> Content<'a> {
    #[inline]
    pub fn new(bytes: &'a [u8], options: &ReadOptions) -> Self {
        let asked =
            options.encoding.filter(|encoding| !encoding.is_digits()).unwrap_or(Encoding::Utf8);
        let bom = asked.sniff(bytes);
        let actual = bom.unwrap_or(asked);
        let mark = bom.map_or(&b""[..], Encoding::bom);
        let found = if options.matter { matter::read(&bytes[mark.len()..], actual) } else { None };
        let stripped_len =
            found.as_ref().filter(|it| options.strip_matter && it.parsed.is_ok()).map(|it| it.end);
        let (matter, warning) = found.map_or((None, None), |it| (Some(it.parsed), it.warning));
        let mut content =
            Self { bom, matter, warning, start: 0, kept_bom: b"", text: None, is_lossy: false };

        match options.encoding {
            Some(encoding) if !encoding.is_raw() => {
                content.start = mark.len() + stripped_len.unwrap_or(0);
                let decoded = actual.decode(&bytes[content.start..]);
                content.is_lossy = actual.loses(&bytes[content.start..], &decoded);
                // The place of a warning is in the file, so what was stripped has to be counted.
                content.warning = match stripped_len {
                    None => decoded.warning(actual),
                    Some(_) if decoded.has_replaced => {
                        actual.decode(&bytes[mark.len()..]).warning(actual)
                    }
                    Some(_) => content.warning,
                };
                content.text = Some(decoded.text);
            }
            raw => {
                if let Some(len) = stripped_len {
                    content.start = mark.len() + len;
                    content.kept_bom = if actual == Encoding::Utf8 { b"" } else { mark };
                }
                let rest = &bytes[content.start..];
                content.text = raw.map(|encoding| match content.kept_bom {
                    [] => encoding.decode(rest).text,
                    mark => encoding.decode(&[mark, rest].concat()).text.into_owned().into(),
                });
                content.bom = bom.filter(|_| raw.is_none());
            }
        }
        content
    }
}
