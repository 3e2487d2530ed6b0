//! The operations, and the paths that each one touches.

use std::fs;

use super::append::append;
use super::claims::{Access, Use};
use super::outcome::Outcome;
use super::relocate::relocate;
use super::remove::{remove, would_undo};
use super::save::{Sidecar, save, write_whole};
use super::source::{Known, Source};
use crate::digest::Digest;
use crate::error::{Error, Result, catch_panic};
use crate::options::{MoveOptions, ReadOptions, RemoveOptions, WriteOptions};
use crate::read::Batch;
use crate::sys::{Reachable, Share, Stat};
use crate::text::Body;

pub struct Operation {
    /// The caller's number for it.
    pub ticket: u32,
    /// Where the File is.
    pub path: Vec<u8>,
    pub source: Source,
    pub action: Action,
}

pub enum Action {
    Read(ReadOptions),
    Write {
        body: Body,
        sidecars: Vec<(Sidecar, Vec<u8>)>,
        options: WriteOptions,
    },
    Append(Body),
    Move(MoveOptions),
    /// Nothing is removed if that would take away what was written to `spared`.
    Remove {
        sidecars: Vec<Sidecar>,
        spared: Option<Vec<u8>>,
        options: RemoveOptions,
    },
    /// Creates the folders for a stream that Node is about to open.
    PrepareStream,
}

impl Operation {
    fn found_at(&self) -> &[u8] {
        self.source.known.path.as_deref().unwrap_or(&self.path)
    }

    pub fn uses(&self) -> Vec<Use> {
        let (path, own) = (self.path.clone(), self.found_at().to_vec());
        let beside = |sidecar: &Sidecar| sidecar.path(&self.path);
        match &self.action {
            Action::Read(_) => vec![(own, Access::Read)],
            Action::Write { sidecars, body, .. } => {
                let sidecars = sidecars.iter().map(|(sidecar, _)| (beside(sidecar), Access::Write));
                let copied = matches!(body, Body::None).then_some((own, Access::Read));
                sidecars.chain([(path, Access::Write)]).chain(copied).collect()
            }
            Action::Append(_) | Action::PrepareStream => vec![(path, Access::Write)],
            Action::Move(_) => vec![(own, Access::Unlink), (path, Access::Unlink)],
            Action::Remove { sidecars, spared, .. } => {
                let removed = sidecars.iter().map(beside).chain([path]);
                let spared = spared.iter().map(|path| (path.clone(), Access::Read));
                removed.map(|path| (path, Access::Unlink)).chain(spared).collect()
            }
        }
    }

    pub fn run(&mut self) -> Outcome {
        let before = self.source.known.clone();
        let mut outcome = Outcome { ticket: self.ticket, ..Outcome::default() };
        outcome.error = catch_panic(|| self.act(&mut outcome)).err();
        outcome.known = Some(self.source.known.clone()).filter(|known| *known != before);
        outcome
    }

    fn act(&mut self, outcome: &mut Outcome) -> Result<()> {
        let (path, source) = (&self.path, &mut self.source);
        match &self.action {
            Action::Read(options) => {
                let path = source.known.path.as_ref().unwrap_or(path);
                let batch = Batch::of_one(path, options);
                if let Some(record) = batch.records.first().filter(|record| record.digest != 0) {
                    let digest = Some(Digest::new(record.digest));
                    source.known = Known { path: Some(path.clone()), digest };
                }
                outcome.batch = Some(batch.into());
                Ok(())
            }
            Action::Write { body, sidecars, options } => {
                Share::patiently(|| save(path, body, source, options, outcome))?;
                sidecars.iter().try_for_each(|(sidecar, bytes)| {
                    Share::patiently(|| write_whole(&sidecar.path(path), bytes, options, outcome))
                })
            }
            Action::Append(body) => Share::patiently(|| append(path, body, source, outcome)),
            Action::Move(options) => {
                Share::patiently(|| relocate(path, source, options.overwrite, outcome))
            }
            Action::Remove { spared: Some(spared), .. } if would_undo(path, spared) => Ok(()),
            Action::Remove { sidecars, options, .. } => {
                remove(path, options.force, outcome)?;
                sidecars.iter().try_for_each(|sidecar| remove(&sidecar.path(path), true, outcome))
            }
            Action::PrepareStream => {
                let failed = |error| Error::io(error, "mkdir", path);
                let reachable = Reachable::new(path).map_err(failed)?;
                reachable.parent().map_or(Ok(()), fs::create_dir_all).map_err(failed)?;
                let old = Stat::at(&reachable, true).ok();
                outcome.note(path, old, old);
                Ok(())
            }
        }
    }
}
