//! What Moon means.

use crate::grammar::Rule;
use crate::numbers::number;
use crate::{Edition, ParseNode, errors};
use confval::expr::{Action, Expr, Name, Op, Program, Repeat, Rules};
use confval::syntax::Lowering;
use confval::syntax::escape::Escape;
use confval::{Kind, Result};

pub(crate) static MODERN: Rules =
    Rules { sigil: "@", noun: "name", keys_are_variables: true, ..Rules::PLAIN };
pub(crate) static LEGACY: Rules = Rules { sigil: "", ..MODERN };

pub(crate) fn file(
    cx: &mut Lowering<'_>,
    file: ParseNode<'_>,
    edition: Edition,
) -> Result<Program> {
    let rules = if edition == Edition::Legacy { &LEGACY } else { &MODERN };
    Ok(Program { root: cx.nested(1, 0, |cx| map(cx, file))?, rules })
}

/// A top-level key is set only once. Inside an object the last value wins.
fn map(cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
    let is_nested = node.rule() == Rule::object;
    let repeat = if is_nested { Repeat::Replace } else { Repeat::Error };
    let mut map = cx.map(repeat, node.children().count() / 2);
    let (mut parts, mut previous) = (node.children(), None);
    while let Some(key) = parts.next() {
        if key.rule() == Rule::stuck {
            return Err(errors::in_map(cx, node, previous, key.start()));
        }
        errors::check_comma(cx, previous, key)?;
        let next = parts.after(key);
        if next.rule() == Rule::no_assign {
            return Err(errors::no_colon(cx, previous, key, next.start()));
        }
        let (name, value) = (name(cx, key)?, value(cx, next)?);
        if !is_private(key, node) {
            map.set(name, value);
        } else if is_nested {
            let error = cx.error(key.span(), "a private name can be set only at the top level");
            return Err(
                error.with_hint("move it out, or write `\\@` for a key that starts with `@`")
            );
        } else {
            map.push(Action::Define { name, value, unless_set: false });
        }
        previous = Some(next);
    }
    Ok(map.finish(cx, node.span()))
}

/// Whether `key`, which stands in `map`, is left out of the value.
#[inline]
pub(crate) fn is_private(key: ParseNode<'_>, map: ParseNode<'_>) -> bool {
    key.rule() == Rule::variable
        || (map.rule() == Rule::legacy_file
            && key.text().strip_prefix('\\').unwrap_or(key.text()).starts_with('.'))
}

fn list(cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
    let mut list = cx.list(node.children().count());
    for (previous, item) in node.children().with_previous() {
        if item.rule() == Rule::stuck {
            return Err(errors::in_list(cx, node, previous, item.start()));
        }
        errors::check_item(cx, previous, item)?;
        list.item(value(cx, item)?);
    }
    Ok(list.finish(cx, node.span()))
}

fn value(cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
    match node.rule() {
        Rule::object => cx.nested(1, node.start(), |cx| map(cx, node)),
        Rule::list => cx.nested(1, node.start(), |cx| list(cx, node)),
        _ => scalar(cx, node),
    }
}

#[inline]
pub(crate) fn scalar(cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
    match (node.rule(), node.text()) {
        (Rule::quoted, _) => {
            let text = cx.unescape(node.unquoted(), node.start() + 1, Escape::next_char)?;
            Ok(cx.string(text, node.span()))
        }
        (Rule::entry_number, text) => Ok(cx.value(number(cx, text, node.span())?, node.span())),
        (Rule::bare, _) | (Rule::reference, "true" | "false") => bare(cx, node),
        (Rule::variable | Rule::reference, _) => {
            Ok(cx.computed(Op::Reference(name(cx, node)?), node.span()))
        }
        (Rule::heredoc, text) => {
            let body =
                text.split_once('\n').map_or("", |(_, rest)| rest.trim_end_matches(|c| c != '\n'));
            Ok(cx.string(body, node.span()))
        }
        _ => Err(errors::no_value(cx, node.start())),
    }
}

#[inline]
pub(crate) fn name(cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Name> {
    let sigil = usize::from(node.rule() == Rule::variable);
    let raw = &node.text()[sigil..];
    if !raw.contains('\\') {
        return Ok(cx.name(raw, node.span()));
    }
    if raw.contains(char::is_whitespace) {
        return Err(cx.error(node.span(), "a key cannot hold white space, even after a backslash"));
    }
    Ok(cx.name(cx.unescape(raw, node.start() + sigil, Escape::next_char)?, node.span()))
}

fn bare(cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
    let text = trimmed(node.text());
    let span = node.start()..node.start() + text.len();
    if let Ok(truth) = text.parse() {
        return Ok(cx.value(Kind::Bool(truth), span));
    }
    Ok(cx.string(cx.unescape(text, span.start, Escape::next_char)?, span))
}

/// A bare string without its trailing blanks, unless one is escaped.
pub(crate) fn trimmed(text: &str) -> &str {
    let kept = text.trim_end_matches([' ', '\t', '\r']);
    let backslashes = kept.len() - kept.trim_end_matches('\\').len();
    text.get(..kept.len() + backslashes % 2).unwrap_or(kept)
}
