//! What tells Moon from the languages that look like it.

use crate::ParseNode;
use crate::grammar::Rule;
use crate::lower::{is_private, trimmed};
use confval::syntax::{Lowering, Score};

pub(crate) fn score(cx: &Lowering<'_>, file: ParseNode<'_>, score: &mut Score) {
    let entries = file.children().step_by(2).zip(file.children().skip(1).step_by(2));
    let mut entries = entries.filter(|(_, value)| value.rule() != Rule::no_assign);
    score.sign = entries.any(|(key, _)| is_private(key, file));
    for node in file.descendants() {
        match node.rule() {
            Rule::list => score.sign |= has_spaced_items(node),
            Rule::bare => score.doubt |= is_unlikely(cx, node),
            _ => {}
        }
    }
}

fn has_spaced_items(list: ParseNode<'_>) -> bool {
    list.children().zip(list.children().skip(1)).any(|(first, second)| {
        first.rule() != Rule::bare && second.rule() != Rule::stuck && first.gap_to(second) == " "
    })
}

fn is_unlikely(cx: &Lowering<'_>, bare: ParseNode<'_>) -> bool {
    let text = trimmed(bare.text());
    // Moon's own parser keeps a blank before `}`, so Moon's authors do not write one.
    let is_padded = text != bare.text() && cx.rest(bare.end()).starts_with('}');
    text.parse::<bool>().is_err() && (text.ends_with(',') || text.contains(" = ") || is_padded)
}
