//! Mistakes that the grammar meets only as their effects: a template, a misspelt here-document.

use crate::grammar::Rule;
use crate::{Dialect, ParseNode};
use confval::error::quoted;
use confval::syntax::{Lowering, Span};
use confval::{Error, ErrorKind};
use std::collections::HashMap;

/// The brackets of Jinja and its kin. Some programs render these before libucl sees a file.
const TEMPLATES: [(&str, &str); 3] = [("{=", "=}"), ("{%", "%}"), ("{{", "}}")];

/// The cause of `error`, if `file` shows one; else `error` itself.
pub(crate) fn cause(
    cx: &Lowering<'_>,
    dialect: Dialect,
    file: ParseNode<'_>,
    error: Error,
) -> Error {
    let Some(place) = error.origin().filter(|_| error.kind() == ErrorKind::Syntax) else {
        return error;
    };
    let at = place.range().start;
    if let Some(span) = template_around(cx, at) {
        let hint = if cx.rest(span.start).starts_with("{{") {
            "render it first"
        } else {
            "render it first, or name the file's program with `confx --program`"
        };
        return cx.error(span, "this is part of a template, not of the language").with_hint(hint);
    }
    let Some((opening, label)) = false_heredoc(cx, file, at).filter(|_| dialect == Dialect::Ucl)
    else {
        return error;
    };
    let label = label.to_ascii_uppercase().replace(|c: char| !c.is_ascii_uppercase(), "");
    let spelling = quoted(&format!("<<{label}"));
    cx.error(opening.span(), "this does not start a here-document")
        .with_hint(format!("end the line with {spelling}: only capitals, and no blank or quote"))
        .also_at(place.clone(), "so its text is read as entries, up to here")
}

fn template_around(cx: &Lowering<'_>, at: usize) -> Option<Span> {
    let start = confval::Lines(cx.text()).line_start(at);
    let (line, at) = (cx.rest(start).lines().next()?, at - start);
    TEMPLATES.iter().find_map(|(open, close)| {
        // A mistake may be noticed at the blank or quote that comes just before or after.
        let opens = line.match_indices(open).map(|(found, _)| found);
        let from = opens.take_while(|&found| found <= at + 1).last()?;
        let to = from + open.len() + line[from + open.len()..].find(close)? + close.len();
        (at <= to).then_some(start + from..start + to)
    })
}

/// A bare value before `at` that is `<<` and a word, if a later line holds only that word.
fn false_heredoc<'t>(
    cx: &Lowering<'_>,
    file: ParseNode<'t>,
    at: usize,
) -> Option<(ParseNode<'t>, &'t str)> {
    let mut openings = HashMap::new();
    for node in file.descendants().take_while(|node| node.start() <= at) {
        if let Some(after) = node.text().strip_prefix("<<").filter(|_| node.rule() == Rule::bare) {
            openings.entry(after.trim_matches([' ', '\t', '-', '~', '"', '\''])).or_insert(node);
        }
    }
    openings.remove("");
    let first = openings.values().map(|node| node.end()).min()?;
    cx.rest(first).lines().find_map(|line| {
        let (label, node) = openings.get_key_value(line.trim().trim_end_matches([';', ',']))?;
        Some((*node, *label))
    })
}
