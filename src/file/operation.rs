//! One read, write, append, move or removal of a File: the paths that it locks, and what it does.
//!
//! Each kind is an `Action`. It starts in js/file/disk, and `binding/operation.rs` converts it.

use super::complete::complete;
use super::content::Purpose;
use super::locks::{Access, Use};
use super::save::{Outputs, Saved, Sidecar, append, prepare_stream, save, save_output};
use super::source::{OnDisk, Source};
use crate::digest::Digest;
use crate::errno::is_absent;
use crate::error::{Error, Result, catch_panic};
use crate::matter::Edit;
use crate::options::{MoveOptions, ReadOptions, RemoveOptions, WriteOptions};
use crate::read::Batch;
use crate::sys::{DescriptorPermit, Kind, OsPath, stat_at};
use crate::text::Body;
use crate::write::{
    Change, Payload, Target, leads_through, move_file, outermost_prunable, prune, remove,
    write_file,
};

/// Writing this much takes about a tenth of a millisecond.
const SMALL_BYTES: usize = 256 << 10;

pub struct Operation {
    /// The number by which JS knows it.
    pub ticket: u32,
    /// The File's current path.
    pub path: Vec<u8>,
    pub source: Source,
    pub action: Action,
    /// For a File of a build.
    pub outputs: Option<Box<dyn Outputs>>,
}

pub enum Action {
    Read(ReadOptions),
    Write {
        value: Body,
        data: Option<Edit>,
        sidecars: Vec<(Sidecar, Vec<u8>)>,
        options: WriteOptions,
    },
    Append(Body),
    /// `old_root` is the root that the file was found under, and `root` the File's current one.
    Move {
        old_root: Vec<u8>,
        root: Vec<u8>,
        options: MoveOptions,
    },
    /// Nothing is removed if that would take away what was written to `spared`.
    Remove {
        sidecars: Vec<Sidecar>,
        spared: Option<Vec<u8>>,
        root: Vec<u8>,
        options: RemoveOptions,
    },
    /// Creates the directories for a stream that Node is about to open, or for a build's `addOutput`.
    PrepareStream,
}

/// What an operation did, also where it failed half-way.
#[derive(Default)]
pub struct Outcome {
    pub ticket: u32,
    pub error: Option<Error>,
    pub changes: Vec<Change>,
    /// `None` if the operation has left that as it was.
    pub on_disk: Option<OnDisk>,
    pub batch: Option<Box<Batch>>,
    /// The digest of the whole source, after a tracked File has changed it.
    pub written: Option<u64>,
    /// A write took front matter from the file, which nobody had asked for.
    pub has_dropped_front_matter: bool,
}

impl Outcome {
    fn add(&mut self, saved: Saved) {
        self.changes.push(saved.change);
        (self.written, self.has_dropped_front_matter) =
            (saved.written, saved.has_dropped_front_matter);
    }
}

impl Operation {
    pub fn uses(&self) -> Vec<Use> {
        let (path, on_disk) = (self.path.clone(), &self.source.on_disk);
        let own = on_disk.path.clone().unwrap_or_else(|| path.clone());
        let beside = |sidecar: &Sidecar| sidecar.path(&self.path);
        // A later write must not find its directory pruned under it, so all that may go is locked.
        let prunable = |prunes: bool, root: &[u8], path: &[u8]| {
            outermost_prunable(root, path)
                .filter(|_| prunes)
                .map(|it| (it.to_vec(), Access::Unlink))
        };
        match &self.action {
            Action::Read(_) => vec![(own, Access::Read)],
            Action::Write { sidecars, value, .. } => {
                let sidecars = sidecars.iter().map(|(sidecar, _)| (beside(sidecar), Access::Write));
                let copied = matches!(value, Body::None).then_some((own, Access::Read));
                sidecars.chain([(path, Access::Write)]).chain(copied).collect()
            }
            Action::Append(_) | Action::PrepareStream => vec![(path, Access::Write)],
            Action::Move { old_root, options, .. } => {
                let pruned =
                    prunable(options.prune, on_disk.root.as_ref().unwrap_or(old_root), &own);
                [(own, Access::Unlink), (path, Access::Unlink)].into_iter().chain(pruned).collect()
            }
            Action::Remove { sidecars, spared, root, options } => {
                let pruned = prunable(options.prune, root, &path);
                let removed = sidecars.iter().map(beside).chain([path]);
                let spared = spared.iter().map(|path| (path.clone(), Access::Read));
                removed.map(|path| (path, Access::Unlink)).chain(spared).chain(pruned).collect()
            }
        }
    }

