use crate::Node;
use crate::grammar::Rule;
use crate::member::Entry;
use crate::strings::inner_lines;
use confval::error::quoted;
use confval::syntax::{Review, indent_of};
use confval::{Kind, Value};

pub(super) fn file(cx: &mut Review<'_, '_>, outer: Option<Node<'_>>) {
    if let Some(outer) = outer {
        cx.departs(outer.start()..outer.start() + 1, "has no outer braces", "remove them");
    }
}

pub(super) fn entry(cx: &mut Review<'_, '_>, entry: Entry<'_>) {
    let Entry { key, value, at_top, .. } = entry;
    let (gap, after) = (entry.gap(), cx.rest(value.end()));
    let starts_like_word =
        key.text().starts_with(|c: char| c.is_alphanumeric() || "_.\"'".contains(c));
    let after_assign = gap.split_once(['=', ':']).map_or("", |(_, rest)| rest);
    if let Some(names) = entry.names {
        cx.departs(names.span(), "has no named sections", "write nested braces");
    } else if key.rule() == Rule::double_quoted && changed_by_escapes(key.unquoted()) {
        cx.departs(
            key.span(),
            "decodes no escapes",
            "write the character itself, using single quotes round a `\"`",
        );
    } else if key.rule() == Rule::bare_key && gap.is_empty() {
        cx.departs(
            key.span(),
            "takes the bracket for part of the key",
            "put a space after the key",
        );
    } else if (at_top && !starts_like_word) || key.text().starts_with('/') {
        cx.departs(
            key.span(),
            "drops the symbols that this key starts with",
            "put the key in quotes",
        );
    } else if (at_top && (after_assign.contains('\n') || gap.contains(['#', '/'])))
        || (!at_top && value.text().starts_with(['#', '/']))
    {
        cx.departs(
            value.span(),
            "does not find this value after its key",
            "put it on the key's line, in quotes if it is text",
        );
    } else if is_word(value) && after.starts_with([',', '}']) {
        cx.departs(
            value.span(),
            "takes the `,` or `}` for part of this value",
            "put a space after the value",
        );
    } else {
        ending(cx, value, if at_top { ";" } else { ";," });
    }
}

pub(super) fn item(cx: &mut Review<'_, '_>, previous: Option<Node<'_>>, item: Node<'_>) {
    // Once an inner list has closed, the Go lexer no longer ends a word at `,` or `]`.
    let after_list = previous
        .is_some_and(|previous| previous.rule() == Rule::array || previous.rule() == Rule::object);
    if after_list && is_word(item) && cx.rest(item.end()).starts_with([',', ']']) {
        cx.departs(
            item.span(),
            "may take the `,` or `]` for part of this value",
            "put each item on its own line, with no comma",
        );
    } else if item.rule() == Rule::bare && item.text().starts_with('/') {
        cx.departs(item.span(), "rejects a bare item that starts with `/`", "put it in quotes");
    } else {
        ending(cx, item, ",");
    }
}

/// After a value the Go parser takes one of `separators`, or the end of the line or container.
fn ending(cx: &mut Review<'_, '_>, value: Node<'_>, separators: &str) {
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

fn is_word(node: Node<'_>) -> bool {
    node.rule() == Rule::bare && !node.text().starts_with(|c: char| c.is_ascii_digit() || c == '-')
}

pub(super) fn scalar(cx: &mut Review<'_, '_>, node: Node<'_>, value: Option<&Value>) {
    let (text, span) = (node.text(), node.span());
    let does = match (node.rule(), value.map(Value::kind)) {
        (Rule::double_quoted, _) if changed_by_escapes(node.unquoted()) => {
            return cx.departs(
                span,
                "decodes no escapes",
                "write the character itself, using single quotes round a `\"`",
            );
        }
        (Rule::double_quoted | Rule::single_quoted, _) if is_unindented(node.unquoted()) => {
            return cx.departs(
                span,
                "takes the first line's indentation off every line",
                "start the string without blanks",
            );
        }
        (Rule::text_block, _) => return text_block(cx, node),
        (Rule::bare, Some(Kind::Integer(_) | Kind::Float(_)))
            if text.contains(char::is_alphabetic) || text.ends_with('.') =>
        {
            return cx.departs(
                span,
                "has only plain decimal numbers",
                "write it with digits on both sides of any point, and no exponent",
            );
        }
        (Rule::bare, Some(Kind::DateTime(datetime))) if !is_zulu(datetime.as_str()) => {
            "has only date-times in whole seconds that end in `Z`"
        }
        (Rule::bare, Some(Kind::String(_))) if text.contains([' ', '\t']) => {
            "ends a bare value at the first space"
        }
        (Rule::bare, Some(Kind::String(_))) if !is_plain_word(text) => {
            "does not read this as a string"
        }
        _ => return,
    };
    cx.departs(span, does, format!("write {}", quoted(&format!("\"{text}\""))));
}

fn text_block(cx: &mut Review<'_, '_>, node: Node<'_>) {
    let (text, body) = (node.text(), inner_lines(node.text()));
    let indent = indent_of(body);
    let is_cut = |line: &str| indent_of(line) < indent && !line.is_empty();
    let is_tidy = text.starts_with("(\n")
        && text.ends_with("\n)")
        && !cx.rest(node.end()).starts_with([' ', '\t']);
    let span = node.start()..node.start() + 1;
    if !is_tidy {
        cx.departs(
            span,
            "needs `(` to end its line and `)` to be all of its own",
            "remove the blanks round them",
        );
    } else if indent > 0
        && (!body.contains('\n')
            || body.lines().next().is_some_and(|line| line.trim().is_empty())
            || body.lines().any(is_cut))
    {
        cx.departs(
            span,
            "unindents this block differently",
            "give every line the first one's indentation, or use quotes for one line",
        );
    } else if body.is_empty() {
        cx.departs(span, "does not end an empty text block", "write `\"\"`");
    }
}

fn is_plain_word(text: &str) -> bool {
    let is_boolean = text.eq_ignore_ascii_case("true") || text.eq_ignore_ascii_case("false");
    !is_boolean
        && !text.starts_with(|c: char| c.is_ascii_digit() || "-.(".contains(c))
        && !text.contains(['\'', '\\', ']'])
}

pub(crate) fn is_zulu(datetime: &str) -> bool {
    datetime.len() == 20 && datetime.ends_with('Z') && !datetime.ends_with("60Z")
}

/// Whether the Go parser would take indentation off this quoted text.
pub(crate) fn is_unindented(text: &str) -> bool {
    text.starts_with([' ', '\t'])
        && text.split_once('\n').is_some_and(|(first, _)| indent_of(first) < first.len())
}

pub(crate) fn changed_by_escapes(raw: &str) -> bool {
    confval::syntax::escape::decode(raw, crate::strings::confl_escape)
        .is_ok_and(|decoded| decoded != raw)
}
