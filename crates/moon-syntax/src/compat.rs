//! Where Moon's Go parser reads a file differently, or not at all.

use crate::go_lexer::{number_length, reads_as_text};
use crate::grammar::Rule;
use crate::lower::{is_private, scalar, trimmed};
use crate::{ParseNode, write};
use confval::Code;
use confval::error::quoted;
use confval::syntax::{Linter, indent_of};
use confval::{Kind, Value};

pub(crate) fn file(cx: &mut Linter<'_, '_>, file: ParseNode<'_>) {
    for node in file.descendants() {
        let mut parts = node.children();
        if node.rule() == Rule::list {
            for (previous, item) in parts.with_previous() {
                neighbours(cx, previous, item);
                value(cx, item);
            }
            continue;
        }
        while let Some(name) = parts.next() {
            key(cx, name, node.rule() == Rule::legacy_file && is_private(name, node));
            value(cx, parts.after(name));
        }
    }
}

fn key(cx: &mut Linter<'_, '_>, key: ParseNode<'_>, is_legacy_private: bool) {
    let cx = &mut cx.under(Code::UNPORTABLE_KEY);
    let text = key.text();
    if is_legacy_private {
        cx.departs(
            key.span(),
            "no longer has this earlier syntax, and makes this a public key",
            "write `@name`, here and where it is used",
        );
    } else if key.rule() == Rule::key && !reads_as_text(text) {
        cx.departs(
            key.span(),
            "does not read this as a key",
            "start the key with a letter, and use only visible characters",
        );
    } else if key.rule() == Rule::key && !cx.rest(key.end()).starts_with(':') {
        let blanks = key.end()..key.end() + indent_of(cx.rest(key.end()));
        cx.fixable(
            key.span(),
            "rejects a blank between a key and its colon",
            "remove the blank",
            (blanks, ""),
        );
    } else if text.len() > 1 && text.starts_with('\'') && text.ends_with('\'') {
        cx.hint(
            Code::STRAY_CHARACTERS,
            key.span(),
            "these quotes are part of the key",
            "Moon's keys are never quoted",
        );
    }
}

fn value(cx: &mut Linter<'_, '_>, node: ParseNode<'_>) {
    let cx = &mut cx.under(Code::UNPORTABLE_VALUE);
    let is_scalar = !matches!(node.rule(), Rule::object | Rule::list);
    let lowered = is_scalar.then(|| scalar(cx, node).ok()).flatten();
    let value = lowered.as_ref().and_then(|lowered| lowered.as_value());
    let (text, span) = (node.text(), node.span());
    let spelling = || {
        let mut spelling = String::new();
        value.into_iter().for_each(|value| write::scalar(value, &mut spelling));
        spelling
    };
    match node.rule() {
        Rule::quoted if text.starts_with('\'') => {
            cx.respell(span, "keeps single quotes as part of a bare string", spelling())
        }
        Rule::heredoc if span.end == cx.text().len() => cx.fixable(
            span.clone(),
            "needs a line break after the end marker",
            "add one",
            (span.end..span.end, "\n"),
        ),
        Rule::entry_number if !reads_as_number(text, value) => {
            cx.respell(
                span,
                format!("reads {} as a string, or rejects it", quoted(text)),
                spelling(),
            );
        }
        Rule::bare if trimmed(text) != text => {
            let blanks = span.start + trimmed(text).len()..span.end;
            let fix = match cx.rest(span.end).chars().next() {
                None | Some('\n' | ';') => String::new(),
                Some(_) => format!(";{}", &cx.text()[blanks.clone()]),
            };
            cx.fixable(
                span,
                "keeps the trailing blanks, as part of a string",
                "put `;` directly after the value",
                (blanks, fix),
            );
        }
        Rule::bare
            if !reads_as_text(text)
                || value
                    .and_then(Value::as_str)
                    .is_some_and(|text| text.parse::<bool>().is_ok()) =>
        {
            cx.respell(span, format!("does not read {} as one string", quoted(text)), spelling());
        }
        Rule::reference if value.is_none() => {
            cx.departs(span, "reads this as a string, not a reference", "write `@name`")
        }
        _ => {}
    }
    let after = cx.rest(node.end());
    let semicolon = indent_of(after);
    let is_duration = value.is_some_and(|value| matches!(value.kind(), Kind::Duration(_)));
    let takes_one =
        semicolon == 0 && (is_duration || matches!(node.rule(), Rule::bare | Rule::variable));
    if after[semicolon..].starts_with(';') && !takes_one {
        let at = node.end() + semicolon;
        let gap = if after[semicolon + 1..]
            .starts_with(|c: char| !c.is_whitespace() && !"]}".contains(c))
        {
            " "
        } else {
            ""
        };
        cx.fixable(
            at..at + 1,
            "takes this `;` for the start of a string",
            "remove it",
            (at..at + 1, gap),
        );
    }
}

fn neighbours(cx: &mut Linter<'_, '_>, previous: Option<ParseNode<'_>>, item: ParseNode<'_>) {
    let cx = &mut cx.under(Code::UNPORTABLE_VALUE);
    let is_number = |node: ParseNode<'_>| node.rule() == Rule::entry_number;
    let is_real =
        |node: ParseNode<'_>| is_number(node) && !node.text().ends_with(['i', 's', 'm', 'h']);
    let is_imaginary = is_number(item)
        && item.text().ends_with('i')
        && number_length(item.text()) == item.text().len();
    if is_imaginary && previous.is_some_and(is_real) {
        let real = if item.text().starts_with(['+', '-']) { "0" } else { "0+" };
        cx.fixable(
            item.span(),
            "joins this to the number before it",
            "give it a real part, as in `0+2i`",
            (item.start()..item.start(), real),
        );
    }
}

fn reads_as_number(text: &str, value: Option<&Value>) -> bool {
    let (first, rest) = text.split_at(number_length(text));
    match value.map(Value::kind) {
        Some(Kind::Duration(_) | Kind::String(_)) => rest.starts_with(char::is_alphanumeric),
        Some(Kind::Complex(..)) if rest.is_empty() => !first.starts_with(['+', '-']),
        Some(Kind::Complex(..)) => {
            rest.starts_with(['+', '-', ' '])
                && number_length(rest.trim_start()) == rest.trim_start().len()
        }
        _ => rest.is_empty(),
    }
}
