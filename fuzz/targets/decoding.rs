//! Bytes in any encoding: a text that is not marked as lossy gives them back.
#![no_main]

use glob_reader::options::ReadOptions;
use glob_reader::read::Content;
use glob_reader::text::Encoding;

const LABELS: &str = "utf8 utf16le utf16be utf32le utf32be latin1 ascii hex base64 base64url \
    windows-1252 windows-1253 koi8-r shift_jis euc-jp iso-2022-jp gbk gb18030 big5 euc-kr x-user-defined";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let label = LABELS.split(' ').cycle().nth(choice.into()).expect("it has no end");
    let encoding = Encoding::from_label(label).expect("a known label");
    let options = |strip_matter| ReadOptions {
        encoding: Some(encoding),
        strip_matter,
        ..ReadOptions::default()
    };
    assert!(Content::new(bytes, &options(true), true).start <= bytes.len());

    let content = Content::new(bytes, &options(false), true);
    if !content.is_lossy {
        let text = content.text.expect("an encoding was given");
        let again = content.bom.unwrap_or(encoding).encode(&text).expect("nothing was lost");
        assert_eq!([content.bom.map_or(&b""[..], Encoding::bom), &again].concat(), bytes);
    }
});
