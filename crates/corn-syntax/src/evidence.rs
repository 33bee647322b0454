//! What tells Corn from the languages that look like it.

use crate::departures::is_double_quoted;
use crate::grammar::Rule;
use crate::{Node, keys};
use confval::syntax::{Evidence, Lowering};

pub(crate) fn weigh(cx: &Lowering<'_>, file: Node<'_>, evidence: &mut Evidence) {
    for node in file.descendants() {
        match node.rule() {
            Rule::inputs => evidence.sign = true,
            Rule::input => evidence.sign |= node.text().starts_with("$env_"),
            Rule::array => {
                evidence.sign |=
                    node.children().nth(1).is_some_and(|item| item.rule() != Rule::stuck);
            }
            Rule::keys if cx.rest(node.end()).trim_start().starts_with('=') => {
                for (position, span) in keys::chain(node).enumerate() {
                    let key = &cx.text()[span];
                    evidence.sign |= position > 0;
                    evidence.doubt |= is_double_quoted(key) || key.starts_with('#');
                }
            }
            _ => {}
        }
    }
}
