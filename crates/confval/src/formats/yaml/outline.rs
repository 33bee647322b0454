//! YAML's written tree.
//!
//! Only a document that holds something is a `Document`, so that they are counted as `--document`
//! counts them. The marks of an empty one go with the next, or else with the file.

use super::node::{Form, Node, Stream, Style, name_at};
use super::scalar::{self, Plain};
use crate::syntax::{Lowering, Span};
use crate::tree::{NodeKind, TreeBuilder};

pub(super) fn build(cx: &Lowering<'_>, stream: &Stream<'_>, tree: &mut TreeBuilder) {
    tree.comments(comments(cx.text(), stream));
    let mut outliner = Outliner { cx, stream, tree };
    let mut start = 0;
    for document in stream.filled() {
        outliner.tree.open(NodeKind::Document, start);
        outliner.directives(start..document.opening.start);
        outliner.value(document.root);
        start = document.closing.end;
        outliner.tree.close_at(start);
    }
    if stream.filled().next().is_none() {
        let root = stream.empty_root(cx.text().len());
        outliner.tree.open(NodeKind::Document, 0);
        outliner.directives(0..root.start);
        outliner.tree.open(NodeKind::Map, root.start);
        outliner.tree.close_at(root.end);
        outliner.tree.close_at(cx.text().len());
    }
}

/// Every comment. Between two tokens there are only marks, directives and comments.
fn comments(text: &str, stream: &Stream<'_>) -> Vec<Span> {
    let own = |node: &Node<'_>| match node.form {
        Form::Scalar(_, Style::Block) => block_parts(text, &node.span).map(Some),
        Form::Scalar(..) | Form::Alias(_) => [Some(node.span.clone()), None],
        Form::List | Form::Map => [None, None],
    };
    let tokens = stream
        .nodes
        .iter()
        .flat_map(|node| node.property_spans().chain(own(node).into_iter().flatten()));
    let (mut comments, mut at) = (Vec::new(), 0);
    for token in
        tokens.filter(|token| !token.is_empty()).chain(std::iter::once(text.len()..text.len()))
    {
        while let Some(offset) = text.get(at..token.start).and_then(|gap| gap.find('#')) {
            let start = at + offset;
            at = start + 1;
            if start == 0 || text[..start].ends_with(char::is_whitespace) {
                at = text[start..].find(['\n', '\r']).map_or(text.len(), |length| start + length);
                comments.push(start..at);
            }
        }
        at = at.max(token.end);
    }
    comments
}

/// The header of the block scalar at `span`, and its lines. A comment may stand between them.
fn block_parts(text: &str, span: &Span) -> [Span; 2] {
    let written = text.get(span.clone()).unwrap_or_default();
    let end_of = |stops: &[char]| written.find(stops).map_or(span.end, |at| span.start + at);
    [span.start..end_of(&[' ', '\t', '\n', '\r']), end_of(&['\n', '\r'])..span.end]
}

struct Outliner<'a, 's> {
    cx: &'a Lowering<'s>,
    stream: &'a Stream<'s>,
    tree: &'a mut TreeBuilder,
}

impl Outliner<'_, '_> {
    /// Makes one mark of each `%YAML` or `%TAG` line in `span`.
    fn directives(&mut self, span: Span) {
        let mut start = span.start;
        for line in self.cx.text().get(span).unwrap_or_default().split_inclusive('\n') {
            if line.starts_with('%') {
                let words = line.split(" #").flat_map(|part| part.split("\t#")).next();
                self.tree
                    .leaf(NodeKind::Mark, start..start + words.unwrap_or(line).trim_end().len());
            }
            start += line.len();
        }
    }

    fn value(&mut self, index: usize) {
        let (stream, text) = (self.stream, self.cx.text());
        let node = &stream.nodes[index];
        let span = node.span.clone();
        self.properties(node);
        match &node.form {
            Form::List => {
                self.tree.open(NodeKind::List, span.start);
                for item in stream.children(index) {
                    self.tree.open(NodeKind::Item, stream.nodes[item].lead);
                    self.value(item);
                    self.tree.close();
                }
                self.tree.close_at(span.end);
            }
            Form::Map => {
                self.tree.open(NodeKind::Map, span.start);
                for (key, value) in stream.entries(index) {
                    self.tree.open(NodeKind::Entry, stream.nodes[key].lead);
                    self.key(key);
                    self.value(value);
                    self.tree.close();
                }
                self.tree.close_at(span.end);
            }
            Form::Alias(_) => {
                self.tree.named(NodeKind::Reference, span.clone(), name_at(text, &span))
            }
            Form::Scalar(_, Style::Block) => self.block(span),
            Form::Scalar(_, Style::Quoted) => self.tree.leaf(NodeKind::Quoted, span),
            Form::Scalar(text, Style::Plain) => {
                let kind = match Plain::of(text) {
                    Plain::Text => NodeKind::Bare,
                    Plain::Null | Plain::Bool(_) => NodeKind::Literal,
                    Plain::Integer(_) | Plain::Float(_) => NodeKind::Number,
                };
                self.tree.leaf(kind, span);
            }
        }
    }

    fn key(&mut self, index: usize) {
        let node = &self.stream.nodes[index];
        self.properties(node);
        match scalar::key(self.cx, self.stream, index) {
            Ok(name) => self.tree.named(NodeKind::Key, node.span.clone(), name),
            Err(_) => self.tree.leaf(NodeKind::Key, node.span.clone()),
        }
    }

    fn properties(&mut self, node: &Node<'_>) {
        for span in node.property_spans() {
            match Some(&span) == node.anchor().as_ref() {
                true => {
                    self.tree.named(NodeKind::Name, span.clone(), name_at(self.cx.text(), &span))
                }
                false => self.tree.leaf(NodeKind::Tag, span),
            }
        }
    }

    /// A block scalar is one leaf, unless its first line has a comment.
    fn block(&mut self, span: Span) {
        let [header, lines] = block_parts(self.cx.text(), &span);
        if !self.cx.text().get(header.end..lines.start).is_some_and(|gap| gap.contains('#')) {
            return self.tree.leaf(NodeKind::TextBlock, span);
        }
        self.tree.open(NodeKind::TextBlock, span.start);
        self.tree.leaf(NodeKind::Fragment, header);
        self.tree.leaf(NodeKind::Fragment, lines);
        self.tree.close();
    }
}
