//! The one place that decides what a write puts on disk. `stringify()`, writes, appends and streams
//! ask here; moves and removals do not.
//!
//! The rule behind each case: text is never dropped or doubled on a guess. Where the record of what
//! was read cannot settle what the user meant, the write is refused, with advice that works.

use super::document::Document;
use super::encode::{encode_part, encode_whole};
use super::request::{Content, Decision, Purpose, Request};
use super::start::{Start, digest_of, had_unreadable_start, start_of};
use crate::file::source::Found;
use crate::matter::{Dialect, Edit, FrontMatter, edit, overridden_key, read, with_line_feeds};
use crate::path::split_name;
use crate::text::{Body, Encoding};

/// What happens at the start of the value.
#[derive(Default)]
struct Plan {
    /// New front matter, and the number of bytes that it replaces. Without it the value is written as it is.
    replacement: Option<(String, usize)>,
    /// The front matter that the source of a stripped value has afterwards.
    head_on_disk: Option<String>,
    drops_front_matter: bool,
    /// The front matter is made from `data.matter` alone, so finding it in `value` later is no edit.
    is_from_data: bool,
}

/// The bytes to write, or the reason for refusing.
pub fn decide<'a>(request: &Request<'a>) -> Result<Decision<'a>, String> {
    let Request { source, value, purpose, destination } = request;
    let has_value = !matches!(value, Body::None);
    // A clone knows its source only by its first path.
    let is_over_source = destination.is_source || (source.is_clone && source.has_first_path);
    let plan = match purpose {
        Purpose::Append => return Ok(Content::Bytes(encode_part(request, value)?).into()),
        Purpose::WriteCompleted(head) => {
            Plan { head_on_disk: head.map(String::from), ..Plan::default() }
        }
        _ if has_value && source.lacks_body && is_over_source => {
            return Err("only its front matter was read, so `value` would replace a body that this File has never had; call `read()` before you assign `value`".into());
        }
        Purpose::WriteData(data) | Purpose::Stringify(data) => with_data(request, *data)?,
        Purpose::Stream => dropping(request, destination.is_source, true),
        _ if !has_value && source.on_disk.path.is_some() => return Ok(Content::CopyOfSource.into()),
        _ if !has_value && source.is_clone && !destination.is_empty => {
            return Err("this File was made from a clone of one that was never read, and would empty it; call `read()` on it first, or assign `value`".into());
        }
        Purpose::WriteValue => dropping(request, destination.is_source, false),
        Purpose::Write => without_data(request)?,
    };
    carry_out(request, plan)
}

/// The front matter that `matter: true` puts in place of the value's own, if it changes that at all.
pub fn edited_head(request: &Request, data: Option<&Edit>) -> Result<Option<String>, String> {
    Ok(with_data(request, data)?.replacement.map(|(head, _)| head))
}

