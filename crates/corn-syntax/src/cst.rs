//! What Corn's rules are in the written tree.

use crate::grammar::Rule;
use crate::{ParseNode, Version, keys, lower, strings};
use confval::Text;
use confval::expr::Name;
use confval::syntax::{Lowering, Shapes, Span, interpolated};
use confval::tree::NodeKind;

impl Shapes for Version {
    type Rule = Rule;

    fn kind(self, node: ParseNode<'_>, _: ParseNode<'_>) -> Option<NodeKind> {
        Some(match node.rule() {
            Rule::inputs => NodeKind::Definitions,
            Rule::object => NodeKind::Map,
            Rule::array => NodeKind::List,
            Rule::spread => NodeKind::Spread,
            Rule::keys => NodeKind::Key,
            Rule::input => NodeKind::Reference,
            Rule::string => NodeKind::Quoted,
            Rule::number => NodeKind::Number,
            Rule::keyword => NodeKind::Literal,
            _ => return None,
        })
    }

    fn names(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Vec<Name> {
        match node.rule() {
            Rule::keys => keys::chain(node).filter_map(|span| self.key(cx, span).ok()).collect(),
            _ => vec![lower::name(cx, node)],
        }
    }

    fn references(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Vec<(Span, Text)> {
        let has_any = node.rule() == Rule::string && node.text().contains('$');
        let string = has_any.then(|| strings::lower(cx, node, self).ok()).flatten();
        string.as_ref().map(interpolated).unwrap_or_default()
    }
}
