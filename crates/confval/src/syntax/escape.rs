//! Decoding backslash escapes. Each language says what its own mean.

use super::Lowering;
use crate::Result;
use crate::error::quoted;
use std::borrow::Cow;

/// What a backslash means, given the text after it. Lengths count the bytes of that text.
pub enum Escape {
    /// This character.
    Char(char, usize),
    /// Nothing, as when a line is continued.
    Nothing(usize),
    /// The backslash and the next character, both as they stand.
    Literal,
    /// It is an error, with this advice.
    Invalid(&'static str),
}

impl Escape {
    /// The next character, with no special meaning.
    pub fn next_char(after: &str) -> Self {
        after.chars().next().map_or(Self::Literal, |c| Self::Char(c, c.len_utf8()))
    }

    /// One of JSON's escapes.
    pub fn json(after: &str) -> Option<Self> {
        let c = match after.bytes().next()? {
            b'u' => return Some(Self::utf16(after)),
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            byte @ (b'"' | b'\\' | b'/') => byte.into(),
            _ => return None,
        };
        Some(Self::Char(c, 1))
    }

    /// A letter and four hex digits, or two such escapes that make a surrogate pair.
    pub fn utf16(after: &str) -> Self {
        let Some(first) = hex(after.get(1..5)) else {
            return Self::Invalid("`\\u` takes four hex digits; write `\\\\` for a backslash");
        };
        if let Some(c) = char::from_u32(first) {
            return Self::Char(c, 5);
        }
        let second = hex(after.get(7..11)).filter(|_| after.get(5..7) == Some("\\u"));
        match char::decode_utf16([first, second.unwrap_or(0)].map(|unit| unit as u16)).next() {
            Some(Ok(c)) => Self::Char(c, 11),
            _ => Self::Invalid("it is half of a surrogate pair; write the character itself"),
        }
    }
}

/// The number that `digits` spell in hex.
pub fn hex(digits: Option<&str>) -> Option<u32> {
    let digits = digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    u32::from_str_radix(digits, 16).ok()
}

/// `raw` with its escapes decoded, or the offset of a bad one with the advice on it.
#[inline]
pub fn decode(
    raw: &str,
    escape: impl Fn(&str) -> Escape,
) -> Result<Cow<'_, str>, (usize, &'static str)> {
    if !raw.as_bytes().contains(&b'\\') {
        return Ok(raw.into());
    }
    let (mut out, mut rest) = (String::with_capacity(raw.len()), raw);
    while let Some((before, after)) = rest.split_once('\\') {
        out.push_str(before);
        let length = match escape(after) {
            Escape::Char(c, length) => {
                out.push(c);
                length
            }
            Escape::Nothing(length) => length,
            Escape::Literal => {
                out.push('\\');
                out.extend(after.chars().next());
                after.chars().next().map_or(0, char::len_utf8)
            }
            Escape::Invalid(advice) => return Err((raw.len() - after.len() - 1, advice)),
        };
        rest = after.get(length..).unwrap_or_default();
    }
    out.push_str(rest);
    Ok(out.into())
}

/// Each backslash escape in `raw`: its offset, and the text after the backslash.
pub fn escapes(raw: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = 0;
    raw.match_indices('\\').filter_map(move |(at, _)| {
        if at < next {
            return None;
        }
        next = at + 2;
        Some((at, &raw[at + 1..]))
    })
}

/// The offsets in `raw` of the byte `wanted` where no backslash escapes it.
pub fn unescaped(raw: &str, wanted: u8) -> impl Iterator<Item = usize> {
    let mut next = 0;
    memchr::memchr2_iter(wanted, b'\\', raw.as_bytes()).filter(move |&at| {
        let live = at >= next;
        if live && raw.as_bytes()[at] == b'\\' {
            next = at + 2;
            return false;
        }
        live
    })
}

impl Lowering<'_> {
    /// Decodes `raw`, which stands at `start` in the source.
    #[inline]
    pub fn unescape<'t>(
        &self,
        raw: &'t str,
        start: usize,
        escape: impl Fn(&str) -> Escape,
    ) -> Result<Cow<'t, str>> {
        decode(raw, escape).map_err(|(offset, advice)| {
            let written: String = raw[offset..].chars().take(2).collect();
            let span = start + offset..start + offset + written.len();
            self.error(span, format!("{} is not a valid escape here", quoted(&written)))
                .with_hint(advice)
        })
    }
}
