//! Lowering JSON and its dialects, in one pass over the text.

use super::scan::Scanner;
use super::{Dialect, errors, json5};
use crate::documents;
use confval::error::quoted;
use confval::expr::{Expr, Name, Repeat};
use confval::syntax::escape::Escape;
use confval::syntax::number::{Width, float_tail, leading_digits, parse_float, parse_integer};
use confval::syntax::{Lowering, Span};
use confval::{JsonValues, Kind, Map, Result, Text};

/// The value, and how many documents the text has.
pub(super) fn root<'s>(cx: &mut Lowering<'s>, scanner: Scanner<'s>) -> Result<(Expr, usize)> {
    let (mut reader, whole) = (JsonReader { scanner, entries: Vec::new() }, 0..cx.text().len());
    let wanted = cx.options().json_values;
    let is_lines = scanner.dialect == Dialect::Json && wanted == JsonValues::Lines;
    let may_be_empty = is_lines || scanner.dialect == Dialect::Jsonc;
    let (mut roots, mut openings) = (Vec::new(), Vec::new());
    while reader.scanner.peek().is_some() || (roots.is_empty() && !may_be_empty) {
        let start = reader.scanner;
        let follows = || errors::unexpected(cx, start, "the end of the file");
        // After a value, only a bracket or a new line is likelier to start another than to be a slip.
        let is_apart =
            cx.rest(start.at).starts_with(['{', '[']) || cx.text()[..start.at].ends_with('\n');
        if !roots.is_empty() && (scanner.dialect != Dialect::Json || !is_apart) {
            return Err(follows());
        }
        let root = reader.value(cx).map_err(|error| match roots.is_empty() || is_lines {
            true => errors::with_cause(cx, start, error),
            false => errors::unexpected(cx, start, "the end of the file"),
        })?;
        openings.push(start.at..start.at + 1);
        roots.push(Some(root));
    }
    let (count, are_maps) = (roots.len(), roots.iter().flatten().all(Expr::is_map));
    let mut take = |cx: &mut Lowering<'_>, position: usize| {
        let root = roots.get_mut(position).and_then(Option::take);
        Ok(root.unwrap_or_else(|| cx.value(Kind::Map(Map::new()), whole.clone())))
    };
    if count <= 1 && !is_lines {
        return Ok((take(cx, 0)?, count));
    }
    let mut is_unlikely = false;
    // mconf would merge such objects into one, and other values in a row may be UCL's entries.
    cx.score(|_, score| (score.sign, is_unlikely) = (are_maps, !are_maps));
    if let Some(second) = openings.get(1).filter(|_| is_unlikely) {
        return Err(cx.expected(second.start, "the end of the file"));
    }
    if wanted == JsonValues::One && cx.options().document.is_none() {
        return Err(errors::second_value(cx, &openings));
    }
    Ok((documents::chosen(cx, &openings, whole.clone(), take)?, count))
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
            _ if self.scanner.is_at_string() => {
                let (text, span) = string(cx, &mut self.scanner)?;
                Ok(cx.string(text, span))
            }
            Some(b'{') => cx.nested(1, self.scanner.at, |cx| self.object(cx)),
            Some(b'[') => cx.nested(1, self.scanner.at, |cx| self.array(cx)),
            _ => match self.scanner.word() {
                span if span.is_empty() => Err(errors::unexpected(cx, self.scanner, "a value")),
                span => Ok(cx.value(word(cx, span.clone(), self.scanner.dialect)?, span)),
            },
        }
    }

    fn object(&mut self, cx: &mut Lowering<'_>) -> Result<Expr> {
        let (open, first) = (self.scanner.at, self.entries.len());
        self.scanner.at += 1;
        let mut has_more = !self.scanner.eat(b'}');
        while has_more {
            if self.scanner.peek() != Some(b'"') {
                let has_more_keys = self.scanner.dialect == Dialect::Json5;
                let is_key =
                    self.scanner.is_at_string() || !{ self.scanner }.identifier().is_empty();
                if !(has_more_keys && is_key) {
                    let wanted = if has_more_keys { "a key" } else { "a key in double quotes" };
                    return Err(errors::inside(cx, open, self.scanner, wanted));
                }
            }
            let (key, span) = key(cx, &mut self.scanner)?;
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
            true if self.scanner.dialect == Dialect::Json => Err(errors::trailing_comma(cx, at)),
            is_closed => Ok(!is_closed && next != Some(close)),
        }
    }
}

/// Passes the key that starts at `scanner`, and returns its text and its place.
#[inline]
pub(super) fn key(cx: &Lowering<'_>, scanner: &mut Scanner<'_>) -> Result<(Text, Span)> {
    if scanner.is_at_string() {
        return string(cx, scanner);
    }
    let span = scanner.identifier();
    let escape = |after: &str| match after.starts_with('u') {
        true => Escape::utf16(after),
        false => Escape::Invalid("put the key in quotes"),
    };
    match cx.unescape(cx.text().get(span.clone()).unwrap_or_default(), span.start, escape)? {
        name if json5::is_key(&name) => Ok((name.into(), span)),
        name => Err(cx
            .error(span, format!("{} is no key without quotes", quoted(&name)))
            .with_hint("put it in quotes")),
    }
}

#[inline]
fn string(cx: &Lowering<'_>, scanner: &mut Scanner<'_>) -> Result<(Text, Span)> {
    let Some((span, is_verbatim)) = scanner.string() else {
        return Err(errors::unexpected(cx, *scanner, "a value"));
    };
    let raw = cx.text().get(span.start + 1..span.end - 1).unwrap_or_default();
    let text = match scanner.dialect {
        _ if is_verbatim => raw.into(),
        Dialect::Json5 => cx.unescape(raw, span.start + 1, json5::escape)?.into(),
        _ => decode(cx, raw, span.start + 1)?,
    };
    Ok((text, span))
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

fn word(cx: &Lowering<'_>, span: Span, dialect: Dialect) -> Result<Kind> {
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
        _ if dialect == Dialect::Json5
            && let Some(number) = json5::number(cx, span.clone()) =>
        {
            number
        }
        _ => {
            let name = if dialect == Dialect::Json5 { "JSON5" } else { "JSON" };
            let message = format!("{} is not a {name} value", quoted(text));
            Err(cx.error(span, message).with_hint("put text in double quotes"))
        }
    }
}
