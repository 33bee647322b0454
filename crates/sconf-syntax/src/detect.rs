//! sconf takes nearly any `key: text`, so other languages' files must be told from its own.

use crate::ParseNode;
use crate::line::{Line, indentation, lines};
use confval::syntax::{Lowering, Score, looks_like_syntax};

pub(crate) fn score(cx: &Lowering<'_>, file: ParseNode<'_>, score: &mut Score) {
    let lines = lines(cx, file);
    let top = lines.first().map_or(0, |first| first.indent);
    score.doubt = lines.iter().any(|line| line.indent == top && is_unlikely(*line));
    // A real file fills a Go struct, and is indented with tabs.
    score.is_weak = lines.iter().any(|line| match indentation(cx, line.head).first() {
        None => !is_field(line.head.text()),
        Some(&first) => first == b' ' && has_syntax(line.text.text()),
    });
    score.sign = lines.array_windows().any(|[outer, inner]| {
        let is_tabbed = indentation(cx, inner.head).starts_with(b"\t");
        is_tabbed && inner.indent > outer.indent && outer.text.text().trim().is_empty()
    });
}

fn is_unlikely(line: Line<'_>) -> bool {
    let (key, text) = (line.head.text(), line.text.text());
    let is_bracketed = text.ends_with(['{', '[']) || (text.starts_with('{') && text.ends_with('}'));
    let is_aligned = text.starts_with([' ', '\t']) && !text.trim().is_empty();
    let is_foreign = has_syntax(text) || key.contains([' ', '=', '"', '{']);
    is_bracketed || is_aligned || (!is_field(key) && is_foreign)
}

fn is_field(key: &str) -> bool {
    key.starts_with(char::is_uppercase) && key.chars().all(|c| c.is_alphanumeric() || c == '_')
}

fn has_syntax(text: &str) -> bool {
    text.starts_with(['"', '\'', '[', '@', '$', '&', '*', '!'])
        || text.contains('#')
        || text.ends_with(',')
        || looks_like_syntax(text)
}
