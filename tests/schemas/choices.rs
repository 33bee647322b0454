//! Errors under `oneOf` and `anyOf`, and examples that pass their schemas.

use crate::arbitrary::writable_formats;
use crate::support::{loader, read, shown};
use confx::{Format, Schema};
use schemars::JsonSchema;
use serde_json::{Value as Json, json};
use std::time::Duration;

#[derive(JsonSchema)]
#[expect(dead_code)]
#[serde(deny_unknown_fields)]
struct Bar {
    modules: Option<Vec<Module>>,
    edge: Option<Edge>,
    store: Option<Store>,
    wait: Option<Duration>,
}

#[derive(JsonSchema)]
#[expect(dead_code)]
#[serde(tag = "type", rename_all = "lowercase", deny_unknown_fields)]
enum Module {
    Row { modules: Vec<Module>, first: Box<Module> },
    Column { modules: Vec<Module> },
    Label { text: String, size: Option<u8> },
}

#[derive(JsonSchema)]
#[expect(dead_code)]
enum Edge {
    /// Above.
    Top,
    /// Below.
    Bottom,
}

#[derive(JsonSchema)]
#[expect(dead_code)]
enum Store {
    Memory,
    Disk(String),
    Remote { port: u16 },
}

fn compiled(schema: &Json) -> Schema {
    Schema::new(read(Format::Json, &schema.to_string())).unwrap()
}

#[track_caller]
fn error(schema: &Schema, format: Format, text: &str) -> String {
    loader(format, text).schema(schema.clone()).read().unwrap_err().to_string()
}

