//! The stored format of a build, which docs/formats.md lays out. Every later release has to read version 1.
//!
//! A snapshot is the state after the last complete build, followed by a journal of what has been written since.

use std::sync::Arc;

use indexmap::IndexMap;
use twox_hash::XxHash3_64;

use smallvec::SmallVec;

use super::ledger::{Call, Dependency, Output, Record};
use super::out_dir::Folding;
use super::sight::{Content, Sight, is_file};
use crate::changes::wire::{Reader, Writer, resolve};
use crate::path::{Style, without_slash};
use crate::sys::Stat;

pub const SIGNATURE: &[u8; 16] = b"\x89glob-builds\r\n\x1a\n";
const VERSION: usize = 1;
const RESETS: [Option<&str>; 4] = [None, Some("first"), Some("damaged"), Some("key")];

/// A file that a build has made.
#[derive(Default)]
pub struct Made {
    /// From `outDir`, as it was spelled.
    pub path: Arc<[u8]>,
    /// The contents that count as unaltered. There are several while a write may or may not have happened.
    pub accepted: SmallVec<[Content; 1]>,
    /// Another library may be writing it, so any content counts as unaltered.
    pub is_open: bool,
    pub now: Sight,
    /// What this build's write has left, before the rename changed its ctime.
    pub written: Option<Stat>,
}

impl Made {
    pub fn is_unaltered(&self) -> bool {
        is_file(self.now.content) && (self.is_open || self.accepted.contains(&self.now.content))
    }

