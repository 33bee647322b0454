//! Lowering JSON and JSONC, in one pass over the text.

use super::errors;
use super::scan::Scanner;
use crate::error::quoted;
use crate::expr::{Expr, Name, Repeat};
use crate::syntax::escape::Escape;
use crate::syntax::number::{Width, float_tail, leading_digits, parse_float, parse_integer};
use crate::syntax::{Lowering, Span};
use crate::{Kind, Map, Result, Text};

pub(super) fn root<'s>(cx: &mut Lowering<'s>, scanner: Scanner<'s>) -> Result<Expr> {
    let mut reader = JsonReader { scanner, entries: Vec::new() };
    if scanner.is_jsonc && reader.scanner.peek().is_none() {
        return Ok(cx.value(Kind::Map(Map::new()), 0..cx.text().len()));
    }
    let root = reader.value(cx).map_err(|error| errors::with_cause(cx, scanner, error))?;
    match reader.scanner.peek() {
        None => Ok(root),
        Some(_) => {
            let error = errors::unexpected(cx, reader.scanner, "the end of the file");
            while reader.scanner.peek().is_some() {
                reader.value(cx).map_err(|_| error.clone())?;
            }
            // mconf would merge such objects into one.
            cx.score(|_, score| score.sign = root.is_map());
            Err(error.with_hint("these are several JSON values in a row; put them in a list"))
        }
    }
}

struct JsonReader<'s> {
    scanner: Scanner<'s>,
    /// The entries of each open object. They wait here so that its map is made at its full size.
    entries: Vec<(Name, Expr)>,
}

impl JsonReader<'_> {
    #[inline]
    fn value(&mut self, cx: &mut Lowering<'_>) -> Result<Expr> {
        match self.scanner.peek() {
            Some(b'"') => {
                let (text, span) = string(cx, &mut self.scanner)?;
                Ok(cx.string(text, span))
            }
            Some(b'{') => cx.nested(1, self.scanner.at, |cx| self.object(cx)),
            Some(b'[') => cx.nested(1, self.scanner.at, |cx| self.array(cx)),
            _ => match self.scanner.word() {
                span if span.is_empty() => Err(errors::unexpected(cx, self.scanner, "a value")),
                span => Ok(cx.value(word(cx, span.clone())?, span)),
            },
        }
    }

    fn object(&mut self, cx: &mut Lowering<'_>) -> Result<Expr> {
        let (open, first) = (self.scanner.at, self.entries.len());
        self.scanner.at += 1;
        let mut has_more = !self.scanner.eat(b'}');
        while has_more {
            if self.scanner.peek() != Some(b'"') {
                return Err(errors::inside(cx, open, self.scanner, "a key in double quotes"));
            }
            let (key, span) = string(cx, &mut self.scanner)?;
            if !self.scanner.eat(b':') {
                return Err(errors::unexpected(cx, self.scanner, "`:` after the key"));
            }
            let value = self.value(cx)?;
            self.entries.push((cx.name(key, span), value));
            has_more = self.has_more(cx, open, b'}')?;
        }
        let mut map = cx.map(Repeat::Replace, self.entries.len() - first);
        self.entries.drain(first..).for_each(|(key, value)| map.set(key, value));
        Ok(map.finish(cx, open..self.scanner.at))
    }

    fn array(&mut self, cx: &mut Lowering<'_>) -> Result<Expr> {
        let (open, mut list) = (self.scanner.at, cx.list(0));
        self.scanner.at += 1;
        let mut has_more = !self.scanner.eat(b']');
        while has_more {
            if matches!(self.scanner.peek(), None | Some(b'}')) {
                return Err(errors::inside(cx, open, self.scanner, "a value"));
            }
            list.item(self.value(cx)?);
            has_more = self.has_more(cx, open, b']')?;
        }
        Ok(list.finish(cx, open..self.scanner.at))
    }

    /// Passes the comma after a member, or the bracket that closes the one at `open`.
    #[inline]
    fn has_more(&mut self, cx: &Lowering<'_>, open: usize, close: u8) -> Result<bool> {
        let (next, at) = (self.scanner.peek(), self.scanner.at);
        if next != Some(b',') && next != Some(close) {
            return Err(errors::inside(cx, open, self.scanner, "a comma"));
        }
        self.scanner.at += 1;
        match next == Some(b',') && self.scanner.eat(close) {
            true if !self.scanner.is_jsonc => Err(errors::trailing_comma(cx, at)),
            is_closed => Ok(!is_closed && next != Some(close)),
        }
    }
}

/// Passes the string that starts at `scanner`, and returns its text and its place.
#[inline]
pub(super) fn string(cx: &Lowering<'_>, scanner: &mut Scanner<'_>) -> Result<(Text, Span)> {
    let Some((span, is_verbatim)) = scanner.string() else {
        return Err(errors::unexpected(cx, *scanner, "a value"));
    };
    let raw = cx.text().get(span.start + 1..span.end - 1).unwrap_or_default();
    Ok((if is_verbatim { raw.into() } else { decode(cx, raw, span.start + 1)? }, span))
}

fn decode(cx: &Lowering<'_>, raw: &str, start: usize) -> Result<Text> {
    if let Some(at) = raw.bytes().position(|byte| byte < 0x20) {
        let error =
            cx.error(start + at..start + at + 1, "a string cannot hold a control character");
        return Err(error.with_hint("write it as an escape, such as `\\t`"));
    }
    let invalid = || Escape::Invalid("write `\\\\` for a backslash");
    Ok(cx.unescape(raw, start, |after| Escape::json(after).unwrap_or_else(invalid))?.into())
}

fn word(cx: &Lowering<'_>, span: Span) -> Result<Kind> {
    let text = cx.text().get(span.clone()).unwrap_or_default();
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (whole, tail) = unsigned.split_at(leading_digits(unsigned));
    let is_whole = matches!(whole.as_bytes(), [b'0'] | [b'1'..=b'9', ..]);
    let is_tail = || {
        float_tail(tail) == tail.len()
            && tail.strip_prefix('.').is_none_or(|fraction| leading_digits(fraction) > 0)
    };
    match text {
        _ if is_whole && tail.is_empty() => cx.integer(parse_integer(text), Width::Bits128, span),
        _ if is_whole && is_tail() => cx.float(parse_float(text), span),
        "true" => Ok(Kind::Bool(true)),
        "false" => Ok(Kind::Bool(false)),
        "null" => Ok(Kind::Null),
        _ => Err(cx
            .error(span, format!("{} is not a JSON value", quoted(text)))
            .with_hint("put text in double quotes")),
    }
}
