use crate::Node;
use crate::atoms::{Numeral, Suffix};
use crate::grammar::Rule;
use crate::member::Entry;
use confval::error::quoted;
use confval::syntax::escape::{escapes, hex};
use confval::syntax::number::leading_digits;
use confval::syntax::{Lowering, Review, indent_of};
use confval::write::spell;
use confval::{Kind, Value};

pub(super) fn file(cx: &mut Review<'_, '_>, outer: Option<Node<'_>>) {
    for comment in cx.comments().to_vec() {
        let text = &cx.text()[comment.clone()];
        if text.starts_with("//") {
            cx.departs(
                comment.start..comment.start + 2,
                "has no `//` comments, and reads this as a key or as text",
                "write `#`",
            );
        } else if text.starts_with("/*")
            && (text.matches('"').count() - text.matches("\\\"").count()) % 2 == 1
        {
            cx.departs(
                comment.start..comment.start + 2,
                "does not end a comment that has an unmatched `\"`",
                "use `#`, or match the quote",
            );
        }
    }
    if let Some(outer) =
        outer.filter(|_| cx.text().starts_with(['#', '/']) || !cx.comments().is_empty())
    {
        let heading = &cx.text()[..outer.start()];
        if !heading.trim().is_empty() && end_of_comments(cx, 0) != outer.start() {
            let span = outer.start()..outer.start() + 1;
            cx.departs(
                span,
                "takes an outer bracket only directly after the comments before it",
                "remove the blank lines and indentation above",
            );
        }
    }
}

pub(super) fn entry(cx: &mut Review<'_, '_>, entry: Entry<'_>) {
    let Entry { key, value, .. } = entry;
    let keys = || std::iter::once(key).chain(entry.names.into_iter().flat_map(Node::children));
    for key in keys() {
        match key.rule() {
            Rule::single_quoted => {
                cx.departs(key.span(), "rejects a key in single quotes", "use double quotes")
            }
            Rule::double_quoted => double_quoted(cx, key),
            _ => {}
        }
    }
    let Some(last) = keys().last() else { return };
    let gap = entry.gap();
    let mark = end_of_inline_gap(cx, last.end());
    let has_assign = mark < value.start() && cx.rest(mark).starts_with(['=', ':']);
    // The look ahead is bounded, since every entry of a very long line would repeat it.
    let line = cx.rest(mark).bytes().take(1000).take_while(|byte| !b",;\n\r".contains(byte));
    if last.rule() == Rule::bare_key && !gap.starts_with([' ', '\t', '=', ':']) {
        cx.departs(
            last.span(),
            "needs a space, `=` or `:` directly after a key",
            "put a space after the key, and any `{` on its line",
        );
    } else if entry.names.is_some() && has_assign {
        cx.departs(mark..mark + 1, "rejects this after a section's name", "remove it");
    } else if entry.names.is_some() && gap.contains('\n') {
        cx.departs(last.span(), "takes this name for the value", "put the `{` on this line");
    } else if entry.names.is_some()
        && keys().any(|name| name.text().contains([',', ';']) && name.start() > key.start())
    {
        cx.departs(
            last.span(),
            "does not see a section whose name holds `,` or `;`",
            "write nested braces",
        );
    } else if !has_assign && !entry.is_block() && line.into_iter().any(|byte| b"{[".contains(&byte))
    {
        cx.departs(
            value.span(),
            "takes this for a section's name, since a bracket follows on its line",
            "put `=` after the key",
        );
    } else if !has_assign && gap.trim_end().ends_with(['=', ':']) && !gap.contains('#') {
        cx.departs(
            last.span(),
            "takes an `=` on the next line for text",
            "put the `=` on the key's line",
        );
    } else {
        before_value(cx, end_of_inline_gap(cx, mark + usize::from(has_assign)), value);
    }
    if value.rule() == Rule::bare && gap.contains('\n') {
        cx.hint(
            key.span(),
            "this key takes the next line as its value",
            "give it a value on its own line, such as `\"\"`",
        );
    }
}

/// libucl skips white space and then one run of comments before a value, and no more.
pub(super) fn before_value(cx: &mut Review<'_, '_>, from: usize, value: Node<'_>) {
    let start = cx.text().len() - cx.rest(from).trim_start().len();
    if start < value.start()
        && end_of_comments(cx, start) != value.start()
        && !cx.rest(start).starts_with("//")
    {
        cx.departs(
            start..start + 1,
            "reads the value after this comment as text, with the blanks before it",
            "move the comment after the value, or above the key",
        );
    }
}

