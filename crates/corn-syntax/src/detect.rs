//! What tells Corn from the languages that look like it.

use crate::compat::is_double_quoted;
use crate::grammar::Rule;
use crate::{ParseNode, keys};
use confval::syntax::{Lowering, Score};

pub(crate) fn score(cx: &Lowering<'_>, file: ParseNode<'_>, score: &mut Score) {
    for node in file.descendants() {
        match node.rule() {
            Rule::inputs => score.sign = true,
            Rule::input => score.sign |= node.text().starts_with("$env_"),
            Rule::array => {
                score.sign |= node.children().nth(1).is_some_and(|item| item.rule() != Rule::stuck);
            }
            Rule::keys if cx.rest(node.end()).trim_start().starts_with('=') => {
                for (position, span) in keys::chain(node).enumerate() {
                    let key = &cx.text()[span];
                    score.sign |= position > 0;
                    score.doubt |= is_double_quoted(key) || key.starts_with('#');
                }
            }
            _ => {}
        }
    }
}
