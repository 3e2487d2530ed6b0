//! Puts TOML's lines in the order of the keys, for the option `reorder`. A table's `key = value` lines
//! stay above the headers of the tables inside it, which would take them for their own.

use super::lines::is_inline;
use super::print::Printer;
use crate::matter::data::value::Value;
use crate::matter::edit::comments::place_gaps;
use crate::matter::edit::job::origins_of;
use crate::matter::edit::layout::{Layout, Shape};
use crate::matter::errors::Refusal;

/// A `key = value`, or a header with all of those below it, and with its comments.
struct Part {
    /// Where its comments started.
    start: usize,
    text: String,
}

pub fn reorder(
    printer: &Printer,
    root: &Layout,
    old: &Value,
    new: &Value,
) -> Result<String, Refusal> {
    let (mut pairs, mut sections) = (Vec::new(), Vec::new());
    collect(printer, root, (old, new), &mut pairs, &mut sections)?;
    let end = &printer.job.text[printer.lines.last_end()..];
    Ok(join(printer, &pairs) + &join(printer, &sections) + end)
}

fn collect(
    printer: &Printer,
    table: &Layout,
    (old, new): (&Value, &Value),
    pairs: &mut Vec<Part>,
    sections: &mut Vec<Part>,
) -> Result<(), Refusal> {
    let Printer { job, flow, lines } = printer;
    for change in job.changes_of(table, old, new).unwrap_or_default() {
        let Some((place, old)) = change.origin.place().zip(change.old) else { continue };
        let (entry, values) = (&table.entries[place], (old, change.new));
        let Layout { range, shape, .. } = &entry.value;
        let Some(own) = lines.own(entry) else {
            collect(printer, &entry.value, values, pairs, sections)?;
            continue;
        };
        let start = lines.with_comments(own.start);
        if is_inline(&entry.value) {
            let value = flow.splice(&entry.value, old, change.new)?;
            let text =
                [&job.text[start..range.start], &value, &job.text[range.end..own.end]].concat();
            pairs.push(Part { start, text });
        } else if *shape == Shape::Section {
            let (at, mut own_pairs) = (sections.len(), Vec::new());
            sections.push(Part { start, text: job.text[start..own.end].into() });
            collect(printer, &entry.value, values, &mut own_pairs, sections)?;
            sections[at].text += &join(printer, &own_pairs);
        }
    }
    Ok(())
}

/// The parts in this order, with the gaps that were above them. The first gap stays first.
fn join(printer: &Printer, parts: &[Part]) -> String {
    let mut starts: Vec<_> = parts.iter().map(|part| part.start).collect();
    starts.sort_unstable();
    let mut gaps: Vec<_> = starts
        .iter()
        .map(|&start| &printer.job.text[printer.lines.end_before(start)..start])
        .collect();
    let mut out = String::from(gaps.first_mut().map(std::mem::take).unwrap_or_default());
    let origins =
        origins_of(parts.iter().map(|part| starts.partition_point(|&it| it < part.start)));
    let mut gaps = place_gaps(&origins, &gaps).into_iter();
    for part in parts {
        out.extend(gaps.next());
        out += &part.text;
    }
    out.extend(gaps);
    out
}
