//! Interprets a file's bytes under the read options, for `batch`: its BOM, its front matter and its text.

use std::borrow::Cow;

use crate::matter::{self, Dialect, FrontMatter, State, Unsettled};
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

/// The encoding that the file's BOM declares, and the one that its text is in.
#[inline]
pub fn encodings_of(bytes: &[u8], options: &ReadOptions) -> (Option<Encoding>, Encoding) {
    let asked = options.encoding.filter(|encoding| !encoding.is_digits()).unwrap_or(Encoding::Utf8);
    let bom = asked.sniff(bytes);
    (bom, bom.unwrap_or(asked))
}

fn dialect_of(options: &ReadOptions, is_markdown: bool) -> Dialect {
    Dialect { is_markdown, dates: options.dates, merge_keys: options.merge_keys }
}

impl<'a> Content<'a> {
    #[inline]
    fn without_value(bom: Option<Encoding>, found: Option<FrontMatter>) -> Self {
        let bom_len = bom.map_or(0, |bom| bom.bom().len());
        let (matter, messages) = found.map_or_else(Default::default, |found| {
            (Some(Matter { head_len: bom_len + found.end(), state: found.state }), found.messages)
        });
        Self { bom, matter, messages, start: 0, kept_bom: b"", text: None, is_lossy: false }
    }

    /// The front matter alone, from a file's first bytes. `is_whole` says that no more follow.
    #[inline]
    pub fn of_start(
        bytes: &[u8],
        is_whole: bool,
        options: &ReadOptions,
        is_markdown: bool,
    ) -> Result<Self, Unsettled> {
        let (bom, actual) = encodings_of(bytes, options);
        let rest = &bytes[bom.map_or(0, |bom| bom.bom().len())..];
        let dialect = dialect_of(options, is_markdown);
        let found = match is_whole {
            true => matter::read(rest, actual, dialect),
            false => matter::read_start(rest, actual, dialect)?,
        };
        let mut content = Self::without_value(bom, found);
        // This warning explains why no front matter was found, and the first bytes settle it.
        if options.encoding.is_some_and(|encoding| !encoding.is_raw()) {
            content.messages.extend(actual.warning_of_utf16(rest));
        }
        Ok(content)
    }

    #[inline]
    pub fn new(bytes: &'a [u8], options: &ReadOptions, is_markdown: bool) -> Self {
        let (bom, actual) = encodings_of(bytes, options);
        let bom_bytes = bom.map_or(&b""[..], Encoding::bom);
        let dialect = dialect_of(options, is_markdown);
        let found = options
            .matter
            .then(|| matter::read(&bytes[bom_bytes.len()..], actual, dialect))
            .flatten();
        let stripped_len =
            found.as_ref().filter(|it| options.strip_matter && it.is_valid()).map(FrontMatter::end);
        let mut content = Self::without_value(bom, found);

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
