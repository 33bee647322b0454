//! Where libucl reads a string or a number differently.

use crate::atoms::{Numeral, Suffix};
use crate::grammar::Rule;
use crate::write::strings::{Room, ScalarStyle, without_dollars};
use crate::write::ucl::duration;
use crate::{Dialect, ParseNode};
use confval::Code;
use confval::error::quoted;
use confval::syntax::escape::{Escape, escapes, hex};
use confval::syntax::number::leading_digits;
use confval::syntax::{Linter, Lowering, indent_of};
use confval::write::emit;
use confval::{Kind, Value};

pub(super) fn key(cx: &mut Linter<'_, '_>, key: ParseNode<'_>) {
    let cx = &mut cx.under(Code::UNPORTABLE_KEY);
    match key.rule() {
        Rule::single_quoted => {
            let mut spelling = String::new();
            emit::json_string(&Dialect::Ucl.decoded(cx, key).unwrap_or_default(), &mut spelling);
            cx.respell(key.span(), "rejects a key in single quotes", spelling);
        }
        Rule::double_quoted => double_quoted(cx, key),
        _ => {}
    }
}

/// Lints `node`, whose `value` is known unless it has variables, and which `separator` may end.
pub(super) fn scalar(
    cx: &mut Linter<'_, '_>,
    node: ParseNode<'_>,
    value: Option<&Value>,
    separator: &str,
) {
    let cx = &mut cx.under(Code::UNPORTABLE_VALUE);
    let (text, span) = (node.text(), node.span());
    match node.rule() {
        Rule::double_quoted => double_quoted(cx, node),
        Rule::text_block => {
            let mut spelling = String::new();
            let lines = value.and_then(Value::as_str).unwrap_or_default();
            ScalarStyle::literal(lines, Room::WholeLines).write(&mut spelling);
            cx.fixable(
                span.start..span.start + 1,
                "has no text blocks, and reads `(` as the value",
                "use `<<EOD` and `EOD`, or single quotes if it has a `$`",
                (span.start..span.end + indent_of(cx.rest(span.end)), spelling),
            );
        }
        Rule::heredoc if text.matches('\n').count() == 1 => {
            cx.respell(span, "does not end an empty here-document", "\"\"");
        }
        Rule::bare => match (Numeral::of(text), value) {
            (Some(numeral), Some(value)) => number(cx, node, numeral, value, separator),
            (_, Some(value)) if matches!(value.kind(), Kind::DateTime(_)) => {
                cx.hint(
                    Code::NONSTANDARD_SYNTAX,
                    span,
                    "libucl reads this date-time as a string with the same text",
                    "put it in quotes to have a string in both",
                );
            }
            _ if text.ends_with("\\ ") => {
                needs_quotes(cx, node, "drops this blank though it is escaped");
            }
            _ if is_hex_to_libucl(text) => {
                needs_quotes(cx, node, &format!("reads {} as a hexadecimal number", quoted(text)));
            }
            _ => dropped_backslash(cx, node, " \t;,#{}[]$'"),
        },
        _ => {}
    }
}

pub(super) fn needs_quotes(cx: &mut Linter<'_, '_>, node: ParseNode<'_>, does: &str) {
    let fix = (node.span(), in_double_quotes(cx, node));
    cx.fixable(node.span(), does, "put the value in quotes", fix);
}

/// The same string, with the same variables, in the double quotes that our writer would give it.
fn in_double_quotes(cx: &Lowering<'_>, node: ParseNode<'_>) -> String {
    let (text, mut out) = (Dialect::Ucl.decoded(cx, node).unwrap_or_default(), String::new());
    match Dialect::Ucl.expands(node) {
        true => emit::json_string(&text, &mut out),
        false => without_dollars(&text, &mut out),
    }
    out
}

fn number(
    cx: &mut Linter<'_, '_>,
    node: ParseNode<'_>,
    numeral: Numeral<'_>,
    value: &Value,
    separator: &str,
) {
    let blanks = indent_of(cx.rest(node.end()));
    let next = cx.rest(node.end() + blanks);
    let has_fraction = numeral.digits.parse::<f64>().is_ok_and(|number| number.fract() != 0.0);
    if next.starts_with("/*") || (numeral.suffix != Suffix::None && blanks > 0) {
        let fix = match next.is_empty() || next.starts_with([';', ',', '\n', ']']) {
            true => (node.end()..node.end() + blanks, ""),
            false => (node.end()..node.end(), separator),
        };
        let does = format!("reads {} as a string here", quoted(node.text()));
        cx.fixable(node.span(), does, "put `;` or `,` directly after the number", fix);
    } else if matches!(numeral.suffix, Suffix::Bytes(_)) && has_fraction {
        cx.respell(node.span(), "drops the fraction before it multiplies", emit::plain(value));
    } else if let (Kind::Duration(length), true) = (value.kind(), numeral.is_hex) {
        let mut spelling = String::new();
        duration(*length, &mut spelling);
        cx.respell(node.span(), "ignores the unit of a hexadecimal duration", spelling);
    } else if numeral.is_hex && matches!(numeral.suffix, Suffix::Nanos(_)) {
        let does = "ignores the unit of a hexadecimal duration";
        cx.departs(node.span(), does, "write it in decimal");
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

fn double_quoted(cx: &mut Linter<'_, '_>, node: ParseNode<'_>) {
    let raw = node.unquoted();
    let is_surrogate = |(_, after): (usize, &str)| {
        after.starts_with('u')
            && hex(after.get(1..5)).is_some_and(|unit| (0xD800..0xE000).contains(&unit))
    };
    dropped_backslash(cx, node, "'");
    let (does, instead) = if raw.bytes().any(|byte| byte < 0x1F) {
        (
            "rejects a tab or other control character in double quotes",
            "write it as an escape, such as `\\t`",
        )
    } else if escapes(raw).any(is_surrogate) {
        ("does not join a surrogate pair into one character", "write the character itself")
    } else {
        return;
    };
    let fix = (node.span(), in_double_quotes(cx, node));
    cx.fixable(node.span(), does, instead, fix);
}

/// Hints at the first backslash that escapes nothing, as in a regular expression. Before one of
/// `meant` it does something, or is a harmless habit.
fn dropped_backslash(cx: &mut Linter<'_, '_>, node: ParseNode<'_>, meant: &str) {
    let dropped = escapes(node.text()).find_map(|(at, after)| {
        let next = after.chars().next().filter(|next| !meant.contains(*next))?;
        Escape::json(after).is_none().then_some((node.start() + at, next))
    });
    if let Some((at, next)) = dropped {
        cx.hint(
            Code::DROPPED_BACKSLASH,
            at..at + 1 + next.len_utf8(),
            format!("`\\{next}` is read as `{next}`: the backslash is dropped"),
            "write `\\\\` for a backslash, or use single quotes",
        );
    }
}
