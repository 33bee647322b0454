//! Seeded generators of awkward values.

use confx::{DateTime, Duration, Format, Kind, Map, Value};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Pieces of text that are syntax in some format.
const PIECES: &[&str] = &[
    "a",
    "key",
    "é",
    "я",
    "🌽",
    " ",
    "  ",
    "\t",
    "\n",
    "\n",
    "\r",
    "\r\n",
    "\0",
    "\u{7f}",
    "\u{85}",
    "\u{2028}",
    "\u{FEFF}",
    "\"",
    "'",
    "`",
    "\\",
    "\\n",
    "\\u0041",
    "$",
    "$$",
    "${a}",
    "$ab",
    "$CURDIR",
    "@",
    "#",
    " #",
    "//",
    "/*",
    "*/",
    "{",
    "}",
    "[",
    "]",
    "(",
    ")",
    ",",
    ";",
    ":",
    ": ",
    "=",
    ".",
    "..",
    "-",
    "- ",
    "?",
    "~",
    "|",
    "<<",
    "<<EOF",
    "EOF",
    "EOD",
    "&",
    "*",
    "!",
    "%",
    "0",
    "1",
    "007",
    "0x1f",
    "1e3",
    "1_0",
    "0.9",
    "1:30",
    "5s",
    "2k",
    "true",
    "no",
    "On",
    "null",
    "nil",
    "nan",
    "2001-01-01",
    "let",
];

pub fn config(cases: u32) -> Config {
    let cases =
        std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(cases);
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 500,
        ..Config::default()
    }
}

pub fn writable_formats() -> impl Iterator<Item = Format> {
    Format::ALL.iter().copied().filter(|format| *format != Format::MoonLegacy)
}

pub fn text() -> impl Strategy<Value = String> + Clone {
    prop::collection::vec(prop::sample::select(PIECES), 0..5).prop_map(|pieces| pieces.concat())
}

pub fn key() -> impl Strategy<Value = String> + Clone {
    prop_oneof![
        prop::sample::select(&["a", "b", "c", "long_name"][..]).prop_map(String::from),
        text()
    ]
}

/// The scalars that JSON has.
pub fn plain_scalar() -> impl Strategy<Value = Value> + Clone {
    let fraction =
        (-2000..2000, 0..4).prop_map(|(digits, places)| f64::from(digits) / 10_f64.powi(places));
    prop_oneof![
        6 => text().prop_map(Value::from),
        2 => any::<bool>().prop_map(Value::from),
        2 => any::<i64>().prop_map(Value::from),
        2 => fraction.prop_map(Value::from),
        1 => any::<f64>().prop_map(Value::from),
        1 => Just(Value::default()),
    ]
}

pub fn scalar() -> impl Strategy<Value = Value> + Clone {
    let nanos = (any::<i32>(), 0..12_u32)
        .prop_map(|(digits, zeros)| i128::from(digits) * 10_i128.pow(zeros));
    let datetimes =
        prop::sample::select(&["2001-02-03T04:05:06Z", "2001-02-03T04:05:06.5+01:00"][..]);
    prop_oneof![
        20 => plain_scalar(),
        2 => nanos.prop_map(|nanos| Duration::from_nanos(nanos).unwrap().into()),
        1 => datetimes.prop_map(|text| DateTime::parse(text).unwrap().into()),
        1 => any::<i128>().prop_map(Value::from),
        1 => (any::<f64>(), -1.0..1.0).prop_map(|(real, imaginary)| Kind::Complex(real, imaginary).into()),
        1 => prop::sample::select(&[f64::NAN, f64::INFINITY, f64::NEG_INFINITY][..]).prop_map(Value::from),
    ]
}

pub fn nested(
    leaf: impl Strategy<Value = Value> + 'static,
) -> impl Strategy<Value = Value> + Clone {
    let inner = leaf.prop_recursive(3, 16, 4, |inner| {
        let inner = commented(inner);
        prop_oneof![prop::collection::vec(inner.clone(), 0..4).prop_map(Value::from), map_of(inner)]
    });
    inner.boxed()
}

/// A map with comments here and there.
pub fn document(leaf: impl Strategy<Value = Value> + 'static) -> impl Strategy<Value = Value> {
    commented(map_of(commented(nested(leaf))))
}

fn map_of(values: impl Strategy<Value = Value> + 'static) -> BoxedStrategy<Value> {
    prop::collection::vec((key(), values), 0..4)
        .prop_map(|entries| Map::from_iter(entries).into())
        .boxed()
}

fn commented(values: impl Strategy<Value = Value> + 'static) -> BoxedStrategy<Value> {
    let line = || prop::option::weighted(0.15, text());
    let with_comments =
        |(mut value, above, after, closing): (Value, Option<String>, _, Option<String>)| {
            let is_container = value.as_list().is_some() || value.as_map().is_some();
            let comments = value.comments_mut();
            (comments.above, comments.after) = (Vec::from_iter(above), after);
            comments.closing = Vec::from_iter(closing.filter(|_| is_container));
            value
        };
    (values, line(), line(), line()).prop_map(with_comments).boxed()
}
