//! Linux's table of mounts. inotify watches inodes, so it says nothing when a mount puts another
//! directory in a watched one's place, and nothing about a file that is mounted alone.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{Read, Seek};

#[derive(Default)]
pub struct Mounts {
    /// The mount point and the whole line of each, so that another mount at the same place differs.
    lines: BTreeSet<(Vec<u8>, Vec<u8>)>,
}

/// The fifth field, in which a space, a tab, a line end and a backslash are octal escapes.
fn mount_point(line: &[u8]) -> Option<Vec<u8>> {
    let mut parts = line.split(|&byte| byte == b' ').nth(4)?.split(|&byte| byte == b'\\');
    let mut path = parts.next()?.to_vec();
    for part in parts {
        let (digits, rest) = part.split_at_checked(3)?;
        path.push(u8::from_str_radix(str::from_utf8(digits).ok()?, 8).ok()?);
        path.extend(rest);
    }
    Some(path)
}

impl Mounts {
    /// Reads `/proc/self/mountinfo` again, and gives the mount points that have come, gone or changed.
    pub fn update(&mut self, mut mountinfo: &File) -> Vec<Vec<u8>> {
        let mut text = Vec::new();
        let is_read = mountinfo.rewind().and_then(|()| mountinfo.read_to_end(&mut text)).is_ok();
        if is_read { self.replace(&text) } else { Vec::new() }
    }

    fn replace(&mut self, text: &[u8]) -> Vec<Vec<u8>> {
        let lines = text.split(|&byte| byte == b'\n');
        let lines = lines.filter_map(|line| Some((mount_point(line)?, line.to_vec()))).collect();
        let old = std::mem::replace(&mut self.lines, lines);
        old.symmetric_difference(&self.lines).map(|(point, _)| point.clone()).collect()
    }

    pub fn points(&self) -> impl Iterator<Item = &[u8]> {
        self.lines.iter().map(|(point, _)| &point[..])
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn gives_the_mount_points_that_differ() {
        let mut mounts = super::Mounts::default();
        mounts.replace(b"1 0 8:1 / / rw - ext4 a rw\n2 1 0:5 / /gone rw - tmpfs b rw\n");
        let changed =
            mounts.replace(b"1 0 8:1 / / rw - ext4 a rw\n3 1 8:1 /x /my\\040site rw - ext4 a rw\n");
        assert_eq!(changed, [&b"/gone"[..], b"/my site"]);
    }
}
