//! Version 2 of the stored format, which docs/formats.md lays out. Every later release has to read it.
//!
//! A snapshot is a header and a series of frames with entries. A later entry replaces an earlier one.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use twox_hash::XxHash3_64;

use crate::build::claims::Folding;
use crate::build::record::{Input, Kind, Name, Output, Record};
use crate::changes::file_state::{FileState, Fingerprint};
use crate::changes::wire::{Reader, Writer};
use crate::sys::Stamp;

pub const SIGNATURE: &[u8; 16] = b"\x89glob-builds\r\n\x1a\n";
pub const HEADER_LEN: usize = 36;
pub const RESETS: [Option<&str>; 4] = [None, Some("first"), Some("damaged"), Some("key")];

/// For each kind of call, by the call's id.
pub type Records = [FxHashMap<Name, Arc<Record>>; Kind::ALL.len()];
pub type InputSet = IndexMap<Input, Fingerprint>;

#[derive(Clone, Default, PartialEq)]
pub struct Head {
    /// What the next build reports, if none has ended since.
    pub reset: Option<&'static str>,
    /// The last build has ended with every call up to date, and with no stale output left.
    pub is_complete: bool,
    /// The set of global inputs that the last build has ended with.
    pub globals: u64,
    /// Hashes of `outDir` from `cwd` and of its absolute path. It is the same directory if either is the same.
    pub out_dir: [u64; 2],
    /// Of the directory whose `folding` was probed.
    pub identity: u64,
    pub folding: Folding,
    pub real_cwd: Vec<u8>,
}

pub enum OutputEntry {
    /// The contents that count as unaltered, and the stamp of the first. With none, the output is forgotten.
    Known(SmallVec<[Fingerprint; 1]>, Option<Stamp>),
    /// The build is about to write or remove the file.
    Changing { from: Fingerprint, to: Fingerprint },
    /// Another library is about to write the file, in the `outDir` with this identity.
    Declared { from: Fingerprint, identity: u64 },
}

#[derive(Default)]
pub struct Contents {
    pub head: Head,
    /// For the sources and for the option `dependencies`: snapshots of `readChanges`, which add up.
    pub scans: [Vec<Vec<u8>>; 2],
    pub globals: IndexMap<u64, InputSet>,
    pub records: Records,
    pub files: FxHashMap<Name, FileState>,
    pub outputs: Vec<(Name, OutputEntry)>,
    /// How many of `outputs` are from builds that have ended.
    pub reported_outputs: usize,
    /// Where the next frame goes. It is `None` if the file has to be replaced first.
    pub len: Option<u64>,
}

/// `committed` is the length of the file when the last build ended.
pub fn header(committed: u64) -> Vec<u8> {
    let mut out = Writer(SIGNATURE.into());
    out.count(2);
    out.number(committed);
    out.number(XxHash3_64::oneshot(&out.0));
    out.0
}

#[derive(Default)]
pub struct Entries(Writer);

impl Entries {
    pub fn size(&self) -> usize {
        self.0.0.len()
    }

    /// The length has a check of its own, so that a damaged one is not taken for a frame that a kill has cut.
    pub fn frame(&self) -> Vec<u8> {
        let (entries, len) = (&self.0.0, self.size() as u64);
        let [len, check, hash] = [len, !len, XxHash3_64::oneshot(entries)].map(u64::to_le_bytes);
        [&len[..], &check, entries, &hash].concat()
    }

    fn start(&mut self, tag: u8, name: &[u8]) -> &mut Writer {
        self.0.byte(tag);
        self.0.bytes(name);
        &mut self.0
    }

    pub fn head(&mut self, head: &Head) {
        let (out, Folding { ignores_case, ignores_composition }) =
            (self.start(1, &head.real_cwd), head.folding);
        out.byte(RESETS.iter().position(|&it| it == head.reset).unwrap_or(0) as u8);
        out.byte(head.is_complete.into());
        [head.globals, head.out_dir[0], head.out_dir[1], head.identity]
            .into_iter()
            .for_each(|it| out.number(it));
        out.byte(u8::from(ignores_case) | u8::from(ignores_composition) << 1);
    }

