//! Turns text into the bytes of its destination, and refuses what would lose any.

use std::borrow::Cow;

use super::document::Document;
use super::request::{Purpose, Request};
use crate::text::{Body, Encoding};

/// Text is UTF-8, unless it goes back to its own file or the user has chosen otherwise.
fn keeps_form(request: &Request) -> bool {
    request.source.is_chosen || request.destination.is_source
}

fn encoding_of(request: &Request) -> Encoding {
    let own = request.source.encoding.or(request.source.bom);
    own.filter(|_| keeps_form(request)).unwrap_or(Encoding::Utf8)
}

/// The bytes of a body without a BOM, unless an append starts a file for which one was chosen.
pub fn encode_part<'a>(request: &Request, body: &'a Body) -> Result<Cow<'a, [u8]>, String> {
    if matches!(request.value, Body::Text { is_well_formed: false, .. }) {
        return Err(
            "the text has a lone surrogate, which cannot be encoded; call `toWellFormed()` on it"
                .into(),
        );
    }
    let Body::Text { text, .. } = body else { return Ok(body.as_bytes().into()) };
    let bytes = encoding_of(request).encode(text);
    let bytes =
        bytes.map_err(|why| format!("{why}; assign `file.encoding` to write another encoding"))?;
    let starts_file = matches!(request.purpose, Purpose::Append) && request.destination.is_empty;
    Ok(match request.source.bom.filter(|_| starts_file && request.source.is_chosen) {
        Some(bom) => [bom.bom(), bytes.strip_prefix(bom.bom()).unwrap_or(&bytes)].concat().into(),
        None => bytes,
    })
}

/// The bytes of a body that is all of a file. With `has_head`, it starts with the record's front matter.
pub fn encode_whole<'a>(
    request: &Request,
    body: &'a Body,
    has_head: bool,
) -> Result<Cow<'a, [u8]>, String> {
    let Request { source, destination, .. } = request;
    let Body::Text { text, .. } = body else { return encode_part(request, body) };
    if !source.is_chosen && (destination.is_source || source.is_clone) {
        if has_head && Document::of_bytes(&source.record.head, &source.record).is_lossy() {
            return Err("the front matter on line 1 has bytes that were lost when it was decoded; read it with the right `encoding`, or assign `file.encoding` to accept the loss".into());
        }
        check_decoding(request, text)?;
    }
    let bytes = encode_part(request, body)?;
    Ok(match source.bom.filter(|_| keeps_form(request)).map(Encoding::bom) {
        Some(bom) if lacks_bom(request, &bytes, bom) => [bom, &bytes].concat().into(),
        _ => bytes,
    })
}

/// `Buffer#toString` keeps the BOM that our decoding drops. So text that starts with one has the
/// file's own, unless the file has one more.
fn lacks_bom(request: &Request, bytes: &[u8], bom: &[u8]) -> bool {
    let count = |bytes: &[u8]| bytes.chunks(bom.len()).take_while(|it| *it == bom).count();
    count(bytes) == 0 || count(&(request.destination.bytes)()) > count(bytes)
}

/// Refuses a text that cannot stand for the bytes that it was decoded from.
fn check_decoding(request: &Request, text: &str) -> Result<(), String> {
    let source = request.source;
    // `toString()` on a Buffer replaces bytes too, and only the text shows it.
    let is_suspect = source.encoding.is_none() && text.contains('\u{fffd}');
    if !source.is_lossy && !is_suspect {
        return Ok(());
    }
    let (old, mut encoding) = ((request.destination.bytes)(), encoding_of(request));
    // It also reads all as UTF-8, and so makes two U+FFFD of another encoding's BOM.
    let is_misread = is_suspect
        && encoding != Encoding::Utf8
        && text.contains('\0')
        && text.contains("\u{fffd}\u{fffd}");
    if is_misread {
        encoding = Encoding::Utf8;
    }
    let (name, remedy) = (encoding.name(), "assign `file.encoding` to accept");
    if is_misread || encoding.decode_file(&old).has_replaced || (source.is_lossy && old.is_empty())
    {
        Err(format!(
            "it has bytes that were lost when it was decoded as {name}; read it with the right `encoding`, or {remedy} the loss"
        ))
    } else if source.is_lossy {
        Err(format!(
            "it is valid {name}, but has a character that would be written as other bytes, since {name} has two codes for it or cannot write it; read it as a Buffer to keep the bytes, or {remedy} the change"
        ))
    } else {
        Ok(())
    }
}
