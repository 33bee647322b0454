//! Saying what went wrong where the grammar got stuck.

use crate::grammar::Rule;
use crate::{ParseNode, Version};
use confval::error::quoted;
use confval::syntax::Lowering;
use confval::{Error, Result};

const INPUT_NAME: &str = "an input's name is `$`, a letter or `_`, then letters, digits or `_`";

pub(crate) fn at_top(cx: &Lowering<'_>, stuck: ParseNode<'_>, after_root: bool) -> Error {
    let at = stuck.start();
    let known = foreign_comment(cx, at).or_else(|| cx.stray_closer(at));
    known.unwrap_or_else(|| match stuck.rule() {
        Rule::no_assign => {
            cx.expected(at, "`in` after the inputs").with_hint("the form is `let { … } in { … }`")
        }
        _ if after_root => cx
            .expected(at, "the end of the file")
            .with_hint("a file holds one `{ … }`; a `}` above may close it too early"),
        _ => {
            cx.expected(at, "`{`").with_hint("a Corn file is one `{ … }`, after any `let { … } in`")
        }
    })
}

pub(crate) fn in_inputs(cx: &Lowering<'_>, block: ParseNode<'_>, stuck: ParseNode<'_>) -> Error {
    let at = stuck.start();
    if cx.word_at(at) == "in" {
        let end = cx.text().len();
        return cx.unclosed_bracket(block.start(), end).unwrap_or_else(|| cx.expected(at, "`}`"));
    }
    common(cx, block, at).unwrap_or_else(|| cx.expected(at, "an input").with_hint(INPUT_NAME))
}

pub(crate) fn in_object(cx: &Lowering<'_>, object: ParseNode<'_>, at: usize) -> Error {
    let known = common(cx, object, at).or_else(|| cx.unclosed_quote(at, &['\'']));
    known.or_else(|| bad_spread(cx, at)).unwrap_or_else(|| cx.expected(at, "a key or `}`"))
}

pub(crate) fn in_array(
    cx: &Lowering<'_>,
    array: ParseNode<'_>,
    previous: Option<ParseNode<'_>>,
    at: usize,
) -> Error {
    // `key =` inside a list means that the list above was left open.
    let word_end = at + cx.word_at(at).len();
    let is_entry = cx.rest(word_end).trim_start().starts_with('=');
    let unclosed = cx.unclosed_bracket(array.start(), cx.text().len()).filter(|_| is_entry);
    let start = previous
        .filter(|previous| previous.end() == at && is_word(*previous))
        .map_or(at, ParseNode::start);
    unclosed
        .or_else(|| common(cx, array, at))
        .or_else(|| bad_spread(cx, at))
        .unwrap_or_else(|| no_value(cx, start))
}

/// `key` has no `=` after it, which often means that it is not a key at all.
pub(crate) fn no_equals(
    cx: &Lowering<'_>,
    object: ParseNode<'_>,
    previous: Option<ParseNode<'_>>,
    key: ParseNode<'_>,
    stuck: ParseNode<'_>,
) -> Error {
    let (text, at) = (key.text(), stuck.start());
    if let Some(error) = common(cx, object, key.start()) {
        return error;
    }
    if let Some(value) = previous.filter(|value| is_word(*value) && value.end() == key.start()) {
        return no_value(cx, value.start());
    }
    if let Some(colon) = cx.foreign_assign(key.span(), at, ':') {
        return cx
            .error(colon, "Corn sets a key with `=`, not `:`")
            .with_hint("write `key = value`, with no quotes round the key");
    }
    let rest = cx.rest(at);
    let hint = if rest.starts_with('.') {
        "a `.` joins two keys; put a key that holds one in single quotes"
    } else if previous.is_some_and(|value| !value.gap_to(key).contains('\n'))
        && !text.starts_with(char::is_alphabetic)
    {
        "a key has one value; put several in `[ ]`"
    } else if rest.starts_with(char::is_alphabetic) && !key.gap_to(stuck).contains('\n') {
        "put a key that holds spaces in single quotes"
    } else {
        "write `key = value`"
    };
    cx.error(key.span(), format!("expected `=` after {}", quoted(text))).with_hint(hint)
}

