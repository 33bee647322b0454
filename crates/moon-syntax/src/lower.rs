use crate::grammar::{Grammar, Rule};
use crate::{Node, departures, slips};
use confval::expr::{Action, Expr, Name, Op, Program, Repeat, Rules};
use confval::syntax::escape::Escape;
use confval::syntax::number::{Width, parse_float, parse_integer};
use confval::syntax::{Lowering, Role, Span, Syntax};
use confval::{Duration, DurationStyle, Kind, Result};

static MODERN: Rules = Rules { sigil: "@", noun: "name", keys_are_variables: true, ..Rules::PLAIN };
static LEGACY: Rules = Rules { sigil: "", ..MODERN };

const SYNTAX: Syntax<Grammar, Rule> =
    Syntax::new(Rule::file, role).in_batches(Rule::opening, Rule::batch);
pub(crate) const LEGACY_SYNTAX: Syntax<Grammar, Rule> = Syntax::new(Rule::legacy_file, role);

/// Where a run of entries stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Top,
    LegacyTop,
    Nested,
}

pub(crate) fn modern(cx: &mut Lowering<'_>) -> Result<Program> {
    Ok(Program { root: file(cx, &SYNTAX, Level::Top)?, rules: &MODERN })
}

pub(crate) fn legacy(cx: &mut Lowering<'_>) -> Result<Program> {
    Ok(Program { root: file(cx, &LEGACY_SYNTAX, Level::LegacyTop)?, rules: &LEGACY })
}

fn file(cx: &mut Lowering<'_>, syntax: &Syntax<Grammar, Rule>, level: Level) -> Result<Expr> {
    cx.parse(syntax, |cx, file| cx.nested(1, 0, |cx| map(cx, file, level)))
}

fn role(rule: Rule) -> Role<Rule> {
    match rule {
        Rule::comment => Role::Comment,
        Rule::rest_of_line => Role::Skip,
        Rule::legacy_object => Role::Node(Rule::object),
        Rule::legacy_list => Role::Node(Rule::list),
        Rule::item_number => Role::Node(Rule::entry_number),
        _ => Role::Node(rule),
    }
}

fn map(cx: &mut Lowering<'_>, node: Node<'_>, level: Level) -> Result<Expr> {
    let repeat = if level == Level::Nested { Repeat::Replace } else { Repeat::Error };
    let mut map = cx.map(repeat, node.children().count() / 2);
    let (mut parts, mut previous) = (node.children(), None);
    while let Some(key) = parts.next() {
        match key.rule() {
            Rule::EOI => break,
            Rule::stuck => return Err(slips::in_map(cx, node, previous, key.start())),
            _ => slips::check_comma(cx, previous, key)?,
        }
        let next = parts.after(key);
        if next.rule() == Rule::no_assign {
            return Err(slips::no_colon(cx, previous, key, next.start()));
        }
        let (name, value) = (name(cx, key)?, value(cx, next)?);
        let is_private = key.rule() == Rule::variable
            || (level == Level::LegacyTop && name.text.starts_with('.'));
        if cx.is_strict() {
            departures::key(cx, key, level == Level::LegacyTop && is_private);
        }
        match level {
            _ if !is_private => map.set(name, value),
            Level::Nested => {
                let error = cx.error(key.span(), "a private name can be set only at the top level");
                return Err(
                    error.with_hint("move it out, or write `\\@` for a key that starts with `@`")
                );
            }
            _ => {
                cx.sign();
                map.push(
                    key.start()..next.end(),
                    Action::Define { name, value, unless_set: false },
                );
            }
        }
        previous = Some(next);
    }
    Ok(map.finish(cx, node.span()))
}

fn list(cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
    let (mut list, mut previous) = (cx.list(node.children().count()), None);
    for item in node.children() {
        if item.rule() == Rule::stuck {
            return Err(slips::in_list(cx, node, previous, item.start()));
        }
        slips::check_item(cx, previous, item)?;
        if cx.is_strict() {
            departures::neighbours(cx, previous, item);
        }
        if cx.is_probing()
            && previous.is_some_and(|previous| {
                previous.rule() != Rule::bare && previous.gap_to(item) == " "
            })
        {
            cx.sign();
        }
        list.item(value(cx, item)?);
        previous = Some(item);
    }
    Ok(list.finish(cx, node.span()))
}

