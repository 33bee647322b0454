use crate::support::{assert_reads, assert_refuses, read};
use confx::Format::{Json, Toml, Ucl};
use confx::{Value, Writer};

fn written(value: &Value) -> String {
    Writer::new(Toml).write(value).unwrap().text
}

#[test]
fn tables() {
    assert_reads(
        Toml,
        &[
            ("z.y = 1\n[[a]]\nb = 0.0\n[c]", "{'z': {'y': 1}, 'a': [{'b': 0.0}], 'c': {}}"),
            ("[a.x]\n[b]\n[a]\nk = 1", "{'a': {'x': {}, 'k': 1}, 'b': {}}"),
            ("[[a]]\n[a.b]\n[[a]]\n[[a.b]]", "{'a': [{'b': {}}, {'b': [{}]}]}"),
            ("a.b.c = 1\n[a.d]", "{'a': {'b': {'c': 1}, 'd': {}}}"),
            ("a = {\n  b.c = 0xf_f, # x\n  b.d = -inf,\n}", "{'a': {'b': {'c': 255, 'd': -inf}}}"),
        ],
    );
    assert_eq!(read(Toml, "a = 0\nb = [1,\n  2]").get("b/1").unwrap().origin().unwrap().line(), 3);
}

#[test]
fn mistakes() {
    assert_refuses(
        Toml,
        &[
            ("a = 1\na = 2", "set twice"),
            ("[a]\n[a]", "set twice"),
            ("a.b = 1\n[a]", "set twice"),
            ("a = []\n[[a]]", "set twice"),
            ("[[a]]\n[a]", "set twice"),
            ("a = {}\n[a.b]", "inline table"),
            ("a = {b = {}, b.c = 1}", "inline table"),
            ("a = 1\na.b = 2", "not a table"),
            ("[a.b]\n[a]\nb.c = 1", "a header of its own"),
            ("a = 1e-999", "does not fit"),
            ("a = 1e999", "does not fit"),
            ("a = 9223372036854775808", "64-bit"),
            ("a = 2021-02-29", "day"),
            ("a = 1\na = 2\nb", "input:2:1"),
            ("a = [\n1,\n", "unclosed"),
        ],
    );
}

#[test]
fn it_is_laid_out_as_a_manifest_is() {
    let text = r#"# Heading

author = { name = "a" }
edition = 2024

[dependencies] # sorted
# Why
log = "0.4" # after
serde = { version = "1", features = ["derive"] }

[lints.rust]
# Because
unsafe_code = "forbid"

[[bin]]
name = "a"
at = [{ x = 1 }, { x = 2 }]

# The second
[[bin]]
steps = [
  1, # one
  # more
]
# The end
"#;
    assert_eq!(written(&read(Toml, text)), text);
}

#[test]
fn a_long_map_keeps_its_place() {
    let long = "x".repeat(100);
    let value = read(
        Json,
        &format!(r#"{{"t": {{"a": {{"b": "{long}"}}, "c": 1, "d": [{{"e": "{long}"}}]}}}}"#),
    );
    assert_eq!(
        written(&value),
        format!("[t]\na.b = \"{long}\"\nc = 1\n\n[[t.d]]\ne = \"{long}\"\n")
    );
}

#[test]
fn date_times_are_written_in_full() {
    let value = read(Toml, "a = 07:32\nb = 1979-05-27 07:32z\nc = 1979-05-27t07:32\n");
    assert_eq!(
        written(&value),
        "a = 07:32:00\nb = 1979-05-27T07:32:00Z\nc = 1979-05-27T07:32:00\n"
    );
}

#[test]
fn date_times_compare_by_what_they_mean() {
    let same = |a, b| read(Toml, &format!("t = {a}")) == read(Toml, &format!("t = {b}"));
    assert!(same("2020-03-01T00:30:00+01:00", "2020-02-29T23:30:00Z"));
    assert!(same("2100-03-01T00:30:00+01:00", "2100-02-28T23:30:00Z"));
    assert!(same("1999-12-31T19:00:00-05:00", "2000-01-01T00:00:00.0Z"));
    assert!(!same("2020-01-01T00:00:00", "2020-01-01T00:00:00Z"));
    assert!(!same("2020-01-01T00:00:00", "2020-01-01"));
    assert!(!same("2016-12-31T23:59:60Z", "2017-01-01T00:00:00Z"));
    assert_eq!(read(Ucl, "t = 2020-01-01T10:00:00.500Z"), read(Toml, "t = 2020-01-01T10:00:00.5Z"));
}
