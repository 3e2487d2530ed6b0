//! Decides whether a file starts with valid front matter, invalid front matter or plain text, and
//! parses it.

use std::borrow::Cow;
use std::ops::Range;

use super::delimiter::{Delimited, Open, Opening, Units};
use super::near_miss::near_miss;
use crate::matter::data::to_json::Json;
use crate::matter::dialect::Dialect;
use crate::matter::errors::{Cause, Invalid};
use crate::matter::language::Language;
use crate::matter::limits::{MAX_BYTES, MAX_DEPTH, with_enough_stack};
use crate::matter::yaml;
use crate::message::{Message, Place, Rule};
use crate::text::Encoding;

pub struct FrontMatter {
    pub state: State,
    pub messages: Vec<Message>,
    pub language: Language,
    pub delimited: Delimited,
    /// Its delimiters are other than two lines of `---`. Programs may know it only as plain text.
    pub is_new_form: bool,
}

pub enum State {
    Valid(Json),
    /// It does not parse, and lies between two lines of `---`. This is an error.
    Invalid,
    /// It does not parse, and has other delimiters. This is only a warning, since it may be plain text.
    Unparsed,
    /// Plain text that was probably meant as front matter.
    Stray,
}

impl FrontMatter {
    /// The place of the first byte after the closing line.
    pub fn end(&self) -> usize {
        self.delimited.close.end
    }

    /// The whole lines between the delimiters, or bare JSON with its braces.
    pub fn raw(&self) -> Range<usize> {
        let Delimited { inside, close } = &self.delimited;
        inside.start..inside.end.max(close.start)
    }

    pub fn is_valid(&self) -> bool {
        matches!(self.state, State::Valid(_))
    }

    /// Whether it is a mapping or a list. Prose between two horizontal rules is valid YAML too.
    pub fn is_collection(&self) -> bool {
        matches!(&self.state, State::Valid(json) if json.text.starts_with(['{', '[']))
    }

    pub fn has_keys(&self) -> bool {
        matches!(&self.state, State::Valid(json) if json.text.starts_with('{') && json.text != "{}")
    }
}

pub fn is_markdown(name: &[u8]) -> bool {
    const EXTENSIONS: [&[u8]; 10] =
        [b"md", b"mdx", b"markdown", b"qmd", b"rmd", b"mdoc", b"mdc", b"svx", b"mdown", b"mkd"];
    let extension = name.iter().rposition(|&byte| byte == b'.').map(|dot| &name[dot + 1..]);
    extension
        .is_some_and(|extension| EXTENSIONS.iter().any(|it| it.eq_ignore_ascii_case(extension)))
}

pub fn with_line_feeds(text: Cow<'_, str>) -> Cow<'_, str> {
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}

/// Takes the bytes after any BOM.
#[inline]
pub fn read(bytes: &[u8], encoding: Encoding, dialect: Dialect) -> Option<FrontMatter> {
    read_units(&Units::new(bytes, encoding), bytes, encoding, dialect)
}

/// The start of a file is too short to tell what `read` gives for all of it.
pub struct Unsettled;

/// What `read` gives for any file that starts with these bytes.
#[inline]
pub fn read_start(
    bytes: &[u8],
    encoding: Encoding,
    dialect: Dialect,
) -> Result<Option<FrontMatter>, Unsettled> {
    let units = Units::new(bytes, encoding);
    let found = read_units(&units, bytes, encoding, dialect);
    if units.has_met_end() { Err(Unsettled) } else { Ok(found) }
}

#[inline]
fn read_units(
    units: &Units,
    bytes: &[u8],
    encoding: Encoding,
    dialect: Dialect,
) -> Option<FrontMatter> {
    let found =
        Open::find(units).and_then(|open| Reader { open, units, bytes, encoding, dialect }.read());
    found.or_else(|| {
        let (start, why) = dialect.is_markdown.then(|| near_miss(units, encoding))??;
        Some(stray(&why, Place::after(&encoding.decode(&bytes[..start]).text), dialect))
    })
}

fn stray(why: &str, place: Place, dialect: Dialect) -> FrontMatter {
    let reason = format!("This is left as text, and not read as front matter: {why}");
    let message = dialect.is_markdown.then_some(Message { rule: Rule::Matter, reason, place });
    FrontMatter {
        state: State::Stray,
        messages: message.into_iter().collect(),
        language: Language::Yaml,
        delimited: Delimited { inside: 0..0, close: 0..0 },
        is_new_form: true,
    }
}

struct Reader<'a> {
    open: Open<'a>,
    units: &'a Units<'a>,
    /// Only what `units` has passed may be taken from these, or `read_start` could answer too early.
    bytes: &'a [u8],
    encoding: Encoding,
    dialect: Dialect,
}