/// `matter: true`: `data.matter` is written, and so is an edit of the front matter's text.
fn with_data(request: &Request, data: Option<&Edit>) -> Result<Plan, String> {
    let record = &request.source.record;
    let cannot = |why: &str| {
        Err(format!("`data.matter` cannot replace the front matter on line 1, because {why}"))
    };
    let data = match (record.found, request.value, data) {
        (Found::Skipped, ..) => {
            return cannot("the file was read with `matter: false`; read it without that option");
        }
        (Found::Unread, ..) | (_, Body::None, _) => {
            return cannot("the file was never read, or has no `value`; call `read()` first");
        }
        (Found::Forgotten, ..) => {
            return cannot(
                "this File was made from a clone, which does not keep its text; write the original File",
            );
        }
        (Found::Rejected, ..) => {
            return cannot("it failed the schema; read the file without the schema to edit it");
        }
        (.., None) => return cannot("it is null or undefined; assign `{}` to empty it"),
        (.., Some(data)) => data,
    };
    let (value, as_read) = documents(request)?;
    let empty = format!("---{0}---{0}", value.line_end());
    let head = Document::of_bytes(&record.head, record);
    let original = if record.found == Found::Valid { head.text() } else { empty.as_str().into() };
    let mut from_data = edit(&original, data, record.dialect)?;
    let is_edited = from_data != original;
    if record.found != Found::Valid && !is_edited {
        from_data.clear();
    }
    let replacing = |head: String, len, is_from_data| Plan {
        head_on_disk: (record.is_stripped).then(|| head.clone()),
        replacement: (!head.is_empty() || len > 0).then_some((head, len)),
        is_from_data,
        ..Plan::default()
    };
    let both = |detail: String| {
        Err(format!(
            "the front matter on line 1 was edited both as text in `value` and through `data.matter`{detail}; undo one of the two, or call `write()` and `read()` before you edit `data.matter`"
        ))
    };

    match start_of(&value, record, as_read.as_ref()) {
        Start::Own(len) => Ok(replacing(from_data, len, true)),
        Start::Body => Ok(replacing(from_data, 0, true)),
        _ if record.is_stripped => Ok(replacing(from_data, 0, true)),
        Start::MovedDown(line) => Err(format!(
            "its front matter has moved down to line {line} of `value`, and would be written twice; keep it at the top, or read the file with `stripMatter: true` so that `value` is only the body"
        )),
        Start::Unreadable(it)
            if record.found == Found::Broken || (is_edited && record.found == Found::Nothing) =>
        {
            Err(format!(
                "`data.matter` was not parsed from what is on line {} ({}), which other tools may read as front matter; fix that in `value`, or put two lines of `---` above it if it is not front matter, and write again. To write `value` as it is, leave out `matter: true`",
                it.line, it.what
            ))
        }
        Start::Typed { .. } | Start::Unreadable(_) if !is_edited => Ok(Plan::default()),
        Start::Unreadable(_) => both(String::new()),
        Start::Typed { head, len, .. } => {
            let Ok(combined) = edit(&head, data, record.dialect) else {
                return both(String::new());
            };
            let same_lines = |a: &str, b: &str| {
                with_line_feeds(a.trim().into()) == with_line_feeds(b.trim().into())
            };
            // The two edits agree, or the text is the user's fix for what gave no data at all.
            let is_one_edit = combined == head
                || same_lines(&combined, &from_data)
                || had_unreadable_start(record, as_read.as_ref());
            match overridden_key(&original, &head, &combined, record.dialect) {
                Some(key) if !key.is_empty() => both(format!(", which differ at `{key}`")),
                None if is_one_edit => Ok(replacing(combined, len, false)),
                _ => both(String::new()),
            }
        }
    }
}

/// No option `matter`: only a stripped value that goes back to its own file needs a decision.
fn without_data(request: &Request) -> Result<Plan, String> {
    let Request { source, destination, .. } = request;
    let record = &source.record;
    let as_read = || Document::of_bytes(&record.head, record).text().into_owned();
    let last_written = source.on_disk.head.clone();
    let at_destination = || {
        let bytes = (destination.bytes)();
        let document = Document::of_bytes(&bytes, record);
        let found = document.front_matter(record).filter(FrontMatter::is_valid)?;
        Some(document.text_up_to(found.end()).into_owned())
    };
    let extension = |path| {
        split_name(path)
            .1
            .rsplit(|&byte| byte == b'.')
            .next()
            .filter(|_| split_name(path).1.contains(&b'.'))
    };
    let on_disk = match &source.on_disk.path {
        _ if record.found == Found::Forgotten && source.has_first_path => at_destination(),
        _ if !record.is_stripped => None,
        // A File that was given its value knows its file only by the front matter.
        None => at_destination()
            .filter(|head| *head == as_read() || Some(head) == last_written.as_ref()),
        Some(_) if destination.is_source => Some(last_written.unwrap_or_else(as_read)),
        // Programs move a file by writing it and removing a copy of the File.
        Some(path) if source.has_copy && extension(path) == extension(destination.path) => {
            Some(last_written.unwrap_or_else(as_read))
        }
        Some(_) => None,
    };
    let Some(on_disk) = on_disk else { return Ok(Plan::default()) };
    let is_own_file = destination.is_source || source.on_disk.path.is_none();
    let leaving =
        |head: String| Plan { head_on_disk: is_own_file.then_some(head), ..Plan::default() };

    let (value, value_as_read) = documents(request)?;
    let to_put_back = if on_disk.is_empty() { as_read() } else { on_disk.clone() };
    let is_new_form = read(to_put_back.as_bytes(), Encoding::Utf8, Dialect::MARKDOWN)
        .is_some_and(|it| it.is_new_form);
    Ok(match start_of(&value, record, value_as_read.as_ref()) {
        Start::Own(len) | Start::Typed { len, has_keys: true, .. } => {
            leaving(value.text_up_to(len).into())
        }
        // Programs that know only `---` took the other forms for part of the body, and never lost them.
        _ if is_new_form => {
            Plan { replacement: Some((to_put_back.clone(), 0)), ..leaving(to_put_back) }
        }
        _ => Plan {
            drops_front_matter: is_own_file && !on_disk.is_empty(),
            ..leaving(String::new())
        },
    })
}

