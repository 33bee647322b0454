//! Definitions, references, renaming and links.

use super::client::Editor;
use serde_json::json;

const SHARED: [(&str, &str); 4] = [
    ("base.mconf", "\u{FEFF}# é\r\n$port = 80\r\n"),
    ("app.mconf", "@import \"base.mconf\"\nport = $port\n"),
    ("deep/url.mconf", "@import { $port } \"../base.mconf\"\nurl = \"x:${port}\"\n"),
    ("apart.mconf", "$port = 1\na = $port\n"),
];

fn places(editor: &mut Editor, method: &str) -> Vec<String> {
    editor.list(method).iter().map(|location| editor.place(location)).collect()
}

/// Each changed file with its new text, or the refusal.
fn renamed(editor: &mut Editor, new: &str) -> String {
    let response = editor.respond("rename", json!({"newName": new}));
    let Some(changes) = response["result"]["changes"].as_object() else {
        return response["error"]["message"].as_str().unwrap().into();
    };
    let texts = changes.iter().map(|(uri, edits)| editor.edited(&editor.name(&json!(uri)), edits));
    texts.collect::<Vec<_>>().join("|")
}

#[test]
fn a_use_leads_to_the_definition_before_it() {
    let mut editor = Editor::with(&SHARED);
    for (name, text, wanted) in [
        ("a.corn", "let {\n$aa = \"x\"\n} in { b = \"🌽$a¦a\" }", &["a.corn:1 $aa"][..]),
        ("a.mconf", "$a = 1\n$a = $¦a ? 2\n$a = 3", &["a.mconf:0 $a"]),
        ("a.mconf", "a = $HO¦ME ? 2", &[]),
        ("a.moon", "x: {host: 1}\nhost: 2\nb: @host¦", &["a.moon:1 host"]),
        ("a.yaml", "a: &x 1\nb: &x 2\nc: *¦x\n", &["a.yaml:1 &x"]),
        (
            "app.mconf",
            "@import \"base.mconf\"\nbroken = [\nport = 1\n  ]]\na = $p¦ort",
            &["base.mconf:1 $port"],
        ),
    ] {
        assert_eq!(places(editor.type_in(name, text), "definition"), wanted, "{text}");
    }
}

#[test]
fn references_cross_imports_in_both_directions() {
    let mut editor = Editor::with(&SHARED);
    editor.type_in("app.mconf", "@import \"base.mconf\"\nport = $po¦rt\n");
    assert_eq!(
        places(&mut editor, "references"),
        [
            "app.mconf:1 $port",
            "base.mconf:1 $port",
            "deep/url.mconf:0 $port",
            "deep/url.mconf:1 ${port}"
        ]
    );
    editor.type_in("a.yaml", "a: &x¦ 1\nb: *x\nc: &x 2\nd: *x\n");
    assert_eq!(editor.list("documentHighlight").len(), 2);
    let uses = editor.respond("references", json!({"context": {"includeDeclaration": false}}));
    assert_eq!(editor.place(&uses["result"][0]), "a.yaml:1 *x");
}

#[test]
fn renaming_changes_every_mention_and_nothing_else() {
    let mut editor = Editor::with(&SHARED);
    for (name, text, new, wanted) in [
        (
            "a.corn",
            "let { $a¦a = \"x\" $bb = { aa = $aa } } in { a = \"$aa \\$aa\" ..$bb }",
            "$cc",
            "let { $cc = \"x\" $bb = { aa = $cc } } in { a = \"$cc \\$aa\" ..$bb }",
        ),
        ("a.mconf", "$PORT = $PORT ? 1\na = $PO¦RT", "door", "$door = $PORT ? 1\na = $door"),
        ("a.moon", "@a: 1\nb: [@¦a]", "c", "@c: 1\nb: [@c]"),
        ("a.yaml", "a: &x 1\nb: *¦x\nc: &x 2\nd: *x", "y", "a: &y 1\nb: *y\nc: &x 2\nd: *x"),
        (
            "base.mconf",
            "$po¦rt = 81\r\n",
            "door",
            "@import \"base.mconf\"\nport = $door\n|$door = 81\r\n|\
             @import { $door } \"../base.mconf\"\nurl = \"x:${door}\"\n",
        ),
    ] {
        assert_eq!(renamed(editor.type_in(name, text), new), wanted);
    }
    let range = editor.ask("prepareRename");
    assert_eq!(editor.text_at("base.mconf", &range), "port");
}

