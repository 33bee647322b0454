//! Running granit-parser, and placing each of its events exactly.
//!
//! The parser places scalars, brackets, anchors and tags. It does not say where `-`, `?` and `:`
//! are, so a cursor follows the events and finds those in the text between.

use super::gaps::{member_start, next_token};
use super::node::{Content, Document, Properties, Stream, YamlNode, YamlStyle};
use super::tag::Tag;
use super::{errors, growth};
use confval::syntax::{Lowering, Span};
use confval::{Error, Result};
use granit_parser::{Event, Parser, ScalarKind, ScalarStyle, ScanError, StrInput, StructureStyle};
use std::borrow::Cow;

/// The stream as far as it could be parsed, and the error there. `text` is the source's, or what
/// [`lenient`](super::lenient) makes of that.
pub(super) fn parse<'s>(cx: &Lowering<'s>, text: &'s str) -> (Stream<'s>, Result<()>) {
    // One more than is allowed, so that the limit is met here first.
    let max_depth = cx.limits().max_depth() + 1;
    let options = granit_parser::options! {
        emit_anchor_events: true,
        emit_unresolved_aliases: true,
        emit_comments: false,
        // At the start of a line the mark comes of joining files, and must not become part of a key.
        bom_inside_document_as_content: !text.contains("\n\u{FEFF}"),
        flow_nesting_limit: max_depth,
        block_nesting_limit: max_depth,
    };
    let mut collector = Collector {
        cx,
        parser: Parser::new_from_str_with_options(text, options),
        stream: Stream { nodes: Vec::with_capacity(cx.text().len() / 12), documents: Vec::new() },
        open: Vec::new(),
        anchored: Vec::new(),
        cursor: 0,
    };
    let outcome = errors::check_characters(cx).and_then(|()| collector.run());
    (collector.stream, outcome)
}

struct Collector<'a, 's> {
    cx: &'a Lowering<'s>,
    parser: Parser<'s, StrInput<'s>>,
    stream: Stream<'s>,
    open: Vec<Open>,
    /// The position of each anchored node, by the parser's number for the anchor, less one.
    anchored: Vec<usize>,
    /// The end of all that has been placed.
    cursor: usize,
}

/// A list or a map whose end has not come.
struct Open {
    node: usize,
    is_flow: bool,
    due: Due,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Due {
    Root,
    Item,
    Key,
    Value,
}

/// What the parser says of any node but an alias.
struct Head<'e> {
    place: &'e granit_parser::Span,
    anchor: usize,
    tag: Option<&'e granit_parser::Tag>,
}

#[inline]
fn range(place: &granit_parser::Span) -> Span {
    place.byte_range().unwrap_or_default()
}

