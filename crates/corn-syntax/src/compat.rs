//! Where libcorn reads a file differently, or not at all.

use crate::grammar::Rule;
use crate::strings::{libcorn_unindent, unindented};
use crate::{ParseNode, Version, keys};
use confval::Code;
use confval::syntax::escape::{Escape, decode, escapes};
use confval::syntax::{Linter, Span, has_any};

pub(crate) fn file(cx: &mut Linter<'_, '_>, file: ParseNode<'_>, version: Version) {
    for node in file.descendants() {
        match node.rule() {
            Rule::keys => chain(cx, node, version),
            Rule::string => string(cx, node, version),
            Rule::input if node.text().len() == 2 && version == Version::Stable => cx.departs(
                node.span(),
                "rejects an input whose name is one letter",
                format!("rename it, as to `{}_`", node.text()),
            ),
            _ => {}
        }
    }
}

fn chain(cx: &mut Linter<'_, '_>, node: ParseNode<'_>, version: Version) {
    if cx.text()[..node.start()].trim_end_matches(']').ends_with('}') {
        cx.fixable(
            node.span(),
            "takes the `}` before this key for part of it",
            "put a space before the key",
            (node.start()..node.start(), " "),
        );
    }
    keys::chain(node).for_each(|span| key(cx, span, version));
}

fn key(cx: &mut Linter<'_, '_>, span: Span, version: Version) {
    let cx = &mut cx.under(Code::UNPORTABLE_KEY);
    let text = &cx.text()[span.clone()];
    match keys::unquoted(text) {
        Some(raw) if escapes(raw).any(|(_, after)| !after.starts_with('\'')) => cx.departs(
            span,
            "has no backslash in a quoted key, but for `\\'`",
            "write the key without quotes",
        ),
        Some(_) => {}
        None if version == Version::Next => {}
        None if is_double_quoted(text) => cx.hint(
            Code::STRAY_CHARACTERS,
            span,
            "these double quotes are part of the key",
            "a key is quoted with single quotes",
        ),
        None if text.starts_with('#') => {
            cx.hint(
                Code::STRAY_CHARACTERS,
                span,
                "this is a key, not a comment",
                "a comment starts with `//`",
            );
        }
        None if keys::starts_like_integer(text) && keys::integer_key(text).is_none() => {
            cx.respell(span, "rejects a key that only starts like an integer", format!("'{text}'"));
        }
        None => {}
    }
}

pub(crate) fn is_double_quoted(key: &str) -> bool {
    key.len() > 1 && key.starts_with('"') && key.ends_with('"')
}

fn string(cx: &mut Linter<'_, '_>, node: ParseNode<'_>, version: Version) {
    let cx = &mut cx.under(Code::UNPORTABLE_VALUE);
    let raw = node.unquoted();
    if !has_any(raw, [b'\\', b'\n', b'\n']) {
        return;
    }
    for (at, after) in escapes(raw).filter(|_| version == Version::Stable) {
        if after.starts_with('u') && !after.starts_with("u0") {
            let start = node.start() + 1 + at;
            let (does, instead) =
                ("drops the first digit of this escape", "write the character itself");
            match version.escape(after) {
                Escape::Char(c, length) => {
                    cx.fixable(start..start + 6, does, instead, (start..start + 1 + length, c));
                }
                _ => cx.departs(start..start + 6, does, instead),
            }
        }
    }
    let decoded = |raw: &str| {
        decode(raw, |after| version.escape(after)).map(String::from).unwrap_or_default()
    };
    let ours = decoded(&unindented(raw).map(|piece| &raw[piece]).collect::<String>());
    if libcorn_unindent(&decoded(raw)) != ours {
        cx.departs(
            node.span(),
            "reads this string's line breaks differently: it also unindents after `\\n`, and drops a final one",
            "write the text on lines of its own, indented, with the closing quote indented too",
        );
    }
}
