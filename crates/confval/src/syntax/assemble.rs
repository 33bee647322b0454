//! Making the written tree from pest's, for the languages whose lists and maps have brackets.

use super::{Children, Lowering, ParseNode, Span};
use crate::Text;
use crate::expr::{Expr, Name, Op, Part};
use crate::tree::{NodeKind, TreeBuilder};

/// What a grammar's rules are in the written tree.
pub trait Shapes: Copy {
    /// The grammar's rules.
    type Rule: Copy;

    /// What `node` is, or `None` if its children stand in its place. Whatever starts a member of a
    /// map is taken for its key, or for the name of a definition if it is a name or a reference.
    fn kind(
        self,
        node: ParseNode<'_, Self::Rule>,
        parent: ParseNode<'_, Self::Rule>,
    ) -> Option<NodeKind>;

    /// The keys that `node` is made of, or the variable that it names.
    fn names(self, cx: &Lowering<'_>, node: ParseNode<'_, Self::Rule>) -> Vec<Name>;

    /// The variables in a key or a scalar: where each is written, and its name.
    fn references(self, _cx: &Lowering<'_>, _node: ParseNode<'_, Self::Rule>) -> Vec<(Span, Text)> {
        Vec::new()
    }

    /// Adds the whole of `file`, which has no errors, to `tree`.
    fn assemble(self, cx: &Lowering<'_>, file: ParseNode<'_, Self::Rule>, tree: &mut TreeBuilder) {
        Assembler { shapes: self, cx, tree }.node(file, file);
    }
}

/// The variables of a lowered string, for [`Shapes::references`].
pub fn interpolated(string: &Expr) -> Vec<(Span, Text)> {
    let Some(Op::Template(parts)) = string.op() else { return Vec::new() };
    let names = parts.iter().filter_map(|part| match part {
        Part::Variable(name) | Part::Optional(name, _) => Some(name),
        _ => None,
    });
    names.map(|name| (name.origin.range(), name.text.clone())).collect()
}

struct Assembler<'a, 's, S> {
    shapes: S,
    cx: &'a Lowering<'s>,
    tree: &'a mut TreeBuilder,
}

impl<S: Shapes> Assembler<'_, '_, S> {
    fn node(&mut self, node: ParseNode<'_, S::Rule>, parent: ParseNode<'_, S::Rule>) {
        let Some(kind) = self.shapes.kind(node, parent) else {
            return node.children().for_each(|child| self.node(child, node));
        };
        match kind {
            NodeKind::Map | NodeKind::Definitions | NodeKind::List => {
                self.tree.open(kind, node.start());
                let mut parts = node.children();
                while let Some(first) = parts.next() {
                    self.member(first, &mut parts, node, kind);
                }
                self.tree.close_at(node.end());
            }
            NodeKind::Spread | NodeKind::Directive | NodeKind::Default | NodeKind::Choice => {
                self.tree.open(kind, node.start());
                node.children().for_each(|child| self.node(child, node));
                self.tree.close();
            }
            NodeKind::Key | NodeKind::Name | NodeKind::Reference => self.names(node, kind),
            _ => self.text(node, kind),
        }
    }

    fn member<'t>(
        &mut self,
        first: ParseNode<'t, S::Rule>,
        rest: &mut Children<'t, S::Rule>,
        container: ParseNode<'t, S::Rule>,
        within: NodeKind,
    ) {
        let (kind, head) = match self.shapes.kind(first, container) {
            Some(NodeKind::Spread | NodeKind::Directive) => return self.node(first, container),
            _ if within == NodeKind::List => (NodeKind::Item, None),
            Some(NodeKind::Map) => (NodeKind::Section, None),
            Some(NodeKind::Name | NodeKind::Reference) => {
                (NodeKind::Definition, Some(NodeKind::Name))
            }
            _ => (NodeKind::Entry, Some(NodeKind::Key)),
        };
        self.tree.open(kind, first.start());
        if let Some(head) = head {
            self.names(first, head);
            for part in rest {
                self.node(part, container);
                let kind = self.shapes.kind(part, container);
                if !matches!(kind, Some(NodeKind::Key | NodeKind::Assign)) {
                    break;
                }
            }
        } else {
            self.node(first, container);
        }
        self.tree.close();
    }

    fn names(&mut self, node: ParseNode<'_, S::Rule>, kind: NodeKind) {
        let is_word =
            |text: &str| text.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
        if kind == NodeKind::Key && is_word(node.text()) {
            return self.tree.named(kind, node.span(), node.text());
        }
        let names = self.shapes.names(self.cx, node);
        if names.is_empty() {
            self.text(node, kind);
        }
        names.into_iter().for_each(|name| self.tree.named(kind, name.origin.range(), &name.text));
    }

    fn text(&mut self, node: ParseNode<'_, S::Rule>, kind: NodeKind) {
        // Bare text runs up to what ends it, but the blanks before that are not part of it.
        let kept = node.text().trim_end_matches([' ', '\t', '\r']);
        let end = if kept.ends_with('\\') { node.end() } else { node.start() + kept.len() };
        self.tree.text(kind, node.start()..end, self.shapes.references(self.cx, node));
    }
}
