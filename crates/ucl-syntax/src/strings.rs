//! The forms of text: quoted, bare, here-documents and text blocks, and the variables in them.

use crate::grammar::Rule;
use crate::{Dialect, ParseNode, nats};
use confval::Result;
use confval::expr::{Expr, Name, Part};
use confval::syntax::escape::{Escape, unescaped};
use confval::syntax::{Lowering, Span, Template, has_any, indent_of};
use std::borrow::Cow;

impl Dialect {
    #[inline]
    pub(crate) fn key(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Name> {
        if node.rule() == Rule::bare_key {
            return Ok(cx.name(node.text(), node.span()));
        }
        if node.unquoted().is_empty() {
            return Err(cx.error(node.span(), "a key cannot be empty"));
        }
        let text =
            if self == Dialect::Nats { node.unquoted().into() } else { self.decoded(cx, node)? };
        Ok(cx.name(text, node.span()))
    }

    pub(crate) fn string(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
        let raw = node.text();
        if node.rule() == Rule::double_quoted && !has_any(raw, [b'\\', b'$', b'$']) {
            return Ok(cx.string(node.unquoted(), node.span()));
        }
        let (mut text, mut span) = (self.decoded(cx, node)?, node.span());
        // A bracket that a bare string leaves open takes in the blanks after it.
        let kept = raw.trim_end_matches([' ', '\t']);
        if kept.len() < raw.len() && !kept.ends_with('\\') {
            text = text[..text.len() - (raw.len() - kept.len())].to_owned().into();
            span.end = span.start + kept.len();
        }
        Ok(if self.expands(node) { expanded(cx, &text, span) } else { cx.string(text, span) })
    }

    /// Only a written `$` turns expansion on, so `\u0024` is a way to have a plain one.
    pub(crate) fn expands(self, node: ParseNode<'_>) -> bool {
        self == Dialect::Ucl
            && match node.rule() {
                Rule::double_quoted | Rule::heredoc => node.text().contains('$'),
                Rule::bare => unescaped(node.text(), b'$').next().is_some(),
                _ => false,
            }
    }

    pub(crate) fn decoded<'t>(
        self,
        cx: &Lowering<'_>,
        node: ParseNode<'t>,
    ) -> Result<Cow<'t, str>> {
        let (inside, start) = (node.unquoted(), node.start() + 1);
        match (node.rule(), self) {
            (Rule::double_quoted, Dialect::Ucl) => cx.unescape(inside, start, ucl_escape),
            (Rule::double_quoted, Dialect::Confl) => cx.unescape(inside, start, confl_escape),
            (Rule::single_quoted, Dialect::Ucl) => cx.unescape(inside, start, single_escape),
            (Rule::double_quoted, Dialect::Nats) => cx.unescape(inside, start, nats::escape),
            (Rule::single_quoted, _) | (Rule::text_block, Dialect::Nats) => Ok(inside.into()),
            (Rule::heredoc, _) => Ok(inner_lines(node.text()).into()),
            (Rule::text_block, _) => Ok(unindented(inner_lines(node.text())).into()),
            (_, Dialect::Ucl) => cx.unescape(node.text(), node.start(), ucl_escape),
            (_, Dialect::Confl) => Ok(node.text().into()),
            (_, Dialect::Nats) => cx.unescape(node.text(), node.start(), nats::escape),
        }
    }
}

fn ucl_escape(after: &str) -> Escape {
    Escape::json(after).unwrap_or_else(|| Escape::next_char(after))
}

pub(crate) fn confl_escape(after: &str) -> Escape {
    Escape::json(after)
        .filter(|escape| !matches!(escape, Escape::Invalid(_)))
        .unwrap_or(Escape::Literal)
}

fn single_escape(after: &str) -> Escape {
    match after.bytes().next() {
        Some(b'\'') => Escape::next_char(after),
        Some(b'\n' | b'\r') => Escape::Nothing(1),
        _ => Escape::Literal,
    }
}

/// The lines between the first and the last, without a final line break.
pub(crate) fn inner_lines(text: &str) -> &str {
    let body = text.split_once('\n').map_or("", |(_, rest)| rest);
    body.rsplit_once('\n').map_or("", |(lines, _)| lines)
}

/// `text` with each line losing as much as it has of the first line's indentation.
fn unindented(text: &str) -> String {
    let indent = indent_of(text);
    text.split('\n').map(|line| &line[indent_of(line).min(indent)..]).collect::<Vec<_>>().join("\n")
}

/// `text` with its variables. Unknown ones stay as they are, and `$$` becomes `$` only in a
/// string where some variable is known, as in libucl.
pub(crate) fn expanded(cx: &Lowering<'_>, text: &str, span: Span) -> Expr {
    let mut template = Template::default();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('$') {
        template.text(before);
        let word = &after[..after.find('$').unwrap_or(after.len())];
        let braced = word.strip_prefix('{').and_then(|inside| inside.split_once('}'));
        let (part, length) = match braced {
            Some((name, _)) => (
                Part::Optional(cx.name(name, span.clone()), format!("${{{name}}}")),
                name.len() + 2,
            ),
            None if after.starts_with('$') => (Part::Escape("$", "$$"), 1),
            None => (Part::Prefix(word.into()), word.len()),
        };
        template.part(part);
        rest = &after[length..];
    }
    template.text(rest);
    template.finish(cx, span)
}
