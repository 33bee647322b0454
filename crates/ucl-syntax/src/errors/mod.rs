//! Saying what went wrong where the grammar got stuck.

mod causes;

pub(crate) use causes::cause;

use crate::grammar::Rule;
use crate::member::Entry;
use crate::{Dialect, ParseNode};
use confval::Code;
use confval::error::{Flag, quoted};
use confval::syntax::{Lowering, indent_of};
use confval::{Error, Result, phrase};

const QUOTES: &[char] = &['"', '\''];

pub(crate) fn after_root(cx: &Lowering<'_>, root: ParseNode<'_>, at: usize) -> Error {
    cx.stray_closer(at).unwrap_or_else(|| {
        let hint = match root.rule() {
            Rule::array => "a `[section]` heading is written `section { … }`",
            _ => "move it inside them, or remove the outer braces",
        };
        cx.reject(at, "there is text after the outer brackets have closed", hint)
    })
}

pub(crate) fn in_container(
    cx: &Lowering<'_>,
    container: ParseNode<'_>,
    previous: Option<ParseNode<'_>>,
    at: usize,
) -> Error {
    let scalar =
        previous.filter(|previous| previous.end() == at && previous.children().next().is_none());
    let at = at + indent_of(cx.rest(at));
    let open = (container.rule() != Rule::file).then(|| container.start());
    if let Some(error) = cx.misplaced_bracket(open, at) {
        return error;
    }
    if let Some(scalar) = scalar {
        let hint = match container.rule() {
            _ if scalar.end() == at => "write `\\\"` for a quote inside a string",
            Rule::array => "put a comma between the items",
            _ => "put `;` or a new line between entries, or the whole value in one pair of quotes",
        };
        return cx.expected(at, "the end of the value").with_hint(hint);
    }
    if container.rule() == Rule::array {
        return no_value(cx, at);
    }
    cx.unclosed_quote(at, QUOTES).unwrap_or_else(|| match cx.rest(at).chars().next() {
        Some('{' | '[') => {
            cx.reject(at, "this bracket has no key before it", "write `name { … }` or `name = [ … ]`")
        }
        Some('$') => {
            let flag = Flag::new("var").with_form("NAME=VALUE");
            let hint = phrase!["supply it with ", flag, ", or put the key in quotes"];
            cx.reject(at, "a variable cannot be set in the file", hint)
        }
        _ => cx.expected(at, "a key").with_hint(
            "put a key that starts with anything but a letter, a digit, `_` or `/` in double quotes",
        ),
    })
}

/// Checks what stands between a key and its value.
#[inline]
pub(crate) fn check_gap(cx: &Lowering<'_>, dialect: Dialect, entry: Entry<'_>) -> Result<()> {
    // Quotes and brackets leave no doubt where a value starts.
    let is_delimited = !matches!(entry.value.rule(), Rule::bare | Rule::stuck);
    if is_delimited && entry.key.end() < entry.value.start() {
        return Ok(());
    }
    check_unclear_gap(cx, dialect, entry)
}

fn check_unclear_gap(cx: &Lowering<'_>, dialect: Dialect, entry: Entry<'_>) -> Result<()> {
    let (gap, key, value) = (entry.gap(), entry.key, entry.value);
    let ends_here = value.rule() == Rule::stuck
        && (value.text().is_empty() || value.text().starts_with([';', ',', '}', ']']));
    // A word on the next line is most likely the next key.
    let is_adrift = value.rule() == Rule::bare
        && match dialect {
            Dialect::Ucl => gap.starts_with('\n') && key.rule() == Rule::bare_key,
            Dialect::Confl | Dialect::Nats => {
                gap.contains('\n') && value.text().contains([' ', '\t', '='])
            }
        };
    if ends_here || is_adrift {
        let hint = "write `key = value`; a value that holds `,` `;` or `#` needs quotes";
        return Err(cx
            .error(key.span(), format!("{} has no value", quoted(key.text())))
            .with_hint(hint));
    }
    if gap.is_empty() && key.rule() == Rule::bare_key && !entry.is_block() {
        let stray = value.text().chars().next().map_or(0, char::len_utf8);
        let message =
            format!("a key without quotes cannot hold {}", quoted(&value.text()[..stray]));
        return Err(cx
            .error(value.start()..value.start() + stray, message)
            .with_hint("put the key in double quotes"));
    }
    if value.rule() == Rule::bare
        && value.text().starts_with(['=', ':'])
        && gap.trim_end_matches(' ').ends_with(['=', ':'])
        && dialect == Dialect::Ucl
        // Set well apart, as in `key = :x`, the mark is taken for the start of the value.
        && gap != " = "
    {
        let hint = "write one `=` or `:`, and put a value that starts with either in quotes";
        return Err(cx
            .error(value.start()..value.start() + 1, "this is a second `=` or `:` after the key")
            .with_hint(hint));
    }
    Ok(())
}

pub(crate) fn no_value(cx: &Lowering<'_>, at: usize) -> Error {
    let line = cx.rest(at).lines().next().unwrap_or_default();
    let (message, end) = match line.strip_prefix("<<") {
        Some(label) => ("this here-document never ends", quoted(label) + ", not indented"),
        None if line.starts_with('(') => ("this text block never ends", quoted(")")),
        None => return cx.unclosed_quote(at, QUOTES).unwrap_or_else(|| cx.expected(at, "a value")),
    };
    cx.reject(at, message, format!("end it with a line that holds only {end}"))
        .with_code(Code::UNCLOSED_TEXT)
}

pub(crate) fn in_options(cx: &Lowering<'_>, options: ParseNode<'_>, at: usize) -> Error {
    let hint = "options look like `(try = true, priority = 1)`";
    let closes = cx.rest(options.start()).lines().next().is_some_and(|line| line.contains(')'));
    if closes {
        cx.expected(at, "an option and its value").with_hint(hint)
    } else {
        cx.error(options.start()..options.start() + 1, "this `(` is never closed")
            .with_code(Code::UNCLOSED_BRACKET)
            .with_hint(hint)
    }
}
