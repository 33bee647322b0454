//! The words, keys and escapes that JSON5 adds to JSONC.

use confval::syntax::escape::{Escape, hex};
use confval::syntax::number::{Width, float_tail, leading_digits, parse_float, parse_integer};
use confval::syntax::{Lowering, Span};
use confval::{Kind, Result};

pub(super) fn is_space(c: char) -> bool {
    c == '\u{FEFF}' || (c.is_whitespace() && c != '\u{85}')
}

/// Whether `c` may be in a key without quotes. Past ASCII this takes more than the specification,
/// which would need Unicode's tables of marks and connectors.
pub(super) fn is_in_key(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || matches!(c, '_' | '$')
        || (!c.is_ascii() && !is_space(c) && !c.is_control())
}

pub(super) fn is_key(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '$'))
        && text.chars().all(is_in_key)
}

pub(super) fn escape(after: &str) -> Escape {
    let mut next = after.chars();
    match (next.next(), next.next()) {
        (Some(end @ ('\n' | '\r' | '\u{2028}' | '\u{2029}')), _) => Escape::Nothing(end.len_utf8()),
        (Some('v'), _) => Escape::Char('\u{B}', 1),
        (Some('0'), Some('0'..='9')) | (Some('1'..='9'), _) => {
            Escape::Invalid("JSON5 has no octal escapes")
        }
        (Some('0'), _) => Escape::Char('\0', 1),
        (Some('x'), _) => match hex(after.get(1..3)).and_then(char::from_u32) {
            Some(c) => Escape::Char(c, 3),
            None => Escape::Invalid("`\\x` takes two hex digits"),
        },
        _ => Escape::json(after).unwrap_or_else(|| Escape::next_char(after)),
    }
}

/// The number at `span`, if that is one.
pub(super) fn number(cx: &Lowering<'_>, span: Span) -> Option<Result<Kind>> {
    let text = cx.text().get(span.clone())?;
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let sign = if text.starts_with('-') { "-" } else { "" };
    let (whole, tail) = unsigned.split_at(leading_digits(unsigned));
    let is_hex = whole == "0" && tail.starts_with(['x', 'X']);
    let has_digits =
        !whole.is_empty() || tail.strip_prefix('.').is_some_and(|rest| leading_digits(rest) > 0);
    Some(match unsigned {
        "Infinity" | "NaN" => Ok(Kind::Float(text.parse().ok()?)),
        _ if !has_digits || (whole.len() > 1 && whole.starts_with('0')) => return None,
        _ if tail.is_empty()
            || (is_hex && tail.len() > 1 && tail[1..].bytes().all(|it| it.is_ascii_hexdigit())) =>
        {
            cx.integer(parse_integer(&[sign, unsigned].concat()), Width::Bits128, span)
        }
        _ if float_tail(tail) == tail.len() => {
            cx.float(parse_float(&[sign, "0", unsigned].concat()), span)
        }
        _ => return None,
    })
}
