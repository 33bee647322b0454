//! Running toml_parser, and decoding the keys and scalars that it finds.

use confval::error::quoted;
use confval::syntax::number::{Width, parse_float};
use confval::syntax::{Lowering, Span};
use confval::{Error, Kind, Lines, Result, build};
use std::borrow::Cow;
use toml_parser::decoder::ScalarKind;
use toml_parser::parser::{Event, EventKind, RecursionGuard, ValidateWhitespace, parse_document};
use toml_parser::{Expected, ParseError, Raw, Source};

/// The keys, scalars, brackets and comments of the text, up to the line of any error.
pub(super) fn parse(cx: &Lowering<'_>) -> (Vec<Event>, Option<Error>) {
    use EventKind::{KeySep, Newline, ValueSep, Whitespace};
    let source = Source::new(cx.text());
    let tokens = source.lex().into_vec();
    let (mut events, mut failure) = (Vec::with_capacity(tokens.len() / 2), None);
    let mut keep = |event: Event| {
        if !matches!(event.kind(), Whitespace | Newline | KeySep | ValueSep) {
            events.push(event);
        }
    };
    let mut validated = ValidateWhitespace::new(&mut keep, source);
    // This only bounds the parser's recursion. The limit itself is checked on the values.
    let mut guarded = RecursionGuard::new(&mut validated, cx.limits().max_depth() as u32 + 1);
    parse_document(&tokens, &mut guarded, &mut failure);
    let failure = failure.map(|failure| syntax_error(cx, &failure));
    if let Some(place) = failure.as_ref().and_then(Error::origin) {
        let line_start = Lines(cx.text()).line_start(place.range().start).saturating_sub(1);
        let sound = events.iter().take_while(|event| event.span().start() < line_start).count();
        events.truncate(sound);
    }
    (events, failure)
}

/// The strings and comments of `text`.
pub(super) fn opaque_spans(text: &str) -> Vec<Span> {
    use toml_parser::lexer::TokenKind;
    let tokens = Source::new(text).lex();
    let opaque = tokens
        .filter(|token| token.kind() == TokenKind::Comment || token.kind().encoding().is_some());
    opaque.map(|token| token.span().start()..token.span().end()).collect()
}

#[inline]
pub(super) fn span(event: &Event) -> Span {
    event.span().start()..event.span().end()
}

#[inline]
pub(super) fn opens_header(event: &Event) -> bool {
    matches!(event.kind(), EventKind::StdTableOpen | EventKind::ArrayTableOpen)
}

#[inline]
fn raw<'s>(cx: &Lowering<'s>, event: &Event) -> Raw<'s> {
    let text = cx.text().get(span(event)).unwrap_or_default();
    Raw::new_unchecked(text, event.encoding(), event.span())
}

pub(super) fn key<'s>(cx: &Lowering<'s>, event: &Event) -> Result<Cow<'s, str>> {
    let (mut name, mut failure) = (Cow::Borrowed(""), None);
    raw(cx, event).decode_key(&mut name, &mut failure);
    failure.map_or(Ok(name), |failure| Err(syntax_error(cx, &failure)))
}

pub(super) fn scalar(cx: &Lowering<'_>, event: &Event) -> Result<Kind> {
    let (mut text, mut failure) = (Cow::Borrowed(""), None);
    let kind = raw(cx, event).decode_scalar(&mut text, &mut failure);
    if let Some(failure) = failure {
        return Err(syntax_error(cx, &failure));
    }
    let invalid = || cx.error(span(event), kind.invalid_description());
    match kind {
        ScalarKind::String => Ok(Kind::String(text.into())),
        ScalarKind::Boolean(truth) => Ok(Kind::Bool(truth)),
        ScalarKind::DateTime => match text.parse::<toml_datetime::Datetime>() {
            Ok(datetime) => Ok(Kind::DateTime(build::datetime_from_toml(&datetime))),
            Err(error) => Err(cx.error(span(event), error.to_string())),
        },
        ScalarKind::Float => match text.parse::<f64>().map_err(|_| invalid())? {
            number if number.is_normal() || text.ends_with(['f', 'n']) => Ok(Kind::Float(number)),
            _ => cx.float(parse_float(&text), span(event)),
        },
        ScalarKind::Integer(_) if text.is_empty() => Err(invalid()),
        ScalarKind::Integer(radix) => {
            let number = i64::from_str_radix(&text, radix.value()).ok();
            cx.integer(number.map(i128::from), Width::Bits64, span(event))
        }
    }
}

#[cold]
fn syntax_error(cx: &Lowering<'_>, failure: &ParseError) -> Error {
    let place = failure.unexpected().or(failure.context()).unwrap_or_default();
    let within = |offset| cx.text().floor_char_boundary(offset);
    let span = within(place.start())..within(place.end());
    if failure.description().contains("recurs") {
        return cx.limits().too_deep().at(cx.origin(span));
    }
    let name = |expected: &Expected| match *expected {
        Expected::Literal("\n") => Some("a new line".into()),
        Expected::Literal(text) => Some(quoted(text)),
        Expected::Description(text) => Some(text.into()),
        _ => None,
    };
    let expected: Vec<String> =
        failure.expected().unwrap_or_default().iter().filter_map(name).collect();
    match expected.is_empty() {
        true => cx.error(span, failure.description()),
        false => {
            cx.error(span, format!("{}, expected {}", failure.description(), expected.join(", ")))
        }
    }
}
