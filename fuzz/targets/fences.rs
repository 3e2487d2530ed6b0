//! The same text has the same front matter in each encoding, and any bytes are safe in all.
#![no_main]

use glob_reader::matter;
use glob_reader::text::Encoding;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let [first, others @ ..] = Encoding::WITH_BOM.map(|encoding| {
        assert!(matter::read(data, encoding).is_none_or(|found| found.end <= data.len()));
        let bytes = encoding.encode(&text).expect("Unicode holds all");
        matter::read(&bytes, encoding).map(|found| {
            let parsed = found.parsed.map(|json| json.text).map_err(|invalid| invalid.place);
            (parsed, encoding.decode(&bytes[found.end..]).text.into_owned())
        })
    });
    assert!(others.iter().all(|other| *other == first));
});
