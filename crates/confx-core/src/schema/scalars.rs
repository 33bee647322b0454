//! The plainest number or string that a schema allows.

use super::guide::Parts;
use crate::{Kind, Value};
use regex_syntax::hir::{Class, Hir, HirKind};

/// No example's string is longer than this, whatever the schema asks.
const MAX_LENGTH: usize = 4096;

const FORMATS: [(&[&str], &str); 12] = [
    (&["date-time"], "1970-01-01T00:00:00Z"),
    (&["date"], "1970-01-01"),
    (&["time"], "00:00:00Z"),
    (&["duration"], "PT0S"),
    (&["ip", "ipv4"], "127.0.0.1"),
    (&["ipv6"], "::1"),
    (&["hostname", "idn-hostname"], "example.com"),
    (&["email", "idn-email"], "user@example.com"),
    (&["uri", "iri", "url"], "https://example.com/"),
    (&["uuid"], "00000000-0000-0000-0000-000000000000"),
    (&["relative-json-pointer"], "0"),
    (&["regex"], ".*"),
];

/// The `nth` plainest value of a type, for a list whose items must differ.
pub(super) fn plainest(type_name: &str, parts: &Parts<'_>, nth: usize) -> Value {
    match type_name {
        "null" => Value::default(),
        "boolean" => (nth > 0).into(),
        "integer" => (number(parts, true, nth) as i128).into(),
        "number" => number(parts, false, nth).into(),
        _ => string(parts, nth).into(),
    }
}

pub(super) fn as_number(value: &Value) -> Option<f64> {
    match value.kind() {
        Kind::Integer(number) => Some(*number as f64),
        Kind::Float(number) => Some(*number),
        _ => None,
    }
}

/// The largest count that the `keyword`s of `parts` give.
pub(super) fn at_least(parts: &Parts<'_>, keyword: &str) -> usize {
    parts.all(keyword).filter_map(as_number).fold(0.0, f64::max) as usize
}

fn number(parts: &Parts<'_>, is_whole: bool, nth: usize) -> f64 {
    // In draft 4, the exclusive keyword is a flag on the other.
    let bound = |inclusive, exclusive, tighter: fn(f64, f64) -> f64, none: f64| {
        let bounds = parts.all(inclusive).chain(parts.all(exclusive)).filter_map(as_number);
        let bound = bounds.fold(none, tighter);
        let excludes = |own: &Value| own.as_bool() == Some(true) || as_number(own) == Some(bound);
        (bound, parts.all(exclusive).any(excludes))
    };
    let (low, above) = bound("minimum", "exclusiveMinimum", f64::max, f64::MIN);
    let (high, below) = bound("maximum", "exclusiveMaximum", f64::min, f64::MAX);
    let multiple = parts.get("multipleOf").and_then(as_number);
    let fits = |number: &f64| {
        (low..=high).contains(number)
            && !(above && *number == low || below && *number == high)
            && (!is_whole || number.fract() == 0.0)
    };
    let step = multiple.unwrap_or(1.0);
    let (start, way) = if high <= 0.0 { (high, -1.0) } else { (low.max(0.0), 1.0) };
    let steps = (0..1000 + nth).map(|count| ((start / step).trunc() + way * count as f64) * step);
    // Three times 0.1 should read as 0.3.
    let rounded = steps.map(|number| format!("{number:.14e}").parse().unwrap_or(number) + 0.0);
    let between = (2..20).map(|part| low + (high - low) / f64::from(part));
    rounded.chain(between).filter(fits).nth(nth).unwrap_or(start)
}

fn string(parts: &Parts<'_>, nth: usize) -> String {
    let format = parts.get("format").and_then(Value::as_str).unwrap_or_default();
    let shortest = at_least(parts, "minLength").min(MAX_LENGTH);
    let pattern = parts.get("pattern").and_then(Value::as_str);
    match FORMATS.iter().find(|(names, _)| names.contains(&format)) {
        Some((_, text)) => (*text).into(),
        None => pattern.and_then(|pattern| matching(pattern, shortest, nth)).unwrap_or_else(|| {
            format!("{:x>shortest$}", if nth > 0 { nth.to_string() } else { String::new() })
        }),
    }
}

/// A text that `pattern` matches, of `shortest` characters or more if it can be.
pub(super) fn matching(pattern: &str, shortest: usize, nth: usize) -> Option<String> {
    let pattern = regex_syntax::parse(pattern).ok()?;
    let generated = |mut spare| {
        let mut text = String::new();
        generate(&pattern, nth, &mut spare, &mut text);
        text
    };
    let text = generated(shortest.saturating_sub(generated(0).chars().count()));
    Some(format!("{text:x<shortest$}"))
}

/// Repetitions take up `spare` characters beyond what they need.
fn generate(pattern: &Hir, nth: usize, spare: &mut usize, out: &mut String) {
    match pattern.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => out.push_str(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(Class::Bytes(_)) => {}
        HirKind::Class(Class::Unicode(class)) => {
            let has =
                |c: &char| class.iter().any(|range| (range.start()..=range.end()).contains(c));
            let plain: Vec<char> =
                ('a'..='z').chain('0'..='9').chain('!'..='`').filter(has).collect();
            let any = class.iter().next().map(|range| range.start());
            out.extend(plain.get(nth).or(plain.last()).copied().or(any));
        }
        HirKind::Capture(group) => generate(&group.sub, nth, spare, out),
        HirKind::Concat(all) => all.iter().for_each(|part| generate(part, nth, spare, out)),
        HirKind::Alternation(all) => {
            all.get(nth).or(all.first()).into_iter().for_each(|one| generate(one, nth, spare, out));
        }
        HirKind::Repetition(repeated) => {
            for count in 0..repeated.max.unwrap_or(u32::MAX) {
                let (before, is_extra) = (out.len(), count >= repeated.min);
                if (is_extra && *spare == 0) || before > MAX_LENGTH {
                    break;
                }
                generate(&repeated.sub, nth, spare, out);
                match out.len() - before {
                    0 => break,
                    added if is_extra => *spare = spare.saturating_sub(added),
                    _ => {}
                }
            }
        }
    }
}