    pub fn scan(&mut self, index: usize, bytes: &[u8]) {
        self.start(2, bytes).byte(index as u8);
    }

    pub fn globals(&mut self, set: u64, inputs: &InputSet) {
        let out = self.start(3, b"");
        out.number(set);
        out.list(inputs.iter(), |out, (input, fingerprint)| write_input(out, input, *fingerprint));
    }

    /// Without a record, the call is forgotten.
    pub fn record(&mut self, kind: Kind, id: &[u8], record: Option<&Record>) {
        let out = self.start(if record.is_some() { 4 } else { 5 }, id);
        out.byte(kind as u8);
        let Some(record) = record else { return };
        out.list(record.inputs.iter(), |out, (input, fingerprint)| {
            write_input(out, input, *fingerprint)
        });
        out.list(record.outputs.iter(), |out, output| {
            out.bytes(&output.path);
            out.number(output.fingerprint);
            out.byte(output.is_declared.into());
        });
        out.bytes(record.value.as_deref().unwrap_or_default().as_bytes());
        out.bytes(record.messages.as_deref().unwrap_or_default().as_bytes());
        out.byte(record.failure.is_some().into());
        if let Some(inputs) = &record.failure {
            out.list(inputs.iter(), |out, input| write_input(out, input, 0));
        }
    }

    pub fn file(&mut self, path: &[u8], state: FileState) {
        let out = self.start(6, path);
        out.number(state.fingerprint);
        out.stamp(state.stamp);
    }

    pub fn output(&mut self, path: &[u8], entry: &OutputEntry) {
        let (tag, numbers) = match *entry {
            OutputEntry::Known(ref accepted, stamp) => {
                let out = self.start(7, path);
                out.list(accepted.iter(), |out, it| out.number(*it));
                return out.stamp(stamp);
            }
            OutputEntry::Changing { from, to } => (8, [from, to]),
            OutputEntry::Declared { from, identity } => (9, [from, identity]),
        };
        let out = self.start(tag, path);
        numbers.into_iter().for_each(|it| out.number(it));
    }
}

/// A lower bound of the bytes that its entry takes, which is close.
pub fn size_of_record(id: &[u8], record: &Record) -> usize {
    let texts = [&record.value, &record.messages].into_iter().flatten().map(|it| it.len());
    let inputs = record.inputs.iter().map(|(input, _)| 13 + parts(input).1.len());
    let outputs = record.outputs.iter().map(|output| 13 + output.path.len());
    23 + id.len() + texts.chain(inputs).chain(outputs).sum::<usize>()
}

fn parts(input: &Input) -> (u8, &[u8]) {
    match input {
        Input::Globals => (0, b""),
        Input::Key => (1, b""),
        Input::Source => (2, b""),
        Input::Module(path) => (3, path),
        Input::RunningCode(path) => (4, path),
        Input::Matched(path) => (5, path),
        Input::Path(path) => (6, path),
        Input::Tree(path) => (7, path),
        Input::Lookup(name) => (8, name),
    }
}

fn write_input(out: &mut Writer, input: &Input, fingerprint: Fingerprint) {
    let (tag, name) = parts(input);
    out.byte(tag);
    out.bytes(name);
    out.number(fingerprint);
}

fn read_input(reader: &mut Reader) -> Option<(Input, Fingerprint)> {
    use Input::*;
    let (tag, name) = (usize::from(reader.byte()?), reader.bytes()?);
    let input = match tag.checked_sub(3) {
        None => [Globals, Key, Source][tag].clone(),
        Some(at) => [Module, RunningCode, Matched, Path, Tree, Lookup].get(at)?(name.into()),
    };
    Some((input, reader.number()?))
}

/// Whatever a snapshot says, no path of it leads out of `outDir`.
pub fn output_path(path: &[u8]) -> Option<Name> {
    let is_plain = |name: &[u8]| {
        !(matches!(name, b"" | b"." | b"..") || cfg!(windows) && name.contains(&b'\\'))
    };
    (memchr::memchr(0, path).is_none() && path.split(|&byte| byte == b'/').all(is_plain))
        .then(|| path.into())
}

