//! Schemas in several files, the schema that a file names, and a schema's warnings.

use crate::rules::assert_finds;
use crate::support::Folder;
use confx::{Format, Schema};

const PORT: &str = r#"{"$id": "https://schemas.invalid/port", "$defs": {"a<b>": {"$anchor": "it", "type": "integer"}}}"#;

#[test]
fn a_reference_leads_to_a_file_or_to_an_id_in_its_folder() {
    let folder = Folder::with(&[
        ("a.json", r#"{"port": "high"}"#),
        ("s/other-name.json", PORT),
        ("s/deep/via.yaml", "oneOf: [{$ref: '../other-name.json#it'}, {type: 'null'}]\n"),
        (
            "s/old.json",
            r#"{"$schema": "http://json-schema.org/draft-04/schema#", "type": "integer", "maximum": 9, "exclusiveMaximum": true}"#,
        ),
    ]);
    for target in [
        "other-name.json#/$defs/a<b>",
        "https://schemas.invalid/port#it",
        "deep/via.yaml",
        "old.json",
    ] {
        folder
            .write("s/s.json", format!(r#"{{"properties": {{"port": {{"$ref": "{target}"}}}}}}"#));
        folder.run("check --schema s/s.json a.json").fails(1, &["a.json:1:10", "\"integer\""]);
    }
}

#[test]
fn a_reference_that_cannot_be_followed_is_named_and_placed() {
    let folder =
        Folder::with(&[("a.json", "{}"), ("s/bad.json", r#"{"type": 5}"#), ("s/broken.json", "{")]);
    for (target, why) in [
        ("https://schemas.invalid/a.json", "not fetched"),
        ("none.json", "no such file"),
        ("#/$defs/none", "leads nowhere"),
        ("../a.json", "sandbox"),
    ] {
        folder.write("s/s.json", format!("{{\n\"$ref\": \"{target}\"}}"));
        folder
            .run("check --sandbox --schema s/s.json a.json")
            .fails(1, &["s.json:2:9", target, why]);
    }
    folder.write("s/s.json", r#"{"$ref": "broken.json"}"#);
    folder.run("check --schema s/s.json a.json").fails(1, &["broken.json:1"]);
    folder
        .run("check --schema s/bad.json a.json")
        .fails(1, &["bad.json:1:10", "not a valid schema"]);

    let reference = format!(r#"{{"$ref": {:?}}}"#, folder.path("a.json"));
    let error = Schema::new(confx::from_str(&reference, Format::Json).unwrap()).unwrap_err();
    assert!(error.message().contains("no other schema is read"), "{error}");
}

#[test]
fn a_file_names_its_own_schema() {
    let closed = r#"{"properties": {"port": {"type": "integer"}}, "additionalProperties": false}"#;
    let folder = Folder::with(&[("d/s.json", closed), ("any.json", r#"{"type": "object"}"#)]);
    for (name, text) in [
        ("d/a.toml", "#:schema s.json\nport = true\n"),
        ("d/a.yaml", "# yaml-language-server: $schema=./s.json\nport: true\n"),
        ("d/a.corn", "{ $schema = \"s.json\"\nport = true }\n"),
    ] {
        folder.write(name, text);
        assert_finds(&folder, name, 1, &["2 error schema-violation"]);
        assert_finds(&folder, &format!("--schema any.json {name}"), 0, &[]);
        folder.run(&format!("to json {name}")).ok();
    }
    folder.write("d/e/a.json", r#"{"$schema": "../s.json", "port": true}"#);
    assert_finds(&folder, "--sandbox d/e/a.json", 0, &["1 warning unusable-schema"]);
    folder.write("text.yaml", "a: |\n  #:schema none.json\n");
    assert_finds(&folder, "text.yaml", 0, &[]);
}

#[test]
fn only_a_near_miss_is_a_misspelt_key() {
    let schema = r#"{"properties": {"position": {}, "ipv4": {}, "min": {}, "names": {"additionalProperties": {}}},
        "if": {"required": ["never"]}, "then": {"properties": {"positron": {}}}}"#;
    let folder = Folder::with(&[
        ("s.json", schema),
        ("a.ucl", "positon = 1\nipv6 = 1\nmix = 1\npositron = 1\nMin = 1\n"),
    ]);
    assert_finds(
        &folder,
        "--schema s.json a.ucl",
        0,
        &["1 warning misspelt-key", "5 warning misspelt-key"],
    );
}

#[test]
fn a_violation_in_a_shared_value_is_said_once() {
    let schema = r#"{"additionalProperties": {"required": ["a", "b"]}}"#;
    let folder = Folder::with(&[("s.json", schema), ("a.yaml", "x: &db {c: 1}\ny: *db\n")]);
    assert_finds(&folder, "--schema s.json a.yaml", 1, &["1 error schema-violation"; 2]);
}
