use super::{NodeKind, Raw, Tree};
use crate::{Source, Span, Text};
use std::collections::VecDeque;
use std::sync::Arc;

/// Builds a [`Tree`] from left to right.
///
/// A format names only its keys, values and the nodes round them. The text between becomes white
/// space and punctuation by itself, and no call can skip a byte or take one twice: the tree is
/// lossless whatever the builder is told.
pub struct TreeBuilder {
    tree: Tree,
    open: Vec<usize>,
    /// How much of the text is in leaves.
    cursor: usize,
    /// The comments and errors that the cursor has not passed, in order.
    set_aside: VecDeque<(Span, NodeKind)>,
}

impl TreeBuilder {
    /// Starts the tree of `source`, in which `errors` could not be read.
    pub(crate) fn new(source: &Arc<Source>, errors: &[Span]) -> Self {
        let nodes = Vec::with_capacity((source.text().len() / 3).min(1 << 20));
        let tree = Tree { source: source.clone(), nodes, names: Vec::new(), templates: Vec::new() };
        let mut builder = Self { tree, open: Vec::new(), cursor: 0, set_aside: VecDeque::new() };
        builder.open(NodeKind::File, 0);
        builder.set_aside(errors.iter().cloned(), NodeKind::Error);
        builder
    }

    /// Says where all the comments are, before any node is added.
    pub fn comments(&mut self, comments: impl IntoIterator<Item = Span>) {
        self.set_aside(comments.into_iter(), NodeKind::Comment);
    }

    /// Starts a node at `start`.
    pub fn open(&mut self, kind: NodeKind, start: usize) {
        self.advance(start);
        self.push(kind, self.cursor);
        self.open.push(self.tree.nodes.len() - 1);
    }

    /// Ends the innermost open node with its last child.
    pub fn close(&mut self) {
        if self.open.len() > 1 {
            self.close_any();
        }
    }

    /// Ends the innermost open node at `end`.
    pub fn close_at(&mut self, end: usize) {
        self.advance(end);
        self.close();
    }

    /// Adds a leaf.
    pub fn leaf(&mut self, kind: NodeKind, span: Span) {
        self.advance(span.start);
        self.push(kind, span.end);
    }

    /// Adds a key, a name or a reference, and what it is called.
    pub fn named(&mut self, kind: NodeKind, span: Span, name: &str) {
        self.leaf(kind, span);
        let index = self.tree.nodes.len() - 1;
        let raw = &mut self.tree.nodes[index];
        raw.is_named = true;
        if self.tree.source.text()[raw.start as usize..self.cursor] != *name {
            self.tree.names.push((index as u32, name.into()));
        }
    }

    /// Adds a key or a scalar, with the references in it.
    pub fn text(&mut self, kind: NodeKind, span: Span, references: Vec<(Span, Text)>) {
        if references.is_empty() {
            return self.leaf(kind, span);
        }
        self.open(kind, span.start);
        for (reference, name) in references {
            self.fragment(reference.start);
            self.named(NodeKind::Reference, reference, &name);
        }
        self.fragment(span.end);
        self.close();
    }

    /// Makes the text up to `end` white space, punctuation, comments and errors.
    pub fn advance(&mut self, end: usize) {
        if end <= self.cursor && self.set_aside.is_empty() {
            return;
        }
        let end = self.within(end);
        while let Some((span, kind)) = self.set_aside.pop_front_if(|(span, _)| span.start < end) {
            // One that a leaf has covered, such as a mistake inside a string, stays in that leaf.
            if span.end > self.cursor {
                self.punctuation(span.start);
                self.push(kind, span.end.min(end));
            }
        }
        self.punctuation(end);
    }

    pub(super) fn has_passed(&self, offset: usize) -> bool {
        self.cursor > offset
    }

    pub(crate) fn finish(mut self) -> Tree {
        while self.open.len() > 1 {
            self.close_any();
        }
        let end = self.tree.source.text().len();
        self.advance(end);
        // What is missing at the very end has no text.
        if self.set_aside.iter().any(|(_, kind)| *kind == NodeKind::Error) {
            self.push(NodeKind::Error, end);
        }
        self.close_any();
        self.tree
    }

    fn set_aside(&mut self, spans: impl Iterator<Item = Span>, kind: NodeKind) {
        self.set_aside.extend(spans.map(|span| (span, kind)));
        self.set_aside.make_contiguous().sort_by_key(|(span, _)| span.start);
    }

    fn close_any(&mut self) {
        if let Some(index) = self.open.pop() {
            self.tree.nodes[index].size = (self.tree.nodes.len() - index) as u32;
        }
    }

    fn fragment(&mut self, end: usize) {
        if end > self.cursor {
            self.push(NodeKind::Fragment, end);
        }
    }

    fn punctuation(&mut self, end: usize) {
        let end = self.within(end);
        while self.cursor < end {
            let (kind, length) = token(&self.tree.source.text()[self.cursor..end]);
            self.push(kind, self.cursor + length);
        }
    }

    fn push(&mut self, kind: NodeKind, end: usize) {
        let parent = self.open.last().map_or(0, |&index| index as u32);
        let (start, size) = (self.cursor as u32, 1);
        self.tree.nodes.push(Raw { kind, is_named: false, start, size, parent });
        self.cursor = self.within(end);
    }

    fn within(&self, offset: usize) -> usize {
        self.tree.source.text().floor_char_boundary(offset.max(self.cursor))
    }
}

/// The token that `text` starts with, and its length.
fn token(text: &str) -> (NodeKind, usize) {
    let single = |c: char| match c {
        '{' | '[' | '(' => Some(NodeKind::Open),
        '}' | ']' | ')' => Some(NodeKind::Close),
        '=' | ':' => Some(NodeKind::Assign),
        ',' | ';' => Some(NodeKind::Separator),
        _ => None,
    };
    if let Some(kind) = text.chars().next().and_then(single) {
        return (kind, 1);
    }
    // Nearly all white space is ASCII, which is passed sooner.
    let blanks = text.len() - text.trim_ascii_start().trim_start().len();
    if blanks > 0 {
        return (NodeKind::Space, blanks);
    }
    let length =
        text.find(|c: char| c.is_whitespace() || single(c).is_some()).unwrap_or(text.len());
    let is_word = text[..length].contains(char::is_alphanumeric);
    (if is_word { NodeKind::Keyword } else { NodeKind::Mark }, length)
}
