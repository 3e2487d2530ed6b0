//! Reads version 1 of the stored format. Its outputs and results carry over, and every call is due.

use twox_hash::XxHash3_64;

use super::format::{
    Contents, Head, OutputEntry, RESETS, SIGNATURE, output_path, read_folding, read_text,
};
use crate::build::record::{Input, Kind, Output, Record};
use crate::changes::file_state::{ABSENT, Fingerprint, UNKNOWN, of_file};
use crate::changes::wire::Reader;

/// Of a file's permissions, version 1 has only the executable bit.
fn fingerprint(content: u64) -> Fingerprint {
    let mode = if content & 1 == 0 { 0o644 } else { 0o755 };
    if (2..1 << 54).contains(&content) { of_file(content >> 1, mode) } else { ABSENT }
}

pub fn decode(bytes: &[u8]) -> Option<Contents> {
    let mut start = Reader(bytes.strip_prefix(SIGNATURE)?);
    (start.count()? == 1).then_some(())?;
    let (state, rest) = bytes.split_at_checked(start.number()?.try_into().ok()?)?;
    let mut rest = Reader(rest);
    (rest.number()? == XxHash3_64::oneshot(state)).then_some(())?;

    let reader = &mut Reader(state.get(bytes.len() - start.0.len()..)?);
    let (reset, _key) = (*RESETS.get(usize::from(reader.byte()?))?, reader.number()?);
    let (out_dir, identity) = ([reader.number()?, reader.number()?], reader.number()?);
    let head = Head { reset, out_dir, identity, folding: read_folding(reader)?, ..Head::default() };
    let scans = [vec![reader.bytes()?.into()], vec![reader.bytes()?.into()]];
    let dependencies = reader.list(|it| Some((it.text()?, it.number()?, it.stamp()?).0))?;
    let outputs = reader.list(|it| {
        let (path, accepted) = (output_path(it.bytes()?)?, it.list(Reader::number)?);
        it.stamp()?;
        Some((path, OutputEntry::Known(accepted.into_iter().map(fingerprint).collect(), None)))
    })?;
    let mut contents =
        Contents { head, scans, reported_outputs: outputs.len(), outputs, ..Contents::default() };
    for _ in 0..reader.count()? {
        let (id, _key, _input) = (reader.text()?, reader.number()?, reader.number()?);
        let (has_failed, value) = (reader.byte()? != 0, read_text(reader)?);
        let outputs = reader.list(|it| {
            let path = output_path(it.bytes()?)?;
            Some(Output { path, fingerprint: fingerprint(it.number()?), is_declared: false })
        })?;
        let dependency =
            |it: &mut Reader| Some(Input::Path((*dependencies.get(it.count()?)?).into()));
        let mut inputs =
            reader.list(|it| Some((dependency(it)?, it.number().map(|_| UNKNOWN)?)))?;
        inputs.push((Input::Key, UNKNOWN));
        let failure = Some(reader.list(dependency)?).filter(|_| has_failed);
        let record = Record { inputs, outputs, value, messages: None, failure };
        let kind = if id.is_empty() { Kind::Finish } else { Kind::Build };
        contents.records[kind as usize].insert(id.into(), record.into());
    }

    // A kill may have torn the last note of the journal. A bad note before the last is damage.
    loop {
        let note = rest.0;
        let mut read = || Some((rest.bytes()?, rest.byte()?, rest.number()?, rest.number()?));
        let Some((path, kind, number, checksum)) = read() else { return Some(contents) };
        if XxHash3_64::oneshot(&note[..note.len() - rest.0.len() - 8]) != checksum {
            return rest.0.is_empty().then_some(contents);
        }
        let entry = match kind {
            1 => OutputEntry::Changing { from: UNKNOWN, to: fingerprint(number) },
            2 => OutputEntry::Declared { from: UNKNOWN, identity: number },
            3 => OutputEntry::Known([fingerprint(number)].into(), None),
            _ => return None,
        };
        contents.outputs.push((output_path(path)?, entry));
    }
}
