//! Builds the `Layout` of YAML for `splice`. The parser's events give the structure, but their spans
//! leave out indicators, anchors, tags and headers, so a cursor follows them through the text.

use std::ops::Range;

use granit_parser::{Event, Options, Parser, ScalarStyle, Span, StrInput, StructureStyle};

use crate::matter::data::node::Node;
use crate::matter::data::text::key_text;
use crate::matter::edit::layout::{
    Entry, Layout, Shape, line_end, line_start, without_lone_returns,
};

struct Cursor<'a> {
    text: &'a str,
    events: Parser<'a, StrInput<'a>>,
    at: usize,
}

pub fn layout(text: &str, root: &Node) -> Option<Layout> {
    let text = &without_lone_returns(text);
    let mut options = Options::default();
    options.strict_indentation = false;
    let mut cursor =
        Cursor { text, events: Parser::new_from_str_with_options(text, options), at: 0 };
    let mut layout = loop {
        match cursor.events.next_event()?.ok()? {
            (Event::StreamEnd { .. }, _) => return Some(Layout::default()),
            (Event::DocumentStart { explicit: true, .. }, span) => {
                cursor.at = span.end.byte_offset()?
            }
            (event, span) if event.is_node() => break cursor.layout(&event, &span)?,
            _ => {}
        }
    };
    name_keys(&mut layout, root);
    Some(layout)
}

fn name_keys(layout: &mut Layout, node: &Node) {
    match node.target() {
        Node::Object(items) | Node::Merging(items) => {
            let merges = matches!(node.target(), Node::Merging(_));
            layout.entries.iter_mut().zip(items.chunks_exact(2)).for_each(|(entry, pair)| {
                entry.key = key_text(&pair[0]).into();
                entry.is_merge = merges && pair[0].is_merge_key();
                name_keys(&mut entry.value, &pair[1]);
            })
        }
        Node::List(items) => layout
            .entries
            .iter_mut()
            .zip(items)
            .for_each(|(entry, item)| name_keys(&mut entry.value, item)),
        _ => {}
    }
}

impl Cursor<'_> {
    /// The next offset that is no blank or comment.
    fn ahead(&self) -> usize {
        let mut at = self.at;
        loop {
            at = self.text.len()
                - self.text[at..].trim_start_matches([' ', '\t', '\r', '\n', '\u{feff}']).len();
            if !self.text[at..].starts_with('#') {
                return at;
            }
            at = line_end(self.text, at);
        }
    }

    fn take(&mut self, indicator: char) -> bool {
        let at = self.ahead();
        let is_there = self.text[at..].starts_with(indicator);
        self.at = if is_there { at + 1 } else { self.at };
        is_there
    }

    /// Passes the event's anchor and tag, and gives the tag.
    fn pass_properties(&mut self, event: &Event) -> Option<Range<usize>> {
        let mut tag = None;
        for _ in 0..usize::from(event.anchor_id().is_some()) + usize::from(event.tag().is_some()) {
            let (start, rest) = (self.ahead(), &self.text[self.ahead()..]);
            let len = if rest.starts_with("!<") {
                rest.find('>').map(|at| at + 1)
            } else {
                rest.find([' ', '\t', '\r', '\n', ',', '[', ']', '{', '}'])
            };
            self.at = start + len.unwrap_or(rest.len());
            tag = rest.starts_with('!').then_some(start..self.at).or(tag);
        }
        tag
    }

    fn layout(&mut self, event: &Event, span: &Span) -> Option<Layout> {
        let has_properties = event.anchor_id().is_some() || event.tag().is_some();
        let properties_start = has_properties.then(|| self.ahead());
        let tag = self.pass_properties(event);
        let (lead_end, start) = (self.at, self.ahead());
        let mut layout =
            Layout { range: start..start, tag, properties_start, lead_end, ..Layout::default() };
        match event {
            Event::Scalar { value, style: ScalarStyle::Plain { implicit, .. }, .. }
                if *implicit || value.is_empty() =>
            {
                layout.range = lead_end..lead_end
            }
            Event::MappingStart { style, .. } | Event::SequenceStart { style, .. } => {
                layout.is_map = matches!(event, Event::MappingStart { .. });
                // A pair in a list, as in `[a: 1]`, has no braces.
                let has_brackets = *style == StructureStyle::Flow
                    && (!layout.is_map || !span.is_empty() && self.text[start..].starts_with('{'));
                layout.shape = if has_brackets {
                    Shape::Flow
                } else if *style == StructureStyle::Block {
                    Shape::Lines
                } else {
                    Shape::Atom
                };
                self.at = start + usize::from(has_brackets);
                self.entries(&mut layout)?;
                if has_brackets {
                    self.take(if layout.is_map { '}' } else { ']' }).then_some(())?;
                }
                layout.range.end = self.at;
            }
            _ => layout.range.end = self.end_of_scalar(event, start, span.end.byte_offset()?)?,
        }
        self.at = layout.range.end;
        self.text.get(layout.range.clone()).map(|_| layout)
    }

    fn end_of_scalar(&self, event: &Event, start: usize, end: usize) -> Option<usize> {
        let own = self.text.get(start..end.max(start))?;
        if !matches!(
            event,
            Event::Scalar { style: ScalarStyle::Literal { .. } | ScalarStyle::Folded { .. }, .. }
        ) {
            return Some(start + own.trim_end_matches([' ', '\t', '\r', '\n']).len());
        }
        // It ends with its last line of text, or with `+` its last empty line.
        let header_end = line_end(self.text, start);
        let header = self.text[start..header_end].split([' ', '\t']).next()?;
        let Event::Scalar { value, .. } = event else { return None };
        let mut end = (start + own.len()).max(header_end);
        let last_line = line_start(self.text, end);
        if last_line > header_end && end < self.text.len() || last_line == end {
            end = last_line - if self.text[..last_line].ends_with("\r\n") { 2 } else { 1 };
        }
        let last_text = value.trim_end_matches('\n');
        while !header.contains('+') && end > header_end {
            let line = &self.text[line_start(self.text, end)..end];
            if !line.is_empty()
                && (line.bytes().any(|byte| byte != b' ')
                    || last_text.ends_with(' ')
                        && last_text.rsplit('\n').next()?.trim_matches(' ').is_empty())
            {
                break;
            }
            end -= line.len();
            end -= if self.text[..end].ends_with("\r\n") { 2 } else { 1 };
        }
        Some(end.max(header_end))
    }

    fn entries(&mut self, layout: &mut Layout) -> Option<()> {
        loop {
            let (mut event, mut span) = self.events.next_event()?.ok()?;
            if !event.is_node() {
                return Some(());
            }
            let mut entry = Entry { start: self.ahead(), ..Entry::default() };
            if layout.is_map {
                let rest = &self.text[entry.start..];
                let is_explicit = rest
                    .strip_prefix('?')
                    .is_some_and(|it| it.is_empty() || it.starts_with([' ', '\t', '\r', '\n']));
                self.at = entry.start + usize::from(is_explicit);
                entry.key_range = self.layout(&event, &span)?.range;
                self.take(':');
                (event, span) = self.events.next_event()?.ok()?;
            } else {
                self.at = entry.start;
                (layout.shape != Shape::Lines || self.take('-')).then_some(())?;
            }
            entry.value = self.layout(&event, &span)?;
            layout.entries.push(entry);
            if layout.shape == Shape::Flow {
                self.take(',');
            }
        }
    }
}