impl Reader<'_> {
    fn close(&self, word: &[u8]) -> Option<Delimited> {
        self.open.closings(word, usize::MAX).next()
    }

    fn read(&self) -> Option<FrontMatter> {
        match self.open.kind {
            Opening::Pluses => Some(self.parse(Language::Toml, self.close(b"+++")?, true)),
            Opening::Dashes if self.open.line.start > 0 => {
                self.starts_with_key().then(|| self.stray("`---` front matter has to start on the first line; remove the blank lines above it"))
            }
            _ if self.open.line.start > 0 => None,
            Opening::Dashes | Opening::Yaml => self.read_yaml(),
            Opening::Toml => Some(self.parse(Language::Toml, self.close(b"---")?, true)),
            Opening::Json => Some(self.parse(Language::Json, self.close(b"---")?, true)),
            Opening::Brace if self.dialect.is_markdown => {
                // Inner objects may close at the start of a line too.
                let closings = self.open.closings(b"}", MAX_BYTES * self.encoding.unit_len());
                let candidates = closings.take(MAX_DEPTH).map(|Delimited { close, .. }| Delimited { inside: 0..close.end, close });
                candidates.map(|delimited| self.parse(Language::Json, delimited, true)).find(FrontMatter::is_valid)
            }
            Opening::Brace => None,
            Opening::Other => self.close(b"---").map(|_| {
                let delimiter = self.encoding.decode(&self.bytes[self.open.line.clone()]).text;
                self.stray(&format!("`{}` is not a supported delimiter; use `---` for YAML, `+++` for TOML, or `---json`", delimiter.trim_end()))
            }),
        }
    }

    fn read_yaml(&self) -> Option<FrontMatter> {
        let is_tagged = self.open.kind == Opening::Yaml;
        let by_dashes =
            self.close(b"---").map(|delimited| self.parse(Language::Yaml, delimited, is_tagged));
        if !self.dialect.is_markdown || by_dashes.as_ref().is_some_and(FrontMatter::is_valid) {
            return by_dashes;
        }
        let limit = by_dashes.as_ref().map_or(usize::MAX, FrontMatter::end);
        let by_dots = self
            .open
            .closings(b"...", limit)
            .next()
            .map(|delimited| self.parse(Language::Yaml, delimited, true));
        // Prose below a rule is valid YAML too, and may well have a line of dots.
        match by_dots {
            Some(found) if found.is_collection() => Some(found),
            _ if by_dashes.is_some() => by_dashes,
            Some(found) => {
                (is_tagged || (!found.is_valid() && self.starts_with_key())).then_some(found)
            }
            None => self
                .starts_with_key()
                .then(|| self.stray("it has no closing delimiter; end it with a line of `---`")),
        }
    }

    fn starts_with_key(&self) -> bool {
        // Counted in characters, of at most four bytes, so that all encodings agree.
        const LOOKED_AT: usize = 256;
        self.dialect.is_markdown && {
            let start =
                self.encoding.decode(self.units.peek(self.open.line.end, 4 * LOOKED_AT)).text;
            yaml::starts_with_key(&start.chars().take(LOOKED_AT).collect::<String>())
        }
    }

    /// Converts a position in the text that starts at the byte `from`, a line's start, to one in the file.
    fn place(&self, from: usize, within: Place) -> Place {
        let above = Place::after(&self.encoding.decode(&self.bytes[..from]).text);
        Place { line: above.line + within.line - 1, ..within }
    }

    fn stray(&self, why: &str) -> FrontMatter {
        stray(why, self.place(self.open.line.start, Place::after("")), self.dialect)
    }

    fn parse(&self, language: Language, delimited: Delimited, is_new_form: bool) -> FrontMatter {
        let (from, bytes) = (delimited.inside.start, &self.bytes[delimited.inside.clone()]);
        let mut messages = Vec::new();
        let parsed = if bytes.len() > MAX_BYTES * self.encoding.unit_len() {
            Err((Cause::Limit("4 MiB"), Place::after("")))
        } else {
            let decoded = self.encoding.decode(bytes);
            let warning = decoded.has_replaced.then(|| decoded.warning(self.encoding)).flatten();
            messages.extend(warning.map(|it| Message { place: self.place(from, it.place), ..it }));
            let text = with_line_feeds(decoded.text);
            let place =
                |offset| self.place(from, Place::after(&text[..text.floor_char_boundary(offset)]));
            let dialect = self.dialect;
            let parse = |max_depth| -> Result<_, Invalid> {
                let root = language.parse(&text, dialect.merge_keys, max_depth)?;
                let warnings =
                    (language == Language::Yaml).then(|| yaml::warnings(&text, &root, dialect));
                Ok((Json::new(&root, dialect.dates), warnings.unwrap_or_default()))
            };
            match with_enough_stack(parse, |it| {
                it.as_ref().is_err_and(|it| it.cause == Cause::TooDeep)
            }) {
                Ok((json, warnings)) => {
                    let warnings = warnings.into_iter();
                    messages.extend(warnings.map(|(offset, reason)| Message {
                        rule: Rule::Matter,
                        reason,
                        place: place(offset),
                    }));
                    Ok(json)
                }
                Err(invalid) => Err((invalid.cause, place(invalid.offset))),
            }
        };
        let state = parsed.map(State::Valid).unwrap_or_else(|(cause, place)| {
            let reason = format!("Invalid front matter: {}", cause.into_message());
            let (rule, state) = if is_new_form {
                (Rule::Matter, State::Unparsed)
            } else {
                (Rule::InvalidMatter, State::Invalid)
            };
            messages.push(Message { rule, reason, place });
            state
        });
        FrontMatter { state, messages, language, delimited, is_new_form }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn json_and_rest(text: &str) -> Option<(String, &str)> {
        let found = read(text.as_bytes(), Encoding::Utf8, Dialect::default())?;
        let rest = &text[found.end()..];
        if let State::Valid(json) = found.state { Some((json.text, rest)) } else { None }
    }

    #[test]
    fn finds_the_front_matter() {
        for (text, expected) in [
            ("---\na: 1\n---\nx", Some((r#"{"a":1}"#, "x"))),
            ("--- \t\ra: 1\r--- \r\n\nx", Some((r#"{"a":1}"#, "\nx"))),
            ("---\n---\nx\n---\n", Some(("{}", "x\n---\n"))),
            ("---\nfalse\n---", Some(("{}", ""))),
            ("---\na: 1\n----\n", None),
            ("---a\n---\n", None),
            ("\n---\na\n---\n", None),
            ("---", None),
        ] {
            assert_eq!(
                json_and_rest(text),
                expected.map(|(json, rest)| (json.into(), rest)),
                "{text:?}"
            );
        }
    }

    #[test]
    fn a_long_first_key_means_the_same_in_each_encoding() {
        for (letter, count, is_key) in [("a", 200, true), ("語", 200, true), ("a", 300, false)] {
            let text = format!("---\n{}: 1\n", letter.repeat(count));
            for encoding in Encoding::WITH_BOM {
                let found = read(&encoding.encode(&text).unwrap(), encoding, Dialect::MARKDOWN);
                assert_eq!(found.is_some(), is_key, "{count} {letter} in {}", encoding.name());
            }
        }
    }

    #[test]
    fn places_an_error_in_the_file() {
        let invalid = read(
            b"---\r\na: 1\r\nb:\r\n  c: 1\r\n  c: 2\r\n---",
            Encoding::Utf8,
            Dialect::default(),
        )
        .unwrap()
        .messages
        .remove(0);
        assert_eq!(invalid.place, Place { line: 5, column: 3 });
    }
}
