use crate::error::quoted;
use crate::expr::{Expr, Name, Program, Repeat, Rules};
use crate::syntax::escape::Escape;
use crate::syntax::number::{Width, float_tail, leading_digits, parse_float, parse_integer};
use crate::syntax::{Lowering, Role, Shapes, Syntax};
use crate::tree::NodeKind;
use crate::{Error, Kind, Result};
use grammar::{Grammar, Rule};
use std::borrow::Cow;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "common.pest"]
    #[grammar = "grammar.pest"]
    pub struct Grammar;
}

type Node<'t> = crate::syntax::Node<'t, Rule>;

const SYNTAX: Syntax<Grammar, Rule> =
    Syntax::new(Rule::file, Role::Node).in_batches(Rule::opening, Rule::batch);

#[derive(Clone, Copy)]
struct Json;

impl Shapes for Json {
    type Rule = Rule;

    fn kind(self, node: Node<'_>, _: Node<'_>) -> Option<NodeKind> {
        Some(match node.rule() {
            Rule::object => NodeKind::Map,
            Rule::array => NodeKind::List,
            Rule::string => NodeKind::Quoted,
            Rule::word if node.text().starts_with(char::is_alphabetic) => NodeKind::Literal,
            Rule::word => NodeKind::Number,
            _ => return None,
        })
    }

    fn names(self, cx: &Lowering<'_>, key: Node<'_>) -> Vec<Name> {
        string(cx, key).into_iter().map(|name| cx.name(name, key.span())).collect()
    }
}

pub(super) fn lower(cx: &mut Lowering<'_>) -> Result<Program> {
    cx.parse(&SYNTAX, |cx, file| {
        let mut parts = file.children();
        let root = value(cx, parts.after(file))?;
        match parts.find(|part| part.rule() == Rule::stuck) {
            None => {
                cx.outline(|cx, tree| Json.assemble(cx, file, tree));
                Ok(Program { root, rules: &Rules::PLAIN })
            }
            Some(stuck) => Err(unexpected(cx, stuck.start(), "the end of the file")),
        }
    })
}

fn value(cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
    match node.rule() {
        Rule::string => Ok(cx.string(string(cx, node)?, node.span())),
        Rule::word => Ok(cx.value(word(cx, node)?, node.span())),
        Rule::object => cx.nested(1, node.start(), |cx| object(cx, node)),
        Rule::array => cx.nested(1, node.start(), |cx| array(cx, node)),
        _ => Err(unexpected(cx, node.start(), "a value")),
    }
}

fn object(cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
    let mut map = cx.map(Repeat::Replace, node.children().count() / 2);
    let mut members = node.children();
    while let Some(key) = members.next() {
        if key.rule() != Rule::string {
            return Err(not_closed(cx, node, key.start()));
        }
        let next = members.after(key);
        if next.rule() == Rule::no_assign {
            return Err(unexpected(cx, next.start(), "`:` after the key"));
        }
        map.set(cx.name(string(cx, key)?, key.span()), value(cx, next)?);
    }
    Ok(map.finish(cx, node.span()))
}

fn array(cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
    let mut list = cx.list(node.children().count());
    for item in node.children() {
        if item.rule() == Rule::stuck {
            return Err(not_closed(cx, node, item.start()));
        }
        list.item(value(cx, item)?);
    }
    Ok(list.finish(cx, node.span()))
}

fn string<'t>(cx: &Lowering<'_>, node: Node<'t>) -> Result<Cow<'t, str>> {
    let (raw, start) = (node.unquoted(), node.start() + 1);
    if let Some(at) = raw.bytes().position(|byte| byte < 0x20) {
        let error =
            cx.error(start + at..start + at + 1, "a string cannot hold a control character");
        return Err(error.with_hint("write it as an escape, such as `\\t`"));
    }
    let invalid = || Escape::Invalid("write `\\\\` for a backslash");
    cx.unescape(raw, start, |after| Escape::json(after).unwrap_or_else(invalid))
}

fn word(cx: &Lowering<'_>, node: Node<'_>) -> Result<Kind> {
    let text = node.text();
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (whole, tail) = unsigned.split_at(leading_digits(unsigned));
    let well_formed = (whole == "0" || whole.starts_with(|c| c != '0'))
        && float_tail(tail) == tail.len()
        && tail.strip_prefix('.').is_none_or(|fraction| leading_digits(fraction) > 0);
    match text {
        _ if well_formed && tail.is_empty() => {
            cx.integer(parse_integer(text), Width::Bits128, node.span())
        }
        _ if well_formed => cx.float(parse_float(text), node.span()),
        "true" => Ok(Kind::Bool(true)),
        "false" => Ok(Kind::Bool(false)),
        "null" => Ok(Kind::Null),
        _ => Err(cx
            .error(node.span(), format!("{} is not a JSON value", quoted(text)))
            .with_hint("put text in double quotes")),
    }
}

fn not_closed(cx: &Lowering<'_>, container: Node<'_>, at: usize) -> Error {
    let is_object = container.rule() == Rule::object;
    let after_comma = cx.rest(at).strip_prefix(',').map(str::trim_start);
    if after_comma.is_some_and(|rest| rest.starts_with(['}', ']'])) {
        return cx.slip(at, "JSON has no comma after the last item", "remove this comma");
    }
    let at = after_comma.map_or(at, |rest| cx.text().len() - rest.len());
    let starts_member =
        after_comma.is_some() || cx.text()[..at].trim_end().ends_with(['{', '[', ',']);
    cx.unclosed_bracket(container.start(), at).unwrap_or_else(|| match (starts_member, is_object) {
        (true, true) => unexpected(cx, at, "a key in double quotes"),
        (true, false) => unexpected(cx, at, "a value"),
        (false, _) => cx.expected(at, "a comma").or_hint(comment_hint(cx, at)),
    })
}

fn unexpected(cx: &Lowering<'_>, at: usize, wanted: &str) -> Error {
    let is_value = wanted.starts_with("a ");
    let unclosed = cx.unclosed_quote(at, &['"']).filter(|_| is_value);
    unclosed.unwrap_or_else(|| cx.expected(at, wanted).or_hint(comment_hint(cx, at)))
}

fn comment_hint(cx: &Lowering<'_>, at: usize) -> Option<&'static str> {
    cx.rest(at).starts_with(['/', '#']).then_some("JSON has no comments")
}
