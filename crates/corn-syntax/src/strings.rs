//! Strings: escapes, inputs, and the indentation of those that span lines.

use crate::{ParseNode, Version};
use confval::Result;
use confval::expr::{Expr, Part};
use confval::syntax::escape::{Escape, hex, unescaped};
use confval::syntax::{Lowering, Span, Template, indent_of};

#[inline]
pub(crate) fn lower(cx: &Lowering<'_>, node: ParseNode<'_>, version: Version) -> Result<Expr> {
    let raw = node.unquoted();
    if !confval::syntax::has_any(raw, [b'\\', b'$', b'\n']) {
        return Ok(cx.string(raw, node.span()));
    }
    let mut template = Template::default();
    for piece in unindented(raw) {
        version.piece(cx, &raw[piece.clone()], node.start() + 1 + piece.start, &mut template)?;
    }
    Ok(template.finish(cx, node.span()))
}

/// The parts of `raw` that remain when its written lines lose their common indentation.
pub(crate) fn unindented(raw: &str) -> impl Iterator<Item = Span> {
    let indent = raw.split('\n').skip(1).map(indent_of).min().unwrap_or(0);
    let mut end = 0;
    let lines = raw.split_inclusive('\n').map(move |line| {
        let start = end;
        end += line.len();
        if start == 0 { start..end } else { start + indent..end }
    });
    lines.skip(usize::from(raw.starts_with('\n')))
}

impl Version {
    /// Adds `raw`, which stands at `start`.
    fn piece(
        self,
        cx: &Lowering<'_>,
        raw: &str,
        start: usize,
        template: &mut Template,
    ) -> Result<()> {
        let mut copied = 0;
        for dollar in unescaped(raw, b'$') {
            let Some((part, length)) = self.input_at(cx, &raw[dollar..], start + dollar)? else {
                continue;
            };
            template.text(
                &cx.unescape(&raw[copied..dollar], start + copied, |after| self.escape(after))?,
            );
            template.part(part);
            copied = dollar + length;
        }
        template.text(&cx.unescape(&raw[copied..], start + copied, |after| self.escape(after))?);
        Ok(())
    }

    /// The input that `text` starts with, if its `$` starts one, and its length.
    fn input_at(self, cx: &Lowering<'_>, text: &str, at: usize) -> Result<Option<(Part, usize)>> {
        let opening = if self == Version::Next { "${" } else { "$" };
        let Some(rest) = text.strip_prefix(opening) else { return Ok(None) };
        let name = &rest
            [..rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len())];
        let is_name = name.starts_with(|c: char| !c.is_ascii_digit());
        let length = opening.len() + name.len() + usize::from(self == Version::Next);
        let input = || cx.name(name, at..at + length);
        Ok(match self {
            Version::Stable if !is_name => None,
            // libcorn never takes one letter for an input, so shell snippets hold them freely.
            Version::Stable if name.len() == 1 => {
                Some((Part::Optional(input(), text[..length].into()), length))
            }
            Version::Next if !is_name || !rest[name.len()..].starts_with('}') => {
                let error = cx.error(at..at + 2, "expected an input's name and `}` after `${`");
                return Err(error.with_hint("write `\\${` for plain text"));
            }
            _ => Some((Part::Variable(input()), length)),
        })
    }

    pub(crate) fn escape(self, after: &str) -> Escape {
        match after.bytes().next() {
            Some(b'$') => Escape::Char('$', 1),
            Some(b'u') if self == Version::Next => {
                let digits = after.strip_prefix("u{").and_then(|rest| {
                    Some(&rest[..rest.bytes().take(7).position(|byte| byte == b'}')?])
                });
                let invalid =
                    Escape::Invalid("write one to six hex digits in braces, as in `\\u{1F33D}`");
                hex(digits)
                    .and_then(char::from_u32)
                    .zip(digits)
                    .map_or(invalid, |(c, digits)| Escape::Char(c, digits.len() + 3))
            }
            _ => Escape::json(after).filter(|_| !after.starts_with(['b', 'f', '/'])).unwrap_or(
                Escape::Invalid(
                    "Corn has \\n \\r \\t \\\" \\$ and \\u; write `\\\\` for a backslash",
                ),
            ),
        }
    }
}

/// What libcorn makes of a string's text, which it unindents after decoding it.
pub(crate) fn libcorn_unindent(text: &str) -> String {
    if !text.contains('\n') {
        return text.into();
    }
    let mut lines = text.lines();
    let first = lines.next().filter(|line| !line.is_empty());
    let indent_of = |line: &str| line.bytes().take_while(u8::is_ascii_whitespace).count();
    let indent = lines.clone().map(indent_of).min().unwrap_or(0);
    first.into_iter().chain(lines.map(|line| &line[indent..])).collect::<Vec<_>>().join("\n")
}

pub(crate) fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}