fn value(cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
    let expr = match (node.rule(), node.text()) {
        (Rule::quoted, _) => cx.string(
            cx.unescape(node.unquoted(), node.start() + 1, Escape::next_char)?,
            node.span(),
        ),
        (Rule::entry_number, text) => cx.value(number(cx, text, node.span())?, node.span()),
        (Rule::object, _) => cx.nested(1, node.start(), |cx| map(cx, node, Level::Nested))?,
        (Rule::list, _) => cx.nested(1, node.start(), |cx| list(cx, node))?,
        (Rule::bare, _) | (Rule::reference, "true" | "false") => bare(cx, node)?,
        (Rule::variable | Rule::reference, _) => {
            cx.computed(Op::Reference(name(cx, node)?), node.span())
        }
        (Rule::heredoc, text) => {
            let body =
                text.split_once('\n').map_or("", |(_, rest)| rest.trim_end_matches(|c| c != '\n'));
            cx.string(body, node.span())
        }
        _ => return Err(slips::no_value(cx, node.start())),
    };
    if cx.is_strict() {
        departures::value(cx, node, expr.as_value());
    }
    Ok(expr)
}

#[inline]
fn name(cx: &Lowering<'_>, node: Node<'_>) -> Result<Name> {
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

fn bare(cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
    let text = trimmed(node.text());
    let span = node.start()..node.start() + text.len();
    if let Ok(truth) = text.parse() {
        return Ok(cx.value(Kind::Bool(truth), span));
    }
    // Moon's own parser keeps a blank before `}`, so Moon's authors do not write one.
    if cx.is_probing()
        && (text.ends_with(',')
            || text.contains(" = ")
            || (span.end < node.end() && cx.rest(node.end()).starts_with('}')))
    {
        cx.doubt();
    }
    Ok(cx.string(cx.unescape(text, span.start, Escape::next_char)?, span))
}

/// A bare string without its trailing blanks, unless one is escaped.
pub(crate) fn trimmed(text: &str) -> &str {
    let kept = text.trim_end_matches([' ', '\t', '\r']);
    let backslashes = kept.len() - kept.trim_end_matches('\\').len();
    text.get(..kept.len() + backslashes % 2).unwrap_or(kept)
}

fn number(cx: &Lowering<'_>, text: &str, span: Span) -> Result<Kind> {
    let unsigned = text.trim_start_matches(['+', '-']);
    if unsigned.bytes().all(|byte| byte.is_ascii_digit())
        || unsigned.starts_with("0x")
        || unsigned.starts_with("0X")
    {
        let is_octal = unsigned.starts_with('0') && !unsigned.contains(['x', 'X']);
        let number =
            if is_octal { i128::from_str_radix(text, 8).ok() } else { parse_integer(text) };
        return cx.integer(number, Width::Bits64, span);
    }
    if let Some(parts) = text.strip_suffix('i') {
        let is_sign = |&(at, _): &(usize, &str)| at > 0 && !parts[..at].ends_with(['e', 'E']);
        let (real, imaginary) = parts
            .match_indices(['+', '-'])
            .find(is_sign)
            .map_or(("0", parts), |(at, _)| parts.split_at(at));
        let both = parse_float(real.trim_end()).zip(parse_float(imaginary));
        return both.map_or_else(
            || cx.float(None, span),
            |(real, imaginary)| Ok(Kind::Complex(real, imaginary)),
        );
    }
    if !text.ends_with(['s', 'm', 'h']) {
        return cx.float(parse_float(text), span);
    }
    // What Go cannot hold as a duration, it keeps as text.
    let duration =
        Duration::parse(text).filter(|duration| Width::Bits64.holds(duration.as_nanos()));
    Ok(duration.map_or_else(
        || Kind::String(text.into()),
        |duration| Kind::Duration(duration.with_style(DurationStyle::Nanos)),
    ))
}
