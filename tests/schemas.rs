//! JSON Schema: checking, typing and describing.

mod choices;
mod files;

use crate::arbitrary::writable_formats;
use crate::support::{loader, read, shown};
use confx::{Format, Schema};
use schemars::JsonSchema;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::time::Duration;

fn schema(ucl: &str) -> Schema {
    Schema::new(read(Format::Ucl, ucl)).unwrap()
}

#[test]
fn every_violation_is_reported_at_its_place() {
    let schema = schema(
        "required = [name]; additionalProperties = false; properties { l { items { maximum = 5 } } }",
    );
    let error = loader(Format::Moon, "l: [6 1\n 7]\nnmae: x").schema(schema).read().unwrap_err();
    let wanted = "\
input:1:1: \"name\" is a required property (is `nmae` a misspelling of it?)
input:1:5: l/0: 6 is greater than the maximum of 5
input:2:2: l/2: 7 is greater than the maximum of 5
input:3:1: nmae: the schema has no key `nmae` here";
    assert_eq!(error.to_string(), wanted);
}

#[test]
fn a_schema_types_untyped_text_and_nothing_else() {
    let text = r##"properties {
        A { type = string } B { type = integer } C { "$ref" = "#/$defs/either" } D { type = object } E { enum = ["1.10"] }
    }
    "$defs" { either { anyOf = [{ type = "null" }, { type = string }] } }"##;
    let typed = loader(Format::Sconf, "A: true\nB: 007\nC: 5\nD: nil\nE: 1.10\nF: 1")
        .schema(schema(text))
        .read()
        .unwrap();
    assert_eq!(
        shown(typed.value()),
        "{'A': 'true', 'B': 7, 'C': '5', 'D': {}, 'E': '1.10', 'F': 1}"
    );
    assert!(loader(Format::Moon, "A: true").schema(schema(text)).read().is_err());
    let error = loader(Format::Sconf, "B: 1.5").schema(schema(text)).read().unwrap_err();
    assert_eq!(error.message(), "1.5 is not of type \"integer\"");
}

/// A service.
#[derive(Debug, Deserialize, JsonSchema)]
#[allow(dead_code)]
struct Service {
    /// Where to listen.
    #[schemars(range(min = 1))]
    port: u16,
    mode: Mode,
    /// How long to wait.
    #[serde(default = "a_minute")]
    wait: Duration,
    #[serde(default)]
    hosts: Vec<String>,
    users: BTreeMap<String, User>,
    fallback: Option<Box<Service>>,
}

#[derive(Debug, Deserialize, JsonSchema)]
enum Mode {
    Fast,
    Safe,
}

#[derive(Debug, Deserialize, JsonSchema)]
#[allow(dead_code)]
struct User {
    admin: Option<bool>,
}

fn a_minute() -> Duration {
    Duration::from_secs(60)
}

#[test]
fn an_example_fills_the_type_it_describes() {
    for format in writable_formats() {
        let example = confx::describe::<Service>(format).unwrap();
        assert_eq!(
            confx::from_str::<Service>(&example, format).unwrap().wait,
            a_minute(),
            "{example}"
        );
    }
    let wanted = "\
# A service.

# Where to listen.
port: 1

# One of: \"Fast\", \"Safe\".
mode: Fast
users:
\t# (any key)
\tname:
\t\t# (optional)
\t\tadmin: false

# (optional)
hosts:
\t-

# How long to wait. (optional)
wait: 1m0s
";
    assert_eq!(confx::describe::<Service>(Format::Sconf).unwrap(), wanted);
}

#[test]
fn references_cannot_multiply_an_example() {
    let level = |n: usize| {
        format!(
            "d{n} {{ properties {{ a {{ \"$ref\" = \"#/$defs/d{0}\" }} b {{ \"$ref\" = \"#/$defs/d{0}\" }} }} }}",
            n + 1
        )
    };
    let text = format!(
        "\"$ref\" = \"#/$defs/d0\"; \"$defs\" {{ {} d24 {{ }} }}",
        (0..24).map(level).collect::<String>()
    );
    assert!(schema(&text).describe(Format::Json).unwrap_err().message().contains("limit"));
}
