//! The numbers, texts and stamps that both snapshot formats are made of. Numbers are little-endian.

use crate::path::Style;
use crate::sys::Stamp;

#[derive(Default)]
pub struct Writer(pub Vec<u8>);

impl Writer {
    pub fn byte(&mut self, byte: u8) {
        self.0.push(byte);
    }

    pub fn count(&mut self, count: usize) {
        self.0.extend((count as u32).to_le_bytes());
    }

    pub fn number(&mut self, number: u64) {
        self.0.extend(number.to_le_bytes());
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.0.extend_from_slice(bytes);
    }

    pub fn list<T>(
        &mut self,
        items: impl ExactSizeIterator<Item = T>,
        write: impl Fn(&mut Self, T),
    ) {
        self.count(items.len());
        items.for_each(|item| write(self, item));
    }

    pub fn stamp(&mut self, stamp: Option<Stamp>) {
        self.byte(stamp.is_some().into());
        if let Some(it) = stamp {
            let numbers = [it.size, it.mtime_ns as u64, it.ctime_ns as u64, it.id_hint];
            self.0.extend_from_slice(numbers.map(u64::to_le_bytes).as_flattened());
        }
    }
}

/// Each method gives `None` if the bytes run out or are not valid.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    pub fn byte(&mut self) -> Option<u8> {
        self.array().map(|[byte]| byte)
    }

    pub fn count(&mut self) -> Option<usize> {
        self.array().map(|bytes| u32::from_le_bytes(bytes) as usize)
    }

    pub fn number(&mut self) -> Option<u64> {
        self.array().map(u64::from_le_bytes)
    }

    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let len = self.count()?;
        self.0.split_off(..len)
    }

    pub fn text(&mut self) -> Option<&'a [u8]> {
        self.bytes().filter(|text| !text.contains(&0))
    }

    pub fn stamp(&mut self) -> Option<Option<Stamp>> {
        Some(match self.byte()? {
            0 => None,
            _ => Some(Stamp {
                size: self.number()?,
                mtime_ns: self.number()? as i64,
                ctime_ns: self.number()? as i64,
                id_hint: self.number()?,
            }),
        })
    }

    /// A count, and then that many items.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        // No item has fewer than four bytes, so a false count cannot take much memory.
        let count = self.count().filter(|&count| count <= self.0.len() / 4)?;
        let mut list = Vec::new();
        list.try_reserve_exact(count).ok()?;
        for _ in 0..count {
            list.push(item(self)?);
        }
        Some(list)
    }
}

/// Paths are stored from `cwd`, so that a checkout can move. This gives one back, with a trailing slash.
pub fn resolve(cwd: &[u8], relative: &[u8]) -> Vec<u8> {
    // A directory on another drive has no path from `cwd`.
    let is_absolute = Style::NATIVE.is_absolute(&String::from_utf8_lossy(relative));
    let mut names: Vec<_> =
        Style::NATIVE.components(if is_absolute { relative } else { cwd }).collect();
    let way = if is_absolute {
        names.split_off(1)
    } else {
        relative.split(|&byte| byte == b'/').collect()
    };
    for name in way {
        match name {
            b"" | b"." => {}
            b".." => names.truncate((names.len() - 1).max(1)),
            _ => names.push(name),
        }
    }
    names.push(b"");
    names.join(&b'/')
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn resolves_directories() {
        for (path, expected) in
            [("", "/a/b/"), ("../c", "/a/c/"), ("../../..", "/"), ("/x/./y", "/x/y/")]
        {
            assert_eq!(super::resolve(b"/a/b/", path.as_bytes()), expected.as_bytes());
        }
    }
}
