//! Carrying the written tree's comments onto the values and statements that lowering made.
//!
//! What only instructs the evaluator leaves no value to hold a comment. A definition's go to the
//! variable's first use, and any other's to the next entry, or to the end of their block.

use crate::expr::{Action, Block, Expr, Known, Op};
use crate::tree::{Node, NodeKind, Remarks, Tree};
use crate::{Comments, Kind, Map, Origin, Value};
use std::collections::HashMap;

pub(super) fn attach(root: &mut Expr, tree: &Tree) {
    let remarks = tree.remarks();
    if remarks.is_empty() {
        return;
    }
    let (file, span) = (tree.root(), root.span());
    let mut sorter = Sorter::new(file, &remarks);
    let is_read = |part: &Node<'_>| {
        part.kind() == NodeKind::Document
            && part.end() > span.start
            && part.start() < span.end.max(1)
    };
    let documents: Vec<Node<'_>> = file.children().filter(is_read).collect();
    for &part in documents.iter().chain(documents.is_empty().then_some(&file)) {
        sorter.inside(part);
        sorter.adrift.extend_from_slice(&remarks.of(part).closing);
    }
    let mut own = Comments { closing: sorter.adrift, ..remarks.of(file).clone() };
    if !documents.is_empty() {
        own.closing.extend_from_slice(&remarks.of(file).closing);
    }
    sorter.places.expr(root);
    add_to_expr(root, own);
}

/// Comments by the offset of the key or the value that they go to.
#[derive(Default)]
struct Places {
    keys: HashMap<usize, Comments>,
    items: HashMap<usize, Comments>,
    closings: HashMap<usize, Comments>,
}

struct Sorter<'t> {
    remarks: &'t Remarks,
    places: Places,
    /// Where each variable is last used.
    last_uses: HashMap<&'t str, usize>,
    /// The lines of each definition that is yet to be used.
    defined: HashMap<&'t str, Vec<String>>,
    /// The lines that wait for the next entry.
    adrift: Vec<String>,
}

impl<'t> Sorter<'t> {
    fn new(file: Node<'t>, remarks: &'t Remarks) -> Self {
        let references = file.descendants().filter(|node| node.kind() == NodeKind::Reference);
        let last_uses = references.filter_map(|node| Some((node.name()?, node.start()))).collect();
        let (places, defined, adrift) = Default::default();
        Self { remarks, places, last_uses, defined, adrift }
    }

    fn inside(&mut self, node: Node<'t>) {
        for child in node.children().filter(|child| !child.is_leaf()) {
            match child.kind() {
                NodeKind::Entry if child.is_merge() => {
                    let lines = self.lines_under(child);
                    self.adrift.extend(lines);
                }
                NodeKind::Entry | NodeKind::Item => self.entry(child),
                NodeKind::Section if child.keys().next().is_some() => self.entry(child),
                NodeKind::Definition => self.definition(child),
                NodeKind::Map | NodeKind::List if node.kind() != NodeKind::Section => {
                    self.container(child);
                }
                NodeKind::Directive | NodeKind::Spread => {
                    let lines = self.lines_under(child);
                    self.adrift.extend(lines);
                }
                _ => {
                    let Comments { above, after, closing, .. } = self.remarks.of(child);
                    self.adrift.extend(above.iter().chain(after).cloned());
                    self.inside(child);
                    self.adrift.extend_from_slice(closing);
                }
            }
        }
    }

    fn container(&mut self, container: Node<'t>) {
        self.inside(container);
        if container.ancestors().any(|node| node.kind().is_member()) && container.is_bracketed() {
            let mut closing = std::mem::take(&mut self.adrift);
            closing.extend_from_slice(&self.remarks.of(container).closing);
            let comments = Comments { closing, ..Comments::default() };
            keep(&mut self.places.closings, Some(container), comments);
        }
    }

    fn entry(&mut self, entry: Node<'t>) {
        let mut above = std::mem::take(&mut self.adrift);
        above.extend(self.first_uses(entry));
        let own = self.remarks.of(entry);
        above.extend_from_slice(&own.above);
        let comments = Comments { above, after: own.after.clone(), ..Comments::default() };
        // The names of a section belong to its first key; a chain leads to its last.
        let is_chain = entry.kind() == NodeKind::Section || entry.child(NodeKind::Mark).is_some();
        match entry.kind() {
            NodeKind::Item => keep(&mut self.places.items, entry.value(), comments),
            _ if entry.is_item_section() => keep(&mut self.places.items, Some(entry), comments),
            _ if is_chain => keep(&mut self.places.keys, entry.keys().last(), comments),
            _ => keep(&mut self.places.keys, entry.keys().next(), comments),
        }
        self.inside(entry);
    }

