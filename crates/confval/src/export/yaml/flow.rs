//! Spelling scalars and keys, and lists and maps on one line, so that versions 1.1 and 1.2 read
//! them alike. What was plain in a YAML source stays as it was, whatever each version makes of it.

use super::plain::{Plain, is_surely_text};
use crate::write::emit;
use crate::{Kind, Origin, Value};

/// A key that is longer than 1024 characters needs a `?` before it.
pub(super) const MAX_SIMPLE_KEY: usize = 1000;

/// Whether the text stands inside brackets, where more characters have a meaning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Block,
    Flow,
}

/// Writes `value` on one line. A null that was left out writes nothing.
pub(super) fn value(value: &Value, context: Context, out: &mut String) {
    properties(value, out);
    if let Some(text) = value.shape().text.as_deref().or_else(|| spelling(value, context)) {
        return out.push_str(text);
    }
    match &value.kind {
        Kind::String(text) => string(text, value.origin(), context, out),
        Kind::Float(number) if number.is_nan() => out.push_str(".nan"),
        Kind::Float(number) if number.is_infinite() => {
            out.push_str(if *number < 0.0 { "-.inf" } else { ".inf" })
        }
        Kind::Float(number) => emit::pointed_float(*number, out),
        Kind::List(items) => {
            out.push('[');
            for (index, item) in items.iter().enumerate() {
                out.push_str(if index > 0 { ", " } else { "" });
                self::value(item, Context::Flow, out);
            }
            out.push(']');
        }
        Kind::Map(map) => {
            out.push('{');
            for (index, (name, at, value)) in map.entries().enumerate() {
                out.push_str(if index > 0 { ", " } else { "" });
                let start = out.len();
                key(name, at, value, Context::Flow, out);
                if out.len() - start > MAX_SIMPLE_KEY {
                    out.insert_str(start, "? ");
                }
                out.push_str(": ");
                self::value(value, Context::Flow, out);
            }
            out.push('}');
        }
        _ => emit::bare(value, out),
    }
}

/// Writes the anchor and the tag of `value`, each with a space, and returns whether it has any.
pub(super) fn properties(value: &Value, out: &mut String) -> bool {
    let start = out.len();
    for property in value.shape().prefix.as_deref().into_iter().chain(value.tag()) {
        out.extend([property, " "]);
    }
    out.len() > start
}

/// Writes the key `name`, which was written `at` and holds `value`.
pub(super) fn key(
    name: &str,
    at: Option<&Origin>,
    value: &Value,
    context: Context,
    out: &mut String,
) {
    if let Some(text) = &value.shape().key {
        return out.push_str(text);
    }
    if let Some(tag) = value.repr().and_then(|repr| repr.key_tag.as_deref()) {
        out.extend([tag, " "]);
    }
    let was_plain = value.repr().is_some_and(|repr| repr.has_plain_key);
    // `<<` is left as a key only for a tagged value, and over any other would become a merge.
    let would_merge = name == "<<" && value.children().chain([value]).all(|v| v.tag().is_none());
    match was_plain && !would_merge && is_written(name, at) && can_be_plain(name, context) {
        true => out.push_str(name),
        false => string(name, at, context, out),
    }
}

/// The plain text that `value` was read from, if that can stand here and still means it.
pub(super) fn spelling(value: &Value, context: Context) -> Option<&str> {
    let text = value.plain_spelling()?;
    let can_stand = match text {
        "" => context == Context::Block || value.tag().is_some(),
        _ => can_be_plain(text, context),
    };
    let is_binary = value.tag() == Some("!!binary") && value.as_str() == Some(text);
    (can_stand && (is_binary || Plain::of(text).kind(text).as_ref() == Some(&value.kind)))
        .then_some(text)
}

/// Writes a string. Only the simplest goes without quotes, unless it had none where it was read.
pub(super) fn string(text: &str, at: Option<&Origin>, context: Context, out: &mut String) {
    let is_simple = |c: char| {
        c.is_alphanumeric()
            || " _-./@+()".contains(c)
            || (context == Context::Block && ":,".contains(c))
    };
    let was_bare = || is_written(text, at) && (context == Context::Block || !text.contains(':'));
    if is_surely_text(text)
        && can_be_plain(text, context)
        && (text.chars().all(is_simple) || was_bare())
    {
        return out.push_str(text);
    }
    emit::double_quoted(text, out, |c, out| {
        let hidden = c > ' ' && emit::is_unprintable(c);
        if hidden {
            emit::unicode_escape(c, out);
        }
        hidden
    });
}

fn is_written(text: &str, at: Option<&Origin>) -> bool {
    at.is_some_and(|at| at.text() == text)
}

/// Whether `text` is all of one plain scalar, whatever its type would be.
fn can_be_plain(text: &str, context: Context) -> bool {
    let in_flow = context == Context::Flow;
    let starts_well = match text.as_bytes() {
        [b'-', b'-', b'-', rest @ ..] | [b'.', b'.', b'.', rest @ ..] => {
            rest.first().is_some_and(|&next| next != b' ')
        }
        [b':', ..] if in_flow => false,
        [b'-' | b'?' | b':', rest @ ..] => rest.first().is_some_and(|&next| next != b' '),
        [first, ..] => !b" ,[]{}#&*!|>'\"%@`".contains(first),
        [] => false,
    };
    starts_well
        && !text.ends_with([' ', ':'])
        && !text.contains(": ")
        && !text.contains(" #")
        && !text.contains(|c| emit::is_unprintable(c) || (in_flow && ",[]{}?".contains(c)))
}
