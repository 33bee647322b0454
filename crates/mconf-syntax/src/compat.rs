//! Where mconf's Go parser reads a file differently, or not at all.

use crate::grammar::Rule;
use crate::{ParseNode, is_latin, keyword};
use confval::Code;
use confval::syntax::Linter;
use confval::syntax::escape::{escapes, unescaped};

pub(crate) fn file(cx: &mut Linter<'_, '_>, file: ParseNode<'_>) {
    file.children().for_each(|part| comma(cx, part));
    for node in file.descendants() {
        match node.rule() {
            Rule::file | Rule::object => members(cx, node),
            Rule::list | Rule::default | Rule::choice => {
                node.children().for_each(|item| value(cx, item));
            }
            Rule::word | Rule::constant => letters(cx, node),
            Rule::string => string(cx, node),
            Rule::number => number(cx, node),
            _ => {}
        }
    }
}

fn members(cx: &mut Linter<'_, '_>, map: ParseNode<'_>) {
    let mut parts = map.children();
    while let Some(first) = parts.next() {
        if matches!(first.rule(), Rule::object | Rule::import) {
            continue;
        }
        if first.rule() == Rule::word && keyword(first.text()).is_some() {
            let spelling = format!("\"{}\"", first.text());
            cx.under(Code::UNPORTABLE_KEY).respell(
                first.span(),
                "takes this for a value, not a key",
                spelling,
            );
        }
        let mut next = parts.after(first);
        if next.rule() == Rule::unless_set {
            let message = "mconf's Go parser rejects `?=` in its current release";
            cx.suggest(next.span(), message, format!("= {} ?", first.text()));
            next = parts.after(next);
        }
        value(cx, next);
    }
}

fn value(cx: &mut Linter<'_, '_>, node: ParseNode<'_>) {
    if node.rule() == Rule::word && keyword(node.text()).is_none() {
        let spelling = format!("\"{}\"", node.text());
        cx.suggest(
            node.span(),
            "mconf's Go parser rejects a bare word in its current release",
            spelling,
        );
    }
}

fn letters(cx: &mut Linter<'_, '_>, word: ParseNode<'_>) {
    if word.text().contains(|c: char| !c.is_ascii() && !is_latin(c)) {
        let does = "takes only Latin letters in a word";
        let instead = "use Latin letters, or put a key or string in quotes";
        match word.rule() {
            Rule::word => {
                cx.fixable(
                    word.span(),
                    does,
                    instead,
                    (word.span(), format!("\"{}\"", word.text())),
                );
            }
            _ => cx.departs(word.span(), does, instead),
        }
    }
}

fn string(cx: &mut Linter<'_, '_>, node: ParseNode<'_>) {
    let cx = &mut cx.under(Code::UNPORTABLE_VALUE);
    let (raw, start) = (node.unquoted(), node.start() + 1);
    for at in unescaped(raw, b'$').filter(|&at| !raw[at..].starts_with("${")) {
        cx.respell(start + at..start + at + 1, "rejects a `$` with no `{` after it", "\\$");
    }
    for (at, _) in escapes(raw).filter(|(_, after)| after.starts_with('/')) {
        cx.respell(start + at..start + at + 2, "rejects the escape `\\/`", "/");
    }
}

fn number(cx: &mut Linter<'_, '_>, node: ParseNode<'_>) {
    let cx = &mut cx.under(Code::UNPORTABLE_VALUE);
    let text = node.text();
    if let Some((digits, power)) =
        text.split_once(['e', 'E']).filter(|_| !text.contains(['.', 'x']))
    {
        let does = "rejects an exponent with no point before it";
        cx.respell(node.span(), does, format!("{digits}.0e{power}"));
    }
}

fn comma(cx: &mut Linter<'_, '_>, after: ParseNode<'_>) {
    let mut rest = cx.rest(after.end()).trim_start();
    while rest.starts_with('#') {
        rest = rest.split_once('\n').map_or("", |(_, below)| below.trim_start());
    }
    if let Some(following) = rest.strip_prefix(',') {
        let at = cx.text().len() - rest.len();
        let gap = if following.starts_with(|c: char| !c.is_whitespace()) { " " } else { "" };
        cx.fixable(at..at + 1, "rejects a comma at the top level", "remove it", (at..at + 1, gap));
    }
}
