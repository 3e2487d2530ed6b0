//! Parses the YAML that `simple` declines. It builds a `Node` from granit-parser's events, within
//! limits that still hold after aliases are expanded.

use std::borrow::Cow;
use std::collections::HashSet;
use std::rc::Rc;

use granit_parser::{ErrorKind, Event, Marker, Options, Parser, ScalarStyle, Span, StrInput, Tag};
use rustc_hash::FxHashMap;

use super::advice::advise;
use super::scalar::resolve;
use crate::matter::data::node::Node;
use crate::matter::data::pairs::merged_by;
use crate::matter::data::text::key_text;
use crate::matter::errors::{Cause, Invalid, excerpt};
use crate::matter::limits::MAX_NODES;

const MAX_TEXT_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Default)]
struct Size {
    nodes: usize,
    text_bytes: usize,
}

struct Anchored<'a> {
    node: Rc<Node<'a>>,
    size: Size,
    height: usize,
}

struct Builder<'a> {
    text: &'a str,
    events: Parser<'a, StrInput<'a>>,
    anchors: FxHashMap<usize, Anchored<'a>>,
    size: Size,
    /// The greatest depth since the node being built began.
    deepest: usize,
    max_depth: usize,
    merge_keys: bool,
}

/// Lines end in LF.
pub fn parse(text: &str, merge_keys: bool, max_depth: usize) -> Result<Node<'_>, Invalid> {
    build(text, true, merge_keys, max_depth).or_else(|invalid| {
        // `yaml` lets a closing bracket stand under its key, as in JSON, and is strict otherwise.
        let indent = |line: &str| {
            if line.trim_start_matches(' ').starts_with([']', '}']) { " " } else { "" }
        };
        let indented: String =
            text.split_inclusive('\n').flat_map(|line| [indent(line), line]).collect();
        if indented.len() == text.len() || !matches!(invalid.cause, Cause::Syntax(_)) {
            return Err(invalid);
        }
        build(&indented, true, merge_keys, max_depth).map_err(|again| {
            let added =
                indented[..again.offset].split('\n').map(indent).map(str::len).sum::<usize>();
            Invalid {
                offset: text.floor_char_boundary(again.offset.saturating_sub(added)),
                ..again
            }
        })?;
        build(text, false, merge_keys, max_depth)
    })
}

fn build(
    text: &str,
    is_strict: bool,
    merge_keys: bool,
    max_depth: usize,
) -> Result<Node<'_>, Invalid> {
    let mut options = Options::default();
    options.strict_indentation = is_strict;
    let events = Parser::new_from_str_with_options(text, options);
    let mut builder = Builder {
        text,
        events,
        anchors: FxHashMap::default(),
        size: Size::default(),
        deepest: 0,
        max_depth,
        merge_keys,
    };
    let mut root = None;
    loop {
        match builder.next()? {
            (Event::StreamEnd { .. }, _) => return Ok(root.unwrap_or(Node::Null)),
            (Event::DocumentStart { .. }, span) if root.is_some() => {
                return Err(syntax(
                    "it holds more than one document; remove the line of `...` or `---` inside it",
                    &span.start,
                ));
            }
            (event, span) if event.is_node() => root = Some(builder.node(event, &span, 0)?),
            _ => {}
        }
    }
}

/// The name after `!!`, or an empty one for any other tag.
fn tag_name(tag: &Tag) -> String {
    tag.suffix_in_namespace("tag:yaml.org,2002:").unwrap_or_default().into_owned()
}

fn invalid(cause: Cause, at: &Marker) -> Invalid {
    Invalid { cause, offset: at.byte_offset().unwrap_or_default() }
}

fn syntax(message: impl Into<String>, at: &Marker) -> Invalid {
    invalid(Cause::Syntax(message.into()), at)
}

impl<'a> Builder<'a> {
    fn next(&mut self) -> Result<(Event<'a>, Span), Invalid> {
        match self.events.next_event() {
            Some(Ok(event)) => Ok(event),
            Some(Err(error)) if *error.kind() == ErrorKind::RecursionLimitExceeded => {
                Err(invalid(Cause::TooDeep, error.marker()))
            }
            Some(Err(error)) => Err(advise(self.text, &error)),
            None => Err(Invalid {
                cause: Cause::Syntax("it ends too early; complete its last value".into()),
                offset: self.text.len(),
            }),
        }
    }

    fn grow(&mut self, by: Size, depth: usize, at: &Marker) -> Result<(), Invalid> {
        self.size = Size {
            nodes: self.size.nodes + by.nodes,
            text_bytes: self.size.text_bytes + by.text_bytes,
        };
        self.deepest = self.deepest.max(depth);
        match self.size {
            _ if depth > self.max_depth => Err(invalid(Cause::TooDeep, at)),
            Size { nodes, .. } if nodes > MAX_NODES => {
                Err(invalid(Cause::Limit("1,000,000 nodes after aliases"), at))
            }
            Size { text_bytes, .. } if text_bytes > MAX_TEXT_BYTES => {
                Err(invalid(Cause::Limit("64 MiB of text after aliases"), at))
            }
            _ => Ok(()),
        }
    }

