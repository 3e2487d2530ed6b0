//! Interprets a file's bytes under the read options, for `batch`: its BOM, its front matter and its text.

use std::borrow::Cow;

use crate::matter::{self, Dialect, State};
use crate::message::{Message, Rule};
use crate::options::ReadOptions;
use crate::text::Encoding;

pub struct Content<'a> {
    pub bom: Option<Encoding>,
    pub matter: Option<Matter>,
    pub messages: Vec<Message>,
    /// The bytes of the value: `kept_bom`, then those from `start` on.
    pub start: usize,
    pub kept_bom: &'static [u8],
    /// `None` for a Buffer.
    pub text: Option<Cow<'a, str>>,
    /// The text cannot give the bytes back.
    pub is_lossy: bool,
}

pub struct Matter {
    pub state: State,
    /// The length of the BOM and the front matter.
    pub head_len: usize,
}

impl<'a> Content<'a> {
    #[inline]
    pub fn new(bytes: &'a [u8], options: &ReadOptions, is_markdown: bool) -> Self {
        let asked =
            options.encoding.filter(|encoding| !encoding.is_digits()).unwrap_or(Encoding::Utf8);
        let bom = asked.sniff(bytes);
        let actual = bom.unwrap_or(asked);
        let bom_bytes = bom.map_or(&b""[..], Encoding::bom);
        let mut content = Self {
            bom,
            matter: None,
            messages: Vec::new(),
            start: 0,
            kept_bom: b"",
            text: None,
            is_lossy: false,
        };
        let mut stripped_len = None;
        let dialect = Dialect { is_markdown, dates: options.dates, merge_keys: options.merge_keys };
        if let Some(found) = options
            .matter
            .then(|| matter::read(&bytes[bom_bytes.len()..], actual, dialect))
            .flatten()
        {
            let head_len = bom_bytes.len() + found.end();
            stripped_len = (options.strip_matter && found.is_valid()).then_some(found.end());

            content.matter = Some(Matter { state: found.state, head_len });
            content.messages = found.messages;
        }

        match options.encoding {
            Some(encoding) if !encoding.is_raw() => {
                content.start = bom_bytes.len() + stripped_len.unwrap_or(0);
                let decoded = actual.decode(&bytes[content.start..]);
                content.is_lossy = actual.loses(&bytes[content.start..], &decoded);
                // The place of a warning is in the file, so what was stripped has to be counted.
                let warning = match stripped_len {
                    None => decoded.warning(actual),
                    Some(_) => decoded
                        .has_replaced
                        .then(|| actual.decode(&bytes[bom_bytes.len()..]).warning(actual))
                        .flatten(),
                };
                if let Some(warning) = warning {
                    content.messages.retain(|message| message.rule != Rule::Encoding);
                    content.messages.insert(0, warning);
                }
                content.text = Some(decoded.text);
            }
            raw => {
                if let Some(len) = stripped_len {
                    content.start = bom_bytes.len() + len;
                    content.kept_bom = if actual == Encoding::Utf8 { b"" } else { bom_bytes };
                }
                let rest = &bytes[content.start..];
                content.text = raw.map(|encoding| match content.kept_bom {
                    [] => encoding.decode(rest).text,
                    bom_bytes => {
                        encoding.decode(&[bom_bytes, rest].concat()).text.into_owned().into()
                    }
                });
                content.bom = bom.filter(|_| raw.is_none());
            }
        }
        content
    }
}
