//! Spellings of scalars that several formats share.

use crate::value::Decimal;
use crate::{Kind, Value};
use std::fmt::Write;

/// Writes an integer in decimal.
#[inline]
pub fn integer(number: i128, out: &mut String) {
    match i64::try_from(number) {
        Ok(small) => out.push_str(itoa::Buffer::new().format(small)),
        Err(_) => out.push_str(itoa::Buffer::new().format(number)),
    }
}

/// Writes the shortest exact form of a float: `2.0`, `1e21`, `inf`, `nan`.
#[inline]
pub fn float(number: f64, out: &mut String) {
    match number.is_nan() {
        true => out.push_str("nan"),
        false => out.push_str(ryu::Buffer::new().format(number)),
    }
}

/// Writes a finite float that always has a point, and a sign on any exponent: `1.0e+21`.
pub fn pointed_float(number: f64, out: &mut String) {
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format(number);
    let Some((mantissa, exponent)) = text.split_once('e') else { return out.push_str(text) };
    let point = if mantissa.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    let _ = write!(out, "{mantissa}{point}e{sign}{exponent}");
}

/// Writes a finite float with a point and no exponent.
pub fn plain_float(number: f64, out: &mut String) {
    let point = if number.fract() == 0.0 { ".0" } else { "" };
    let _ = write!(out, "{number}{point}");
}

/// Writes `nanos` in the largest of `units` that divides it, else as a fraction of the last.
/// Each unit is a suffix and a length in nanoseconds; the last must be a millisecond.
pub fn in_units(nanos: i128, units: &[(&str, i128)], out: &mut String) {
    let _ = match units.iter().find(|(_, length)| nanos % length == 0) {
        _ if nanos == 0 => write!(out, "0s"),
        Some((suffix, length)) => write!(out, "{}{suffix}", nanos / length),
        None => {
            write!(out, "{}{}", Decimal::new(nanos, -6), units.last().map_or("", |unit| unit.0))
        }
    };
}

/// Writes a scalar with no quotes or escapes. A list or map writes nothing.
#[inline]
pub fn bare(value: &Value, out: &mut String) {
    match &value.kind {
        Kind::Null => out.push_str("null"),
        Kind::Bool(truth) => out.push_str(if *truth { "true" } else { "false" }),
        Kind::Integer(number) => integer(*number, out),
        Kind::Float(number) => float(*number, out),
        Kind::String(text) => out.push_str(text),
        Kind::DateTime(datetime) => out.push_str(datetime.as_str()),
        Kind::Duration(duration) => _ = write!(out, "{duration}"),
        Kind::Complex(real, imaginary) => _ = write!(out, "{real}{imaginary:+}i"),
        Kind::List(_) | Kind::Map(_) => {}
    }
}

/// Writes a scalar as a translation spells it, or else as [`bare`] does.
#[inline]
pub fn shaped(value: &Value, out: &mut String) {
    match &value.shape().text {
        Some(text) => out.push_str(text),
        None => bare(value, out),
    }
}

/// A scalar as [`bare`] writes it.
pub fn plain(value: &Value) -> String {
    let mut text = String::new();
    bare(value, &mut text);
    text
}

/// Writes `text` in double quotes with JSON's escapes.
#[inline]
pub fn json_string(text: &str, out: &mut String) {
    let needs_escape = |found, &byte| found | (byte < 0x20) | (byte == b'"') | (byte == b'\\');
    // No early exit, so that the scan is vectorised.
    if text.as_bytes().iter().fold(false, needs_escape) {
        return double_quoted(text, out, |_, _| false);
    }
    out.reserve(text.len() + 2);
    out.push('"');
    out.push_str(text);
    out.push('"');
}

/// Writes `text` in double quotes, as [`escaped`] does.
pub fn double_quoted(text: &str, out: &mut String, special: impl Fn(char, &mut String) -> bool) {
    out.push('"');
    escaped(text, out, special);
    out.push('"');
}

/// Writes `text` with `\"`, `\\`, `\n`, `\r`, `\t`, and `\uXXXX` for other control characters.
/// `special` sees each character first, and returns whether it wrote it.
pub fn escaped(text: &str, out: &mut String, special: impl Fn(char, &mut String) -> bool) {
    for c in text.chars() {
        match c {
            _ if special(c, out) => {}
            '"' | '\\' => out.extend(['\\', c]),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            '\t' => out.push_str("\\t"),
            '\0'..' ' => unicode_escape(c, out),
            _ => out.push(c),
        }
    }
}

/// Writes `\uXXXX` for a character of the basic plane.
pub fn unicode_escape(c: char, out: &mut String) {
    let _ = write!(out, "\\u{:04x}", u32::from(c));
}

/// For [`escaped`]: writes `$` as `\$`.
pub fn dollar(c: char, out: &mut String) -> bool {
    if c == '$' {
        out.push_str("\\$");
    }
    c == '$'
}

/// For [`escaped`]: writes a line break as it is.
pub fn line_break(c: char, out: &mut String) -> bool {
    out.extend((c == '\n').then_some(c));
    c == '\n'
}

/// Whether some reader takes `c` for a line break, refuses it or does not show it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}')
}

/// Whether `text` has several lines, and nothing else that only an escape could show.
pub fn is_plain_lines(text: &str) -> bool {
    text.contains('\n') && !text.contains(|c| is_unprintable(c) && c != '\n' && c != '\t')
}

/// A word to end a here-document of `text` with.
pub fn heredoc_label(text: &str, labels: &[&'static str]) -> Option<&'static str> {
    labels.iter().copied().find(|label| !text.contains(label))
}

/// Writes one line of comment. Nothing in `text` can end the line, so none of it is ever syntax.
pub fn comment(marker: &str, text: &str, out: &mut String) {
    out.push_str(marker);
    if !text.is_empty() && !text.starts_with(marker) {
        out.push(' ');
    }
    out.extend(text.chars().map(|c| if is_unprintable(c) && c != '\t' { ' ' } else { c }));
}

/// A line of comment that stands for a blank line between two comments. No comment that is read
/// is this, since each is trimmed.
pub const GAP: &str = "\u{c}";

/// Writes `lines` as whole-line comments, each after `margin`.
pub fn comment_lines<'a>(
    marker: &str,
    lines: impl IntoIterator<Item = &'a String>,
    margin: &str,
    out: &mut String,
) {
    for line in lines.into_iter().flat_map(|text| text.split('\n')) {
        if line != GAP {
            out.push_str(margin);
            comment(marker, line, out);
        }
        out.push('\n');
    }
}