pub fn read_text(reader: &mut Reader) -> Option<Option<Box<str>>> {
    Some(Some(str::from_utf8(reader.bytes()?).ok()?).filter(|it| !it.is_empty()).map(Box::from))
}

pub fn read_folding(reader: &mut Reader) -> Option<Folding> {
    reader
        .byte()
        .map(|bits| Folding { ignores_case: bits & 1 != 0, ignores_composition: bits & 2 != 0 })
}

fn read_record(reader: &mut Reader) -> Option<Record> {
    Some(Record {
        inputs: reader.list(read_input)?,
        outputs: reader.list(|it| {
            let path = output_path(it.bytes()?)?;
            Some(Output { path, fingerprint: it.number()?, is_declared: it.byte()? != 0 })
        })?,
        value: read_text(reader)?,
        messages: read_text(reader)?,
        failure: match reader.byte()? {
            0 => None,
            _ => Some(reader.list(|it| Some(read_input(it)?.0))?),
        },
    })
}

impl Contents {
    pub(super) fn decode(bytes: &[u8]) -> Option<Self> {
        let committed = Reader(bytes.get(SIGNATURE.len() + 4..)?).number()?;
        let mut rest = Reader(bytes.strip_prefix(&header(committed)[..])?);
        let (mut contents, mut len) = (Self::default(), HEADER_LEN as u64);
        let mut is_committed = false;
        // A kill can cut the last frame short, but cannot change a byte.
        while let (Some(size), Some(check)) = (rest.number(), rest.number()) {
            (size == !check).then_some(())?;
            let entries = usize::try_from(size).ok().and_then(|size| rest.0.split_off(..size));
            let Some((entries, hash)) = entries.and_then(|it| Some((it, rest.number()?))) else {
                break;
            };
            (hash == XxHash3_64::oneshot(entries)).then_some(())?;
            let reader = &mut Reader(entries);
            while let Some(tag) = reader.byte() {
                contents.read_entry(tag, reader)?;
            }
            len += size + 24;
            if len == committed {
                (contents.reported_outputs, is_committed) = (contents.outputs.len(), true);
            }
        }
        contents.head.is_complete &= len == committed;
        is_committed.then_some(Self { len: Some(len), ..contents })
    }

    fn read_entry(&mut self, tag: u8, reader: &mut Reader) -> Option<()> {
        let name = reader.bytes()?;
        match tag {
            1 => {
                self.head = Head {
                    real_cwd: name.into(),
                    reset: *RESETS.get(usize::from(reader.byte()?))?,
                    is_complete: reader.byte()? != 0,
                    globals: reader.number()?,
                    out_dir: [reader.number()?, reader.number()?],
                    identity: reader.number()?,
                    folding: read_folding(reader)?,
                }
            }
            2 => self.scans.get_mut(usize::from(reader.byte()?))?.push(name.into()),
            3 => drop(
                self.globals
                    .insert(reader.number()?, reader.list(read_input)?.into_iter().collect()),
            ),
            4 => drop(
                self.records
                    .get_mut(usize::from(reader.byte()?))?
                    .insert(name.into(), read_record(reader)?.into()),
            ),
            5 => drop(self.records.get_mut(usize::from(reader.byte()?))?.remove(name)),
            6 => drop(self.files.insert(
                name.into(),
                FileState { fingerprint: reader.number()?, stamp: reader.stamp()? },
            )),
            _ => {
                let entry = match tag {
                    7 => {
                        let accepted = (0..reader.count()?).map(|_| reader.number());
                        OutputEntry::Known(accepted.collect::<Option<_>>()?, reader.stamp()?)
                    }
                    8 => OutputEntry::Changing { from: reader.number()?, to: reader.number()? },
                    9 => {
                        OutputEntry::Declared { from: reader.number()?, identity: reader.number()? }
                    }
                    _ => return None,
                };
                self.outputs.push((output_path(name)?, entry));
            }
        }
        Some(())
    }
}
