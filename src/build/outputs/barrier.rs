//! Keeps a build's outputs from being its inputs, and notes the inputs that lie among the outputs, so that
//! none is replaced or removed.

use std::sync::{Arc, Mutex};

use super::files::Outputs;
use crate::error::Result;
use crate::lock::lock;
use crate::walk::Barrier;

pub struct OutDirBarrier {
    pub outputs: Arc<Mutex<Outputs>>,
    /// The option `dependencies` may match in `outDir`, where another build may have its outputs.
    pub is_for_sources: bool,
}

impl Barrier for OutDirBarrier {
    fn check_base(&self, base: &[u8]) -> Result<()> {
        let outputs = &mut *lock(&self.outputs);
        // The walk does not ask about the symlinks on the way to a base.
        outputs.symlinks.insert([base, b"."].concat());
        if !self.is_for_sources {
            return Ok(());
        }
        outputs.out_dir.refuse_if_inside(base, "the base directory of a pattern,")
    }

    fn bars(&self, directory: &[u8], name: &[u8], is_directory: bool, is_symlink: bool) -> bool {
        let outputs = &mut *lock(&self.outputs);
        if !is_symlink {
            return self.is_for_sources && outputs.out_dir.is_itself(directory, name);
        }
        let path = [directory, name].concat();
        let place = outputs.out_dir.place_behind(&path);
        outputs.symlinks.insert(path);
        let Some(key) = place else { return false };
        if is_directory {
            return self.is_for_sources;
        }
        let is_own = outputs.files.contains_key(&key) || outputs.snapshot_files.contains(&key);
        outputs.linked_inputs.extend((!is_own).then_some(key));
        is_own
    }
}