    pub(super) fn see(&mut self, now: Sight) {
        self.now = now;
        if self.is_unaltered() && self.accepted[..] != [now.content] {
            self.accepted = [now.content].into();
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Note {
    /// The file is about to get this content.
    Writing(Content),
    /// Another library is about to write the file, in the `outDir` with this identity.
    Opened(u64),
    /// The file has this content.
    Closed(Content),
}

impl Note {
    pub fn encode(self, path: &[u8]) -> Vec<u8> {
        let (kind, number) = match self {
            Self::Writing(content) => (1, content),
            Self::Opened(identity) => (2, identity),
            Self::Closed(content) => (3, content),
        };
        let mut out = Writer::default();
        out.bytes(path);
        out.byte(kind);
        out.number(number);
        out.number(XxHash3_64::oneshot(&out.0));
        out.0
    }
}

#[derive(Clone, Default)]
pub struct Head {
    /// What the next build reports, if none has been completed since.
    pub reset: Option<&'static str>,
    pub key: u64,
    /// Hashes of `outDir` from `cwd` and of its absolute path. It is the same directory if either is the same.
    pub out_dir: [u64; 2],
    /// Of the directory whose `folding` was probed.
    pub identity: u64,
    pub folding: Folding,
}

#[derive(Default)]
pub struct Stored {
    pub head: Head,
    /// The states of the trackers of the sources and of the option `dependencies`.
    pub trackers: [Vec<u8>; 2],
    pub dependencies: Vec<(Dependency, Sight)>,
    pub made: Vec<Made>,
    pub calls: Vec<Call>,
    pub journal: Vec<(Arc<[u8]>, Note)>,
    /// The number of bytes up to a torn last note.
    pub len: usize,
}

pub fn encode<'a>(
    head: &Head,
    trackers: [&[u8]; 2],
    dependencies: &IndexMap<&[u8], Sight>,
    made: impl ExactSizeIterator<Item = &'a Made>,
    calls: &[Call],
    cwd: &[u8],
) -> Vec<u8> {
    let mut out = Writer(SIGNATURE.into());
    out.count(VERSION);
    let start = out.0.len();
    out.number(0);
    out.byte(RESETS.iter().position(|&it| it == head.reset).unwrap_or(0) as u8);
    [head.key, head.out_dir[0], head.out_dir[1], head.identity]
        .into_iter()
        .for_each(|it| out.number(it));
    out.byte(u8::from(head.folding.ignores_case) | u8::from(head.folding.ignores_composition) << 1);
    trackers.into_iter().for_each(|bytes| out.bytes(bytes));
    out.count(dependencies.len());
    for (path, sight) in dependencies {
        out.bytes(&Style::NATIVE.relative(cwd, path));
        out.number(sight.content);
        out.stamp(sight.stamp);
    }
    out.count(made.len());
    for made in made {
        out.bytes(&made.path);
        out.count(made.accepted.len());
        made.accepted.iter().for_each(|&content| out.number(content));
        out.stamp(made.now.stamp.filter(|_| made.accepted.first() == Some(&made.now.content)));
    }
    let records = || calls.iter().filter_map(|call| Some((&call.id, call.record.as_ref()?)));
    out.count(records().count());
    for (id, record) in records() {
        out.bytes(id);
        write_record(&mut out, record, |path| {
            dependencies.get_index_of(path).unwrap_or(usize::MAX)
        });
    }
    let len = out.0.len() as u64;
    out.0[start..start + 8].copy_from_slice(&len.to_le_bytes());
    out.number(XxHash3_64::oneshot(&out.0));
    out.0
}

fn write_record(out: &mut Writer, record: &Record, index_of: impl Fn(&[u8]) -> usize) {
    out.number(record.key);
    out.number(record.input);
    out.byte(record.has_failed.into());
    out.bytes(record.result.as_deref().unwrap_or_default().as_bytes());
    out.count(record.outputs.len());
    for output in &record.outputs {
        out.bytes(&output.path);
        out.number(output.content);
    }
    out.count(record.dependencies.len());
    for (path, content) in &record.dependencies {
        out.count(index_of(path));
        out.number(*content);
    }
    out.count(record.kept.len());
    record.kept.iter().for_each(|path| out.count(index_of(path)));
}

/// Whatever a snapshot says, no path of it leads out of `outDir`.
fn output_path(path: &[u8]) -> Option<Arc<[u8]>> {
    let is_plain = |name: &[u8]| {
        !(matches!(name, b"" | b"." | b"..") || cfg!(windows) && name.contains(&b'\\'))
    };
    (memchr::memchr(0, path).is_none() && path.split(|&byte| byte == b'/').all(is_plain))
        .then(|| path.into())
}

fn read_record(
    reader: &mut Reader,
    dependencies: &[(Dependency, Sight)],
    folding: Folding,
) -> Option<Record> {
    let dependency = |reader: &mut Reader| Some(dependencies.get(reader.count()?)?.0.clone());
    Some(Record {
        key: reader.number()?,
        input: reader.number()?,
        has_failed: reader.byte()? != 0,
        result: Some(str::from_utf8(reader.bytes()?).ok()?)
            .filter(|it| !it.is_empty())
            .map(Box::from),
        outputs: reader.list(|reader| {
            let path = output_path(reader.bytes()?)?;
            Some(Output { key: folding.key(&path), path, content: reader.number()? })
        })?,
        dependencies: reader.list(|reader| Some((dependency(reader)?, reader.number()?)))?,
        kept: reader.list(dependency)?,
    })
}

impl Stored {
    /// `None` if it is damaged, or of a later version. `cwd` ends in `/`.
    pub fn decode(bytes: &[u8], cwd: &[u8]) -> Option<Self> {
        let mut start = Reader(bytes.strip_prefix(SIGNATURE)?);
        (start.count()? == VERSION).then_some(())?;
        let (state, rest) = bytes.split_at_checked(start.number()?.try_into().ok()?)?;
        let mut rest = Reader(rest);
        (rest.number()? == XxHash3_64::oneshot(state)).then_some(())?;

        let reader = &mut Reader(state.get(bytes.len() - start.0.len()..)?);
        let head = Head {
            reset: *RESETS.get(usize::from(reader.byte()?))?,
            key: reader.number()?,
            out_dir: [reader.number()?, reader.number()?],
            identity: reader.number()?,
            folding: reader.byte().map(|bits| Folding {
                ignores_case: bits & 1 != 0,
                ignores_composition: bits & 2 != 0,
            })?,
        };
        let trackers = [reader.bytes()?.into(), reader.bytes()?.into()];
        let dependencies: Vec<_> = reader.list(|reader| {
            let path = without_slash(&resolve(cwd, reader.text()?)).into();
            Some((path, Sight { content: reader.number()?, stamp: reader.stamp()? }))
        })?;
        let made = reader.list(|reader| {
            let mut made = Made {
                path: output_path(reader.bytes()?)?,
                accepted: (0..reader.count()?).map(|_| reader.number()).collect::<Option<_>>()?,
                ..Made::default()
            };
            made.now = Sight {
                content: made.accepted.first().copied().unwrap_or_default(),
                stamp: reader.stamp()?,
            };
            Some(made)
        })?;
        let calls = reader.list(|reader| {
            let id = reader.text()?.into();
            Some(Call {
                id,
                record: Some(read_record(reader, &dependencies, head.folding)?),
                ..Call::default()
            })
        })?;
        let (journal, torn) = read_journal(rest.0)?;
        Some(Self { head, trackers, dependencies, made, calls, journal, len: bytes.len() - torn })
    }
}

type Journal = Vec<(Arc<[u8]>, Note)>;

/// Also gives the length of a last note that a kill has torn. A bad note before the last is damage.
fn read_journal(mut bytes: &[u8]) -> Option<(Journal, usize)> {
    let mut journal = Vec::new();
    loop {
        let mut reader = Reader(bytes);
        let mut read =
            || Some((reader.bytes()?, reader.byte()?, reader.number()?, reader.number()?));
        let Some((path, kind, number, checksum)) = read() else {
            return Some((journal, bytes.len()));
        };
        if XxHash3_64::oneshot(&bytes[..bytes.len() - reader.0.len() - 8]) != checksum {
            return reader.0.is_empty().then_some((journal, bytes.len()));
        }
        let note =
            [Note::Writing, Note::Opened, Note::Closed].get(usize::from(kind).checked_sub(1)?)?;
        journal.push((output_path(path)?, note(number)));
        bytes = reader.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_journal(paths: &[&str]) -> Vec<u8> {
        let state =
            encode(&Head::default(), [&[], &[]], &IndexMap::new(), [].into_iter(), &[], b"/");
        paths
            .iter()
            .fold(state, |bytes, path| [bytes, Note::Writing(2).encode(path.as_bytes())].concat())
    }

    fn notes_in(bytes: &[u8]) -> Option<usize> {
        Stored::decode(bytes, b"/").map(|stored| stored.journal.len())
    }

    #[test]
    fn a_torn_last_note_is_no_damage() {
        let [state, one, two] = [&[][..], &["a"], &["a", "b"]].map(with_journal);
        for len in 0..=two.len() {
            let expected =
                [state.len(), one.len(), two.len()].iter().rposition(|&whole| whole <= len);
            assert_eq!(notes_in(&two[..len]), expected, "{len}");
        }
    }

    #[test]
    fn any_changed_byte_of_the_state_is_damage() {
        let state = with_journal(&[]);
        for at in 0..state.len() {
            let mut bytes = state.clone();
            bytes[at] ^= 1;
            assert_eq!(notes_in(&bytes), None, "{at}");
        }
    }

    #[test]
    fn a_path_out_of_the_directory_is_damage() {
        for path in ["../a", "a/../../b", "/a", "", "a//b", "a\0"] {
            assert_eq!(notes_in(&with_journal(&[path])), None, "{path}");
        }
    }
}