#[test]
fn a_rename_that_could_change_a_value_is_refused() {
    let mut editor = Editor::with(&[]);
    let corn = "let { $a¦a = 1 $bb = 2 } in { a = $aa b = $bb }";
    for (name, text, new, words) in [
        ("a.corn", corn, "bb", "already in use"),
        ("a.corn", corn, "no name", "would not read the same"),
        ("a.corn", corn, "", "would not read the same"),
        ("a.corn", corn, "x", "would not read the same"),
        ("a.corn", corn, "env_HOME", "from the environment"),
        ("a.corn", "let { $env¦_A = 1 } in { a = $env_A }", "bb", "the environment sets"),
        ("a.corn", "let { $a¦a = 1 } in {\n a = [ $aa , ]\n}", "bb", "syntax error"),
        ("a.mconf", "$a ?= 1\nb = $¦a", "c", "the environment sets"),
        ("a.mconf", "$¦a = 1\nb = $HOME ? $a", "HOME", "already in use"),
        ("a.moon", "a: 1\nb: @¦a", "c", "also a key"),
        ("a.ucl", "a = \"$DI¦R\";", "c", "not defined in any file"),
        ("a.ucl", "¦a = 1;", "c", "no variable here"),
    ] {
        let refusal = renamed(editor.type_in(name, text), new);
        assert!(refusal.contains(words), "{text} {new}: {refusal}");
    }
}

#[test]
fn imports_and_includes_are_links() {
    let project = "[[files]]\nmatch = '*.conf'\nfrom = 'ucl'\nvars = { DIR = 'etc' }\n";
    let files = [
        (".confx.toml", project),
        ("etc/é a.inc", ""),
        ("etc/key", "k"),
        ("empty.mconf", ""),
        SHARED[0],
    ];
    let mut editor = Editor::with(&files);
    for (name, text, wanted) in [
        (
            "a.conf",
            ".include \"$DIR/é¦ a.inc\"\n.include(try = true) \"none\"\n.load(key = \"k\") \"$DIR/key\"\n",
            ["etc/é a.inc", "etc/key"],
        ),
        (
            "a.mconf",
            "$b = \"base\"\n@import \"${b}.mc¦onf\"\n@import \"empty.mconf\"",
            ["base.mconf", "empty.mconf"],
        ),
    ] {
        let links = editor.type_in(name, text).list("documentLink");
        assert_eq!(
            links.iter().map(|link| editor.name(&link["target"])).collect::<Vec<_>>(),
            wanted
        );
        assert_eq!(editor.list("definition")[0]["uri"], links[0]["target"]);
    }
}

#[test]
fn importers_are_found_in_hidden_and_added_folders() {
    let user = "@import \"../.config/lib.mconf\"\na = $port\n";
    let mut editor = Editor::uninitialized(
        &[(".config/lib.mconf", ""), ("a/.b.mconf", user), ("c/c.mconf", user)],
        "lsp",
        &[],
    );
    editor.request("initialize", json!({"capabilities": {}, "rootUri": editor.uri("a")}));
    let added = json!({"event": {"added": [{"uri": editor.uri("c")}], "removed": []}});
    editor.notify("workspace/didChangeWorkspaceFolders", added);
    editor.type_in(".config/lib.mconf", "$po¦rt = 80\n");
    let found = places(&mut editor, "references");
    assert_eq!(found, [".config/lib.mconf:0 $port", "a/.b.mconf:1 $port", "c/c.mconf:1 $port"]);
}

#[test]
fn a_nats_variable_leads_to_the_nearest_key_and_hides_the_environment() {
    let mut editor = Editor::start(&[("b.conf", "b: 1")], "lsp", &[("TOKEN", "s3cret")]);
    editor.type_in("nats.conf", "A: 1\nx { A: 2 }\ny: $¦A\n");
    assert_eq!(places(&mut editor, "definition"), ["nats.conf:0 A"]);
    let hover = editor.type_in("nats.conf", "include b.conf\nto¦ken: $TOKEN\n").hover();
    assert!(hover.contains("‹TOKEN›") && !hover.contains("s3cret"), "{hover}");
    assert_eq!(editor.list("documentLink").len(), 1);
}
