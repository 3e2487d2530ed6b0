//! Identifies a file by its device and inode, which are the same under all of its names.

use twox_hash::XxHash3_64;

/// All of the id is kept: NTFS uses the top bits of its 64, and ReFS has 128.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId {
    pub device: u64,
    pub inode: [u64; 2],
}

impl FileId {
    /// The device of an id that was made up from a file's times, on a file system that has no ids.
    pub const NO_DEVICE: u64 = u64::MAX;

    pub fn new(device: u64, inode: u64) -> Self {
        Self { device, inode: [inode, 0] }
    }

    pub fn is_exact(self) -> bool {
        self.device != Self::NO_DEVICE
    }

    /// A hash for JS and for snapshots. Two files may share one, so it must never decide that a
    /// file can be replaced or left unwritten.
    #[inline]
    pub fn hint(self) -> u64 {
        hint_of([self.device, self.inode[0], self.inode[1]])
    }
}

/// A well-mixed hash that fits a JS number and is never 0.
#[inline]
pub(super) fn hint_of(words: [u64; 3]) -> u64 {
    XxHash3_64::oneshot(words.map(u64::to_le_bytes).as_flattened()) % (1 << 52) + 1
}

#[cfg(test)]
mod tests {
    use super::FileId;

    #[test]
    fn neighbours_on_ntfs_have_different_ids_and_hints() {
        let ntfs = |sequence: u64, record: u64| FileId::new(7, sequence << 48 | record);
        let ids = (0..100).flat_map(|sequence| (0..100).map(move |at| ntfs(sequence, 90_400 + at)));
        let hints: std::collections::HashSet<_> = ids.map(FileId::hint).collect();
        assert_eq!(hints.len(), 10_000);
    }
}
