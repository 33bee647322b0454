//! Where confl's Go parser reads a file differently.

use super::nested;
use crate::grammar::Rule;
use crate::member::Entry;
use crate::strings::inner_lines;
use crate::write::confl::{changed_by_escapes, is_unindented, is_zulu, portable_string};
use crate::{Dialect, ParseNode};
use confval::Code;
use confval::syntax::{Linter, Span, indent_of};
use confval::write::emit;
use confval::{Kind, Value};

pub(super) fn file(cx: &mut Linter<'_, '_>, outer: Option<ParseNode<'_>>) {
    if let Some(outer) = outer {
        let fix = (outer.span(), outer.unquoted().trim());
        cx.fixable(outer.start()..outer.start() + 1, "has no outer braces", "remove them", fix);
    }
}

pub(super) fn entry(cx: &mut Linter<'_, '_>, entry: Entry<'_>) {
    let Entry { key, value, at_top, .. } = entry;
    let (gap, after) = (entry.gap(), cx.rest(value.end()));
    let starts_like_word =
        key.text().starts_with(|c: char| c.is_alphanumeric() || "_.\"'".contains(c));
    let after_assign = gap.split_once(['=', ':']).map_or("", |(_, rest)| rest);
    let lost = "does not find this value after its key";
    if let Some(names) = entry.names {
        cx.fixable(names.span(), "has no named sections", "write nested braces", nested(entry));
    } else if key.rule() == Rule::double_quoted && changed_by_escapes(key.unquoted()) {
        escapes(cx, key);
    } else if key.rule() == Rule::bare_key && gap.is_empty() {
        let does = "takes the bracket for part of the key";
        cx.fixable(key.span(), does, "put a space after the key", space_after(key));
    } else if (at_top && !starts_like_word) || key.text().starts_with('/') {
        let does = "drops the symbols that this key starts with";
        requote(cx, key, key.span(), (does, "put the key in quotes"));
    } else if at_top && (after_assign.contains('\n') || gap.contains(['#', '/'])) {
        let instead = "put it on the key's line";
        match gap.contains(['#', '/']) {
            true => cx.departs(value.span(), lost, instead),
            false => cx.fixable(value.span(), lost, instead, (key.end()..value.start(), " = ")),
        }
    } else if !at_top && value.text().starts_with(['#', '/']) {
        requote(cx, value, value.span(), (lost, "put it in quotes"));
    } else if is_word(value) && after.starts_with([',', '}']) {
        let does = "takes the `,` or `}` for part of this value";
        cx.fixable(value.span(), does, "put a space after the value", space_after(value));
    } else {
        ending(cx, value, if at_top { ";" } else { ";," });
    }
}

pub(super) fn items(cx: &mut Linter<'_, '_>, list: ParseNode<'_>) {
    // Once an inner list has closed, the Go lexer no longer ends a word at `,` or `]`.
    let mut after_list = false;
    for one in list.children() {
        item(cx, after_list, one);
        after_list |= matches!(one.rule(), Rule::array | Rule::object);
    }
}

fn item(cx: &mut Linter<'_, '_>, after_list: bool, item: ParseNode<'_>) {
    if after_list && is_word(item) && cx.rest(item.end()).starts_with([',', ']']) {
        let does = "may take the `,` or `]` for part of this value";
        cx.fixable(item.span(), does, "put a space after the item", space_after(item));
    } else if item.rule() == Rule::bare && item.text().starts_with('/') {
        let does = "rejects a bare item that starts with `/`";
        requote(cx, item, item.span(), (does, "put it in quotes"));
    } else {
        ending(cx, item, ",");
    }
}

pub(super) fn space_after(node: ParseNode<'_>) -> (Span, &'static str) {
    (node.end()..node.end(), " ")
}

fn escapes(cx: &mut Linter<'_, '_>, node: ParseNode<'_>) {
    let does =
        format!("decodes no escapes, so it reads {}", confval::error::quoted(node.unquoted()));
    let instead = "write the character itself, using single quotes round a `\"`";
    requote(cx, node, node.span(), (&does, instead));
}

/// Notes a departure `at` the string or key `node`, which plain quotes mend if they can hold it.
fn requote(cx: &mut Linter<'_, '_>, node: ParseNode<'_>, at: Span, (does, instead): (&str, &str)) {
    match Dialect::Confl.decoded(cx, node).ok().and_then(|text| portable_string(&text)) {
        Some(spelling) => cx.fixable(at, does, instead, (node.span(), spelling)),
        None => cx.departs(at, does, instead),
    }
}

