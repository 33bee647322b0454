//! Saying what is wrong with a line.

use crate::ParseNode;
use crate::grammar::Rule;
use confval::Error;
use confval::error::quoted;
use confval::syntax::Lowering;

/// A line that is neither an entry nor an item.
pub(crate) fn bad_line(cx: &Lowering<'_>, head: ParseNode<'_>, text: ParseNode<'_>) -> Error {
    let at = head.start();
    let line = cx.rest(at).lines().next().unwrap_or_default();
    let key = line.split(':').next().unwrap_or_default();
    if line.starts_with("//") || line.starts_with(';') {
        cx.reject(at, "this is not a comment in sconf", "a comment is a line that starts with `#`")
    } else if let Some(equals) = key.find('=') {
        cx.error(at + equals..at + equals + 1, "sconf sets a key with `:`, not `=`")
            .with_hint("write `Key: value`")
    } else if key.is_empty() {
        cx.reject(
            at,
            "this line has no key before its colon",
            "write `Key: value`; a key cannot hold a colon",
        )
    } else if text.rule() == Rule::no_assign {
        cx.error(text.start() - 1..text.start(), "expected a space after the colon")
            .with_hint("write `Key: value`; a key cannot hold a colon")
    } else if line.starts_with('-') {
        cx.error(at..at + 1, "expected a space after the dash").with_hint("write `- item`")
    } else if line.contains(['{', '}', '[', ']']) {
        cx.reject(
            at,
            "sconf has no brackets",
            "end the key with `:`, and indent what it holds by a tab",
        )
    } else {
        cx.reject(
            at,
            format!("expected a colon after {}", quoted(line)),
            "write `Key: value`, or `- item` in a list; a value cannot span lines",
        )
    }
}

pub(crate) fn uneven(cx: &Lowering<'_>, head: ParseNode<'_>) -> Error {
    cx.error(head.span(), "this line's indentation matches no block above it")
        .with_hint("indent every line of a block alike, by one tab a level")
}

pub(crate) fn out_of_place(cx: &Lowering<'_>, head: ParseNode<'_>) -> Error {
    match head.rule() {
        Rule::dash => cx
            .error(head.span(), "this item stands among keys")
            .with_hint("indent a list by one tab under its key"),
        _ => cx
            .error(head.span(), "this key stands among a list's items")
            .with_hint("put `-` alone on a line, and indent the item's keys under it"),
    }
}

/// `inner` is indented under a line that has its value already.
pub(crate) fn under_value(
    cx: &Lowering<'_>,
    head: ParseNode<'_>,
    text: ParseNode<'_>,
    inner: ParseNode<'_>,
) -> Error {
    let hint = match head.rule() {
        _ if text.text().starts_with('#') => {
            "a comment takes a line of its own; here it is the value"
        }
        Rule::dash => "put `-` alone on its line, and all the item's keys under it",
        _ => "remove that value, or indent this line less",
    };
    cx.error(inner.span(), "this line is indented under one that already has a value")
        .with_hint(hint)
        .also_at(cx.origin(text.span()), "this is that value")
}
