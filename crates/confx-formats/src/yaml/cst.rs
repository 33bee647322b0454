//! YAML's written tree.
//!
//! Only a document that holds something is a `Document`, so that they are counted as `--document`
//! counts them. The marks of an empty one go with the next, or else with the file.

use super::gaps::{block_parts, comments, member_start};
use super::node::{Content, Stream, YamlNode, YamlStyle, name_at};
use super::scalar;
use confval::export::yaml::Plain;
use confval::syntax::{Lowering, Span};
use confval::tree::{NodeKind, TreeBuilder};

pub(super) fn build(cx: &Lowering<'_>, stream: &Stream<'_>, tree: &mut TreeBuilder) {
    tree.comments(comments(cx.text(), stream));
    let mut builder = CstBuilder { cx, stream, tree };
    let mut start = 0;
    for document in stream.filled() {
        builder.tree.open(NodeKind::Document, start);
        builder.directives(start..document.opening.start);
        builder.value(document.root);
        start = document.closing.end;
        builder.tree.close_at(start);
    }
    if stream.filled().next().is_none() {
        let root = stream.empty_root(cx.text().len());
        builder.tree.open(NodeKind::Document, 0);
        builder.directives(0..root.start);
        builder.tree.open(NodeKind::Map, root.start);
        builder.tree.close_at(root.end);
        builder.tree.close_at(cx.text().len());
    }
}

struct CstBuilder<'a, 's> {
    cx: &'a Lowering<'s>,
    stream: &'a Stream<'s>,
    tree: &'a mut TreeBuilder,
}

impl CstBuilder<'_, '_> {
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
        let (node, text) = (&self.stream.nodes[index], self.cx.text());
        let span = node.span.clone();
        self.properties(node);
        match &node.content {
            Content::List | Content::Map => self.container(index),
            Content::Alias(_) => {
                self.tree.named(NodeKind::Reference, span.clone(), name_at(text, &span))
            }
            Content::Scalar(_, YamlStyle::Block) => self.block(span),
            Content::Scalar(_, YamlStyle::Quoted) => self.tree.leaf(NodeKind::Quoted, span),
            Content::Scalar(text, YamlStyle::Plain) => {
                let kind = match Plain::of(text) {
                    Plain::Text => NodeKind::Bare,
                    Plain::Null | Plain::Bool(_) => NodeKind::Literal,
                    Plain::Integer(_) | Plain::Float(_) => NodeKind::Number,
                };
                self.tree.leaf(kind, span);
            }
        }
    }

    fn container(&mut self, index: usize) {
        let (stream, text) = (self.stream, self.cx.text());
        let YamlNode { content, span, .. } = &stream.nodes[index];
        let is_map = matches!(content, Content::Map);
        self.tree.open(if is_map { NodeKind::Map } else { NodeKind::List }, span.start);
        let mut end = span.start + usize::from(self.cx.rest(span.start).starts_with(['[', '{']));
        let mut children = stream.children(index);
        while let Some(first) = children.next() {
            let start = member_start(text, end).min(stream.nodes[first].span.start);
            self.tree.open(if is_map { NodeKind::Entry } else { NodeKind::Item }, start);
            let value = if is_map {
                self.key(first);
                children.next().unwrap_or(first)
            } else {
                first
            };
            self.value(value);
            self.tree.close();
            end = stream.nodes[value].span.end;
        }
        self.tree.close_at(span.end);
    }

    fn key(&mut self, index: usize) {
        let node = &self.stream.nodes[index];
        self.properties(node);
        match scalar::key(self.cx, self.stream, index) {
            Ok(name) => self.tree.named(NodeKind::Key, node.span.clone(), &name),
            Err(_) => self.tree.leaf(NodeKind::Key, node.span.clone()),
        }
    }

    fn properties(&mut self, node: &YamlNode<'_>) {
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