/// `matter: false` and streams write no front matter.
fn dropping(request: &Request, is_source: bool, warns: bool) -> Plan {
    let is_dropped = is_source && request.source.record.is_stripped;
    Plan {
        head_on_disk: is_dropped.then(String::new),
        drops_front_matter: is_dropped && warns,
        ..Plan::default()
    }
}

/// The value, and the value as read where that was kept.
fn documents<'a>(request: &Request<'a>) -> Result<(Document<'a>, Option<Document<'a>>), String> {
    let record = &request.source.record;
    let as_read = if request.source.is_untouched { request.value } else { &record.value };
    let as_read = (!matches!(as_read, Body::None)).then(|| Document::of_value(as_read, record));
    Ok((Document::of_value(request.value, record)?, as_read.transpose()?))
}

fn carry_out<'a>(request: &Request<'a>, plan: Plan) -> Result<Decision<'a>, String> {
    let record = &request.source.record;
    let join = |(head, len): &(String, usize)| {
        Document::of_value(request.value, record)?.with_head(
            head,
            *len,
            &Document::of_bytes(&record.head, record),
        )
    };
    let joined = plan.replacement.as_ref().map(join).transpose()?;
    let mut stringified = Vec::new();
    let bytes = match (request.purpose, &joined) {
        (Purpose::Stringify(_), _) => {
            let body = joined.as_ref().unwrap_or(request.value);
            if let Some((head, _)) = plan.replacement.as_ref().filter(|_| plan.is_from_data) {
                stringified =
                    vec![digest_of(head), digest_of(&Document::of_value(body, record)?.text())];
            }
            match body {
                Body::Bytes(bytes) => {
                    Encoding::Utf8.decode_file(bytes).text.into_owned().into_bytes().into()
                }
                text => text.as_bytes().to_vec().into(),
            }
        }
        (_, Some(joined)) => encode_whole(request, joined, true)?.into_owned().into(),
        (_, None) => encode_whole(request, request.value, false)?,
    };
    let is_own_file = request.destination.is_source || request.source.on_disk.path.is_none();
    let head = plan.head_on_disk.filter(|_| is_own_file);
    Ok(Decision {
        content: Content::Bytes(bytes),
        head,
        drops_front_matter: plan.drops_front_matter,
        stringified,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::file::content::request::Destination;
    use crate::file::source::{OnDisk, Record, Source};
    use crate::matter::is_markdown;

    const KEPT: bool = false;
    const STRIPPED: bool = true;
    /// The key that the edit of `data.matter` sets to `true`.
    const NO_EDIT: &str = "";

    fn text(text: &str) -> Body {
        Body::Text { text: text.replace('|', "\n"), is_well_formed: true }
    }

    /// Reads `file` as the reader does, and writes `value` back. `|` is a line end. Without a
    /// `key`, the option `matter` is left out.
    fn write(name: &str, file: &str, strips: bool, value: &str, key: Option<&str>) -> String {
        let (file, is_markdown) = (file.replace('|', "\n"), is_markdown(name.as_bytes()));
        let dialect = Dialect { is_markdown, ..Dialect::default() };
        let front_matter = read(file.as_bytes(), Encoding::Utf8, dialect);
        let found = front_matter
            .as_ref()
            .map_or(Found::Nothing, |it| if it.is_valid() { Found::Valid } else { Found::Broken });
        let (end, is_stripped) =
            (front_matter.map_or(0, |it| it.end()), strips && found == Found::Valid);
        let as_read = &file[if is_stripped { end } else { 0 }..];
        let record = Record {
            found,
            head: file[..end].into(),
            dialect,
            is_stripped,
            value: text(as_read),
            ..Record::default()
        };
        let source = Source {
            record,
            on_disk: OnDisk { path: Some(name.into()), ..OnDisk::default() },
            ..Source::default()
        };
        let tokens = |key: &str| {
            (if key.is_empty() { vec!["{0"] } else { vec!["{1", key, "btrue"] })
                .into_iter()
                .map(String::from)
                .collect()
        };
        let data =
            key.map(|key| Edit { before: tokens(NO_EDIT), after: tokens(key), reorder: false });
        let purpose = data.as_ref().map_or(Purpose::Write, |data| Purpose::WriteData(Some(data)));
        let destination = Destination {
            path: name.as_bytes(),
            is_source: true,
            is_empty: false,
            bytes: &|| file.clone().into(),
        };
        let value = text(&value.replace('*', as_read));
        match decide(&Request { source: &source, value: &value, purpose, destination }) {
            Ok(Decision { content: Content::Bytes(bytes), drops_front_matter, .. }) => {
                String::from_utf8_lossy(&bytes).replace('\n', "|")
                    + if drops_front_matter { " (warns)" } else { "" }
            }
            Ok(_) => "a copy".into(),
            Err(why) => format!("refused: {why}"),
        }
    }

    /// The name, the file, how it is read, the new value (`*` is the one that was read), the key
    /// that is added, and the result or a part of the refusal.
    type Row<'a> = (&'a str, &'a str, bool, &'a str, &'a str, Result<&'a str, &'a str>);

    #[rustfmt::skip]
    const WITH_DATA: &[Row] = &[
        // The front matter that was read is edited in place, or put back.
        ("a.md", "---|a: 1|---|B", KEPT, "*", "k", Ok("---|a: 1|k: true|---|B")),
        ("a.md", "---|a: 1|---|B", STRIPPED, "New", "k", Ok("---|a: 1|k: true|---|New")),
        ("a.md", "---|a: 1|---|B", KEPT, "<p>B</p>", NO_EDIT, Ok("---|a: 1|---|<p>B</p>")),
        ("a.md", "---|a: 1|---", KEPT, "*|B", "k", Ok("---|a: 1|k: true|---|B")),
        // A file without any gets YAML, unless there is nothing to put in it.
        ("a.md", "Intro|---|B", KEPT, "*", "k", Ok("---|k: true|---|Intro|---|B")),
        ("a.json", "{|\"a\": 1|}", KEPT, "*", NO_EDIT, Ok("{|\"a\": 1|}")),
        // A stripped value is all body, unless it starts with the very front matter that was stripped.
        ("a.md", "---|a: 1|---|# One|---|b: 2|---|", STRIPPED, "---|b: 2|---|", NO_EDIT, Ok("---|a: 1|---|---|b: 2|---|")),
        ("a.md", "---|a: 1|---|B", STRIPPED, "---|b: 2|---|B", NO_EDIT, Ok("---|a: 1|---|---|b: 2|---|B")),
        ("a.md", "---|a: 1|---|B", STRIPPED, "---|a: 1|---|New", "k", Ok("---|a: 1|k: true|---|New")),
        // A header from the body stays body, even if it equals the front matter.
        ("a.md", "---|a: 1|---|# One|---|a: 1|---|", STRIPPED, "---|a: 1|---|", NO_EDIT, Ok("---|a: 1|---|---|a: 1|---|")),
        ("a.md", "---|a: 1|---|# One|---|b: 2|---|", KEPT, "---|b: 2|---|", NO_EDIT, Ok("---|a: 1|---|---|b: 2|---|")),
        ("a.md", "# One|---|b: 2|---|", KEPT, "---|b: 3|---|", "k", Ok("---|k: true|---|---|b: 3|---|")),
        // An edit of its text is kept. One of text and data is refused, unless the two agree.
        ("a.md", "---|a: Acme|---|Acme", KEPT, "---|a: Beta|---|Beta", NO_EDIT, Ok("---|a: Beta|---|Beta")),
        ("a.md", "---|a: Acme|---|", KEPT, "---|a: B: c|---|", NO_EDIT, Ok("---|a: B: c|---|")),
        ("a.md", "---|a: Acme|---|", KEPT, "---|a: Beta|---|", "k", Err("both as text")),
        ("a.md", "---|k: 1|---|", KEPT, "---|k: 2|---|", "k", Err("differ at `k`")),
        ("a.md", "---|k: 1|---|", KEPT, "---|k: true|---|", "k", Ok("---|k: true|---|")),
        ("a.md", "B", KEPT, "---|a: 1|---|B", "k", Err("both as text")),
        // Front matter that has moved down would be there twice.
        ("a.md", "---|a: 1|---|B", KEPT, "Note|*", NO_EDIT, Err("moved down to line 2")),
        ("a.md", "+++|a = 1|+++|B", KEPT, "||Note +++|a = 2|+++|B", "k", Err("moved down to line 3")),
        ("a.md", "---|a: 1|---|B", KEPT, "---|b: 2|---|*", NO_EDIT, Err("moved down to line 4")),
        // Nothing goes on top of what only another tool can read.
        ("a.json", "{|\"a\": 1|}", KEPT, "*", "k", Err("line 1 (a JSON object)")),
        ("a.txt", "---|a: 1|...|B", STRIPPED, "*", "k", Err("line 1")),
        ("a.md", "title: A|---|B", KEPT, "*", "k", Err("`---` on line 2")),
        ("a.md", "|---|a: 1|---|", KEPT, "*", NO_EDIT, Err("line 2")),
        ("a.md", "---|a: b: c|---|", KEPT, "*", NO_EDIT, Err("line 2")),
        // The advice of that refusal works.
        ("a.md", "title: A|---|B", KEPT, "---|*", "k", Ok("---|title: A|k: true|---|B")),
        ("a.json", "{|\"a\": 1|}", KEPT, "---|---|*", "k", Ok("---|k: true|---|{|\"a\": 1|}")),
        ("a.md", "---|a: b: c|---|", KEPT, "---|a: 'b: c'|---|", "k", Ok("---|a: 'b: c'|k: true|---|")),
        ("a.md", "---|a: b: c|---|B", KEPT, "B", "k", Ok("---|k: true|---|B")),
        ("a.md", "---|k: b: c|---|", KEPT, "---|k: 'b: c'|---|", "k", Err("differ at `k`")),
    ];

    /// A stripped value that goes back to its file without the option: the file, the value, the result.
    #[rustfmt::skip]
    const WITHOUT_DATA: &[(&str, &str, &str)] = &[
        ("---|a: 1|---|B", "*", "B (warns)"),
        ("---|a: 1|---|B", "---|a: 1|---|New", "---|a: 1|---|New"),
        ("+++|a = 1|+++|B", "New", "+++|a = 1|+++|New"),
        ("+++|a = 1|+++|B", "---|b: 2|---|B", "---|b: 2|---|B"),
        ("+++|a = 1|+++|# One|---|b: 2|---|", "---|b: 3|---|", "+++|a = 1|+++|---|b: 3|---|"),
        ("---|a: 1|---|# One|---|b: 2|---|", "---|b: 2|---|", "---|b: 2|---| (warns)"),
    ];

    #[test]
    fn with_matter_true() {
        for &(name, file, strips, value, key, expected) in WITH_DATA {
            let result = write(name, file, strips, value, Some(key));
            match expected {
                Ok(expected) => assert_eq!(result, expected, "{file} with {value}"),
                Err(part) => assert!(
                    result.starts_with("refused") && result.contains(part),
                    "{file} with {value}: {result}"
                ),
            }
        }
    }

    #[test]
    fn without_the_option() {
        for &(file, value, expected) in WITHOUT_DATA {
            assert_eq!(write("a.md", file, STRIPPED, value, None), expected, "{file} with {value}");
        }
    }
}
