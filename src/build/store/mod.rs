//! The snapshot of a build. `format` has its entries and `log` its file, to which they are appended.
//! `version_1` reads the earlier format.

pub mod format;
pub mod log;
mod version_1;

use format::Contents;

/// `None` if the bytes are damaged, or of a later version.
pub fn decode(bytes: &[u8]) -> Option<Contents> {
    Contents::decode(bytes).or_else(|| version_1::decode(bytes))
}

#[cfg(test)]
mod tests {
    use super::format::{Entries, HEADER_LEN, OutputEntry, header};
    use super::*;

    #[test]
    fn a_path_out_of_the_directory_is_damage() {
        for path in ["a/b", "../a", "a/../../b", "/a", "", "a//b", "a\0"] {
            let mut entries = Entries::default();
            entries.output(path.as_bytes(), &OutputEntry::Changing { from: 1, to: 1 });
            let bytes =
                [header((HEADER_LEN + entries.frame().len()) as u64), entries.frame()].concat();
            assert_eq!(decode(&bytes).is_some(), path == "a/b", "{path}");
        }
    }

    #[test]
    fn only_a_torn_last_note_of_version_1_is_no_damage() {
        let whole = include_bytes!("../../../__test__/stored/build-v1.bin");
        let outputs_in =
            |bytes: &[u8]| decode(bytes).map(|it| (it.reported_outputs, it.outputs.len()));
        assert_eq!(
            [outputs_in(whole), outputs_in(&whole[..whole.len() - 1])],
            [Some((3, 4)), Some((3, 3))]
        );
        for at in 0..200 {
            let mut bytes = whole.to_vec();
            bytes[at] ^= 1;
            assert_eq!([outputs_in(&bytes), outputs_in(&whole[..at])], [None; 2], "{at}");
        }
    }
}
