//! What libucl would not take in a macro as it is written, and the options that do nothing.

use crate::directives::{low_bits, text_of};
use crate::grammar::Rule;
use crate::{Dialect, ParseNode};
use confval::Code;
use confval::error::quoted;
use confval::live::variables;
use confval::syntax::Linter;

const OF_INCLUDE: [&str; 10] =
    ["sign", "url", "prefix", "try", "glob", "path", "priority", "duplicate", "key", "target"];

pub(super) fn lint(cx: &mut Linter<'_, '_>, node: ParseNode<'_>) {
    let cx = &mut cx.under(Code::UNPORTABLE_INCLUDE);
    let name = node.children().after(node);
    if !cx.rest(name.end()).starts_with(['(', ' ', '\t', '\n']) {
        let fix = (name.end()..name.end(), " ");
        cx.fixable(name.span(), "needs a space after a macro's name", "add one", fix);
    }
    let known: &[&str] = match &name.text()[1..] {
        "load" => &["key", "multiline", "trim", "escape", "target", "try", "priority"],
        "inherit" => &["replace"],
        "priority" => &["priority"],
        _ => &OF_INCLUDE,
    };
    if let Some(argument) = node.children().last().filter(|_| name.text() == ".priority") {
        priority(cx, argument, text_of(argument).parse().ok());
    }
    let options = node.children().filter(|part| part.rule() == Rule::options);
    let (mut parts, mut seen) = (options.flat_map(ParseNode::children), Vec::new());
    while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
        let Ok(name) = Dialect::Ucl.key(cx, key) else { continue };
        if known.contains(&&*name.text) && !seen.contains(&name.text) {
            option(cx, &name.text, value);
            seen.push(name.text);
        } else {
            let message = format!("the option {} has no effect here", quoted(key.text()));
            cx.hint(Code::NO_EFFECT, key.span(), message, "check its spelling");
        }
    }
}

fn option(cx: &mut Linter<'_, '_>, name: &str, value: ParseNode<'_>) {
    match name {
        "priority" => {
            let number = Dialect::Ucl.typed(cx, value).ok().flatten();
            priority(cx, value, number.and_then(|kind| confval::Value::from(kind).as_integer()));
        }
        "duplicate" if value.text().contains(char::is_uppercase) => {
            let does = "ignores this unless it is in lower case";
            cx.respell(value.span(), does, value.text().to_lowercase());
        }
        "path" => {
            let has_variable = |folder: &ParseNode<'_>| {
                Dialect::Ucl.expands(*folder) && variables(folder.text(), &[]).next().is_some()
            };
            if let Some(folder) = value.children().find(has_variable) {
                let does = "gives an option none of the file's variables";
                cx.departs(folder.span(), does, "put the folder in the path after the options");
            }
        }
        _ => {}
    }
}

fn priority(cx: &mut Linter<'_, '_>, node: ParseNode<'_>, number: Option<i128>) {
    if let Some(number) = number.filter(|&number| number != i128::from(low_bits(number))) {
        let message = format!("the priority {number} counts as {}", low_bits(number));
        cx.hint(
            Code::NO_EFFECT,
            node.span(),
            message,
            "libucl keeps only the low four bits, so use 0 to 15",
        );
    }
}
