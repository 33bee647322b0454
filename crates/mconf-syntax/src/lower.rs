//! What mconf means.

use crate::grammar::Rule;
use crate::{ParseNode, errors, keyword, strings, write};
use confval::expr::{
    Action, Environment, Expr, Import, Name, Op, Program, Repeat, Rules, Selection,
};
use confval::syntax::number::{Width, parse_float, parse_integer};
use confval::syntax::{Builder, Children, Lowering};
use confval::{Kind, Result};

pub(crate) static RULES: Rules = Rules {
    import_keywords: &["@import"],
    noun: "constant",
    environment: Environment::Fallback,
    interpolate: |value| Some(write::interpolated(value)),
    ..Rules::PLAIN
};

pub(crate) fn file(cx: &mut Lowering<'_>, file: ParseNode<'_>) -> Result<Program> {
    Ok(Program { root: cx.nested(1, 0, |cx| map(cx, file))?, rules: &RULES })
}

/// The file, a section or an object.
fn map(cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
    let mut entries = cx.map(Repeat::Replace, node.children().count() / 2);
    let (mut parts, mut previous) = (node.children(), None);
    while let Some(first) = parts.next() {
        previous = Some(match first.rule() {
            Rule::word | Rule::string => {
                pair(cx, previous, first, parts.after(first), &mut entries)?
            }
            Rule::constant => definition(cx, first, &mut parts, &mut entries)?,
            Rule::object => {
                entries.push(Action::Spread(map(cx, first)?));
                first
            }
            Rule::import => {
                entries.push(Action::Import(Box::new(import(cx, first)?)));
                first
            }
            _ => return Err(errors::in_map(cx, node, previous, first.start())),
        });
    }
    Ok(entries.finish(cx, node.span()))
}

fn pair<'t>(
    cx: &mut Lowering<'_>,
    previous: Option<ParseNode<'t>>,
    key: ParseNode<'t>,
    node: ParseNode<'t>,
    map: &mut Builder,
) -> Result<ParseNode<'t>> {
    if node.rule() == Rule::no_assign {
        return Err(errors::no_equals(cx, previous, key, node.start()));
    }
    errors::check_value(cx, key, node)?;
    if key.rule() == Rule::word {
        map.set(cx.name(key.text(), key.span()), value(cx, node)?);
        return Ok(node);
    }
    let (name, value) = (strings::lower(cx, key)?, value(cx, node)?);
    match name.as_value().and_then(confval::Value::as_str) {
        Some(text) => map.set(cx.name(text, key.span()), value),
        None => map.push(Action::Set { parents: Vec::new(), key: name, value }),
    }
    Ok(node)
}

fn definition<'t>(
    cx: &mut Lowering<'_>,
    name: ParseNode<'t>,
    parts: &mut Children<'t, Rule>,
    map: &mut Builder,
) -> Result<ParseNode<'t>> {
    let next = parts.after(name);
    let unless_set = next.rule() == Rule::unless_set;
    let node = if unless_set { parts.after(next) } else { next };
    if node.rule() == Rule::no_assign {
        return Err(errors::no_equals(cx, None, name, node.start()));
    }
    errors::check_value(cx, name, node)?;
    let define = Action::Define { name: constant(cx, name), value: value(cx, node)?, unless_set };
    map.push(define);
    Ok(node)
}

fn import(cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Import> {
    let mut parts = node.children();
    let (mut next, mut only) = (parts.after(node), None);
    if next.rule() == Rule::selection {
        only = Some(next.children().map(|one| selection(cx, next, one)).collect::<Result<_>>()?);
        next = parts.after(next);
    }
    if next.rule() != Rule::string {
        return Err(errors::no_path(cx, next.start()));
    }
    Ok(Import { is_strict: false, path: strings::lower(cx, next)?, only })
}

fn selection(cx: &Lowering<'_>, all: ParseNode<'_>, one: ParseNode<'_>) -> Result<Selection> {
    let key = |key: ParseNode<'_>| match key.rule() {
        Rule::word => Ok(cx.name(key.text(), key.span())),
        _ => {
            Ok(cx.name(cx.unescape(key.unquoted(), key.start() + 1, strings::escape)?, key.span()))
        }
    };
    match one.rule() {
        Rule::keys => one.children().map(key).collect::<Result<_>>().map(Selection::Keys),
        Rule::constant => Ok(Selection::Variable(constant(cx, one))),
        _ => Err(errors::in_selection(cx, all, one.start())),
    }
}

fn value(cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
    match node.rule() {
        Rule::string => strings::lower(cx, node),
        Rule::number => number(cx, node).map(|kind| cx.value(kind, node.span())),
        Rule::word => Ok(cx.value(
            keyword(node.text()).unwrap_or_else(|| Kind::String(node.text().into())),
            node.span(),
        )),
        Rule::object => cx.nested(1, node.start(), |cx| map(cx, node)),
        Rule::list => cx.nested(1, node.start(), |cx| list(cx, node)),
        Rule::constant => {
            let name = constant(cx, node);
            Ok(cx.computed(Op::Reference(name), node.span()))
        }
        Rule::computed => computed(cx, node),
        _ => Err(errors::no_value(cx, node.start())),
    }
}

fn list(cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
    let (mut list, mut previous) = (cx.list(node.children().count()), None);
    for item in node.children() {
        if item.rule() == Rule::stuck {
            return Err(errors::in_list(cx, node, previous, item));
        }
        list.item(value(cx, item)?);
        previous = Some(item);
    }
    Ok(list.finish(cx, node.span()))
}

fn computed(cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
    let mut parts = node.children();
    let subject = parts.after(node);
    let Some(operation) = parts.next() else { return value(cx, subject) };
    let mut operands = operation.children();
    let op = cx.nested(1, operation.start(), |cx| {
        let first = value(cx, operands.after(operation))?;
        match operands.next() {
            _ if operation.rule() == Rule::default => Ok(Op::Default(constant(cx, subject), first)),
            Some(second) if second.rule() != Rule::no_assign => {
                Ok(Op::Conditional(Box::new([value(cx, subject)?, first, value(cx, second)?])))
            }
            _ => Err(cx
                .error(operation.start()..operation.start() + 1, "this choice has no `|`")
                .with_hint("write `$condition ~ this | that`")),
        }
    })?;
    Ok(cx.computed(op, node.span()))
}

pub(crate) fn constant(cx: &Lowering<'_>, node: ParseNode<'_>) -> Name {
    cx.name(&node.text()[1..], node.span())
}

fn number(cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Kind> {
    let text = node.text();
    let has_point = text.contains('.');
    if !has_point && (!text.contains(['e', 'E']) || text.contains('x')) {
        return cx.integer(parse_integer(text), Width::Bits128, node.span());
    }
    cx.float(parse_float(text), node.span())
}