    fn definition(&mut self, definition: Node<'t>) {
        let name = definition.child(NodeKind::Name).and_then(Node::name);
        let is_used =
            |name: &&str| self.last_uses.get(name).is_some_and(|&at| at > definition.end());
        let Some(name) = name.filter(is_used) else {
            let lines = self.lines_under(definition);
            return self.adrift.extend(lines);
        };
        let own = self.remarks.of(definition);
        let mut lines = self.first_uses(definition);
        lines.extend(own.above.iter().chain(&own.after).cloned());
        self.defined.entry(name).or_default().extend(lines);
        let outer = std::mem::take(&mut self.adrift);
        self.inside(definition);
        self.adrift.splice(0..0, outer);
    }

    /// The lines of the definitions that `member` itself is the first to use.
    fn first_uses(&mut self, member: Node<'t>) -> Vec<String> {
        let parts = member.children().filter(|part| !part.kind().is_container());
        let references =
            parts.flat_map(Node::descendants).filter(|node| node.kind() == NodeKind::Reference);
        references.filter_map(|node| self.defined.remove(node.name()?)).flatten().collect()
    }

    /// Every line in and round `member`, of which no value will be left.
    fn lines_under(&mut self, member: Node<'t>) -> Vec<String> {
        let mut lines = Vec::new();
        for node in member.descendants() {
            if node.kind() == NodeKind::Reference {
                lines.extend(
                    node.name().and_then(|name| self.defined.remove(name)).unwrap_or_default(),
                );
            }
            let Comments { above, after, closing, .. } = self.remarks.of(node);
            lines.extend(above.iter().chain(after).chain(closing).cloned());
        }
        lines
    }
}

fn keep(table: &mut HashMap<usize, Comments>, at: Option<Node<'_>>, comments: Comments) {
    if let Some(node) = at.filter(|_| !comments.is_empty()) {
        table.insert(node.start(), comments);
    }
}

fn take(table: &mut HashMap<usize, Comments>, at: Option<&Origin>) -> Option<Comments> {
    table.remove(&at?.range().start)
}

impl Places {
    fn expr(&mut self, expr: &mut Expr) {
        let (op, origin) = match expr {
            Expr::Value(value) => return self.value(value),
            Expr::Computed(computed) => &mut **computed,
        };
        match op {
            Op::Block(block) => {
                block.comments = take(&mut self.closings, Some(origin)).map(Box::new);
                self.block(block);
            }
            Op::Default(_, inner)
            | Op::Named(_, inner)
            | Op::Lacking(inner)
            | Op::Spelt(_, inner) => self.expr(inner),
            Op::Conditional(parts) => parts.iter_mut().for_each(|part| self.expr(part)),
            _ => {}
        }
    }

    fn block(&mut self, block: &mut Block) {
        match &mut block.known {
            Known::List(items) => self.list(items),
            Known::Map(map, _) => self.map(map),
        }
        for statement in &mut block.statements {
            let comments = match &statement.action {
                Action::Item(item) => take(&mut self.items, item.origin()),
                Action::Set { parents, key, .. } => take(&mut self.keys, key.origin())
                    .or_else(|| take(&mut self.keys, parents.first().map(|first| &first.origin))),
                _ => None,
            };
            statement.comments = comments.map(Box::new);
            statement.value_mut().into_iter().for_each(|value| self.expr(value));
        }
    }

    fn value(&mut self, value: &mut Value) {
        match &mut value.kind {
            Kind::List(items) => self.list(items),
            Kind::Map(map) => self.map(map),
            _ => return,
        }
        value.add_comments(take(&mut self.closings, value.origin.as_ref()));
    }

    fn list(&mut self, items: &mut [Value]) {
        for item in items {
            item.add_comments(take(&mut self.items, item.origin.as_ref()));
            self.value(item);
        }
    }

    fn map(&mut self, map: &mut Map) {
        for (key, value) in map.origins_mut() {
            value.add_comments(take(&mut self.keys, key));
            self.value(value);
        }
    }
}

fn add_to_expr(root: &mut Expr, comments: Comments) {
    match root {
        _ if comments.is_empty() => {}
        Expr::Value(value) => value.add_comments(Some(comments)),
        Expr::Computed(computed) => match &mut computed.0 {
            Op::Block(block) => block.comments = Some(Box::new(comments)),
            Op::Spelt(_, inner) => add_to_expr(inner, comments),
            _ => {}
        },
    }
}
