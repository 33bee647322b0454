//! Saying what went wrong where the grammar got stuck.

use crate::ParseNode;
use crate::grammar::Rule;
use confval::Error;
use confval::error::quoted;
use confval::syntax::Lowering;

const QUOTES: &[char] = &['"', '\''];

pub(crate) fn in_map(
    cx: &Lowering<'_>,
    map: ParseNode<'_>,
    previous: Option<ParseNode<'_>>,
    at: usize,
) -> Error {
    let is_root = map.rule() == Rule::file;
    let bracket = cx.misplaced_bracket((!is_root).then(|| map.start()), at);
    let known = bracket.or_else(|| cx.unclosed_quote(at, QUOTES)).or_else(|| foreign(cx, at));
    known.or_else(|| run_on(cx, previous, at)).unwrap_or_else(|| match cx.rest(at).chars().next() {
        Some('$') if !is_root => cx.reject(
            at,
            "a constant can be set only at the top level",
            "move it out of the braces",
        ),
        Some('@') if !is_root => {
            cx.reject(at, "an import can stand only at the top level", "move it out of the braces")
        }
        Some('@') => cx.reject(
            at,
            format!("{} is not a directive", quoted(cx.word_at(at))),
            "the only one is `@import \"file\"`",
        ),
        Some('0'..='9') => {
            cx.reject(at, "a key cannot start with a digit", "put the key in quotes")
        }
        Some('=' | ':') if previous.is_some() => {
            cx.expected(at, "a key").with_hint("the key before this one may lack its value")
        }
        Some('?' | '~') => cx.reject(
            at,
            "only a constant can take a default or make a choice",
            "write `$name ? default` or `$name ~ this | that`",
        ),
        _ => cx.expected(at, "a key"),
    })
}

pub(crate) fn in_list(
    cx: &Lowering<'_>,
    list: ParseNode<'_>,
    previous: Option<ParseNode<'_>>,
    stuck: ParseNode<'_>,
) -> Error {
    let at = stuck.start();
    // `key =` inside a list means that the list above was left open.
    let after_word = cx.rest(at + cx.word_at(at).len()).trim_start_matches(' ');
    let is_entry = cx.rest(at).starts_with('=') || after_word.starts_with('=');
    let unclosed = cx.unclosed_bracket(list.start(), if is_entry { cx.text().len() } else { at });
    unclosed.or_else(|| foreign(cx, at)).unwrap_or_else(|| match previous {
        Some(item) if item.end() == at && item.rule() == Rule::word => bare_text(cx, item),
        Some(item) if !item.gap_to(stuck).contains(',') => {
            cx.expected(at, "a comma").with_hint("a list's items need commas between them")
        }
        _ => no_value(cx, at),
    })
}

/// `key` has no `=` after it, which often means that it is not a key at all.
pub(crate) fn no_equals(
    cx: &Lowering<'_>,
    previous: Option<ParseNode<'_>>,
    key: ParseNode<'_>,
    at: usize,
) -> Error {
    run_on(cx, previous, key.start()).unwrap_or_else(|| {
        let hint = match cx.rest(at).chars().next() {
            Some('.') => "mconf has no dotted keys: nest objects, or put the key in quotes",
            Some('{') => "write `key = { … }`",
            _ => "write `key = value`",
        };
        cx.error(key.span(), format!("expected `=` after {}", quoted(key.text()))).with_hint(hint)
    })
}

pub(crate) fn no_value(cx: &Lowering<'_>, at: usize) -> Error {
    let word = cx.word_at(at);
    cx.unclosed_quote(at, QUOTES).unwrap_or_else(|| match word.chars().next() {
        Some('$') => cx.reject(
            at,
            "expected a constant's name after `$`",
            "write `$name`; `${name}` goes only inside quotes",
        ),
        Some('0'..='9' | '-' | '+' | '.' | '/' | '~' | '*') => cx.reject(
            at,
            format!("{} is not a value", quoted(word)),
            "put it in quotes to make it a string",
        ),
        _ => cx.expected(at, "a value"),
    })
}

pub(crate) fn no_path(cx: &Lowering<'_>, at: usize) -> Error {
    let expected =
        || cx.expected(at, "a path in quotes").with_hint("write `@import \"file.mconf\"`");
    cx.unclosed_quote(at, QUOTES).unwrap_or_else(expected)
}

pub(crate) fn in_selection(cx: &Lowering<'_>, selection: ParseNode<'_>, at: usize) -> Error {
    let expected = || {
        cx.expected(at, "a comma or `}`").with_hint("write `@import { key, $constant } \"file\"`")
    };
    cx.unclosed_bracket(selection.start(), at).unwrap_or_else(expected)
}

/// More text at `at`, on the line of a bare word.
fn run_on(cx: &Lowering<'_>, previous: Option<ParseNode<'_>>, at: usize) -> Option<Error> {
    let word = previous.filter(|word| word.rule() == Rule::word)?;
    let same_line =
        cx.text().get(word.end()..at)?.bytes().all(|byte| byte == b' ' || byte == b'\t');
    (same_line && !cx.rest(at).starts_with(['=', '?'])).then(|| bare_text(cx, word))
}

fn bare_text(cx: &Lowering<'_>, word: ParseNode<'_>) -> Error {
    let line = cx
        .rest(word.start())
        .split(['\n', ',', ']', '}', '#'])
        .next()
        .unwrap_or_default()
        .trim_end();
    cx.error(
        word.start()..word.start() + line.len(),
        "a string without quotes is one word of letters, digits, `_` and `-`",
    )
    .with_hint(format!("put it in quotes: {}", quoted(&format!("\"{line}\""))))
}

fn foreign(cx: &Lowering<'_>, at: usize) -> Option<Error> {
    let rest = cx.rest(at);
    if rest.starts_with("//") || rest.starts_with("/*") {
        return Some(cx.reject(at, "this is not a comment in mconf", "a comment starts with `#`"));
    }
    rest.starts_with(';')
        .then(|| cx.reject(at, "mconf has no semicolons", "remove it, or use a comma"))
}

/// Refuses a `value` that is really the start of the entry after `key`.
#[inline]
pub(crate) fn check_value(
    cx: &Lowering<'_>,
    key: ParseNode<'_>,
    value: ParseNode<'_>,
) -> confval::Result<()> {
    let may_be_key = matches!(value.rule(), Rule::word | Rule::computed);
    may_be_key.then(|| cx.missing_value(key.span(), value.start())).flatten().map_or(Ok(()), Err)
}