    /// Whether it is a write that has little to copy and cannot block, as one to a pipe can.
    pub fn is_small_write(&self) -> bool {
        let Action::Write { value, sidecars, options, .. } = &self.action else { return false };
        let sidecar_bytes: usize = sidecars.iter().map(|(_, bytes)| bytes.len()).sum();
        // A build replaces whatever is at an output's path.
        let is_plain = |path: &[u8]| {
            self.outputs.is_some()
                || match stat_at(path, true) {
                    Ok(old) => old.kind == Kind::File && old.size <= SMALL_BYTES as u64,
                    Err(error) => is_absent(&error),
                }
        };
        !options.fsync
            && !matches!(value, Body::None)
            && value.as_bytes().len() + sidecar_bytes <= SMALL_BYTES
            && is_plain(&self.path)
            && sidecars.iter().all(|(sidecar, _)| is_plain(&sidecar.path(&self.path)))
    }

    pub fn run(&mut self) -> Outcome {
        let before = self.source.on_disk.clone();
        let mut outcome = Outcome { ticket: self.ticket, ..Outcome::default() };
        outcome.error = catch_panic(|| self.act(&mut outcome)).err();
        outcome.on_disk = (self.source.on_disk != before).then(|| self.source.on_disk.clone());
        outcome
    }

    fn act(&mut self, outcome: &mut Outcome) -> Result<()> {
        let (path, source) = (&self.path, &mut self.source);
        match &self.action {
            Action::Read(options) => {
                let path = source.on_disk.path.clone().unwrap_or_else(|| path.clone());
                let batch = Batch::of_one(&path, options);
                if let Some(entry) = batch.entries.first().filter(|entry| entry.digest != 0) {
                    let on_disk = &mut source.on_disk;
                    (on_disk.path, on_disk.digest, on_disk.head) =
                        (Some(path), Some(Digest::new(entry.digest)), None);
                }
                outcome.batch = Some(batch.into());
            }
            Action::Write { value, data, sidecars, options } => {
                let can_complete = source.lacks_body && source.on_disk.path.is_some();
                let completed;
                let (value, purpose) = match (options.matter, value) {
                    (Some(true), Body::None) if can_complete => {
                        completed = complete(path, data.as_ref(), source, options)?;
                        (&completed.value, Purpose::WriteCompleted(completed.head.as_deref()))
                    }
                    (Some(true), _) => (value, Purpose::WriteData(data.as_ref())),
                    (Some(false), _) => (value, Purpose::WriteValue),
                    (None, _) => (value, Purpose::Write),
                };
                if let Some(outputs) = self.outputs.as_deref() {
                    save_output(path, value, purpose, source, options, outputs)?;
                    return sidecars.iter().try_for_each(|(sidecar, bytes)| {
                        outputs.put(&sidecar.path(path), Payload::Bytes(bytes), None, options)
                    });
                }
                // So that a sidecar in the way leaves the main file unwritten too.
                for (sidecar, _) in sidecars.iter().filter(|_| !options.overwrite) {
                    Target::find(&sidecar.path(path))?.check_free()?;
                }
                outcome.add(DescriptorPermit::patiently(|| {
                    save(path, value, purpose, source, options)
                })?);
                for (sidecar, bytes) in sidecars {
                    outcome.changes.push(DescriptorPermit::patiently(|| {
                        write_file(&sidecar.path(path), bytes, options)
                    })?);
                }
            }
            Action::Append(data) => {
                outcome.add(DescriptorPermit::patiently(|| append(path, data, source))?)
            }
            Action::PrepareStream => match &self.outputs {
                Some(outputs) => outputs.declare(path)?,
                None => outcome.add(prepare_stream(path, source)?),
            },
            Action::Move { old_root, root, options } => {
                let from = source.on_disk.path.clone().ok_or_else(|| has_no_place(path))?;
                DescriptorPermit::patiently(|| {
                    move_file(&from, path, options.overwrite, &mut outcome.changes)
                })?;
                source.on_disk.path = Some(path.clone());
                let moved_under = source.on_disk.root.replace(root.clone());
                if options.prune {
                    prune(moved_under.as_ref().unwrap_or(old_root), &from);
                }
            }
            Action::Remove { spared: Some(spared), .. } if would_undo(path, spared) => {}
            Action::Remove { sidecars, root, options, .. } => {
                outcome.changes.extend(remove(path, options.force)?);
                for sidecar in sidecars {
                    outcome.changes.extend(remove(&sidecar.path(path), true)?);
                }
                if options.prune && !outcome.changes.is_empty() {
                    prune(root, path);
                }
            }
        }
        Ok(())
    }
}

/// Whether removing `path` would take away what was written to `written`.
fn would_undo(path: &[u8], written: &[u8]) -> bool {
    matches!([written, path].map(OsPath::new), [Ok(written), Ok(path)] if leads_through(&written, &path))
}

fn has_no_place(path: &[u8]) -> Error {
    let path = String::from_utf8_lossy(path);
    Error::Argument(format!(
        "Cannot move to '{path}': this File was neither found nor read, so there is no file on disk to move; find it with `readGlob`, or `read()` it before it is renamed"
    ))
}
