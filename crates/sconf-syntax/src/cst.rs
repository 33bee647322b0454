//! sconf's lines in the written tree.

use crate::ParseNode;
use crate::grammar::Rule;
use crate::line::{Line, lines};
use confval::Kind;
use confval::syntax::Lowering;
use confval::syntax::number::guess_type;
use confval::tree::{NodeKind, TreeBuilder};
use std::iter::Peekable;
use std::vec::IntoIter;

pub(crate) fn file(cx: &Lowering<'_>, file: ParseNode<'_>, tree: &mut TreeBuilder) {
    tree.open(NodeKind::Map, 0);
    block(&mut lines(cx, file).into_iter().peekable(), tree);
    tree.close_at(file.end());
}

/// Adds the lines that are level with the next one.
fn block(lines: &mut Peekable<IntoIter<Line<'_>>>, tree: &mut TreeBuilder) {
    let indent = lines.peek().map_or(0, |first| first.indent);
    while let Some(Line { head, text, .. }) = lines.next_if(|line| line.indent == indent) {
        if head.rule() == Rule::dash {
            tree.open(NodeKind::Item, head.start());
            tree.leaf(NodeKind::Mark, head.span());
        } else {
            tree.open(NodeKind::Entry, head.start());
            tree.named(NodeKind::Key, head.span(), head.text());
        }
        match lines.peek().filter(|inner| inner.indent > indent) {
            Some(inner) => {
                let is_list = inner.head.rule() == Rule::dash;
                tree.open(if is_list { NodeKind::List } else { NodeKind::Map }, inner.head.start());
                block(lines, tree);
                tree.close();
            }
            None => tree.leaf(scalar(head, text.text()), text.span()),
        }
        tree.close();
    }
}

fn scalar(head: ParseNode<'_>, text: &str) -> NodeKind {
    match guess_type(text) {
        Some(Kind::Bool(_)) => NodeKind::Literal,
        Some(_) => NodeKind::Number,
        None if text == "nil" && head.rule() == Rule::key => NodeKind::Literal,
        None => NodeKind::Bare,
    }
}
