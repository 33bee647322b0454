//! Hover, symbols, folds, colours and formatting.

use super::WITH_SCHEMA;
use super::client::Editor;
use serde_json::{Value as Json, json};

#[test]
fn hover_tells_the_value_and_its_history() {
    let files = [WITH_SCHEMA[0], WITH_SCHEMA[1], ("local.inc", "\nport = 81;")];
    let mut editor = Editor::start(&files, "lsp --var DIR=/etc", &[]);
    assert_eq!(
        editor.type_in("a.ucl", "a { size = 1¦0m; }").hover(),
        "`a/size` is an integer, 10,000,000:\n\n```\n10000000\n```"
    );
    for (name, text, words) in [
        ("a.ucl", "wait = 10m¦in;", &["a duration of 600 seconds"][..]),
        ("a.ucl", "k = 1; k = 2¦; k = 3;", &["`k/1`", "\n2\n"]),
        (
            "a.ucl",
            "po¦rt = 80;\n.include(priority = 1) \"local.inc\"",
            &["\n81\n", "Set at local.inc:2:8", "Overrides `80` from a.ucl:1:8."],
        ),
        ("a.ucl", "a = \"$D¦IR\";", &["\"/etc\"", "Supplied"]),
        ("a.ucl", "a = \"$R¦UN\";", &["left for the program"]),
        (
            "a.corn",
            "let { $aa = { x = 1 } } in { ..$aa ¦x = 2 }",
            &["\n2\n", "Overrides `1` from a.corn:1:19."],
        ),
        (
            "a.corn",
            "let { $aa = 1 } in { ¦x = $aa }",
            &["Set at a.corn:1:13, by way of a.corn:1:26"],
        ),
        ("a.corn", "let { $aa = [1 2] } in { x = [..$aa ¦3] }", &["`x/2`"]),
        ("a.corn", "{ a.¦b.c = 1 }", &["`a/b` is a map", "c = 1"]),
        ("a.moon", "@a: 0x10\nb: @¦a", &["`@a` is an integer", "16", "Defined at a.moon:1:1."]),
        ("a.yaml", "a: &x [1]\nb: *¦x", &["`*x` is a list"]),
        ("a.toml", "[[a]]\nb = 1\n[[a]]\n¦b = 2\n[[a]]", &["`a/1/b`", "\n2\n"]),
        ("a.json", "{\"a\": \"``¦`\"}", &["````\n\"```\"\n````"]),
        ("bar.mconf", "posi¦tion = \"top\"", &["The edge of the screen.", "Default: `\"top\"`."]),
        (
            "bar.corn",
            "let { $aa = { type = \"clock\" for¦mat = \"%H\" } } in { end = [ $aa ] }",
            &["`$aa/format`", "How the time is shown."],
        ),
    ] {
        let hover = editor.type_in(name, text).hover();
        assert!(words.iter().all(|word| hover.contains(word)), "{text}: {hover}");
    }
    assert_eq!(editor.type_in("a.ucl", "# a¦ note\n").ask("hover"), Json::Null);
}

fn outline(symbols: &Json) -> String {
    let one = |symbol: &Json| match outline(&symbol["children"]).as_str() {
        "" => symbol["name"].as_str().unwrap().to_owned(),
        inner => format!("{}({inner})", symbol["name"].as_str().unwrap()),
    };
    symbols.as_array().unwrap().iter().map(one).collect::<Vec<_>>().join(" ")
}

#[test]
fn symbols_follow_the_text_past_its_mistakes() {
    let mut editor = Editor::with(&[]);
    for (name, text, wanted) in [
        (
            "a.corn",
            "let { $aa = 1 } in {\n a.b = [ 1 { c = 2 } ]\n x = ?\n d = 3\n}",
            "$aa a.b(1(c)) d",
        ),
        ("a.ucl", ".include(try = true) \"x\"\nworker \"w\" { n = 1; }", "worker.w(n)"),
        ("a.toml", "a = 1\n[b.c]\nd = 2", "a b.c(d)"),
        ("a.sconf", "A:\n\t-\n\t\tB: 1\n", "A(0(B))"),
        ("a.json", "{\"\": 1}", "\"\""),
    ] {
        assert_eq!(outline(&editor.type_in(name, text).ask("documentSymbol")), wanted);
    }
}