#[test]
fn the_chosen_branch_gives_its_own_error() {
    let schema = Schema::of::<Bar>().unwrap();
    for (text, wanted) in [
        (
            "modules = [{ type = 'label', text = 1 }]",
            r#"1:37: modules/0/text: 1 is not of type "string""#,
        ),
        (
            "modules = [{ type = 'lable' }]",
            r#"1:21: modules/0/type: "lable" is not one of "row", "column", "label" (did you mean `label`?)"#,
        ),
        (
            "modules = [{ type = 'label', text = '', sise = 1 }]",
            "1:41: modules/0/sise: the schema has no key `sise` here (did you mean `size`?)",
        ),
        (
            "modules = [{}]",
            r#"1:12: modules/0: "type" is a required property (set it to one of "row", "column", "label")"#,
        ),
        (
            "edge = 'Botom'",
            r#"1:8: edge: "Botom" is not one of "Top", "Bottom" (did you mean `Bottom`?)"#,
        ),
        ("edge = 1", r#"1:8: edge: 1 is not of type "string" or "null""#),
        (
            "store.Dsk = ''",
            "1:7: store/Dsk: the schema has no key `Dsk` here (did you mean `Disk`?)",
        ),
        ("store.Remote.port = -1", "1:21: store/Remote/port: -1 is less than the minimum of 0"),
    ] {
        assert_eq!(error(&schema, Format::Toml, text), format!("input:{wanted}"));
    }
    let both =
        compiled(&json!({"properties": {"a b": {"oneOf": [{"minimum": 0}, {"maximum": 5}]}}}));
    assert!(error(&both, Format::Toml, "'a b' = 1").contains("a b: this fits several"));
}

#[test]
fn untyped_text_is_typed_by_its_branch() {
    let text = "modules:\n\t-\n\t\ttype: label\n\t\ttext: 1.10\n\t\tsize: 07\nwait: 1m";
    let config = loader(Format::Sconf, text).schema(Schema::of::<Bar>().unwrap()).read().unwrap();
    assert_eq!(shown(&config.value()["modules"]), "[{'type': 'label', 'text': '1.10', 'size': 7}]");
}

#[test]
fn a_recursive_choice_costs_no_more_for_being_deep() {
    for (draft, place) in [("2020-12", "$defs"), ("07", "definitions"), ("04", "definitions")] {
        let node = json!({"$ref": format!("#/{place}/node")});
        let branch = |key: &str| json!({"type": "object", "properties": {"a": node, key: {}}});
        let mut schema =
            json!({"allOf": [node], place: {"node": {"anyOf": [branch("x"), branch("y")]}}});
        if draft.len() == 2 {
            schema["$schema"] = json!(format!("http://json-schema.org/draft-{draft}/schema#"));
            schema["$id"] = json!("https://schemas.invalid/tree.json");
        }
        let text = format!("{}1{}", "{\"a\":".repeat(100), "}".repeat(100));
        let error = error(&compiled(&schema), Format::Json, &text);
        assert!(
            error.starts_with("input:1:501: a/a/") && error.ends_with("of type \"object\""),
            "{error}"
        );
    }
}

#[test]
fn infinity_and_nan_are_numbers() {
    let of = |rule: Json| compiled(&json!({"properties": {"a": rule}}));
    for text in ["a = inf", "a = -inf", "a = nan"] {
        assert!(loader(Format::Toml, text).schema(of(json!({"type": "number"}))).read().is_ok());
        for rule in [
            json!({"type": "null"}),
            json!({"type": "integer"}),
            json!({"minimum": -1, "maximum": 1}),
        ] {
            let error = error(&of(rule), Format::Toml, text);
            assert!(error.to_lowercase().contains(&text[4..]), "{error}");
        }
    }
}

#[test]
fn an_undeclared_draft_4_is_named() {
    let schema = read(Format::Json, r#"{"minimum": 0, "exclusiveMinimum": true}"#);
    assert!(Schema::new(schema).unwrap_err().hint().unwrap().contains("draft 4"));
}

#[test]
fn an_example_passes_its_schema() {
    let rules = [
        json!({"type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 1}),
        json!({"type": "integer", "minimum": 7, "multipleOf": 5}),
        json!({"type": "integer", "exclusiveMaximum": -3}),
        json!({"type": "integer", "minimum": 1, "default": 0}),
        json!({"type": "string", "minLength": 3}),
        json!({"type": "string", "pattern": "^v\\d+\\.[A-F]{2}(-rc)?$", "minLength": 7}),
        json!({"type": "string", "format": "email"}),
        json!({"type": "string", "format": "uri"}),
        json!({"type": "array", "minItems": 3, "uniqueItems": true, "items": {"type": "integer"}}),
        json!({"type": "array", "minItems": 2, "items": {"required": ["k"]}}),
        json!({"patternProperties": {"^x-": {"type": "boolean"}}, "minProperties": 1, "additionalProperties": false}),
        json!({"properties": {"p": {"type": "integer"}, "q": {"type": "integer"}}, "maxProperties": 1}),
        json!({"properties": {"p": {"type": "integer"}, "q": {"not": {"type": "string"}}}}),
        json!({"$ref": "#port"}),
        json!({"$ref": "#/$defs/a%20b~1c"}),
    ];
    for rule in rules {
        let port = json!({"$anchor": "port", "type": "integer", "minimum": 1});
        let schema = compiled(
            &json!({"required": ["a"], "properties": {"a": rule}, "$defs": {"a b/c": port}}),
        );
        for format in [Format::Json, Format::Sconf, Format::Ucl] {
            let example = schema.describe(format).unwrap_or_else(|error| panic!("{rule}: {error}"));
            let checked = loader(format, &example).schema(schema.clone()).read();
            assert!(checked.is_ok(), "{rule}: {example}");
        }
    }
    let impossible =
        compiled(&json!({"required": ["a"], "properties": {"a": {"minimum": 2, "maximum": 1}}}));
    assert!(
        impossible.describe(Format::Json).unwrap_err().to_string().starts_with("a: no example")
    );
}

#[test]
fn an_example_names_the_other_variants() {
    for format in writable_formats() {
        let example = confx::describe::<Bar>(format).unwrap();
        let checked = loader(format, &example).schema(Schema::of::<Bar>().unwrap()).read();
        assert!(checked.is_ok(), "{example}\n{checked:?}");
    }
    let example = confx::describe::<Bar>(Format::Yaml).unwrap();
    for names in
        [r#""row", "column", "label""#, r#""Top", "Bottom""#, r#""Memory", {Disk: …}, {Remote: …}"#]
    {
        assert!(example.contains(&format!("One of: {names}.")), "{example}");
    }
}
