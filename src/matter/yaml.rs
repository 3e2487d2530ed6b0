//! Builds a value from the parser's events, within limits that hold after aliases are expanded.

use std::rc::Rc;

use granit_parser::{ErrorKind, Event, Marker, Options, Parser, ScalarStyle, Span, StrInput, Tag};
use rustc_hash::{FxHashMap, FxHashSet};

use super::invalid::{Cause, Invalid};
use super::node::Node;
use super::scalar::resolve;

const MAX_DEPTH: usize = 128;
const MAX_NODES: usize = 1_000_000;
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
}

/// Lines end in LF.
pub fn parse(text: &str) -> Result<Node<'_>, Invalid> {
    build(text, true).or_else(|invalid| {
        // `yaml` lets a closing bracket stand under its key, as in JSON, and is strict otherwise.
        let indent = |line: &str| {
            if line.trim_start_matches(' ').starts_with([']', '}']) { " " } else { "" }
        };
        let indented: String =
            text.split_inclusive('\n').flat_map(|line| [indent(line), line]).collect();
        if indented.len() == text.len() || !matches!(invalid.cause, Cause::Syntax(_)) {
            return Err(invalid);
        }
        build(&indented, true).map_err(|again| {
            let added =
                indented[..again.offset].split('\n').map(indent).map(str::len).sum::<usize>();
            Invalid {
                offset: text.floor_char_boundary(again.offset.saturating_sub(added)),
                ..again
            }
        })?;
        build(text, false)
    })
}

fn build(text: &str, is_strict: bool) -> Result<Node<'_>, Invalid> {
    let mut options = Options::default();
    options.strict_indentation = is_strict;
    let events = Parser::new_from_str_with_options(text, options);
    let mut builder =
        Builder { text, events, anchors: FxHashMap::default(), size: Size::default(), deepest: 0 };
    let mut root = None;
    loop {
        match builder.next()? {
            (Event::StreamEnd { .. }, _) => return Ok(root.unwrap_or(Node::Null)),
            (Event::DocumentStart { .. }, span) if root.is_some() => {
                return Err(syntax("it holds more than one document", &span.start));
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

fn syntax(words: impl Into<String>, at: &Marker) -> Invalid {
    invalid(Cause::Syntax(words.into()), at)
}

impl<'a> Builder<'a> {
    fn next(&mut self) -> Result<(Event<'a>, Span), Invalid> {
        match self.events.next_event() {
            Some(Ok(event)) => Ok(event),
            Some(Err(error)) if *error.kind() == ErrorKind::RecursionLimitExceeded => {
                Err(invalid(Cause::TooDeep, error.marker()))
            }
            Some(Err(error)) => Err(syntax(error.info(), error.marker())),
            None => Err(Invalid {
                cause: Cause::Syntax("it ends too early".into()),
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
            _ if depth > MAX_DEPTH => Err(invalid(Cause::TooDeep, at)),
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
                None => Err("an alias inside its own anchor passes the limit on nodes"),
            },
            Event::MappingStart { .. } => {
                as_object(self.items(true, at, depth + 1)?, tag.as_deref())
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
        let mut key_hashes = FxHashSet::default();
        loop {
            let (event, span) = self.next()?;
            if !event.is_node() {
                return Ok(items);
            }
            let is_key = has_keys && items.len() % 2 == 0 && !event.is_alias();
            let item = self.node(event, &span, depth)?;
            // Short mappings are searched; long ones only when a hash comes up again.
            let is_suspect = |hashes: &mut FxHashSet<u64>| {
                if items.len() >= 32 && hashes.is_empty() {
                    hashes.extend(items.iter().step_by(2).filter_map(key_hash));
                }
                items.len() < 32 || key_hash(&item).is_some_and(|hash| !hashes.insert(hash))
            };
            if is_key
                && is_suspect(&mut key_hashes)
                && items.iter().step_by(2).any(|key| is_same_key(key, &item))
            {
                return Err(syntax("a key comes twice in one mapping", &span.start));
            }
            items.push(item);
        }
    }
}

fn key_hash(key: &Node) -> Option<u64> {
    let hash = twox_hash::XxHash3_64::oneshot;
    match key.target() {
        Node::Text(text, _) => Some(hash(text.as_bytes())),
        Node::Number(number) if !number.is_nan() => Some(hash(&(number + 0.0).to_le_bytes())),
        Node::Null | Node::Bool(_) => Some(0),
        _ => None,
    }
}

fn is_same_key(a: &Node, b: &Node) -> bool {
    match (a.target(), b.target()) {
        (Node::Text(a, _), Node::Text(b, _)) => a == b,
        (Node::Number(a), Node::Number(b)) => a == b,
        (Node::Bool(a), Node::Bool(b)) => a == b,
        (Node::Null, Node::Null) => true,
        _ => false,
    }
}

fn as_object<'a>(items: Vec<Node<'a>>, tag: Option<&str>) -> Result<Node<'a>, &'static str> {
    match tag {
        Some("set") if items.iter().skip(1).step_by(2).all(|value| matches!(value, Node::Null)) => {
            Ok(Node::Set(items))
        }
        Some("set") => Err("the items of a !!set cannot have values"),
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
