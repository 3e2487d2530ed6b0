//! Any bytes are refused or become a state, which is then stored and read again without loss.
#![no_main]

use glob_reader::changes::{decode, encode};
use twox_hash::XxHash3_64;

const CWD: &[u8] = b"/a/b/";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    decode(data, CWD, "");
    // With a good head and checksum, so that the fuzzer gets past them.
    let empty = encode(&Default::default(), CWD, "");
    let mut bytes = [&empty[..empty.len() - 8], data].concat();
    bytes.extend(XxHash3_64::oneshot(&bytes).to_le_bytes());
    if let Some((state, _)) = decode(&bytes, CWD, "") {
        let (again, _) = decode(&encode(&state, CWD, ""), CWD, "").expect("what was written opens");
        assert!(state.directories.keys().eq(again.directories.keys()));
        for (files, others) in state.directories.values().zip(again.directories.values()) {
            assert!(files.iter().all(|(name, entry)| others[name].committed == entry.committed));
        }
    }
});
