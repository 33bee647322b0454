//! Where Moon's Go parser reads a file differently, or not at all.

use crate::grammar::Rule;
use crate::lower::{is_private, scalar, trimmed};
use crate::{Node, write};
use confval::error::quoted;
use confval::syntax::escape::unescaped;
use confval::syntax::{Review, indent_of};
use confval::{Duration, Kind, Value};

pub(crate) fn file(cx: &mut Review<'_, '_>, file: Node<'_>) {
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

fn key(cx: &mut Review<'_, '_>, key: Node<'_>, is_legacy_private: bool) {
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
        cx.mends(
            key.span(),
            "rejects a blank between a key and its colon",
            "remove the blank",
            (blanks, ""),
        );
    } else if text.len() > 1 && text.starts_with('\'') && text.ends_with('\'') {
        cx.hint(key.span(), "these quotes are part of the key", "Moon's keys are never quoted");
    }
}

fn value(cx: &mut Review<'_, '_>, node: Node<'_>) {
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
        Rule::heredoc if span.end == cx.text().len() => cx.mends(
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
            cx.mends(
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
        cx.mends(
            at..at + 1,
            "takes this `;` for the start of a string",
            "remove it",
            (at..at + 1, gap),
        );
    }
}

fn neighbours(cx: &mut Review<'_, '_>, previous: Option<Node<'_>>, item: Node<'_>) {
    let is_number = |node: Node<'_>| node.rule() == Rule::entry_number;
    let is_real = |node: Node<'_>| is_number(node) && !node.text().ends_with(['i', 's', 'm', 'h']);
    let is_imaginary = is_number(item)
        && item.text().ends_with('i')
        && number_length(item.text()) == item.text().len();
    if is_imaginary && previous.is_some_and(is_real) {
        let real = if item.text().starts_with(['+', '-']) { "0" } else { "0+" };
        cx.mends(
            item.span(),
            "joins this to the number before it",
            "give it a real part, as in `0+2i`",
            (item.start()..item.start(), real),
        );
    }
}

/// Whether the Go lexer takes all of `raw` as one bare string or key.
pub(crate) fn reads_as_text(raw: &str) -> bool {
    let is_hidden = |c: char| {
        let invisible = matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FEFF}');
        !matches!(c, ' '..='~')
            && (c.is_control()
                || c.is_whitespace()
                || invisible
                || matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{FFFE}' | '\u{FFFF}' | '\u{F0000}'..))
    };
    let is_escaped = |at: usize| (at - raw[..at].trim_end_matches('\\').len()) % 2 == 1;
    if raw.char_indices().any(|(at, c)| is_hidden(c) && !is_escaped(at)) {
        return false;
    }
    let numeric = |c: char| c.is_ascii_digit() || c == '+' || c == '-';
    match raw.strip_prefix('.') {
        Some(rest) if !rest.starts_with(numeric) => rest.starts_with(char::is_lowercase),
        None if !raw.starts_with(numeric) => !raw.starts_with(['\\', '<']),
        _ => {
            let first_word = &raw[..unescaped(raw, b' ').next().unwrap_or(raw.len())];
            let is_duration = Duration::parse(first_word)
                .is_some_and(|duration| i64::try_from(duration.as_nanos()).is_ok());
            raw[number_length(raw)..].starts_with(|c: char| c.is_alphanumeric() || c == '_')
                && !is_duration
        }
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

/// How much of `text` the Go lexer takes as a number. After a leading 0 it accepts only octal
/// digits, even in the fraction, which is why it does not read 0.9.
pub(crate) fn number_length(text: &str) -> usize {
    fn one<'a>(text: &'a str, of: &str) -> Option<&'a str> {
        text.strip_prefix(|c| of.contains(c))
    }
    let rest = one(text, ".").unwrap_or(text);
    let rest = one(rest, "+-").unwrap_or(rest);
    let (radix, rest) = match one(rest, "0") {
        Some(after_zero) => one(after_zero, "xX").map_or((8, after_zero), |digits| (16, digits)),
        None => (10, rest),
    };
    let mut rest = rest.trim_start_matches(|c: char| c.is_digit(radix));
    if let Some(fraction) = one(rest, ".") {
        rest = fraction.trim_start_matches(|c: char| c.is_digit(radix));
    }
    if let Some(power) = one(rest, "eE") {
        rest = one(power, "+-").unwrap_or(power).trim_start_matches(|c: char| c.is_ascii_digit());
    }
    text.len() - one(rest, "i").unwrap_or(rest).len()
}
