//! Builds the `Layout` of TOML for `splice`, gathering each table from the lines that define it.

use std::collections::HashMap;
use std::ops::Range;

use toml_parser::parser::{Event, EventKind, parse_document};
use toml_parser::{ParseError, Source};

use crate::matter::edit::layout::{Entry, Layout, Shape, without_lone_returns};

type Key = (String, Range<usize>);

struct Reader<'a> {
    source: Source<'a>,
    events: std::iter::Peekable<std::vec::IntoIter<Event>>,
    /// The place of each key among the entries of its table, which is known by where it starts.
    places: HashMap<(usize, String), usize>,
}

/// The text must have been parsed already, so that it is valid and within the limits.
pub fn layout(text: &str) -> Option<Layout> {
    let text = &without_lone_returns(text);
    let mut events: Vec<Event> = Vec::new();
    parse_document(&Source::new(text).lex().into_vec(), &mut events, &mut None::<ParseError>);
    events.retain(|it| {
        !matches!(
            it.kind(),
            EventKind::Whitespace
                | EventKind::Comment
                | EventKind::Newline
                | EventKind::ValueSep
                | EventKind::KeySep
        )
    });
    let mut reader = Reader {
        source: Source::new(text),
        events: events.into_iter().peekable(),
        places: HashMap::new(),
    };
    let mut root = Layout { shape: Shape::Section, is_map: true, ..Layout::default() };
    let mut header = Vec::new();
    while let Some(event) = reader.events.peek().copied() {
        let start = event.span().start();
        if event.kind() == EventKind::SimpleKey {
            let (keys, _) = reader.keys()?;
            let value = reader.value()?;
            let section = reader.descend(&mut root, &header, start, Shape::Implied)?;
            let (key, parents) = keys.split_last()?;
            let table = reader.descend(section, parents, start, Shape::Dotted)?;
            reader.entry(table, key, start, Shape::Atom).value = value;
            continue;
        }
        reader.events.next();
        let end;
        (header, end) = reader.keys()?;
        let (key, parents) = header.split_last()?;
        let table = reader.descend(&mut root, parents, start, Shape::Implied)?;
        let entry = reader.entry(table, key, start, Shape::Implied);
        let mut section = &mut entry.value;
        if event.kind() == EventKind::ArrayTableOpen {
            (section.shape, section.is_map) = (Shape::Lines, false);
            let value = Layout { is_map: true, lead_end: end, ..Layout::default() };
            section.entries.push(Entry { start, value, ..Entry::default() });
            section = &mut section.entries.last_mut()?.value;
        }
        (section.shape, section.range) = (Shape::Section, start..end);
    }
    Some(root)
}

impl Reader<'_> {
    /// Also the end of the `=` or bracket after them.
    fn keys(&mut self) -> Option<(Vec<Key>, usize)> {
        let mut keys = Vec::new();
        loop {
            let event = self.events.next()?;
            if event.kind() != EventKind::SimpleKey {
                return Some((keys, event.span().end()));
            }
            let mut key = String::new();
            self.source.get(event)?.decode_key(&mut key, &mut None::<ParseError>);
            keys.push((key, event.span().start()..event.span().end()));
        }
    }

    /// A new one is a table of this shape.
    fn entry<'s>(
        &mut self,
        table: &'s mut Layout,
        (key, range): &Key,
        start: usize,
        shape: Shape,
    ) -> &'s mut Entry {
        let place =
            *self.places.entry((table.lead_end, key.clone())).or_insert(table.entries.len());
        if place == table.entries.len() {
            let value = Layout { shape, is_map: true, lead_end: range.end, ..Layout::default() };
            table.entries.push(Entry {
                key: key.clone(),
                key_range: range.clone(),
                start,
                value,
                ..Entry::default()
            });
        }
        let entry = &mut table.entries[place];
        // Each line below a header comes down through that header's keys again.
        if entry.repeats.last().unwrap_or(&entry.key_range) != range {
            entry.repeats.push(range.clone());
        }
        entry
    }

    fn descend<'s>(
        &mut self,
        mut table: &'s mut Layout,
        keys: &[Key],
        start: usize,
        shape: Shape,
    ) -> Option<&'s mut Layout> {
        for key in keys {
            table = &mut self.entry(table, key, start, shape).value;
            if table.shape == Shape::Lines {
                table = &mut table.entries.last_mut()?.value;
            }
        }
        Some(table)
    }

    fn value(&mut self) -> Option<Layout> {
        let event = self.events.next()?;
        let mut layout =
            Layout { range: event.span().start()..event.span().end(), ..Layout::default() };
        if event.kind() == EventKind::Scalar {
            return Some(layout);
        }
        (layout.shape, layout.is_map) = (Shape::Flow, event.kind() == EventKind::InlineTableOpen);
        loop {
            let next = *self.events.peek()?;
            if matches!(next.kind(), EventKind::ArrayClose | EventKind::InlineTableClose) {
                layout.range.end = self.events.next()?.span().end();
                return Some(layout);
            }
            let keys = if layout.is_map { self.keys()?.0 } else { Vec::new() };
            // Dotted keys in braces are rare enough to be written anew as a whole.
            layout.shape = if keys.len() > 1 { Shape::Atom } else { layout.shape };
            let (key, key_range) = keys.into_iter().next().unwrap_or_default();
            layout.entries.push(Entry {
                key,
                key_range,
                start: next.span().start(),
                value: self.value()?,
                ..Entry::default()
            });
        }
    }
}
