//! Any bytes are refused or become a state, none of whose outputs lies outside `outDir`.
#![no_main]

use glob_reader::build::Stored;
use twox_hash::XxHash3_64;

const CWD: &[u8] = b"/a/b/";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    Stored::decode(data, CWD);
    // With a good head and checksums, so that the fuzzer gets past them. The first byte says where a note starts.
    let Some((&split, data)) = data.split_first() else { return };
    let (state, note) = data.split_at(data.len().saturating_sub(split.into()));
    let len = (28 + state.len() as u64).to_le_bytes();
    let sealed = |bytes: Vec<u8>| [&bytes[..], &XxHash3_64::oneshot(&bytes).to_le_bytes()].concat();
    let head = b"\x89glob-builds\r\n\x1a\n\x01\0\0\0";
    let bytes = [sealed([head, &len[..], state].concat()), sealed(note.into())].concat();
    if let Some(stored) = Stored::decode(&bytes, CWD) {
        assert!(stored.len <= bytes.len());
        let made = stored.made.iter().map(|made| &made.path);
        for path in made.chain(stored.journal.iter().map(|(path, _)| path)) {
            assert!(path.split(|&byte| byte == b'/').all(|name| !matches!(name, b"" | b"..")));
        }
    }
});
