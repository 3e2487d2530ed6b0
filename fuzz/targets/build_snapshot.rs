//! Any bytes are refused or become a snapshot, none of whose outputs lies outside `outDir`.
#![no_main]

use glob_reader::build::decode;
use twox_hash::XxHash3_64;

const SIGNATURE: &[u8] = b"\x89glob-builds\r\n\x1a\n";

fn sealed(bytes: &[u8]) -> Vec<u8> {
    [bytes, &XxHash3_64::oneshot(bytes).to_le_bytes()].concat()
}

fn version_1(state: &[u8], note: &[u8]) -> Vec<u8> {
    let len = (28 + state.len() as u64).to_le_bytes();
    [sealed(&[SIGNATURE, b"\x01\0\0\0", &len, state].concat()), sealed(note)].concat()
}

fn version_2(committed: &[u8], appended: &[u8]) -> Vec<u8> {
    let frame = |entries: &[u8]| {
        let len = entries.len() as u64;
        [&len.to_le_bytes()[..], &(!len).to_le_bytes(), &sealed(entries)].concat()
    };
    let len = (36 + frame(committed).len() as u64).to_le_bytes();
    [sealed(&[SIGNATURE, b"\x02\0\0\0", &len].concat()), frame(committed), frame(appended)].concat()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // With good headers and checksums too, so that the fuzzer gets past them. The first byte splits the rest.
    let Some((&split, rest)) = data.split_first() else { return };
    let (first, second) = rest.split_at(rest.len().saturating_sub(split.into()));
    for bytes in [data.into(), version_1(first, second), version_2(first, second)] {
        let Some(contents) = decode(&bytes) else { continue };
        assert!(contents.len.is_none_or(|len| len <= bytes.len() as u64));
        assert!(contents.reported_outputs <= contents.outputs.len());
        let records = contents.records.iter().flat_map(|records| records.values());
        let claimed = records.flat_map(|record| &record.outputs).map(|output| &output.path);
        for path in claimed.chain(contents.outputs.iter().map(|(path, _)| path)) {
            assert!(path.split(|&byte| byte == b'/').all(|name| !matches!(name, b"" | b"..")));
        }
    }
});