/// After a value the Go parser takes one of `separators`, or the end of the line or container.
pub(super) fn ending(cx: &mut Linter<'_, '_>, value: ParseNode<'_>, separators: &str) {
    let rest = cx.rest(value.end()).trim_start_matches([' ', '\t']);
    let after = rest.strip_prefix(|c| separators.contains(c));
    let ends = rest.is_empty() || rest.starts_with(['\n', '#', '}', ']']) || rest.starts_with("//");
    let repeats = after.unwrap_or(rest).trim_start().starts_with([',', ';']);
    if repeats || !(ends || after.is_some()) {
        let at = cx.text().len() - rest.len();
        cx.departs(
            at..at + 1,
            "rejects this after a value",
            "put each entry or item on its own line",
        );
    }
}

fn is_word(node: ParseNode<'_>) -> bool {
    node.rule() == Rule::bare && !node.text().starts_with(|c: char| c.is_ascii_digit() || c == '-')
}

pub(super) fn scalar(cx: &mut Linter<'_, '_>, node: ParseNode<'_>, value: Option<&Value>) {
    let cx = &mut cx.under(Code::UNPORTABLE_VALUE);
    let (text, span) = (node.text(), node.span());
    let is_odd_number = text.contains(char::is_alphabetic) || text.ends_with('.');
    let only_decimals = "has only plain decimal numbers";
    match (node.rule(), value.map(Value::kind)) {
        (Rule::double_quoted, _) if changed_by_escapes(node.unquoted()) => {
            escapes(cx, node);
        }
        (Rule::double_quoted | Rule::single_quoted, _) if is_unindented(node.unquoted()) => {
            let does = "takes the first line's indentation off every line";
            cx.departs(span, does, "start the string without blanks");
        }
        (Rule::text_block, _) => text_block(cx, node),
        (Rule::bare, Some(Kind::Integer(number))) if is_odd_number => {
            cx.respell(span, only_decimals, number.to_string());
        }
        (Rule::bare, Some(Kind::Float(number))) if is_odd_number => {
            let mut spelling = String::new();
            emit::plain_float(*number, &mut spelling);
            cx.respell(span, only_decimals, spelling);
        }
        (Rule::bare, Some(Kind::DateTime(datetime))) if !is_zulu(datetime.as_str()) => {
            let does = "has only date-times in whole seconds that end in `Z`";
            cx.departs(span, does, "write it so, or as a string in quotes");
        }
        (Rule::bare, Some(Kind::String(_))) if text.contains([' ', '\t']) => {
            requote(cx, node, span, ("ends a bare value at the first space", "put it in quotes"));
        }
        (Rule::bare, Some(Kind::String(_))) if !is_plain_word(text) => {
            requote(cx, node, span, ("does not read this as a string", "put it in quotes"));
        }
        _ => {}
    }
}

fn text_block(cx: &mut Linter<'_, '_>, node: ParseNode<'_>) {
    let (text, body) = (node.text(), inner_lines(node.text()));
    let (indent, blanks_after) = (indent_of(body), indent_of(cx.rest(node.end())));
    let is_cut = |line: &str| indent_of(line) < indent && !line.is_empty();
    let span = node.start()..node.start() + 1;
    if !text.starts_with("(\n") || !text.ends_with("\n)") || blanks_after > 0 {
        cx.fixable(
            span,
            "needs `(` to end its line and `)` to be all of its own",
            "remove the blanks round them",
            (node.start()..node.end() + blanks_after, format!("(\n{body}\n)")),
        );
    } else if indent > 0
        && (!body.contains('\n')
            || body.lines().next().is_some_and(|line| line.trim().is_empty())
            || body.lines().any(is_cut))
    {
        let instead = "give every line the first one's indentation, or use quotes";
        requote(cx, node, span, ("unindents this block differently", instead));
    } else if body.is_empty() {
        requote(cx, node, span, ("does not end an empty text block", "write `\"\"`"));
    }
}

fn is_plain_word(text: &str) -> bool {
    let is_boolean = text.eq_ignore_ascii_case("true") || text.eq_ignore_ascii_case("false");
    !is_boolean
        && !text.starts_with(|c: char| c.is_ascii_digit() || "-.(".contains(c))
        && !text.contains(['\'', '\\', ']'])
}
