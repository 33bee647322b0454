//! TOML's written tree.

use super::parse::{self, opens_header, span};
use confval::syntax::Lowering;
use confval::tree::{NodeKind, TreeBuilder};
use std::iter::Peekable;
use toml_parser::parser::{Event, EventKind};

pub(super) fn build(cx: &Lowering<'_>, events: &[Event], tree: &mut TreeBuilder) {
    let is_comment = |event: &&Event| event.kind() == EventKind::Comment;
    tree.comments(events.iter().filter(is_comment).map(span));
    let events = events.iter().filter(|event| !is_comment(event)).peekable();
    let mut builder = CstBuilder { cx, events, tree };
    builder.tree.open(NodeKind::Map, 0);
    builder.entries();
    while let Some(open) = builder.events.next_if(|event| opens_header(event)) {
        builder.section(open);
    }
    builder.tree.close_at(cx.text().len());
}

struct CstBuilder<'a, 's, I: Iterator> {
    cx: &'a Lowering<'s>,
    events: Peekable<I>,
    tree: &'a mut TreeBuilder,
}

impl<'e, I: Iterator<Item = &'e Event>> CstBuilder<'_, '_, I> {
    fn section(&mut self, open: &Event) {
        self.tree.open(NodeKind::Section, open.span().start());
        self.tree.open(NodeKind::Header, open.span().start());
        self.keys();
        self.close();
        let start = self.key_ahead().unwrap_or(0);
        self.tree.open(NodeKind::Map, start);
        self.entries();
        self.tree.close();
        self.tree.close();
    }

    fn entries(&mut self) {
        while let Some(start) = self.key_ahead() {
            self.tree.open(NodeKind::Entry, start);
            self.keys();
            if let Some(value) = self.events.nth(1) {
                self.value(value);
            }
            self.tree.close();
        }
    }

    fn key_ahead(&mut self) -> Option<usize> {
        let key = self.events.peek().filter(|event| event.kind() == EventKind::SimpleKey)?;
        Some(key.span().start())
    }

    fn keys(&mut self) {
        while let Some(key) = self.events.next_if(|event| event.kind() == EventKind::SimpleKey) {
            self.tree.named(
                NodeKind::Key,
                span(key),
                &parse::key(self.cx, key).unwrap_or_default(),
            );
        }
    }

    fn value(&mut self, first: &Event) {
        let start = first.span().start();
        match first.kind() {
            EventKind::InlineTableOpen => {
                self.tree.open(NodeKind::Map, start);
                self.entries();
                self.close();
            }
            EventKind::ArrayOpen => {
                self.tree.open(NodeKind::List, start);
                while let Some(item) = self.events.next_if(|e| e.kind() != EventKind::ArrayClose) {
                    self.tree.open(NodeKind::Item, item.span().start());
                    self.value(item);
                    self.tree.close();
                }
                self.close();
            }
            _ => {
                let kind = match self.cx.rest(start).bytes().next() {
                    Some(b'"' | b'\'') => NodeKind::Quoted,
                    Some(b't' | b'f') => NodeKind::Literal,
                    _ => NodeKind::Number,
                };
                self.tree.leaf(kind, span(first));
            }
        }
    }

    /// Ends the open node with the bracket that comes next.
    fn close(&mut self) {
        let end = self.events.next().map_or(0, |bracket| bracket.span().end());
        self.tree.close_at(end);
    }
}
