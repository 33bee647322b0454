//! Finding where JSON's tokens start and end.

use super::{Dialect, json5};
use confval::syntax::Span;

/// A place in a JSON text.
#[derive(Clone, Copy)]
pub(super) struct Scanner<'s> {
    text: &'s str,
    pub at: usize,
    pub dialect: Dialect,
}

impl<'s> Scanner<'s> {
    pub fn new(text: &'s str, dialect: Dialect) -> Self {
        Self { text, at: 0, dialect }
    }

    #[inline]
    fn rest(&self) -> &'s [u8] {
        self.text.as_bytes().get(self.at..).unwrap_or_default()
    }

    /// Passes white space and comments, and returns the byte that follows.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        match self.text.as_bytes().get(self.at) {
            Some(&next @ b'!'..=b'~') if next != b'/' => Some(next),
            _ => self.past_gap(),
        }
    }

    fn past_gap(&mut self) -> Option<u8> {
        loop {
            let next = self.past_space()?;
            if next != b'/' || self.comment().is_none() {
                return Some(next);
            }
        }
    }

    /// Passes white space, and returns the byte that follows.
    #[inline]
    pub fn past_space(&mut self) -> Option<u8> {
        let mut rest = self.rest();
        while let [b' ' | b'\n' | b'\t' | b'\r', after @ ..] = rest {
            rest = after;
        }
        self.at = self.text.len() - rest.len();
        if self.dialect == Dialect::Json5 {
            let rest = self.text.get(self.at..).unwrap_or_default();
            self.at += rest.len() - rest.trim_start_matches(json5::is_space).len();
        }
        self.rest().first().copied()
    }

    /// Whether a string starts here.
    #[inline]
    pub fn is_at_string(&self) -> bool {
        matches!((self.rest(), self.dialect), ([b'"', ..], _) | ([b'\'', ..], Dialect::Json5))
    }

    /// Passes `mark` if it comes next.
    #[inline]
    pub fn eat(&mut self, mark: u8) -> bool {
        let found = self.peek() == Some(mark);
        self.at += usize::from(found);
        found
    }

    /// Passes the comment that starts here, if one does and it ends.
    #[cold]
    pub fn comment(&mut self) -> Option<Span> {
        let length = match self.rest() {
            _ if self.dialect == Dialect::Json => return None,
            rest @ [b'/', b'/', ..] if self.dialect == Dialect::Json5 => self.text[self.at..]
                .find(['\n', '\r', '\u{2028}', '\u{2029}'])
                .unwrap_or(rest.len()),
            rest @ [b'/', b'/', ..] => memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            [b'/', b'*', inside @ ..] => memchr::memmem::find(inside, b"*/")? + "/**/".len(),
            _ => return None,
        };
        Some(self.take(length))
    }

    /// Passes the string that starts here, if it ends on this line. The flag says whether what is
    /// between the quotes is its text, with no escape or control character.
    #[inline]
    pub fn string(&mut self) -> Option<(Span, bool)> {
        let (rest, mut length, mut is_verbatim) = (self.rest(), 1, true);
        let quote = *rest.first()?;
        loop {
            length += if quote == b'"' { ordinary_bytes(rest.get(length..)?) } else { 0 };
            match *rest.get(length)? {
                byte if byte == quote => return Some((self.take(length + 1), is_verbatim)),
                b'\n' => return None,
                b'\\' => length += 2,
                _ => length += 1,
            }
            is_verbatim = false;
        }
    }

    /// Passes one of JSON5's keys without quotes.
    pub fn identifier(&mut self) -> Span {
        let rest = self.text.get(self.at..).unwrap_or_default();
        self.take(rest.find(|c| !json5::is_in_key(c) && c != '\\').unwrap_or(rest.len()))
    }

    /// Passes a number, `true`, `false` or `null`, or any other word in the place of one.
    #[inline]
    pub fn word(&mut self) -> Span {
        let is_part =
            |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'+' | b'_');
        self.take(self.rest().iter().take_while(is_part).count())
    }

    #[inline]
    fn take(&mut self, length: usize) -> Span {
        self.at += length;
        self.at - length..self.at
    }
}

/// The strings and comments of `text`. A string that is not closed ends with its line.
pub(super) fn opaque_spans(text: &str, dialect: Dialect) -> Vec<Span> {
    let (mut scanner, mut spans) = (Scanner::new(text, dialect), Vec::new());
    while let Some(byte) = scanner.past_space() {
        let line = |scanner: &mut Scanner<'_>| {
            scanner.take(scanner.rest().iter().take_while(|&&byte| byte != b'\n').count())
        };
        match (byte, scanner.rest().get(1)) {
            _ if scanner.is_at_string() => {
                spans.push(scanner.string().map_or_else(|| line(&mut scanner), |(span, _)| span))
            }
            (b'/', Some(b'/' | b'*')) => {
                spans.push(scanner.comment().unwrap_or_else(|| scanner.take(scanner.rest().len())));
            }
            _ => scanner.at += 1,
        }
    }
    spans
}

/// How many bytes come before the first quote, backslash or control character.
#[inline]
fn ordinary_bytes(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 255;
    // Eight at a time. The lowest byte of `word` that is below `bound` gets its top bit set.
    let below = |word: u64, bound: u64| word.wrapping_sub(ONES * bound) & !word & (ONES << 7);
    let (words, tail) = bytes.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(*word);
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let found = below(word, 0x20) | equal(b'"') | equal(b'\\');
        if found != 0 {
            return index * 8 + found.trailing_zeros() as usize / 8;
        }
    }
    let is_ordinary = |byte: &&u8| !matches!(byte, ..0x20 | b'"' | b'\\');
    words.len() * 8 + tail.iter().take_while(is_ordinary).count()
}
