//! Keeps a build's outputs from being its inputs, and notes the inputs that lie among the outputs, so that
//! no write replaces one.

use std::sync::{Arc, Mutex};

use super::outputs::Outputs;
use crate::changes::Listed;
use crate::error::Result;
use crate::lock::lock;

use crate::walk::{Barrier, Plan};

pub struct OutDirBarrier {
    pub outputs: Arc<Mutex<Outputs>>,
    /// The option `dependencies` may match in `outDir`, where another build may have its outputs.
    pub is_for_sources: bool,
}

impl Barrier for OutDirBarrier {
    fn check_base(&self, base: &[u8]) -> Result<()> {
        if self.is_for_sources {
            lock(&self.outputs).out_dir.refuse_if_inside(base, "the base directory of a pattern,")
        } else {
            Ok(())
        }
    }

    fn bars(&self, directory: &[u8], name: &[u8], is_directory: bool, is_symlink: bool) -> bool {
        let outputs = &mut *lock(&self.outputs);
        if !is_symlink {
            return self.is_for_sources && outputs.out_dir.is_itself(directory, name);
        }
        let Some(place) = outputs.out_dir.place_behind(&[directory, name].concat()) else {
            return false;
        };
        if is_directory {
            return self.is_for_sources;
        }
        let key = outputs.out_dir.folding.key(&place);
        outputs.made.contains_key(&key) || outputs.snapshot_key.as_ref() == Some(&key) || {
            outputs.behind_symlinks.insert(key);
            false
        }
    }
}

impl Outputs {
    /// Whether a file that the option `dependencies` matches is one, and not an output.
    pub fn admit_dependency(&mut self, plan: &Plan, file: &Listed, is_reset: bool) -> bool {
        let path = file.absolute_path();
        let Some(key) = self.out_dir.place_of(&path).map(|place| self.out_dir.folding.key(&place))
        else {
            return true;
        };
        if self.made.contains_key(&key) {
            return false;
        }
        // Without a snapshot, what a `**` finds in `outDir` is most likely an old output.
        if !is_reset || self.out_dir.place_of(plan.base_of(file.as_match())).is_some() {
            self.protected.insert(key);
        }
        true
    }
}
