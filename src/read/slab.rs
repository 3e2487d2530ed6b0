//! Memory for small files that JS gets without a copy on its thread.
//!
//! In a first call, V8's own Buffers are fresh pages. Each costs a page fault on the JS thread, and
//! together those took a fifth of the call. A slab is filled on a reading thread instead, on Linux in
//! huge pages, and Node also marks such memory as untransferable, which saves loading `worker_threads`.
//!
//! Node gives a slab back only between turns of the event loop, so a sync loop would pile them up.
//! Hence the budget: past it, contents are copied into V8, which frees them at any collection.

use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Keeping one small file keeps its slab, so this is the most that it can keep.
pub const SLAB_BYTES: usize = 64 << 10;
const MAX_SLABS: usize = 384;

static SLABS: AtomicUsize = AtomicUsize::new(0);

pub struct Slab {
    start: NonNull<u8>,
    len: usize,
    /// It is a slot of the region, and not a `Box`.
    is_slot: bool,
}

// SAFETY: a slab is the only owner of its memory, as a `Box` is.
unsafe impl Send for Slab {}

impl Slab {
    /// `None` if the budget is used up.
    pub fn copy_of(bytes: &[u8]) -> Option<Self> {
        let take = |count: usize| (count < MAX_SLABS).then_some(count + 1);
        SLABS.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take).ok()?;
        let fits_slot = (SLAB_BYTES / 2..=SLAB_BYTES).contains(&bytes.len());
        let Some(start) = fits_slot.then(region::take_slot).flatten() else {
            let start = NonNull::from(Box::leak(Box::<[u8]>::from(bytes))).cast();
            return Some(Self { start, len: bytes.len(), is_slot: false });
        };
        // SAFETY: the slot has `SLAB_BYTES` bytes, and nothing else uses it until it is given back.
        unsafe { start.as_ptr().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        Some(Self { start, len: bytes.len(), is_slot: true })
    }

    /// Its start and length. They are valid until it is dropped.
    pub fn raw_parts(&self) -> (*mut u8, usize) {
        (self.start.as_ptr(), self.len)
    }
}

impl Drop for Slab {
    fn drop(&mut self) {
        if self.is_slot {
            region::give_back(self.start);
        } else {
            // SAFETY: this is the `Box` that `copy_of` has leaked.
            drop(unsafe {
                Box::from_raw(std::ptr::slice_from_raw_parts_mut(self.start.as_ptr(), self.len))
            });
        }
        SLABS.fetch_sub(1, Ordering::Relaxed);
    }
}

/// Address space for all slabs, which has memory only where it is in use.
#[cfg(target_os = "linux")]
mod region {
    use std::ptr::{NonNull, null_mut};
    use std::sync::{LazyLock, Mutex, PoisonError};

    use rustix::mm::{Advice, MapFlags, ProtFlags, madvise, mmap_anonymous};

    use super::{MAX_SLABS, SLAB_BYTES};

    const HUGE_PAGE: usize = 2 << 20;
    const PAGES: usize = MAX_SLABS * SLAB_BYTES / HUGE_PAGE;

    /// For each huge page, a bit for each of its 32 slots that is taken.
    static TAKEN: Mutex<[u32; PAGES]> = Mutex::new([0; PAGES]);

    static START: LazyLock<Option<usize>> = LazyLock::new(|| {
        let access = ProtFlags::READ | ProtFlags::WRITE;
        // SAFETY: a new mapping at an address of the kernel's choice overlaps nothing.
        let mapping = unsafe {
            mmap_anonymous(null_mut(), (PAGES + 1) * HUGE_PAGE, access, MapFlags::PRIVATE)
        }
        .ok()?;
        let start = (mapping as usize).next_multiple_of(HUGE_PAGE);
        // The first page stays small, so that reading a few files does not cost 2 MB.
        // SAFETY: the range lies in the mapping, and the advice changes no content.
        let _ = unsafe {
            madvise((start + HUGE_PAGE) as _, (PAGES - 1) * HUGE_PAGE, Advice::LinuxHugepage)
        };
        Some(start)
    });

    pub fn take_slot() -> Option<NonNull<u8>> {
        let (start, mut taken) = ((*START)?, TAKEN.lock().unwrap_or_else(PoisonError::into_inner));
        let page = taken.iter().position(|&slots| slots != u32::MAX)?;
        let slot = taken[page].trailing_ones() as usize;
        taken[page] |= 1 << slot;
        NonNull::new((start + page * HUGE_PAGE + slot * SLAB_BYTES) as _)
    }

    pub fn give_back(slot: NonNull<u8>) {
        let Some(start) = *START else { return };
        let (offset, mut taken) =
            (slot.as_ptr() as usize - start, TAKEN.lock().unwrap_or_else(PoisonError::into_inner));
        let page = offset / HUGE_PAGE;
        taken[page] &= !(1 << (offset % HUGE_PAGE / SLAB_BYTES));
        if taken[page] == 0 && page > 0 {
            // SAFETY: no slot of this page is in use, and the lock keeps it so.
            let _ = unsafe {
                madvise((start + page * HUGE_PAGE) as _, HUGE_PAGE, Advice::LinuxDontNeed)
            };
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod region {
    use std::ptr::NonNull;

    pub fn take_slot() -> Option<NonNull<u8>> {
        None
    }

    pub fn give_back(_: NonNull<u8>) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slabs_keep_their_bytes_while_others_come_and_go() {
        let make = |at: usize| Slab::copy_of(&vec![at as u8; SLAB_BYTES >> (at % 3)]).unwrap();
        let mut slabs: Vec<_> = (0..100).map(|at| (at, make(at))).collect();
        slabs.retain(|(at, _)| at % 50 == 0);
        slabs.extend((100..200).map(|at| (at, make(at))));
        for (at, slab) in &slabs {
            let (start, len) = slab.raw_parts();
            // SAFETY: the slab is alive.
            let bytes = unsafe { std::slice::from_raw_parts(start, len) };
            assert_eq!(bytes, vec![*at as u8; SLAB_BYTES >> (at % 3)]);
        }
    }
}
