//! Carrying the written tree's comments onto the values and statements that lowering made.

use crate::expr::{Action, Block, Expr, Known, Op};
use crate::tree::{CommentMap, Fate, Node, NodeKind, Output, Placed, Tree, carry_comments};
use crate::{Comments, Kind, Map, Origin, Span, Value};
use std::collections::{HashMap, HashSet};

pub(super) fn attach(root: &mut Expr, tree: &Tree) {
    let comment_map = tree.comment_map();
    if comment_map.is_empty() {
        return;
    }
    let (file, mut places) = (tree.root(), Places::default());
    let mut own = Comments { closing: Vec::new(), ..comment_map.of(file).clone() };
    for Placed { node, comments, .. } in
        carry_comments(file, &Evaluated::new(file, root.span(), &comment_map))
    {
        // The names of a section belong to its first key; a chain leads to its last.
        let is_chain = || node.kind() == NodeKind::Section || node.child(NodeKind::Mark).is_some();
        let (table, at) = match node.kind() {
            NodeKind::File => {
                own.closing = comments.closing;
                continue;
            }
            NodeKind::Map | NodeKind::List => (&mut places.closings, Some(node)),
            NodeKind::Item => (&mut places.items, node.value()),
            _ if node.is_item_section() => (&mut places.items, Some(node)),
            _ if is_chain() => (&mut places.keys, node.keys().last()),
            _ => (&mut places.keys, node.keys().next()),
        };
        table.extend(at.map(|at| (at.start(), comments)));
    }
    places.expr(root);
    add_to_expr(root, own);
}

/// Comments by the offset of the key or the value that they go to.
#[derive(Default)]
struct Places {
    keys: HashMap<usize, Comments>,
    items: HashMap<usize, Comments>,
    closings: HashMap<usize, Comments>,
}

/// What evaluation leaves of a tree.
struct Evaluated<'t> {
    comment_map: &'t CommentMap,
    /// Where the value is written. Other documents are not read.
    root: Span,
    first_uses: HashMap<Node<'t>, Vec<Node<'t>>>,
    /// The definitions that are used.
    inlined: HashSet<Node<'t>>,
    /// The members that leave no value, and all the nodes inside them.
    dissolved: HashSet<Node<'t>>,
}

impl<'t> Evaluated<'t> {
    fn new(file: Node<'t>, root: Span, comment_map: &'t CommentMap) -> Self {
        let (mut unused, mut first_uses) =
            (HashMap::<_, Vec<Node<'t>>>::new(), HashMap::<_, Vec<_>>::new());
        for (node, name) in file.descendants().filter_map(|node| Some((node, node.name()?))) {
            let definition = node.parent().filter(|parent| parent.kind() == NodeKind::Definition);
            if node.kind() == NodeKind::Name {
                unused.entry(name).or_default().extend(definition);
            } else if let (NodeKind::Reference, Some(waiting)) = (node.kind(), unused.get_mut(name))
            {
                let is_computed =
                    |it: &Node<'_>| matches!(it.kind(), NodeKind::Default | NodeKind::Choice);
                let whole = node.ancestors().filter(is_computed).last().unwrap_or(node);
                let user = whole.ancestors().find(|it| it.kind().is_member()).unwrap_or(file);
                let finished = waiting.extract_if(.., |it| it.end() <= node.start());
                first_uses.entry(user).or_default().extend(finished);
            }
        }
        let inlined: HashSet<Node<'t>> = first_uses.values().flatten().copied().collect();
        let leaves_nothing = |node: &Node<'t>| match node.kind() {
            NodeKind::Definition => !inlined.contains(node),
            NodeKind::Entry => node.is_merge(),
            kind => matches!(kind, NodeKind::Directive | NodeKind::Spread),
        };
        let dissolved =
            file.descendants().filter(leaves_nothing).flat_map(Node::descendants).collect();
        Self { comment_map, root, first_uses, inlined, dissolved }
    }
}

impl<'t> Output<'t> for Evaluated<'t> {
    fn fate(&self, node: Node<'t>) -> Fate {
        let is_read = || node.end() > self.root.start && node.start() < self.root.end.max(1);
        let is_value = || {
            node.parent().is_some_and(|parent| parent.kind() != NodeKind::Section)
                && node.ancestors().any(|outer| outer.kind().is_member())
        };
        match node.kind() {
            NodeKind::Document if !is_read() => Fate::Dropped,
            _ if self.dissolved.contains(&node) => Fate::Dissolved,
            NodeKind::Definition if self.inlined.contains(&node) => Fate::Inlined,
            NodeKind::Entry | NodeKind::Item => Fate::Written,
            NodeKind::Section if node.keys().next().is_some() => Fate::Written,
            NodeKind::Map | NodeKind::List if node.is_bracketed() && is_value() => Fate::Written,
            _ => Fate::Dissolved,
        }
    }

    fn comments(&self, node: Node<'t>) -> Placed<'t> {
        Placed { node, comments: self.comment_map.of(node).clone(), is_parted: false }
    }

    fn first_uses(&self, member: Node<'t>) -> &[Node<'t>] {
        self.first_uses.get(&member).map_or(&[], Vec::as_slice)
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
            | Op::Repr(_, inner) => self.expr(inner),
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
            Op::Repr(_, inner) => add_to_expr(inner, comments),
            _ => {}
        },
    }
}
