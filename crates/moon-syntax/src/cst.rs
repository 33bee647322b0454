//! What Moon's rules are in the written tree.

use crate::grammar::Rule;
use crate::{Edition, ParseNode, lower};
use confval::expr::Name;
use confval::syntax::{Lowering, Shapes};
use confval::tree::NodeKind;

impl Shapes for Edition {
    type Rule = Rule;

    fn kind(self, node: ParseNode<'_>, parent: ParseNode<'_>) -> Option<NodeKind> {
        let is_boolean = || matches!(lower::trimmed(node.text()), "true" | "false");
        Some(match node.rule() {
            Rule::file | Rule::legacy_file | Rule::object => NodeKind::Map,
            Rule::list => NodeKind::List,
            Rule::key if lower::is_private(node, parent) => NodeKind::Name,
            Rule::key => NodeKind::Key,
            Rule::bare | Rule::reference if is_boolean() => NodeKind::Literal,
            Rule::variable | Rule::reference => NodeKind::Reference,
            Rule::bare => NodeKind::Bare,
            Rule::quoted => NodeKind::Quoted,
            Rule::heredoc => NodeKind::TextBlock,
            Rule::entry_number => NodeKind::Number,
            _ => return None,
        })
    }

    fn names(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Vec<Name> {
        lower::name(cx, node).into_iter().collect()
    }
}
