//! The same text has the same front matter in each encoding, and any bytes are safe in all.
#![no_main]

use glob_reader::matter::{self, Dialect, State};
use glob_reader::text::Encoding;
use serde_json::value::RawValue;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let dialect = Dialect { is_markdown: data.len() % 4 != 0, ..Dialect::default() };
    let [first, others @ ..] = Encoding::WITH_BOM.map(|encoding| {
        assert!(
            matter::read(data, encoding, dialect).is_none_or(|found| found.end() <= data.len())
        );
        let bytes = encoding.encode(&text).expect("Unicode holds all");
        matter::read(&bytes, encoding, dialect).map(|found| {
            let body = encoding.decode(&bytes[found.end()..]).text.into_owned();
            let places: Vec<_> = found.messages.iter().map(|message| message.place).collect();
            let State::Valid(json) = found.state else { return (None, places, body) };
            serde_json::from_str::<&RawValue>(&json.text).expect("valid JSON");
            (Some(json.text), places, body)
        })
    });
    assert!(others.iter().all(|other| *other == first));
});