    /// `depth` is the number of collections around the node.
    fn node(&mut self, event: Event<'a>, span: &Span, depth: usize) -> Result<Node<'a>, Invalid> {
        let Some(anchor) = event.anchor_id() else { return self.content(event, span, depth) };
        let (before, deepest) = (self.size, std::mem::replace(&mut self.deepest, depth));
        let node = Rc::new(self.content(event, span, depth)?);
        let size = Size {
            nodes: self.size.nodes - before.nodes,
            text_bytes: self.size.text_bytes - before.text_bytes,
        };
        self.anchors
            .insert(anchor, Anchored { node: node.clone(), size, height: self.deepest - depth });
        self.deepest = self.deepest.max(deepest);
        Ok(Node::Shared(node))
    }

    fn content(
        &mut self,
        event: Event<'a>,
        span: &Span,
        depth: usize,
    ) -> Result<Node<'a>, Invalid> {
        let at = &span.start;
        let tag = event.tag().map(tag_name);
        let node = match event {
            Event::Scalar { value, style, .. } => {
                self.grow(Size { nodes: 1, text_bytes: value.len() }, depth, at)?;
                let is_omitted = matches!(style, ScalarStyle::Plain { implicit: true, .. });
                resolve(if is_omitted { "".into() } else { value }, &style, tag.as_deref())
            }
            Event::Alias { anchor_id, .. } => match self.anchors.get(&anchor_id) {
                Some(&Anchored { ref node, size, height }) => {
                    let node = node.clone();
                    self.grow(size, depth + height, at)?;
                    Ok(Node::Shared(node))
                }
                None => Err(
                    "an alias inside its own anchor exceeds the limit on nodes; remove the alias",
                ),
            },
            Event::MappingStart { .. } => {
                as_object(self.items(true, at, depth + 1)?, tag.as_deref(), self.merge_keys)
            }
            _ => as_list(self.items(false, at, depth + 1)?, tag.as_deref()),
        };
        node.map_err(|reason| syntax(reason, at))
    }

    fn items(
        &mut self,
        has_keys: bool,
        at: &Marker,
        depth: usize,
    ) -> Result<Vec<Node<'a>>, Invalid> {
        self.grow(Size { nodes: 1, text_bytes: 0 }, depth, at)?;
        let mut items = Vec::with_capacity(if has_keys { 16 } else { 4 });
        let mut keys = HashSet::new();
        loop {
            let (event, span) = self.next()?;
            if !event.is_node() {
                return Ok(items);
            }
            let is_key = has_keys && items.len() % 2 == 0 && !event.is_alias();
            let item = self.node(event, &span, depth)?;
            let merges = |key: &Node| self.merge_keys && has_keys && key.is_merge_key();
            let is_mapping = |it: &Node| matches!(it.target(), Node::Object(_) | Node::Merging(_));
            if items.len() % 2 == 1
                && items.last().is_some_and(merges)
                && !merged_by(&item).iter().all(is_mapping)
            {
                let message = "`<<` merges only a mapping or a list of mappings; give it one, or put `<<` in quotes";
                return Err(syntax(message, &span.start));
            }
            if let Some(key) = (is_key && !merges(&item)).then(|| Key::of(&item)).flatten()
                && !keys.insert(key)
            {
                let message = format!(
                    "the key {} comes twice; remove or rename one of them",
                    excerpt(&key_text(&item))
                );
                return Err(syntax(message, &span.start));
            }
            items.push(item);
        }
    }
}

/// What two keys of a mapping may not share. Collections and NaN equal nothing.
#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Null,
    Bool(bool),
    Number(u64),
    Text(Cow<'a, str>),
}

impl<'a> Key<'a> {
    fn of(node: &Node<'a>) -> Option<Self> {
        match node.target() {
            Node::Null => Some(Self::Null),
            Node::Bool(value) => Some(Self::Bool(*value)),
            Node::Number(number) if !number.is_nan() => {
                Some(Self::Number((number + 0.0).to_bits()))
            }
            Node::Text(text, _) => Some(Self::Text(text.clone())),
            _ => None,
        }
    }
}

fn as_object<'a>(
    items: Vec<Node<'a>>,
    tag: Option<&str>,
    merge_keys: bool,
) -> Result<Node<'a>, &'static str> {
    match tag {
        Some("set") if items.iter().skip(1).step_by(2).all(|value| matches!(value, Node::Null)) => {
            Ok(Node::Set(items))
        }
        Some("set") => Err("the items of a !!set cannot have values"),
        _ if merge_keys && items.iter().step_by(2).any(Node::is_merge_key) => {
            Ok(Node::Merging(items))
        }
        _ => Ok(Node::Object(items)),
    }
}

fn as_list<'a>(items: Vec<Node<'a>>, tag: Option<&str>) -> Result<Node<'a>, &'static str> {
    let as_pair = |item| match item {
        Node::Object(pair) if pair.len() == 2 => Ok(pair),
        Node::Object(_) => Err("each item of an !!omap or !!pairs needs exactly one key"),
        key => Ok(vec![key, Node::Null]),
    };
    Ok(match tag {
        Some("pairs") => Node::List(
            items
                .into_iter()
                .map(|item| as_pair(item).map(Node::Object))
                .collect::<Result<_, _>>()?,
        ),
        Some("omap") => Node::Map(
            items
                .into_iter()
                .map(as_pair)
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .flatten()
                .collect(),
        ),
        _ => Node::List(items),
    })
}