impl<'s> Collector<'_, 's> {
    fn run(&mut self) -> Result<()> {
        // An event is large, so it is looked at where the parser leaves it.
        while let Some(next) = &mut self.parser.next_event() {
            let (event, place) = match next {
                Ok((event, place)) => (event, &*place),
                Err(error) => return Err(self.syntax_error(error)),
            };
            match event {
                Event::Scalar { value, style, anchor_id, tag, .. } => {
                    let value = match style {
                        ScalarStyle::Plain { implicit: true, .. } => Cow::Borrowed(""),
                        // The parser was given a letter in place of a lone `-`.
                        _ if *value == "x" && self.cx.text().get(range(place)) == Some("-") => {
                            "-".into()
                        }
                        _ => std::mem::take(value),
                    };
                    self.scalar(
                        value,
                        style.kind(),
                        Head { place, anchor: *anchor_id, tag: tag.as_deref() },
                    );
                }
                Event::MappingStart { style, anchor_id, tag, .. } => {
                    self.start(
                        Content::Map,
                        *style,
                        Head { place, anchor: *anchor_id, tag: tag.as_deref() },
                    )?;
                }
                Event::SequenceStart { style, anchor_id, tag, .. } => {
                    self.start(
                        Content::List,
                        *style,
                        Head { place, anchor: *anchor_id, tag: tag.as_deref() },
                    )?;
                }
                Event::MappingEnd { .. } | Event::SequenceEnd { .. } => self.end(range(place)),
                Event::Alias { anchor_id, .. } => self.alias(*anchor_id, range(place))?,
                Event::UnresolvedAlias { .. } => {
                    return Err(errors::unknown_anchor(self.cx, &self.stream, range(place)));
                }
                Event::DocumentStart { explicit, .. } => {
                    self.start_document(if *explicit { range(place) } else { self.here() });
                }
                Event::DocumentEnd { .. } => self.end_document(range(place)),
                _ => {}
            }
        }
        self.widen_roots();
        if self.anchored.is_empty() { Ok(()) } else { growth::check(self.cx, &self.stream) }
    }

    #[cold]
    fn syntax_error(&self, error: &ScanError) -> Error {
        let starts = self.open.iter().rev().map(|open| self.stream.nodes[open.node].span.start);
        let mut brackets = starts.filter(|&start| self.cx.rest(start).starts_with(['[', '{']));
        errors::syntax_error(self.cx, error, brackets.next())
    }

    fn start_document(&mut self, opening: Span) {
        if let Some(last) = self.stream.documents.last_mut().filter(|last| last.closing.is_empty())
        {
            last.closing = opening.start..opening.start;
        }
        self.cursor = opening.end;
        let (end, root) = (self.cx.text().len(), self.stream.nodes.len());
        self.stream.documents.push(Document { opening, closing: end..end, root });
    }

    fn end_document(&mut self, span: Span) {
        let is_marked = self.cx.text().get(span.clone()) == Some("...");
        if let Some(document) = self.stream.documents.last_mut().filter(|_| is_marked) {
            self.cursor = span.end;
            document.closing = span;
        }
    }

    /// A block that is a document's value runs to the document's end, with the comments there. If
    /// it is the file's only value it starts with the document too, as in every other format.
    fn widen_roots(&mut self) {
        let is_sole = self.stream.filled().nth(1).is_none();
        for document in &self.stream.documents {
            let root = &mut self.stream.nodes[document.root];
            if root.size > 1 && !self.cx.rest(root.span.start).starts_with(['[', '{']) {
                root.span.end = document.closing.start;
                if is_sole {
                    let properties = root.property_spans().last();
                    root.span.start = properties.map_or(document.opening.end, |last| last.end);
                }
            }
        }
    }

    #[inline]
    fn scalar(&mut self, text: Cow<'s, str>, kind: ScalarKind, head: Head<'_>) {
        let (written, due) = (range(head.place), self.step());
        let style = match kind {
            ScalarKind::Plain => YamlStyle::Plain,
            ScalarKind::Literal | ScalarKind::Folded => YamlStyle::Block,
            _ => YamlStyle::Quoted,
        };
        let is_missing = style == YamlStyle::Plain && text.is_empty();
        if is_missing || style == YamlStyle::Block {
            self.pass_marks(due);
        }
        let properties = self.properties(head);
        let span = match style {
            YamlStyle::Block => self.block(&text, written.end),
            _ if is_missing => self.here(),
            _ => written,
        };
        self.cursor = span.end;
        self.stream.nodes.push(YamlNode {
            content: Content::Scalar(text, style),
            span,
            size: 1,
            properties,
        });
    }

    /// A block scalar from its `|` or `>` to the end of the last line that adds to `text`. The
    /// parser's own span leaves out the first, and runs on to the next token.
    fn block(&self, text: &str, end: usize) -> Span {
        let start = self.next_token();
        let rest = self.cx.rest(start);
        let header = rest.split([' ', '\t', '\n', '\r', '#']).next().unwrap_or_default();
        let written = rest.get(..end.saturating_sub(start)).filter(|_| !text.is_empty());
        let written = written.unwrap_or(header);
        let last_line = text.trim_end_matches('\n').rsplit('\n').next().unwrap_or_default();
        let length = if header.contains('+') || last_line.trim_matches(' ').is_empty() {
            written.trim_end_matches(' ').strip_suffix('\n').unwrap_or(written).len()
        } else {
            let words = written.trim_end_matches([' ', '\n']).len();
            written[words..].find('\n').map_or(written.len(), |blanks| words + blanks)
        };
        start..start + length.max(header.len())
    }

    fn start(&mut self, content: Content<'s>, style: StructureStyle, head: Head<'_>) -> Result<()> {
        let due = self.step();
        self.pass_marks(due);
        let properties = self.properties(head);
        let (start, is_flow) = (self.next_token(), style == StructureStyle::Flow);
        if self.open.len() >= self.cx.limits().max_depth() {
            return Err(self.cx.limits().too_deep().at(self.cx.origin(start..start)));
        }
        let (due, bracket) =
            if matches!(content, Content::Map) { (Due::Key, '{') } else { (Due::Item, '[') };
        // The map in `[a: 1]` has no brackets of its own.
        self.cursor = start + usize::from(is_flow && self.cx.rest(start).starts_with(bracket));
        self.open.push(Open { node: self.stream.nodes.len(), is_flow, due });
        self.stream.nodes.push(YamlNode { content, span: start..start, size: 0, properties });
        Ok(())
    }

    fn end(&mut self, bracket: Span) {
        let Some(open) = self.open.pop() else { return };
        let size = self.stream.nodes.len() - open.node;
        let node = &mut self.stream.nodes[open.node];
        if open.is_flow && self.cx.rest(node.span.start).starts_with(['[', '{']) {
            self.cursor = self.cursor.max(bracket.end);
        }
        (node.size, node.span.end) = (size, self.cursor);
    }

    fn alias(&mut self, anchor: usize, span: Span) -> Result<()> {
        let is_key = self.step() == Due::Key;
        let target = self.anchored.get(anchor.wrapping_sub(1)).copied();
        let Some(target) = target.filter(|&target| self.stream.nodes[target].size > 0) else {
            return Err(errors::alias_inside_anchor(self.cx, span));
        };
        if let Some(properties) = &mut self.stream.nodes[target].properties {
            properties.is_copied |= !is_key;
        }
        self.cursor = span.end;
        self.stream.nodes.push(YamlNode {
            content: Content::Alias(target),
            span,
            size: 1,
            properties: None,
        });
        Ok(())
    }

    /// Counts one more node in its list or map, and returns what it is there.
    #[inline]
    fn step(&mut self) -> Due {
        let Some(open) = self.open.last_mut() else { return Due::Root };
        let next = match open.due {
            Due::Key => Due::Value,
            Due::Value => Due::Key,
            same => same,
        };
        std::mem::replace(&mut open.due, next)
    }

    /// Passes the marks before a node whose start the parser does not give.
    fn pass_marks(&mut self, due: Due) {
        let (text, is_flow) = (self.cx.text(), self.open.last().is_some_and(|open| open.is_flow));
        let (at, mark) = match due {
            Due::Root => return,
            Due::Item if is_flow => (member_start(text, self.cursor), None),
            Due::Item => (self.next_token(), Some('-')),
            Due::Key => (member_start(text, self.cursor), Some('?')),
            Due::Value => (self.next_token(), Some(':')),
        };
        if mark.is_some_and(|mark| self.cx.rest(at).starts_with(mark)) {
            self.cursor = at + 1;
        } else if due != Due::Value {
            self.cursor = at;
        }
    }

    #[inline]
    fn properties(&mut self, head: Head<'_>) -> Option<Box<Properties>> {
        (head.anchor != 0 || head.tag.is_some()).then(|| self.pass_properties(head))
    }

    fn pass_properties(&mut self, Head { place, anchor, tag }: Head<'_>) -> Box<Properties> {
        let mut properties = Box::<Properties>::default();
        if let Some((tag, place)) = tag.zip(place.tag_span()) {
            let span = range(&place);
            self.cursor = self.cursor.max(span.end);
            let written = self.cx.text().get(span.clone()).unwrap_or_default();
            properties.tag = Some((span, Tag::of(tag, written)));
        }
        // The anchor's own event comes straight after its node's.
        if anchor != 0
            && let Some(Ok((_, place))) = self.parser.next()
        {
            self.anchored.push(self.stream.nodes.len());
            self.cursor = self.cursor.max(range(&place).end);
            properties.anchor = Some(range(&place));
        }
        properties
    }

    fn here(&self) -> Span {
        self.cursor..self.cursor
    }

    fn next_token(&self) -> usize {
        next_token(self.cx.text(), self.cursor)
    }
}