pub(super) fn empty_list(cx: &mut Review<'_, '_>, list: Node<'_>) {
    let start = list.end() - 1 - list.unquoted().trim_start().len();
    if end_of_comments(cx, start) != list.end() - 1 {
        cx.departs(
            start..start + 1,
            "rejects a list that holds only a comment",
            "move the comment above the key",
        );
    }
}

/// The end of the comments that follow one another from `at` with nothing between them.
fn end_of_comments(cx: &Lowering<'_>, mut at: usize) -> usize {
    while let Ok(index) = cx.comments().binary_search_by_key(&at, |comment| comment.start) {
        let is_line = !cx.rest(at).starts_with("/*");
        at = cx.comments()[index].end + usize::from(is_line);
    }
    at
}

/// The end of the blanks and comments that libucl passes over round an `=`.
fn end_of_inline_gap(cx: &Lowering<'_>, mut at: usize) -> usize {
    loop {
        let next = end_of_comments(cx, at + indent_of(cx.rest(at)));
        if next == at {
            return at;
        }
        at = next;
    }
}

pub(super) fn scalar(cx: &mut Review<'_, '_>, node: Node<'_>, value: Option<&Value>) {
    let (text, span) = (node.text(), node.span());
    match node.rule() {
        Rule::double_quoted => double_quoted(cx, node),
        Rule::text_block => cx.departs(
            span.start..span.start + 1,
            "has no text blocks, and reads `(` as the value",
            "use `<<EOD` and `EOD`",
        ),
        Rule::heredoc if text.matches('\n').count() == 1 => {
            cx.departs(span, "does not end an empty here-document", "write `\"\"`")
        }
        Rule::bare => match (Numeral::of(text), value) {
            (Some(numeral), Some(value)) => number(cx, node, numeral, value),
            (_, Some(value)) if matches!(value.kind(), Kind::DateTime(_)) => {
                cx.hint(
                    span,
                    "libucl reads this date-time as a string with the same text",
                    "put it in quotes to have a string in both",
                );
            }
            _ if text.ends_with("\\ ") => {
                cx.departs(span, "drops this blank though it is escaped", "put the value in quotes")
            }
            _ if is_hex_to_libucl(text) => cx.departs(
                span,
                format!("reads {} as a hexadecimal number", quoted(text)),
                "put it in quotes",
            ),
            _ => {}
        },
        _ => {}
    }
}

fn number(cx: &mut Review<'_, '_>, node: Node<'_>, numeral: Numeral<'_>, value: &Value) {
    let after = cx.rest(node.end());
    let as_string = format!("reads {} as a string here", quoted(node.text()));
    let has_fraction = numeral.digits.parse::<f64>().is_ok_and(|number| number.fract() != 0.0);
    if after.trim_start_matches([' ', '\t']).starts_with("/*")
        || (numeral.suffix != Suffix::None && after.starts_with([' ', '\t']))
    {
        cx.departs(node.span(), as_string, "put `;` or `,` directly after the number");
    } else if matches!(numeral.suffix, Suffix::Bytes(_)) && has_fraction {
        cx.departs(
            node.span(),
            "drops the fraction before it multiplies",
            format!("write `{}`", spell::plain(value)),
        );
    } else if numeral.is_hex && matches!(numeral.suffix, Suffix::Nanos(_)) {
        cx.departs(
            node.span(),
            "ignores the unit of a hexadecimal duration",
            "write it in decimal",
        );
    } else if value.as_float().is_some_and(f64::is_subnormal) || numeral.digits.len() > 125 {
        cx.departs(node.span(), "cannot read a number this small or this long", "round it");
    }
}

/// libucl takes any digits before an `x` for the prefix, so `1920x1080` is 0x1080.
fn is_hex_to_libucl(text: &str) -> bool {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (digits, rest) = unsigned.split_at(leading_digits(unsigned));
    !digits.is_empty() && rest.starts_with(['x', 'X']) && Numeral::of(&format!("0{rest}")).is_some()
}

fn double_quoted(cx: &mut Review<'_, '_>, node: Node<'_>) {
    let raw = node.unquoted();
    let is_surrogate = |(_, after): (usize, &str)| {
        after.starts_with('u')
            && hex(after.get(1..5)).is_some_and(|unit| (0xD800..0xE000).contains(&unit))
    };
    if raw.bytes().any(|byte| byte < 0x1F) {
        cx.departs(
            node.span(),
            "rejects a tab or other control character in double quotes",
            "write it as an escape, such as `\\t`",
        );
    } else if escapes(raw).any(is_surrogate) {
        cx.departs(
            node.span(),
            "does not join a surrogate pair into one character",
            "write the character itself",
        );
    }
}
