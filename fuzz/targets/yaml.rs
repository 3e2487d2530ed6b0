//! Any front matter is refused or becomes valid JSON, and the fast paths agree with the full parsers.
#![no_main]

use glob_reader::matter::{self, Dialect, Language, State};
use glob_reader::text::Encoding;
use serde_json::value::RawValue;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    Language::Yaml.compare_parsers(&text);
    Language::Toml.compare_parsers(&text);
    let dialect =
        Dialect { is_markdown: true, dates: data.len() % 2 == 0, merge_keys: data.len() % 3 == 0 };
    let found = matter::read(format!("---\n{text}\n---").as_bytes(), Encoding::Utf8, dialect);
    if let State::Valid(json) = found.expect("it has both delimiters").state {
        serde_json::from_str::<&RawValue>(&json.text).expect("valid JSON");
        serde_json::from_str::<&RawValue>(&format!("[{}0]", json.date_paths)).expect("valid JSON");
    }
});
