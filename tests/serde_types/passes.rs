//! How often a type is filled, and what that relies on in serde.

use crate::support::loader;
use confx::Format::{Json, Sconf, Toml, Ucl, Yaml};
use confx::from_str;
use serde::de::{DeserializeOwned, Error, IgnoredAny};
use serde::{Deserialize, Deserializer};
use std::cell::Cell;
use std::collections::BTreeMap;

macro_rules! types {
    ($($item:item)*) => {$(#[derive(Debug, PartialEq, Deserialize)] $item)*};
}

types! {
    struct Flat<T> { #[serde(flatten)] rest: T }
    struct One<T> { x: T }
    #[serde(tag = "api")] enum Api { #[serde(rename = "1")] First, #[serde(rename = "0")] Zeroth }
    #[serde(untagged)] enum Port { Name(String), Number(u16), Full { at: u16, name: Option<String> } }
    #[serde(untagged)] enum Ports { One(Port), Named(BTreeMap<String, Port>) }
    #[serde(tag = "is")] enum Shape { Dot, Line { long: u8 } }
    #[serde(expecting = "other words")] struct Sides { x: One<Option<IgnoredAny>>, y: One<Option<IgnoredAny>> }
    #[serde(expecting = "other words")] struct Reworded { a: u8, b: Option<String> }
}

thread_local!(static PASSES: Cell<usize> = const { Cell::new(0) });

/// Counts its passes, and refuses those after the first `MOST`.
#[derive(Debug)]
struct Counted<T, const MOST: usize>(T);

impl<'de, T: Deserialize<'de>, const MOST: usize> Deserialize<'de> for Counted<T, MOST> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match PASSES.replace(PASSES.get() + 1) < MOST {
            true => T::deserialize(deserializer).map(Self),
            false => Err(D::Error::custom("too often")),
        }
    }
}

#[test]
fn a_number_in_a_tag_is_a_name() {
    for (format, text) in [(Toml, "api = 1"), (Yaml, "api: 1"), (Sconf, "api: 1\n")] {
        assert_eq!(from_str::<Api>(text, format).unwrap(), Api::First);
    }
    for (format, text) in [(Yaml, "x: {api: 1}"), (Sconf, "x:\n\tapi: 1\n")] {
        assert_eq!(from_str::<Flat<One<Api>>>(text, format).unwrap().rest.x, Api::First);
    }
    let error = from_str::<Flat<One<Shape>>>(r#"{"x": {"is": 0}}"#, Json).unwrap_err();
    assert!(error.to_string().starts_with("<string>:1:14: x/is: expected a name"), "{error}");
    assert!(from_str::<Shape>("is = 0", Toml).is_err());
}

#[test]
fn what_needs_no_conversion_takes_one_pass() {
    for (format, text) in [
        (Json, r#"{"a": {"at": 1}, "b": 2}"#),
        (Yaml, "a: {at: 1}\nb: 2"),
        (Ucl, "a { at = 1 } b = 2"),
    ] {
        PASSES.set(0);
        let ports = from_str::<Counted<BTreeMap<String, Port>, 9>>(text, format).unwrap().0;
        assert_eq!((&ports["b"], PASSES.get()), (&Port::Number(2), 1), "{text}");
    }
}

#[test]
fn a_side_effect_does_not_undo_a_success() {
    let config = loader(Sconf, "x: 2\n").read().unwrap();
    assert_eq!(config.deserialize::<Counted<One<Port>, 1>>().unwrap().value.0.x, Port::Number(2));
}

#[test]
fn the_passes_for_unused_keys_do_not_grow_with_the_keys() {
    let port = |n: usize| {
        format!("[g{}.p{n}]\nat = 1\n{}", n / 5, if n == 777 { "nam = ''\n" } else { "" })
    };
    let config = loader(Toml, &(0..1000).map(port).collect::<String>()).read().unwrap();
    let filled =
        config.deserialize::<Counted<Flat<BTreeMap<String, BTreeMap<String, Port>>>, 99>>();
    let unused = filled.unwrap().unused.unwrap();
    let paths: Vec<_> = unused.iter().map(|key| key.path().unwrap().to_string()).collect();
    assert_eq!((paths, PASSES.get() < 20), (vec!["g155/p777/nam".into()], true));
}

#[test]
fn a_key_is_unused_in_one_variant_although_another_uses_it() {
    let text = "x: [{is: Line, long: 1}, {is: Dot, long: 1}, {is: Line, long: 2}]";
    let filled = loader(Yaml, text).read().unwrap().deserialize::<One<Vec<Shape>>>().unwrap();
    let unused = filled.unused.unwrap();
    assert_eq!((unused.iter().count(), unused.path().unwrap().to_string()), (1, "x/1/long".into()));
}

/// Fills a `T` from a copy, as a serde might whose types and errors we do not recognise.
#[derive(Debug)]
struct Foreign<T>(T);

impl<'de, T: DeserializeOwned> Deserialize<'de> for Foreign<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let copy = serde_json::Value::deserialize(deserializer)?;
        T::deserialize(copy).map(Self).map_err(|_| D::Error::custom("other words"))
    }
}

#[test]
fn with_other_internals_a_conversion_is_right_or_an_error() {
    for (format, text, b) in [
        (Sconf, "x:\n\ta: 1\n\tb: 007\n", "007"),
        (Sconf, "x:\n\ta: 1\n\tb: 1.10\n", "1.10"),
        (Yaml, "x: {a: 1, b: 0x10}", "0x10"),
        (Ucl, "x { a = 1 } x { b = c }", "c"),
    ] {
        let wanted = Reworded { a: 1, b: Some(b.into()) };
        let copied = from_str::<Foreign<One<Reworded>>>(text, format).map(|it| it.0.x);
        let reworded = from_str::<Flat<One<Reworded>>>(text, format).map(|it| it.rest.x);
        assert!(copied.iter().chain(&reworded).all(|filled| *filled == wanted), "{text}");
    }
    // In order, the first block would fill `x` and the second `y`.
    let blocks = from_str::<Flat<One<Sides>>>("x { x {} } x { y { x = 1 } }", Ucl).unwrap();
    assert!(blocks.rest.x.x.x.is_none());
    let plain = from_str::<Foreign<One<Ports>>>("x: 1\n", Sconf).unwrap();
    assert_eq!(plain.0.x, Ports::One(Port::Number(1)));
}
