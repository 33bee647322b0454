//! The plain scalars that YAML's versions read differently. Most programs in Python, Ruby, Java
//! and Go still follow 1.1.

use super::node::{Content, Stream, YamlNode};
use confval::error::quoted;
use confval::export::yaml::Plain;
use confval::repr::has_leading_zero;
use confval::syntax::Linter;
use confval::syntax::number::leading_digits;

pub(super) fn lint(cx: &mut Linter<'_, '_>, stream: &Stream<'_>) {
    stream.filled().for_each(|document| scalar(cx, &stream.nodes[document.root], false));
    for (index, node) in stream.nodes.iter().enumerate() {
        for (position, child) in stream.children(index).enumerate() {
            let child = &stream.nodes[child];
            // `x` and `y` are everyday keys, and few parsers take one letter for a boolean.
            let is_key = matches!(node.content, Content::Map) && position % 2 == 0;
            if !is_key || child.span.len() > 1 {
                scalar(cx, child, is_key);
            }
        }
    }
}

fn scalar(cx: &mut Linter<'_, '_>, node: &YamlNode<'_>, is_key: bool) {
    let Some(text) = node.untagged_plain() else { return };
    let (version, reading, advice) = match (Plain::of(text), older(text)) {
        (Plain::Text, Older::Bool(true)) => ("1.1", "true", "write `true`"),
        (Plain::Text, Older::Bool(false)) => ("1.1", "false", "write `false`"),
        (Plain::Text, Older::Octal) => ("1.1", "an octal number", "write it in decimal"),
        (Plain::Text, Older::Number) => ("1.1", "a number", "write it in plain digits"),
        (Plain::Text, Older::Sexagesimal) => ("1.1", "a number in base 60", "write that number"),
        (Plain::Text, Older::Timestamp) => ("1.1", "a date", "tag it `!!timestamp`"),
        (Plain::Text, _) if has_leading_zero(text) => {
            ("1.2", "a number", "remove the leading zero")
        }
        (Plain::Integer(_), Older::Text) => ("1.1", "text", "write it in decimal"),
        (Plain::Integer(_), _) if text.contains("0b") && !text.contains('x') => {
            ("1.2", "text", "write it in decimal")
        }
        (Plain::Float(_), Older::Text) => {
            ("1.1", "text", "write it with a point and a signed exponent, as in `1.0e+3`")
        }
        _ => return,
    };
    cx.departs(
        node.span.clone(),
        format!("that follows version {version} reads {} as {reading}", quoted(text)),
        match is_key {
            true => "put the key in quotes".into(),
            false => format!("{advice}, or put it in quotes if it is text"),
        },
    );
}

/// What version 1.1 takes a plain scalar for.
enum Older {
    Text,
    Bool(bool),
    Octal,
    Sexagesimal,
    Number,
    Timestamp,
}

fn older(text: &str) -> Older {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    match text {
        "y" | "Y" | "yes" | "Yes" | "YES" | "on" | "On" | "ON" => Older::Bool(true),
        "n" | "N" | "no" | "No" | "NO" | "off" | "Off" | "OFF" => Older::Bool(false),
        _ if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') => Older::Text,
        _ if unsigned.strip_prefix('0').is_some_and(|rest| has_only(rest, 8)) => Older::Octal,
        _ if is_integer(unsigned) || is_float(unsigned) => Older::Number,
        _ if is_sexagesimal(unsigned) => Older::Sexagesimal,
        _ if is_timestamp(text) => Older::Timestamp,
        _ => Older::Text,
    }
}

/// Whether `text` is digits in `radix` and underscores, and not empty.
fn has_only(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|c| c == '_' || c.is_digit(radix))
}

fn is_integer(text: &str) -> bool {
    match text.split_at_checked(2) {
        Some(("0x", digits)) => has_only(digits, 16),
        Some(("0b", digits)) => has_only(digits, 2),
        _ => text == "0" || (has_only(text, 10) && !text.starts_with('0')),
    }
}

fn is_float(text: &str) -> bool {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "+0"));
    let is_exponent = exponent.strip_prefix(['-', '+']).is_some_and(|digits| has_only(digits, 10));
    let is_mantissa = mantissa.split_once('.').is_some_and(|(whole, fraction)| match whole {
        "" => leading_digits(fraction) > 0 && has_only(fraction, 10),
        _ => has_only(whole, 10) && (fraction.is_empty() || has_only(fraction, 10)),
    });
    (is_mantissa && is_exponent)
        || [".inf", ".nan"].iter().any(|word| {
            text.eq_ignore_ascii_case(word) && matches!(Plain::of(text), Plain::Float(_))
        })
}

/// As `1:30` and `190:20:30.15`.
fn is_sexagesimal(text: &str) -> bool {
    let (whole, fraction) = text.split_once('.').unzip();
    let Some((first, rest)) = whole.unwrap_or(text).split_once(':') else { return false };
    let is_place =
        |place: &str| matches!(place.as_bytes(), [b'0'..=b'9'] | [b'0'..=b'5', b'0'..=b'9']);
    has_only(first, 10)
        && rest.split(':').all(is_place)
        && fraction
            .map_or(!first.starts_with('0'), |digits| digits.is_empty() || has_only(digits, 10))
}

/// As `2001-12-14` and `2001-12-14 21:59:43.10 -5`.
fn is_timestamp(text: &str) -> bool {
    let has_fields = |text: &str, mark: char, widths: [&[usize]; 3]| {
        let is_field = |(field, widths): (&str, &[usize])| {
            leading_digits(field) == field.len() && widths.contains(&field.len())
        };
        text.split(mark).count() == 3 && text.split(mark).zip(widths).all(is_field)
    };
    let Some((date, rest)) = text.split_once(['T', 't', ' ', '\t']) else {
        return has_fields(text, '-', [&[4], &[2], &[2]]);
    };
    let rest = rest.trim_start();
    let (time, zone) = rest.split_at(rest.find(['.', ' ', 'Z', '+', '-']).unwrap_or(rest.len()));
    has_fields(date, '-', [&[4], &[1, 2], &[1, 2]])
        && has_fields(time, ':', [&[1, 2], &[2], &[2]])
        && zone.chars().all(|c| c.is_ascii_digit() || ". Z+-:".contains(c))
}