#[test]
fn folds_keep_the_closing_bracket_in_sight() {
    let mut editor = Editor::with(&[]);
    for (name, text, wanted) in [
        ("a.ucl", "# a\n# b\ns {\n  l = [\n    1\n  ]\n}\nh = <<E\nx\nE\n", "0-1 2-5 3-4 7-9"),
        ("a.corn", "let {\n $aa = 1\n} in {\n a = $aa\n}", "0-1 2-3"),
        ("a.yaml", "a:\n  b: [1]\nc: 2\n", "0-1"),
        ("a.toml", "[a]\nb = [1]\n\n[c]\n", "0-1"),
    ] {
        let folds = editor.type_in(name, text).list("foldingRange");
        let lines = folds.iter().map(|fold| format!("{}-{}", fold["startLine"], fold["endLine"]));
        assert_eq!(lines.collect::<Vec<_>>().join(" "), wanted, "{name}");
    }
}

#[test]
fn tokens_colour_each_line_apart() {
    let mut editor = Editor::uninitialized(&[], "lsp", &[]);
    let capabilities = editor.request("initialize", json!({}))["result"]["capabilities"].clone();
    let types = &capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    editor.type_in("a.mconf", "\u{FEFF}$a = 1 # é\r\nb = \"🌽${a}\r\nx\" c = on");
    let data: Vec<usize> =
        serde_json::from_value(editor.ask("semanticTokens/full")["data"].clone()).unwrap();
    let (mut line, mut column, mut found) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        (line, column) = (line + token[0], if token[0] == 0 { column } else { 0 } + token[1]);
        let [start, end] =
            [column, column + token[2]].map(|at| json!({"line": line, "character": at}));
        let text = editor.text_at("a.mconf", &json!({"start": start, "end": end}));
        found.push(format!("{text} {}", types[token[3]].as_str().unwrap()));
    }
    assert_eq!(
        found.join(", "),
        "$a variable, 1 number, # é comment, b property, \"🌽 string, ${a} variable, x\" string, \
         c property, on keyword"
    );
}

#[test]
fn formatting_is_that_of_fmt_and_writes_no_file() {
    let (project, messy) =
        ("[[files]]\nmatch = '*'\nindent = 3\n", "\u{FEFF}a{\r\nb=\"é\"\r\nc=1}");
    let mut editor = Editor::with(&[(".confx.toml", project), ("a.ucl", messy)]);
    let edits = editor.type_in("a.ucl", messy).ask("formatting");
    let formatted = editor.edited("a.ucl", &edits);
    assert_eq!(editor.folder.read("a.ucl"), messy);
    editor.folder.run("fmt a.ucl").ok();
    assert_eq!(formatted, editor.folder.read("a.ucl"));
    assert!(formatted.contains("\r\n   b = "), "{formatted}");
    assert_eq!(editor.type_in("a.ucl", &formatted).ask("formatting"), json!([]));
    assert_eq!(editor.type_in("a.ucl", "a   = \"x").ask("formatting"), Json::Null);
    assert_eq!(editor.type_in("a.yaml", "a:   1").ask("formatting"), json!([]));
}

#[test]
fn a_file_in_local_d_knows_its_tree() {
    let stock = crate::programs::rspamd::stock();
    let mut files: Vec<(&str, &str)> =
        stock.iter().map(|(name, text)| (*name, text.as_str())).collect();
    files.push(("m/local.d/limits.conf", ""));
    let (mut editor, name) = (Editor::with(&files), "m/local.d/limits.conf");
    assert!(
        editor
            .type_in(name, "win¦dow = 1min;\n")
            .hover()
            .contains("Overrides `5m0s` from limits.conf:2:10")
    );
    assert_eq!(editor.diagnostics(name), [""; 0]);
    assert_eq!(
        editor.diagnostics(name),
        editor.type_in("m/rspamd.conf", &stock[0].1).diagnostics("m/rspamd.conf")
    );

    let items = editor.type_in(name, "window = 1min;\npre¦\n").ask("completion");
    let labels: Vec<_> =
        items["items"].as_array().unwrap().iter().map(|item| item["label"].clone()).collect();
    assert_eq!(labels, ["prefix", "senders", "enabled"]);
    let found = editor.type_in(name, "prefx = a;\nwindow = 1m;\n").diagnostics(name);
    assert!(
        found.len() == 2 && found[0].starts_with("2 [prefx]") && found[1].starts_with("2 [1m]"),
        "{found:?}"
    );
}
