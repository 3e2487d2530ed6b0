//! Fills a builder's state from its snapshot, and saves it there.

use indexmap::IndexMap;

use super::outputs::Outputs;
use super::sight::mix;
use super::snapshot::{Head, Stored, encode};
use super::state::{Builder, State};
use super::store::Store;
use crate::error::Result;
use crate::path::Style;
use crate::sys::{now_ns, symlink_target};
use crate::write::resolved_path;

impl Builder {
    /// Gives the stored states of the two trackers.
    pub(super) fn load(&self, state: &mut State, outputs: &mut Outputs) -> Result<[Vec<u8>; 2]> {
        let (cwd, out_dir) = (
            &self.config.cwd,
            [&outputs.out_dir.spelled, &self.config.out_dir].map(|path| mix(0, path)),
        );
        let fresh = |reset| Head { reset: Some(reset), out_dir, ..Head::default() };
        let empty =
            |reset| encode(&fresh(reset), [&[], &[]], &IndexMap::new(), [].into_iter(), &[], cwd);
        let Some(path) = &self.config.snapshot else {
            (state.head, outputs.salt) =
                (fresh("first"), mix(now_ns() as u64, &std::process::id().to_le_bytes()));
            return Ok(Default::default());
        };
        outputs.salt = mix(0, &Style::NATIVE.relative(cwd, path));
        let target =
            if symlink_target(path).is_some() { resolved_path(path) } else { path.clone() };
        let (store, bytes) = Store::open(target, &empty("first"), &mut state.created)?;
        let store = outputs.store.insert(store);
        let is_same_directory =
            |stored: &Stored| stored.head.out_dir.iter().zip(out_dir).any(|(a, b)| *a == b);
        let stored = match bytes.map(|bytes| Stored::decode(&bytes, cwd)) {
            Some(Some(stored)) if is_same_directory(&stored) => stored,
            None => {
                state.head = fresh("first");
                return Ok(Default::default());
            }
            Some(other) => {
                let reset = if other.is_some() { "key" } else { "damaged" };
                store.start_over_with(empty(reset));
                state.head = fresh(reset);
                return Ok(Default::default());
            }
        };
        store.resume_at(stored.len);
        state.head = Head { out_dir, ..stored.head };
        state.ledger.calls = stored.calls;
        for (path, sight) in stored.dependencies {
            state.dependencies.0.entry(path).or_default().sight = sight;
        }
        outputs.out_dir.folding = state.head.folding;
        outputs.made = stored
            .made
            .into_iter()
            .map(|made| (state.head.folding.key(&made.path), made))
            .collect();
        for (path, note) in stored.journal {
            outputs.remove_temporary(&path);
            outputs.apply(&path, note);
        }
        Ok(stored.trackers)
    }

    pub(super) fn save(&self, state: &mut State, outputs: &mut Outputs) -> Result<()> {
        if let (Some(store), [sources, others]) = (&mut outputs.store, &state.trackers[..]) {
            let dependencies =
                state.dependencies.0.iter().map(|(path, known)| (&path[..], known.sight)).collect();
            let trackers = [&sources.encode()[..], &others.encode()];
            store.save(&encode(
                &state.head,
                trackers,
                &dependencies,
                outputs.made.values(),
                &state.ledger.calls,
                &self.config.cwd,
            ))?;
        }
        (state.is_unsaved, outputs.is_unsaved) = (false, false);
        Ok(())
    }
}
