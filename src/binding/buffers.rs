//! Copies files' bytes into Buffers. V8 owns all memory that JS can reach, so JS may detach it, or keep
//! it past the end of its worker. `js/file/buffers.ts` is the other end.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use napi::bindgen_prelude::*;
use napi_derive::napi;

/// From this size on, one copy would hold up the event loop, so a file is copied in parts of this size.
const PART_BYTES: usize = 4 << 20;

thread_local! {
    /// The largest Buffer that several files may share.
    static MAX_SHARED_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// JS has found that nothing can detach Node's pool, which holds Buffers of up to this size.
#[napi(catch_unwind)]
pub fn use_buffer_pool(max_bytes: u32) {
    MAX_SHARED_BYTES.set(max_bytes as usize);
}

/// The ranges of a batch's bytes that become one Buffer each.
pub struct Grouping {
    /// Each with its number of files.
    groups: Vec<(Range<usize>, usize)>,
    max_bytes: usize,
}

impl Default for Grouping {
    fn default() -> Self {
        Self { groups: Vec::new(), max_bytes: MAX_SHARED_BYTES.get() }
    }
}

impl Grouping {
    /// Takes a file's range in the batch. Returns whether it starts a group, and its range in its group.
    pub fn add(&mut self, file: Range<usize>) -> (bool, Range<usize>) {
        // A group has to start aligned, so that the files in it stay so.
        let has_room = |(group, _): &&mut (Range<usize>, usize)| {
            file.end - group.start <= self.max_bytes && group.start.is_multiple_of(8)
        };
        if let Some((group, files)) = self.groups.last_mut().filter(has_room) {
            (group.end, *files) = (file.end, *files + 1);
            return (false, file.start - group.start..file.end - group.start);
        }
        self.groups.push((file.clone(), 1));
        (true, 0..file.len())
    }

    /// Takes the bytes of a batch that has only one large file.
    pub fn take_large(&mut self, bytes: &mut Vec<u8>, entries: usize) -> Option<LargeFile> {
        let (range, _) = self.groups.pop_if(|(it, _)| entries == 1 && it.len() >= PART_BYTES)?;
        let remaining = Remaining(RefCell::new(std::mem::take(bytes)), range.start);
        Some(LargeFile { size: range.len() as f64, remaining: External::new(remaining) })
    }

    pub fn copy_from<'env>(self, env: &'env Env, bytes: &[u8]) -> Result<Vec<BufferSlice<'env>>> {
        let from_pool: Option<Function<u32, BufferSlice>> = (self.max_bytes > 0)
            .then(|| {
                env.get_global()?
                    .get_named_property::<Function>("Buffer")?
                    .get_named_property("allocUnsafe")
            })
            .transpose()?;
        let copy = |(range, files): (Range<usize>, usize)| match &from_pool {
            Some(allocate) if files > 1 => {
                let mut buffer = allocate.call(range.len() as u32)?;
                crate::sys::prefault(&mut buffer);
                buffer.copy_from_slice(&bytes[range]);
                Ok(buffer)
            }
            _ => BufferSlice::copy_from(env, &bytes[range]),
        };
        self.groups.into_iter().map(copy).collect()
    }
}

/// The bytes that are still to be copied, and the offset at which the file starts in them.
pub struct Remaining(RefCell<Vec<u8>>, usize);

#[napi(object, object_from_js = false)]
pub struct LargeFile {
    pub size: f64,
    pub remaining: External<Remaining>,
}

/// Copies the last part and frees it, so that the file is never in memory twice. Returns whether more remains.
#[napi(catch_unwind)]
pub fn copy_part(remaining: &External<Remaining>, mut target: BufferSlice) -> bool {
    let (bytes, start) = (&mut *remaining.0.borrow_mut(), remaining.1);
    let end = bytes.len().saturating_sub(start);
    let from = end.saturating_sub(PART_BYTES);
    if from < end {
        crate::sys::prefault(&mut target[from..end]);
        target[from..end].copy_from_slice(&bytes[start + from..]);
    }
    bytes.truncate(if from == 0 { 0 } else { start + from });
    bytes.shrink_to_fit();
    from > 0
}
