//! What mconf's rules are in the written tree.

use crate::grammar::Rule;
use crate::{Mconf, ParseNode, keyword, lower, strings};
use confval::expr::Name;
use confval::syntax::{Lowering, Shapes, Span, interpolated};
use confval::tree::NodeKind;
use confval::{Text, Value};

impl Shapes for Mconf {
    type Rule = Rule;

    fn kind(self, node: ParseNode<'_>, _: ParseNode<'_>) -> Option<NodeKind> {
        Some(match node.rule() {
            Rule::file | Rule::object => NodeKind::Map,
            Rule::list | Rule::selection => NodeKind::List,
            Rule::import => NodeKind::Directive,
            Rule::unless_set => NodeKind::Assign,
            Rule::constant => NodeKind::Reference,
            Rule::computed if node.children().nth(1)?.rule() == Rule::default => NodeKind::Default,
            Rule::computed => NodeKind::Choice,
            Rule::string => NodeKind::Quoted,
            Rule::number => NodeKind::Number,
            Rule::word if keyword(node.text()).is_some() => NodeKind::Literal,
            Rule::word => NodeKind::Bare,
            _ => return None,
        })
    }

    fn names(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Vec<Name> {
        match node.rule() {
            Rule::constant => vec![lower::constant(cx, node)],
            Rule::word => vec![cx.name(node.text(), node.span())],
            _ => {
                let key = strings::lower(cx, node).ok();
                let text = key.as_ref().and_then(|key| key.as_value()).and_then(Value::as_str);
                text.map(|text| cx.name(text, node.span())).into_iter().collect()
            }
        }
    }

    fn references(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Vec<(Span, Text)> {
        let has_any = node.rule() == Rule::string && node.text().contains('$');
        let string = has_any.then(|| strings::lower(cx, node).ok()).flatten();
        string.as_ref().map(interpolated).unwrap_or_default()
    }
}
