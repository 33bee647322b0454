//! What the rules of UCL and its dialects are in the written tree.

use crate::atoms::{Numeral, Suffix, keyword};
use crate::grammar::Rule;
use crate::member::is_map;
use crate::{Dialect, ParseNode, nats};
use confval::expr::Name;
use confval::syntax::{Lowering, Shapes, Span};
use confval::tree::NodeKind;
use confval::{DateTime, Text};

impl Shapes for Dialect {
    type Rule = Rule;

    fn kind(self, node: ParseNode<'_>, _: ParseNode<'_>) -> Option<NodeKind> {
        Some(match node.rule() {
            _ if is_map(node) => NodeKind::Map,
            Rule::options => NodeKind::Map,
            Rule::array => NodeKind::List,
            Rule::directive => NodeKind::Directive,
            Rule::directive_name => NodeKind::Keyword,
            Rule::bare_key | Rule::names => NodeKind::Key,
            Rule::double_quoted | Rule::single_quoted => NodeKind::Quoted,
            Rule::heredoc | Rule::text_block => NodeKind::TextBlock,
            Rule::directive_text => NodeKind::Bare,
            Rule::bare => self.bare(node.text()),
            _ => return None,
        })
    }

    fn names(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Vec<Name> {
        if let Some(name) = nats::variable(node.text()).filter(|_| node.rule() == Rule::bare) {
            return vec![cx.name(name, node.span())];
        }
        let keys = node.descendants().filter(|key| key.rule() != Rule::names);
        keys.filter_map(|key| self.key(cx, key).ok()).collect()
    }

    fn references(self, _: &Lowering<'_>, node: ParseNode<'_>) -> Vec<(Span, Text)> {
        let expands = matches!(
            node.rule(),
            Rule::double_quoted | Rule::heredoc | Rule::bare | Rule::directive_text
        );
        let mut found = Vec::new();
        let mut rest = if expands && self == Dialect::Ucl { node.text() } else { "" };
        while let Some((_, after)) = rest.split_once('$') {
            let start = node.end() - after.len() - 1;
            let word = after.strip_prefix('{').unwrap_or(after);
            let name = &word
                [..word.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(word.len())];
            let is_braced = word.len() < after.len();
            let length = if is_braced { name.len() + 3 } else { name.len() + 1 };
            if !name.is_empty() && (!is_braced || word[name.len()..].starts_with('}')) {
                found.push((start..start + length, name.into()));
            }
            rest = after.strip_prefix('$').unwrap_or(after);
        }
        found
    }
}

impl Dialect {
    fn bare(self, text: &str) -> NodeKind {
        let is_ucl = self == Dialect::Ucl;
        let is_number =
            Numeral::of(text).is_some_and(|numeral| is_ucl || numeral.suffix == Suffix::None);
        match text {
            _ if self == Dialect::Nats && DateTime::parse(text).is_none() => {
                match nats::variable(text) {
                    Some(_) => NodeKind::Reference,
                    None if nats::integer(text).is_some() || nats::is_float(text) => {
                        NodeKind::Number
                    }
                    None => nats::boolean(text).map_or(NodeKind::Bare, |_| NodeKind::Literal),
                }
            }
            _ if is_number || DateTime::parse(text).is_some() => NodeKind::Number,
            "true" | "false" => NodeKind::Literal,
            _ if is_ucl && keyword(text).is_some() => NodeKind::Literal,
            _ => NodeKind::Bare,
        }
    }
}
