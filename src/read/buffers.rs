//! The large buffers of a run's batches, which go round between the reading threads and JS's.
//!
//! `malloc` gives memory of this size back to the kernel, so each new batch would fault its pages in again.

use std::sync::{Arc, Mutex};

use crate::lock::lock;

/// A buffer that has grown for one large file is not worth keeping.
const MAX_KEPT_BYTES: usize = 2 << 20;
const MAX_SPARES: usize = 8;

/// They go with the run.
#[derive(Default)]
pub struct Spares(Mutex<Vec<(Vec<u8>, Vec<u16>)>>);

#[derive(Default)]
pub struct Buffers {
    pub bytes: Vec<u8>,
    /// Text that V8 needs as UTF-16.
    pub wide: Vec<u16>,
    home: Option<Arc<Spares>>,
}

impl Spares {
    pub fn take(self: &Arc<Self>, capacity: usize) -> Buffers {
        let (mut bytes, wide) = lock(&self.0).pop().unwrap_or_default();
        bytes.reserve(capacity);
        Buffers { bytes, wide, home: Some(self.clone()) }
    }
}

impl Drop for Buffers {
    fn drop(&mut self) {
        let is_small = self.bytes.capacity().max(2 * self.wide.capacity()) <= MAX_KEPT_BYTES;
        if let Some(home) = self.home.as_ref().filter(|_| is_small) {
            let mut spares = lock(&home.0);
            if spares.len() < MAX_SPARES {
                self.bytes.clear();
                self.wide.clear();
                spares.push((std::mem::take(&mut self.bytes), std::mem::take(&mut self.wide)));
            }
        }
    }
}
