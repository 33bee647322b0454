//! The written tree of JSON and its dialects.

use super::read::key;
use super::scan::Scanner;
use confval::syntax::Lowering;
use confval::tree::{NodeKind, TreeBuilder};

/// Adds the text that `scanner` starts, which has no errors, to `tree`.
pub(super) fn build<'s>(
    cx: &Lowering<'s>,
    scanner: Scanner<'s>,
    documents: usize,
    tree: &mut TreeBuilder,
) {
    let mut builder = CstBuilder { cx, scanner, tree };
    if documents > 1 {
        while builder.peek().is_some() {
            builder.tree.open(NodeKind::Document, builder.scanner.at);
            builder.value();
            builder.tree.close();
        }
    } else if documents == 1 {
        builder.value();
        builder.peek();
    } else {
        builder.tree.open(NodeKind::Map, 0);
        builder.peek();
        builder.tree.close_at(cx.text().len());
    }
}

struct CstBuilder<'a, 's> {
    cx: &'a Lowering<'s>,
    scanner: Scanner<'s>,
    tree: &'a mut TreeBuilder,
}

impl CstBuilder<'_, '_> {
    /// Adds the comments up to the next bracket, key or scalar, and returns its first byte.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match (self.scanner.past_space()?, self.scanner.comment()) {
                (_, Some(comment)) => self.tree.leaf(NodeKind::Comment, comment),
                (b',' | b':', None) => self.scanner.at += 1,
                (next, None) => return Some(next),
            }
        }
    }

    fn value(&mut self) {
        let (kind, span) = match self.peek() {
            Some(b'{') => return self.container(NodeKind::Map, NodeKind::Entry),
            Some(b'[') => return self.container(NodeKind::List, NodeKind::Item),
            Some(b'"' | b'\'') => (NodeKind::Quoted, self.scanner.string().unwrap_or_default().0),
            Some(b'a'..=b'z') => (NodeKind::Literal, self.scanner.word()),
            _ => (NodeKind::Number, self.scanner.word()),
        };
        self.tree.leaf(kind, span);
    }

    fn container(&mut self, kind: NodeKind, member: NodeKind) {
        self.tree.open(kind, self.scanner.at);
        self.scanner.at += 1;
        while !matches!(self.peek(), None | Some(b'}' | b']')) {
            self.tree.open(member, self.scanner.at);
            if member == NodeKind::Entry
                && let Ok((name, span)) = key(self.cx, &mut self.scanner)
            {
                self.tree.named(NodeKind::Key, span, &name);
            }
            self.value();
            self.tree.close();
        }
        self.scanner.at += 1;
        self.tree.close_at(self.scanner.at);
    }
}