/// What stands at `at` is not a value.
pub(crate) fn no_value(cx: &Lowering<'_>, at: usize) -> Error {
    let word = cx.word_at(at);
    let not_a_value = |hint: &str| cx.reject(at, format!("{} is not a value", quoted(word)), hint);
    cx.unclosed_quote(at, &['"']).unwrap_or_else(|| match word.chars().next() {
        Some('\'') => {
            cx.reject(at, "Corn's strings take double quotes", "single quotes are for keys")
        }
        Some('$') => not_a_value(INPUT_NAME),
        Some('0'..='9' | '-' | '+' | '.') => not_a_value(
            "numbers look like `7`, `-0.5` or `1.0e3`; put anything else in double quotes",
        ),
        _ if ["true", "false", "null"].contains(&word.to_lowercase().as_str()) => {
            not_a_value("write it in lower case")
        }
        Some(first) if first.is_alphabetic() || "/~#_".contains(first) => {
            not_a_value(&format!("put text in double quotes: {}", quoted(&format!("\"{word}\""))))
        }
        _ => cx.expected(at, "a value"),
    })
}

fn separator(cx: &Lowering<'_>, at: usize) -> Error {
    let name = if cx.rest(at).starts_with(',') { "commas" } else { "semicolons" };
    cx.error(at..at + 1, format!("Corn has no {name}"))
        .with_hint("remove it; white space alone separates values")
}

fn common(cx: &Lowering<'_>, container: ParseNode<'_>, at: usize) -> Option<Error> {
    let is_separator = cx.rest(at).starts_with([',', ';']);
    let known = cx.unclosed_bracket(container.start(), at).or_else(|| foreign_comment(cx, at));
    known.or_else(|| is_separator.then(|| separator(cx, at)))
}

fn foreign_comment(cx: &Lowering<'_>, at: usize) -> Option<Error> {
    let is_comment = cx.rest(at).starts_with('#') || cx.rest(at).starts_with("/*");
    is_comment.then(|| cx.reject(at, "this is not a comment in Corn", "a comment starts with `//`"))
}

fn bad_spread(cx: &Lowering<'_>, at: usize) -> Option<Error> {
    let is_spread = cx.rest(at).starts_with("..") || cx.rest(at).starts_with(".$");
    is_spread.then(|| {
        cx.reject(at, "this is not a spread", "a spread is two dots and an input: `..$name`")
    })
}

fn is_word(node: ParseNode<'_>) -> bool {
    matches!(node.rule(), Rule::number | Rule::keyword | Rule::input)
}

/// Refuses neighbours that run together where that hides a mistake, as in `[007]` or `a=1,b=2`.
#[inline]
pub(crate) fn check_apart(
    cx: &Lowering<'_>,
    version: Version,
    previous: Option<ParseNode<'_>>,
    next: ParseNode<'_>,
) -> Result<()> {
    let Some(previous) = previous.filter(|previous| previous.end() == next.start()) else {
        return Ok(());
    };
    let is_word = is_word(previous) || previous.rule() == Rule::spread;
    match next.rule() {
        Rule::keys if next.text().starts_with([',', ';']) => Err(separator(cx, next.start())),
        Rule::number if previous.rule() == Rule::number => Err(no_value(cx, previous.start())),
        Rule::stuck => Ok(()),
        _ if is_word && version == Version::Next => Err(no_value(cx, previous.start())),
        _ => Ok(()),
    }
}

/// Refuses a `value` that is really the start of the entry after `key`.
#[inline]
pub(crate) fn check_value(
    cx: &Lowering<'_>,
    key: ParseNode<'_>,
    value: ParseNode<'_>,
) -> Result<()> {
    let may_be_key = matches!(value.rule(), Rule::input | Rule::stuck);
    may_be_key.then(|| cx.missing_value(key.span(), value.start())).flatten().map_or(Ok(()), Err)
}
