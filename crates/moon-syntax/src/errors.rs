//! Saying what went wrong where the grammar got stuck.

use crate::ParseNode;
use crate::grammar::Rule;
use confval::Code;
use confval::error::quoted;
use confval::syntax::Lowering;
use confval::{Error, Result};

pub(crate) fn in_map(
    cx: &Lowering<'_>,
    map: ParseNode<'_>,
    previous: Option<ParseNode<'_>>,
    at: usize,
) -> Error {
    let is_root = map.rule() != Rule::object;
    let bracket = cx.misplaced_bracket((!is_root).then(|| map.start()), at);
    bracket.or_else(|| after_bare(cx, previous, at)).unwrap_or_else(|| {
        match cx.rest(at).chars().next() {
            Some('{') if is_root && previous.is_none() => {
                cx.reject(at, "a Moon file has no outer braces", "remove this `{` and its `}`")
            }
            Some('"' | '`') => cx.reject(
                at,
                "expected a key, found a quoted string",
                "keys have no quotes and no spaces, and a key has one value",
            ),
            _ => cx.expected(at, "a key").with_hint("write `key: value`"),
        }
    })
}

pub(crate) fn in_list(
    cx: &Lowering<'_>,
    list: ParseNode<'_>,
    previous: Option<ParseNode<'_>>,
    at: usize,
) -> Error {
    // A line like `key: value` inside a list means that the list above was left open.
    let is_entry = cx.rest(at).starts_with(": ")
        && previous.is_some_and(|key| {
            cx.text()[..key.start()].trim_end_matches([' ', '\t']).ends_with('\n')
        });
    let unclosed = cx.unclosed_bracket(list.start(), if is_entry { cx.text().len() } else { at });
    unclosed.or_else(|| after_bare(cx, previous, at)).unwrap_or_else(|| no_value(cx, at))
}

/// A special character at `at` has cut a bare string short.
fn after_bare(cx: &Lowering<'_>, previous: Option<ParseNode<'_>>, at: usize) -> Option<Error> {
    let bare = previous.filter(|bare| bare.rule() == Rule::bare && bare.end() == at)?;
    let special = cx.rest(at).chars().next().filter(|c| ":[{".contains(*c))?;
    let is_next_key = special == ':' && cx.rest(at + 1).starts_with(char::is_whitespace);
    let before = cx.text()[..bare.start()].trim_end_matches([' ', '\t']);
    if is_next_key && before.ends_with('\n') {
        let colon = before.trim_end().len().saturating_sub(1);
        let hint = "give it one, or put nested keys in `{ }`; indentation means nothing in Moon";
        return Some(cx.error(colon..colon + 1, "this key has no value").with_hint(hint));
    }
    if let Some(offset) = bare.text().find(", ").filter(|_| is_next_key) {
        return Some(comma(cx, bare.start() + offset));
    }
    let hint = match is_next_key && bare.text().contains(' ') {
        true => "put `;` before the next key, or put the value in quotes".into(),
        false => format!("put the value in quotes, or write `\\{special}`"),
    };
    Some(cx.error(at..at + 1, format!("a bare string cannot hold `{special}`")).with_hint(hint))
}

pub(crate) fn no_colon(
    cx: &Lowering<'_>,
    previous: Option<ParseNode<'_>>,
    key: ParseNode<'_>,
    at: usize,
) -> Error {
    let text = key.text();
    if text.starts_with("//") || text.starts_with("/*") {
        return cx.reject(
            key.start(),
            "this is not a comment in Moon",
            "a comment starts with `#`",
        );
    }
    if let Some(equals) = cx.foreign_assign(key.span(), at, '=') {
        return cx
            .error(equals, "Moon sets a key with `:`, not `=`")
            .with_hint("write `key: value`");
    }
    let line = cx.rest(at).lines().next().unwrap_or_default();
    let hint = if previous.is_some_and(|value| !value.gap_to(key).contains('\n')) {
        "a key has one value; put all of it in quotes, or several in `[ ]`"
    } else if line.contains(':') {
        "a key cannot hold spaces"
    } else {
        "write `key: value`"
    };
    cx.error(key.span(), format!("expected `:` after {}", quoted(text))).with_hint(hint)
}

pub(crate) fn no_value(cx: &Lowering<'_>, at: usize) -> Error {
    cx.unclosed_quote(at, &['"', '\'', '`']).unwrap_or_else(|| {
        let Some(label) = cx.rest(at).lines().next().and_then(|line| line.strip_prefix("<<"))
        else {
            return cx.expected(at, "a value").with_hint("write `\"\"` for an empty string");
        };
        if !label.is_empty() && label.chars().all(char::is_uppercase) {
            cx.reject(
                at,
                "this here-document never ends",
                format!("end it with a line that holds only {}", quoted(label)),
            )
            .with_code(Code::UNCLOSED_TEXT)
        } else {
            cx.reject(
                at,
                "a here-document's marker is capital letters, and ends its line",
                "write `<<EOF`, or put the text in quotes",
            )
        }
    })
}

/// Refuses a comma after a value, which would otherwise quietly start a key or a string.
#[inline]
pub(crate) fn check_comma(
    cx: &Lowering<'_>,
    previous: Option<ParseNode<'_>>,
    next: ParseNode<'_>,
) -> Result<()> {
    let follows_value =
        || previous.is_some_and(|previous| previous.gap_to(next).trim_matches(' ').is_empty());
    if next.text().starts_with(',') && follows_value() {
        Err(comma(cx, next.start()))
    } else {
        Ok(())
    }
}

/// As [`check_comma`], and refuses `[1, 2]`, which would quietly be one string.
#[inline]
pub(crate) fn check_item(
    cx: &Lowering<'_>,
    previous: Option<ParseNode<'_>>,
    item: ParseNode<'_>,
) -> Result<()> {
    if item.rule() != Rule::bare {
        return Ok(());
    }
    let is_number =
        |head: &str| head.ends_with(|c: char| c.is_ascii_digit()) && head.parse::<f64>().is_ok();
    match item.text().split_once(',') {
        Some((head, tail)) if is_number(head) && (tail.is_empty() || tail.starts_with(' ')) => {
            Err(comma(cx, item.start() + head.len()))
        }
        _ => check_comma(cx, previous, item),
    }
}

fn comma(cx: &Lowering<'_>, at: usize) -> Error {
    cx.error(at..at + 1, "Moon has no commas")
        .with_hint("separate values with spaces or new lines, and end a bare string with `;`")
}
