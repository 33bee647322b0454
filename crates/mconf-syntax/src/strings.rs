//! Strings: escapes and `${name}`.

use crate::ParseNode;
use confval::Result;
use confval::expr::{Expr, Part};
use confval::syntax::escape::{Escape, hex, unescaped};
use confval::syntax::{Lowering, Template, has_any};

#[inline]
pub(crate) fn lower(cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
    let (raw, start) = (node.unquoted(), node.start() + 1);
    if !has_any(raw, [b'\\', b'$', b'$']) {
        return Ok(cx.string(raw, node.span()));
    }
    let (mut template, mut copied) = (Template::default(), 0);
    for dollar in unescaped(raw, b'$') {
        let at = start + dollar;
        let Some(rest) = raw[dollar..].strip_prefix("${") else { continue };
        let name = &rest[..rest
            .find(|c: char| !c.is_alphanumeric() && c != '_' && c != '-')
            .unwrap_or(rest.len())];
        if !name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            || !rest[name.len()..].starts_with('}')
        {
            let error = cx.error(at..at + 2, "expected a constant's name and `}` after `${`");
            return Err(error.with_hint("write `${name}`, or `\\${` for plain text"));
        }
        template.text(&cx.unescape(&raw[copied..dollar], start + copied, escape)?);
        copied = dollar + name.len() + 3;
        template.part(Part::Variable(cx.name(name, at..start + copied)));
    }
    template.text(&cx.unescape(&raw[copied..], start + copied, escape)?);
    Ok(template.finish(cx, node.span()))
}

pub(crate) fn escape(after: &str) -> Escape {
    match after.bytes().next() {
        Some(b'a') => Escape::Char('\u{7}', 1),
        Some(b'e') => Escape::Char('\u{1b}', 1),
        Some(b'v') => Escape::Char('\u{b}', 1),
        Some(b'$' | b'\'') => Escape::next_char(after),
        Some(b'U') => Escape::utf16(after),
        Some(b'x' | b'X') => {
            let invalid =
                Escape::Invalid("`\\x` takes two hex digits; write `\\\\` for a backslash");
            hex(after.get(1..3)).and_then(char::from_u32).map_or(invalid, |c| Escape::Char(c, 3))
        }
        _ => Escape::json(after).unwrap_or(Escape::Invalid("write `\\\\` for a backslash")),
    }
}
