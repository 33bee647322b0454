//! Wording JSON's syntax errors.

use super::Dialect;
use super::scan::Scanner;
use confval::error::ParseProgress;
use confval::error::{Flag, Phrase};
use confval::syntax::{Lowering, Span};
use confval::{Code, Error, phrase};

/// The error where `wanted` is due, inside the bracket at `open`.
#[cold]
pub(super) fn inside(cx: &Lowering<'_>, open: usize, place: Scanner<'_>, wanted: &str) -> Error {
    cx.unclosed_bracket(open, place.at).unwrap_or_else(|| unexpected(cx, place, wanted))
}

#[cold]
pub(super) fn unexpected(cx: &Lowering<'_>, place: Scanner<'_>, wanted: &str) -> Error {
    let (at, rest) = (place.at, cx.rest(place.at));
    let has_comments = place.dialect != Dialect::Json;
    if has_comments && rest.starts_with("/*") {
        return cx
            .error(at..at + 2, "this comment is never closed")
            .with_code(Code::UNCLOSED_TEXT)
            .with_hint("end it with `*/`");
    }
    let hint = match rest.as_bytes() {
        [b'#', ..] if has_comments => Some("a comment starts with `//`".into()),
        _ if has_comments => None,
        [b'/', b'/' | b'*', ..] => Some(or_jsonc("JSON has no comments")),
        [b'/' | b'#', ..] => Some("JSON has no comments".into()),
        _ => None,
    };
    let unclosed = cx
        .unclosed_quote(at, if place.dialect == Dialect::Json5 { &['"', '\''] } else { &['"'] })
        .filter(|_| wanted == "a value");
    unclosed.unwrap_or_else(|| cx.expected(at, wanted).or_hint(hint))
}

#[cold]
pub(super) fn trailing_comma(cx: &Lowering<'_>, at: usize) -> Error {
    cx.reject(at, "JSON has no comma after the last item", or_jsonc("remove this comma"))
}

/// The error for a `.json` file with several values, each of which starts at one of `openings`.
#[cold]
pub(super) fn second_value(cx: &Lowering<'_>, openings: &[Span]) -> Error {
    let error = crate::documents::no_choice(cx, openings);
    let how_to_choose = error.advice().cloned().unwrap_or_else(|| "".into());
    error.advise(phrase!["a .json file holds one value, so remove the others; or ", how_to_choose])
}

fn or_jsonc(advice: &str) -> Phrase {
    phrase![advice, "; if this is JSONC, read it with ", Flag::new("from").set_to("jsonc")]
}

/// Points out the bracket that most likely lacks its partner, in the text that `scanner` starts.
#[cold]
pub(super) fn with_cause(cx: &Lowering<'_>, mut scanner: Scanner<'_>, error: Error) -> Error {
    if error.code() != Code::UNCLOSED_BRACKET {
        return error;
    }
    let (mut open, mut closed) = (Vec::new(), Vec::new());
    while let Some(byte) = scanner.peek().filter(|_| scanner.at < error.progress()) {
        match byte {
            _ if scanner.is_at_string() && scanner.string().is_some() => continue,
            b'{' | b'[' => open.push(scanner.at),
            b'}' | b']' => closed.extend(open.pop().map(|start| (start..scanner.at + 1, false))),
            _ => {}
        }
        scanner.at += 1;
    }
    cx.look_for_cause(error, closed.into_iter())
}
