//! Completion, mostly in texts that do not parse.

use super::WITH_SCHEMA;
use super::client::Editor;
use serde_json::json;

#[track_caller]
fn assert_offers(editor: &mut Editor, cases: &[(&str, &str, &str)]) {
    let mut wrong = Vec::new();
    for (extension, text, wanted) in cases {
        let items = editor.type_in(&format!("bar.{extension}"), text).ask("completion");
        let items = items["items"].as_array().unwrap().iter();
        let labels: Vec<&str> = items.map(|item| item["label"].as_str().unwrap()).collect();
        if labels.join(" ") != *wanted {
            wrong.push(format!("{extension} {text:?}: {labels:?}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_keys_that_a_map_lacks_are_offered_in_every_format() {
    assert_offers(
        &mut Editor::with(&WITH_SCHEMA),
        &[
            ("corn", "{\n  po¦\n  height = 1\n}", "position margin end"),
            ("corn", "{ margin.¦ }", "left auto"),
            ("corn", "{ margin = { le¦ft = 1 auto = true } }", "left"),
            ("corn", "{\n  margin = {\n    ¦", "left auto"),
            ("moon", "height: 1\nmargin: {\n  l¦\n  auto: true\n}", "left"),
            ("mconf", "margin = { left = 1, ¦ }", "auto"),
            ("ucl", "margin {\n  ¦\n  left = 1;\n}", "auto"),
            ("ucl", "¦", "position height margin end"),
            ("confl", "margin {\n  a¦\n}", "left auto"),
            ("sconf", "margin:\n\tl¦\nheight: 1\n", "left auto"),
            ("json", "{\"margin\": {\n  \"l¦\"\n  \"auto\": true\n}}", "left"),
            ("json", "{\"margin\": {\"left\": 1, \"¦}}", "auto"),
            ("yaml", "margin:\n  l¦\nheight: 1\n", "left auto"),
            ("yaml", "height: 1\n---\nend: []\n¦", "position height margin"),
            ("toml", "height = 1\n[margin]\nl¦\n", "left auto"),
            ("toml", "height = 1\n[mar¦]\n", "position margin end"),
            ("corn", "{ // po¦\n}", ""),
        ],
    );
}

#[test]
fn values_are_offered_in_every_format() {
    assert_offers(
        &mut Editor::with(&WITH_SCHEMA),
        &[
            ("corn", "{\n  position = ¦\n  height = 1\n}", "top bottom"),
            ("corn", "{\n  position = \"t¦\n  end = [ { type = \"clock\" } ]\n}", "top bottom"),
            ("moon", "position: b¦\n", "top bottom"),
            ("mconf", "margin = { auto = ¦ }", "true false"),
            ("ucl", "position = \"¦\";", "top bottom"),
            ("sconf", "position: ¦\n", "top bottom"),
            ("json", "{\"position\": ¦\n\"height\": 1}", "top bottom"),
            ("yaml", "position: ¦\n", "top bottom"),
            ("toml", "position = ¦\n", "top bottom"),
        ],
    );
}

#[test]
fn a_tag_chooses_the_branch() {
    assert_offers(
        &mut Editor::with(&WITH_SCHEMA),
        &[
            ("corn", "{ end = [ { type = ¦ } ] }", "clock tray"),
            ("corn", "{ end = [ { type = \"cl¦ock\" } ] }", "clock tray"),
            ("corn", "{ end = [ { ¦ } ] }", "type format icons"),
            ("corn", "{ end = [ { type = \"clock\" } { ¦ type = \"tray\" } ] }", "icons"),
            ("corn", "let { $aa = { type = \"clock\" f¦ } } in { end = [ $aa ] }", "format"),
            (
                "corn",
                "let { $aa = [ { type = \"tray\" ¦ } ] $bb = { end = [ { type = \"clock\" } ..$aa ] } } in { ..$bb }",
                "icons",
            ),
            ("yaml", "end:\n- type: clock\n- type: tray\n  ¦\n", "icons"),
            ("toml", "[[end]]\ntype = 'clock'\n¦\n[[end]]\ntype = 'tray'\n", "format"),
            ("ucl", "end { type = clock; }\nend { type = tray; ¦ }\n", "icons"),
        ],
    );
}

#[test]
fn a_large_union_offers_every_tag() {
    let branch = |n| json!({"required": ["type"], "properties": {"type": {"const": n}}});
    let mut branches: Vec<_> = (0..100).map(branch).collect();
    branches.push(json!({"$ref": "#"}));
    let schema = json!({"anyOf": branches}).to_string();
    let mut editor = Editor::with(&[WITH_SCHEMA[0], ("schema.json", &schema)]);
    let offered = editor.type_in("bar.corn", "{ type = ¦ }").ask("completion");
    assert_eq!(offered["items"].as_array().unwrap().len(), 100);
}

#[test]
fn the_variables_in_reach_are_offered() {
    assert_offers(
        &mut Editor::start(&[("base.mconf", "$base = 1")], "lsp --var GIVEN=1", &[("HOME", "/")]),
        &[
            ("corn", "let { $aa = 1 $bb = $¦ $cc = 2 } in {}", "$aa $GIVEN"),
            ("corn", "let { $aa = \"x\" } in {\n  a = \"b$a¦\"\n}", "$aa $GIVEN"),
            ("corn", "let { $aa = 1 } in { a = ¦ }", "$aa $GIVEN"),
            ("corn", "let { $aa = 1 } in { ¦ }", ""),
            ("mconf", "@import \"base.mconf\"\n$own = 1\na = \"${¦}\"", "$base $own $GIVEN"),
            ("moon", "@a: 1\nb: {c: 2}\nd: @¦\ne: 3", "@a @b @GIVEN"),
            ("ucl", "a = \"$¦\";", "$GIVEN $CURDIR $FILENAME"),
            ("yaml", "a: &one 1\n---\nb: &two 2\nc: *¦\n", "*two"),
            ("json", "{\"a\": \"$¦\"}", ""),
        ],
    );
}

#[test]
fn what_is_put_in_is_spelt_as_the_language_has_it() {
    let mut editor = Editor::with(&WITH_SCHEMA);
    for (name, text, completed) in [
        ("bar.corn", "{ po¦ }", "{ position =  }"),
        ("bar.corn", "{ po¦sit = \"top\" }", "{ position = \"top\" }"),
        ("bar.corn", "{ position = \"t¦\" }", "{ position = \"top\" }"),
        ("bar.json", "{\"p¦\"}", "{\"position\"}"),
        ("bar.json", "{\"p¦}", "{\"position\": }"),
        ("bar.sconf", "position: t¦", "position: top"),
        ("a.mconf", "$port = 1 a = \"${p¦}\"", "$port = 1 a = \"${port}\""),
    ] {
        let first = editor.type_in(name, text).ask("completion")["items"][0].clone();
        assert_eq!(editor.edited(name, &json!([first["textEdit"]])), completed);
    }
    let first = editor.type_in("bar.ucl", "¦").ask("completion")["items"][0].clone();
    assert_eq!(first["documentation"]["value"], "The edge of the screen.");
}

fn with_schema(schema: serde_json::Value) -> Editor {
    let project = "[[files]]\nmatch = 'bar.*'\nschema = 's.json'\n";
    let host = r#"{"properties": {"host": {"enum": ["a.example"]}}}"#;
    Editor::with(&[(".confx.toml", project), ("s.json", &schema.to_string()), ("host.json", host)])
}

#[test]
fn completion_follows_what_validation_does() {
    let host = json!({"$ref": "host.json"});
    let tagged = |tags: [&str; 2]| {
        let one = |tag: &str| json!({"required": ["type"], "properties": {"type": {"const": tag}, tag: {}}});
        json!({"oneOf": tags.map(one)})
    };
    let mut editor = with_schema(json!({"patternProperties": {"^x-": host}, "properties": {
        "when": {"if": {"properties": {"db": {"const": true}}}, "then": host, "else": {"required": ["file"]}},
        "with": {"dependentSchemas": {"port": host}},
        "names": {"propertyNames": {"enum": ["left"]}},
        "nested": {"anyOf": [tagged(["a", "b"]), tagged(["c", "d"])]},
    }}));
    assert_offers(
        &mut editor,
        &[
            ("corn", "{ x-1 = { ¦ } }", "host"),
            ("corn", "{ y-1 = { ¦ } }", ""),
            ("corn", "{ when = { db = true ¦ } }", "host"),
            ("corn", "{ when = { db = false ¦ } }", "file"),
            ("corn", "{ with = { port = 1 ¦ } }", "host"),
            ("corn", "{ with = { ¦ } }", ""),
            ("corn", "{ names = { ¦ } }", "left"),
            ("corn", "{ nested = { type = \"c\" ¦ } }", "c"),
            ("corn", "{ ratio = 1.¦ }", ""),
            ("yaml", "x-1:\n  host: a.¦", "a.example"),
        ],
    );
}

#[test]
fn a_key_brings_the_keys_that_it_requires() {
    let db = json!({"required": ["host", "port"], "properties": {"host": {"type": "string"}}});
    let mut editor = with_schema(json!({"properties": {"db": db}}));
    for (name, text, wanted) in [
        ("bar.corn", "{ ¦ }", "db = { host = \"$1\" port = $2 }"),
        ("bar.toml", "¦", "db = { host = \"$1\", port = $2 }"),
        ("bar.yaml", "d¦", "db:\n  host: $1\n  port: $2"),
    ] {
        let first = editor.type_in(name, text).ask("completion")["items"][0].clone();
        assert_eq!(
            (&first["textEdit"]["newText"], &first["insertTextFormat"]),
            (&json!(wanted), &json!(2))
        );
    }
}

#[test]
fn a_plain_editor_gets_only_what_it_can_take() {
    let mut editor = Editor::uninitialized(&WITH_SCHEMA, "lsp --clientProcessId=1", &[]);
    let offered = editor.request("initialize", json!({"capabilities": {}}));
    assert_eq!(offered["result"]["capabilities"]["renameProvider"], true);
    let first =
        editor.type_in("bar.ucl", "margin { left = 1; }\n¦").ask("completion")["items"][0].clone();
    assert_eq!(first["documentation"]["kind"], "plaintext");
    assert_eq!(editor.list("documentSymbol")[1]["containerName"], "margin");
}
