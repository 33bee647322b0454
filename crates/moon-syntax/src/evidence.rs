//! What tells Moon from the languages that look like it.

use crate::Node;
use crate::grammar::Rule;
use crate::lower::{is_private, trimmed};
use confval::syntax::{Evidence, Lowering};

pub(crate) fn weigh(cx: &Lowering<'_>, file: Node<'_>, evidence: &mut Evidence) {
    let entries = file.children().step_by(2).zip(file.children().skip(1).step_by(2));
    let mut entries = entries.filter(|(_, value)| value.rule() != Rule::no_assign);
    evidence.sign = entries.any(|(key, _)| is_private(key, file));
    for node in file.descendants() {
        match node.rule() {
            Rule::list => evidence.sign |= has_spaced_items(node),
            Rule::bare => evidence.doubt |= is_unlikely(cx, node),
            _ => {}
        }
    }
}

fn has_spaced_items(list: Node<'_>) -> bool {
    list.children().zip(list.children().skip(1)).any(|(first, second)| {
        first.rule() != Rule::bare && second.rule() != Rule::stuck && first.gap_to(second) == " "
    })
}

fn is_unlikely(cx: &Lowering<'_>, bare: Node<'_>) -> bool {
    let text = trimmed(bare.text());
    // Moon's own parser keeps a blank before `}`, so Moon's authors do not write one.
    let is_padded = text != bare.text() && cx.rest(bare.end()).starts_with('}');
    text.parse::<bool>().is_err() && (text.ends_with(',') || text.contains(" = ") || is_padded)
}
