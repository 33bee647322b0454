//! Where the NATS server reads a file differently.

use super::confl::{ending, space_after};
use super::nested;
use crate::grammar::Rule;
use crate::member::Entry;
use crate::write::confl::is_zulu;
use crate::write::nats::{quoted_key, string};
use crate::{Dialect, ParseNode, nats};
use confval::syntax::Linter;
use confval::syntax::number::leading_digits;
use confval::{Code, Kind, Value};

pub(super) fn entry(cx: &mut Linter<'_, '_>, entry: Entry<'_>) {
    let Entry { key, value, at_top, .. } = entry;
    let gap = entry.gap();
    let after_assign = gap.split_once(['=', ':']).map_or("", |(_, rest)| rest);
    if let Some(names) = entry.names {
        cx.fixable(names.span(), "has no named sections", "write nested braces", nested(entry));
    } else if key.rule() == Rule::bare_key && gap.is_empty() {
        cx.fixable(
            key.span(),
            "takes the bracket for part of the key",
            "put a space after the key",
            space_after(key),
        );
    } else if key.rule() == Rule::double_quoted && key.unquoted().contains('"') {
        cx.departs(key.span(), "has no escapes in a key", "put the key in single quotes");
    } else if key.rule() == Rule::bare_key && key.text().starts_with('/') {
        cx.respell(key.span(), "rejects a bare key that starts with `/`", quoted_key(key.text()));
    } else if gap.contains(['#', '/']) {
        cx.departs(
            value.span(),
            "takes the comment before this for the value",
            "move the comment above the key",
        );
    } else if after_assign.contains('\n') && at_top {
        let fix = (key.end()..value.start(), ": ");
        cx.fixable(
            value.span(),
            "does not find this value after its key",
            "put it on the key's line",
            fix,
        );
    } else if nats::is_include(entry) {
        if value.rule() == Rule::bare && !is_plain_path(value.text(), cx.rest(value.end())) {
            cx.respell(
                value.span(),
                "does not read this as the file's name",
                quoted_key(value.text()),
            );
        }
    } else {
        ending(cx, value, ";,");
    }
}

fn is_plain_path(text: &str, after: &str) -> bool {
    let is_odd = |c: char| c.is_numeric() || "-(\\".contains(c);
    !text.starts_with(is_odd) && !text.contains([' ', '\t', '\'', '}']) && !after.starts_with(',')
}

pub(super) fn items(cx: &mut Linter<'_, '_>, list: ParseNode<'_>) {
    for item in list.children() {
        let is_integer = item.rule() == Rule::bare && nats::integer(item.text()).is_some();
        if is_integer && cx.rest(item.end()).starts_with(']') && !is_plain_negative(item.text()) {
            let does = "does not end an integer at `]`";
            cx.fixable(item.span(), does, "put a space after it", space_after(item));
        } else if item.rule() == Rule::bare && item.text().starts_with(['/', '#']) {
            requote(cx, item, "does not take this for the start of an item");
        } else {
            ending(cx, item, ",");
        }
    }
}

fn is_plain_negative(text: &str) -> bool {
    text.strip_prefix('-').is_some_and(|digits| leading_digits(digits) == digits.len())
}

pub(super) fn scalar(cx: &mut Linter<'_, '_>, node: ParseNode<'_>, value: Option<&Value>) {
    let cx = &mut cx.under(Code::UNPORTABLE_VALUE);
    match (node.rule(), value.map(Value::kind)) {
        (Rule::text_block, _)
            if !node.text().ends_with("\n)") || !cx.rest(node.end()).starts_with('\n') =>
        {
            cx.departs(
                node.start()..node.start() + 1,
                "needs `)` to be all of its line",
                "remove the blanks round it, and end that line",
            );
        }
        (Rule::bare, Some(Kind::DateTime(datetime))) if !is_zulu(datetime.as_str()) => {
            let does = "has only date-times in whole seconds that end in `Z`";
            cx.departs(node.span(), does, "write it so, or as a string in quotes");
        }
        (Rule::bare, Some(Kind::String(_))) if !is_plain_word(node.text()) => {
            requote(cx, node, "does not read this as one string");
        }
        (Rule::bare, None) if !is_plain_word(node.text()) => {
            cx.departs(node.span(), "ends this name early", "rename the variable");
        }
        _ => {}
    }
}

fn requote(cx: &mut Linter<'_, '_>, node: ParseNode<'_>, does: &str) {
    let mut spelling = String::new();
    string(&Dialect::Nats.decoded(cx, node).unwrap_or_default(), &mut spelling);
    cx.fixable(node.span(), does, "put it in quotes", (node.span(), spelling));
}

/// Whether the server reads all of `text` as a string. It starts on a number if it can, and turns
/// back only at some characters.
fn is_plain_word(text: &str) -> bool {
    let rest = text.trim_start_matches(char::is_numeric);
    let is_string = match rest.as_bytes() {
        _ if rest.len() == text.len() => !text.starts_with(['.', '-', '(']),
        [b'.', ..] => {
            let is_address = rest.chars().all(|c| c.is_ascii_digit() || ".:-".contains(c));
            is_address
                && leading_digits(&rest[1..]) > 0
                && rest[1 + leading_digits(&rest[1..])..].starts_with('.')
        }
        [scale, ..] if b"kmgtpe".contains(&scale.to_ascii_lowercase()) => rest[1..]
            .trim_start_matches(['b', 'B', 'i', 'I'])
            .starts_with(|c: char| !c.is_numeric()),
        [] | [b'-' | b'\\', ..] => false,
        _ => true,
    };
    is_string && !text.contains([' ', '\t', '\'', ']', '}', ',', ';'])
}
