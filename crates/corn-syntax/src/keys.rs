//! Keys: chains, quotes, and those that are integers.

use crate::numbers::is_stable_integer;
use crate::{ParseNode, Version};
use confval::Result;
use confval::expr::Name;
use confval::syntax::escape::{Escape, unescaped};
use confval::syntax::number::{Width, parse_integer};
use confval::syntax::{Lowering, Span};

/// Whether `text` is one key that means just what it says.
#[inline]
pub(crate) fn is_plain(text: &str) -> bool {
    !starts_like_integer(text) && !text.bytes().any(|byte| matches!(byte, b'.' | b'\'' | b'"'))
}

/// Where each key of `a.'b.c'.d` stands.
pub(crate) fn chain(keys: ParseNode<'_>) -> impl Iterator<Item = Span> {
    let mut start = keys.start();
    std::iter::from_fn(move || {
        let rest = keys.text().get(start - keys.start()..)?;
        let length = match rest.strip_prefix('\'') {
            Some(inside) => unescaped(inside, b'\'').next().map(|closing| closing + 2),
            None => rest.find('.'),
        };
        let span = start..start + length.unwrap_or(rest.len());
        start = span.end + 1;
        Some(span)
    })
}

/// The inside of `key`, if it is in quotes.
pub(crate) fn unquoted(key: &str) -> Option<&str> {
    key.strip_prefix('\'')?.strip_suffix('\'')
}

impl Version {
    pub(crate) fn key(self, cx: &Lowering<'_>, span: Span) -> Result<Name> {
        let text = &cx.text()[span.clone()];
        match (unquoted(text), self) {
            (Some(""), _) => Err(cx.error(span, "a key cannot be empty")),
            (Some(raw), _) => Ok(cx.name(cx.unescape(raw, span.start + 1, escape)?, span)),
            (None, Version::Next) if text.contains(['"', '\'']) => Err(cx
                .error(span, "a bare key cannot hold a quote")
                .with_hint("put the key in single quotes, with `\\'` for one inside")),
            (None, Version::Next) => Ok(cx.name(text, span)),
            (None, Version::Stable) => Ok(match integer_key(text) {
                Some(number) => cx.name(number.to_string(), span),
                None => cx.name(text, span),
            }),
        }
    }
}

fn escape(after: &str) -> Escape {
    if after.starts_with(['\'', '\\']) { Escape::next_char(after) } else { Escape::Literal }
}

#[inline]
pub(crate) fn starts_like_integer(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..])
}

/// The integer that a bare key is, as libcorn reads it: `0x10` is the key `16`.
pub(crate) fn integer_key(text: &str) -> Option<i128> {
    let is_integer = starts_like_integer(text) && is_stable_integer(text);
    is_integer.then(|| parse_integer(text))?.filter(|&number| Width::Bits64.holds(number))
}
