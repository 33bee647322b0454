//! Where a dialect's reference parser reads a file differently, or not at all.

mod confl;
mod libucl;
mod macros;
mod nats;
mod scalars;

use crate::grammar::Rule;
use crate::member::{Entry, Member, is_map, members, outer_brackets};
use crate::{Dialect, ParseNode};
use confval::syntax::{Linter, Span};

pub(crate) fn file(cx: &mut Linter<'_, '_>, file: ParseNode<'_>, dialect: Dialect) {
    match dialect {
        Dialect::Ucl => libucl::file(cx, outer_brackets(file)),
        Dialect::Confl => confl::file(cx, outer_brackets(file)),
        Dialect::Nats => {}
    }
    for node in file.descendants() {
        match node.rule() {
            Rule::array => list(cx, dialect, node),
            Rule::options => {
                node.children().skip(1).step_by(2).for_each(|value| scalar(cx, dialect, value, ","))
            }
            _ if is_map(node) => {
                let is_outer =
                    outer_brackets(file).is_some_and(|outer| outer.start() == node.start());
                members(node).for_each(|one| member(cx, dialect, one, is_outer));
            }
            _ => {}
        }
    }
}

fn member(cx: &mut Linter<'_, '_>, dialect: Dialect, member: Member<'_>, is_outer: bool) {
    match member {
        Member::Entry(entry) => {
            match dialect {
                Dialect::Ucl => libucl::entry(cx, entry),
                Dialect::Confl => confl::entry(cx, entry),
                // The server lexes what is inside outer braces as it does the top level.
                Dialect::Nats => {
                    nats::entry(cx, Entry { at_top: entry.at_top || is_outer, ..entry })
                }
            }
            if !dialect.includes(entry) {
                scalar(cx, dialect, entry.value, ";");
            }
        }
        Member::Directive(node) => macros::lint(cx, node),
        Member::Stuck(_) => {}
    }
}

fn list(cx: &mut Linter<'_, '_>, dialect: Dialect, list: ParseNode<'_>) {
    match (dialect, list.children().next()) {
        (Dialect::Ucl, Some(first)) => libucl::before_value(cx, list.start() + 1, first),
        (Dialect::Ucl, None) => libucl::empty_list(cx, list),
        (Dialect::Confl, _) => confl::items(cx, list),
        (Dialect::Nats, _) => nats::items(cx, list),
    }
    list.children().for_each(|item| scalar(cx, dialect, item, ","));
}

fn scalar(cx: &mut Linter<'_, '_>, dialect: Dialect, node: ParseNode<'_>, separator: &str) {
    if matches!(node.rule(), Rule::object | Rule::array) {
        return;
    }
    let lowered = dialect.scalar(cx, node).ok();
    let value = lowered.as_ref().and_then(|lowered| lowered.as_value());
    match dialect {
        Dialect::Ucl => scalars::scalar(cx, node, value, separator),
        Dialect::Confl => confl::scalar(cx, node, value),
        Dialect::Nats => nats::scalar(cx, node, value),
    }
}

/// The fix that writes the names of a section as maps, one inside another.
fn nested(entry: Entry<'_>) -> (Span, String) {
    let names = || entry.names.into_iter().flat_map(ParseNode::children);
    let openings = names().flat_map(|name| [" { ", name.text()]);
    let text = openings.chain([" ", entry.value.text()]).chain(names().map(|_| " }"));
    (entry.key.end()..entry.value.end(), text.collect())
}
