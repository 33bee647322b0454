//! Errors, strict reports and schema violations, and their fixes.

use super::WITH_SCHEMA;
use super::client::Editor;
use serde_json::json;

#[track_caller]
fn assert_start(found: Vec<String>, wanted: &[&str]) {
    let is_alike = found.len() == wanted.len()
        && found.iter().zip(wanted).all(|(found, wanted)| found.starts_with(wanted));
    assert!(is_alike, "{found:#?}");
}

#[test]
fn every_error_is_reported_as_it_is_typed_and_goes_when_mended() {
    let mut editor = Editor::with(&[]);
    editor.type_in("a.json", "[\n  tru,\n  2,\n  nul\n]");
    assert_start(editor.diagnostics("a.json"), &["1 [tru]", "1 [nul]"]);
    editor.type_in("a.json", "[\n  true,\n  2,\n  nul\n]");
    assert_start(editor.diagnostics("a.json"), &["1 [nul]"]);
    editor.close("a.json");
    assert_start(editor.diagnostics("a.json"), &[]);
}

#[test]
fn positions_count_utf16_whatever_the_line_ends_and_the_mark() {
    let mut editor = Editor::with(&[]);
    for (mark, end) in [("", "\n"), ("\u{FEFF}", "\r\n")] {
        let text = format!("{mark}{{ a = \"é🌽\" b = $one{end}  c = \"🌽🌽\" d = $two{end}}}{end}");
        editor.type_in("é a.corn", &text);
        assert_start(editor.diagnostics("é a.corn"), &["1 [$one]", "1 [$two]"]);
    }
}

#[test]
fn hints_are_hints_with_fixes() {
    let mut editor = Editor::with(&[]);
    editor.type_in("a.mconf", "$idle = 1\r\na = c¦pu\r\nb = ram\r\n");
    assert_start(editor.diagnostics("a.mconf"), &["4 [cpu]", "4 [ram]", "4 [$idle]"]);
    assert_eq!(editor.published("a.mconf")[2]["tags"], json!([1]));
    let actions = editor.list("codeAction");
    let after = |action: &serde_json::Value| {
        editor.edited("a.mconf", &action["edit"]["changes"][editor.uri("a.mconf")])
    };
    assert_eq!(
        actions.iter().map(after).collect::<Vec<_>>(),
        [
            "$idle = 1\r\na = \"cpu\"\r\nb = ram\r\n",
            "$idle = 1\r\n# confx: ignore[nonstandard-syntax]\r\na = cpu\r\nb = ram\r\n",
            "$idle = 1\r\na = \"cpu\"\r\nb = \"ram\"\r\n"
        ]
    );
    let only = editor.respond("codeAction", json!({"context": {"only": ["source"]}}));
    assert_eq!(only["result"], json!([actions[2]]));
}

#[test]
fn a_misspelt_name_has_a_fix() {
    let mut editor = Editor::with(&WITH_SCHEMA);
    for (name, text, mended) in [
        ("a.corn", "let { $gap = 1 } in { a = $g¦op }", "let { $gap = 1 } in { a = $gap }"),
        ("a.mconf", "$gap = 1 a = \"${g¦op}\"", "$gap = 1 a = \"${gap}\""),
        ("bar.json", r#"{"hei¦gth": 1}"#, r#"{"height": 1}"#),
        ("bar.ucl", "position = 'bot¦om';", "position = 'bottom';"),
    ] {
        let action = editor.type_in(name, text).list("codeAction").remove(0);
        assert_eq!(editor.edited(name, &action["edit"]["changes"][editor.uri(name)]), mended);
    }
}

#[test]
fn the_schema_is_checked_beside_syntax_errors() {
    let mut editor = Editor::with(&WITH_SCHEMA);
    editor.type_in("bar.corn", "{\n  height = 101\n  end = [ { type = \"tray\" } ]\n}");
    assert_start(editor.diagnostics("bar.corn"), &["1 [101]", "1 [{ type = \"tray\" }]"]);
    editor.type_in(
        "bar.corn",
        "{\n height = 101\n end = [ {\n  type = \"tray\"\n  icons = tru\n } ]\n}",
    );
    assert_start(editor.diagnostics("bar.corn"), &["1 [tru]", "1 [101]"]);
    editor.type_in("bar.yaml", "height: 101\n---\nheight: 102\n");
    assert_start(editor.diagnostics("bar.yaml"), &["1 [101]", "1 [102]"]);
    editor.type_in("bar.sconf", "height: 007\n");
    assert_start(editor.diagnostics("bar.sconf"), &[]);
}

#[test]
fn unsaved_buffers_are_what_others_import() {
    let mut editor = Editor::with(&[("base.mconf", "$port = 80\n"), ("parts/a.ucl", "")]);
    editor.type_in("app.mconf", "@import \"base.mconf\"\nport = $port\n");
    assert_start(editor.diagnostics("app.mconf"), &[]);
    editor.type_in("base.mconf", "$door = 80\n");
    assert_start(editor.diagnostics("app.mconf"), &["1 [$port]"]);
    editor.close("base.mconf");
    assert_start(editor.diagnostics("app.mconf"), &[]);

    editor.type_in("app.ucl", ".include(glob = true) \"parts/*.ucl\"\n");
    assert_start(editor.diagnostics("app.ucl"), &[]);
    editor.type_in("parts/new.ucl", "a = 1;\nb = \"x\n");
    assert_start(editor.diagnostics("app.ucl"), &["1 [\"parts/*.ucl\"] new.ucl:2:5: "]);
    let related = editor.published("app.ucl")[0]["relatedInformation"][0]["location"].clone();
    assert_eq!(editor.place(&related), "parts/new.ucl:1 \"");
}

#[test]
fn a_changed_project_file_or_schema_takes_effect_unprompted() {
    let mut editor = Editor::with(&WITH_SCHEMA);
    editor.type_in("bar.ucl", "height = 50;");
    assert_start(editor.diagnostics("bar.ucl"), &[]);
    for (name, text, words) in [
        ("schema.json", r#"{"properties": {"height": {"maximum": 9}}}"#, "maximum of 9"),
        ("schema.json", r#"{"type": 5}"#, "not a valid schema"),
        (".confx.toml", "[[files]]\nmatch = '*'\nfrom = 'json'\n", "height"),
        (".confx.toml", "[[files]]\nmatch = '*'\nform = 'ucl'\n", ".confx.toml:3:1"),
    ] {
        confx::write_atomically(editor.folder.path(name), text).unwrap();
        let published = editor.receive().to_string();
        assert!(published.contains(words), "{published}");
    }
}

#[test]
fn the_format_of_a_conf_file_is_kept_while_it_is_half_typed() {
    let mut editor = Editor::with(&[]);
    editor.type_in("a.conf", "section \"name\" {\n  size = 10mb;\n}\n");
    assert_start(editor.diagnostics("a.conf"), &[]);
    assert!(editor.type_in("a.conf", "size: 1¦0k\n").hover().contains("10000"));

    let document = json!({"uri": "untitled:1", "languageId": "corn", "text": "a = 1"});
    editor.notify("textDocument/didOpen", json!({"textDocument": document}));
    assert_eq!(editor.receive()["params"]["diagnostics"][0]["severity"], 1);
}

#[test]
fn values_from_the_environment_are_named_and_never_shown() {
    let files =
        [WITH_SCHEMA[0], WITH_SCHEMA[1], ("hush/base.mconf", "height = 1"), (".env", "LATE=hush")];
    let mut editor = Editor::start(
        &files,
        "lsp --dotenv",
        &[("WORD", "hush"), ("SIZE", "42"), ("MAP", r#"{"left": "hush"}"#)],
    );
    let mut said = String::new();
    for (name, text, named) in [
        ("bar.corn", "{ posi¦tion = $env_WORD height = $env_SIZE }", "`WORD`"),
        ("bar.corn", "let { $aa = \"x$env_WORD\" } in { position = $a¦a }", "x‹WORD›"),
        ("bar.corn", "{ mar¦gin = $env_MAP }", "`MAP`"),
        ("bar.corn", "{ position = \"$env_W¦ORD\" }", "variable `WORD`"),
        ("bar.mconf", "$a = [$LATE] posi¦tion = \"${a}\"", "`LATE`"),
        ("bar.mconf", "margin = { \"${WORD}\" = 1 } mar¦gin = 2 \"${LATE}\" = 1", "‹WORD›"),
    ] {
        let hover = editor.type_in(name, text).hover();
        assert!(hover.contains(named), "{hover}");
        let diagnostics = editor.diagnostics(name).concat();
        assert!(diagnostics.contains("schema") && !diagnostics.contains("SIZE"), "{diagnostics}");
        said.extend([hover, diagnostics, editor.ask("completion").to_string()]);
    }
    editor.type_in("bar.mconf", "@import \"${WORD}/base.mconf\"\n@import \"${WORD}/none.mconf\"");
    assert_start(
        editor.diagnostics("bar.mconf"),
        &["1 [\"${WORD}/none.mconf\"] cannot read `‹WORD›/"],
    );
    assert!(!said.contains("hush"), "{said}");
}

#[test]
#[cfg(unix)]
fn pipes_are_never_read() {
    let mut editor = Editor::start(&[], "lsp --schema pipe.json", &[]);
    for name in ["pipe.json", "pipe.ucl", "own.ucl", ".confx.toml"] {
        let made = std::process::Command::new("mkfifo").arg(editor.folder.path(name)).status();
        assert!(made.unwrap().success());
    }
    editor.type_in("own.ucl", ".include \"pipe.ucl\"\n");
    let found = editor.diagnostics("own.ucl");
    assert!(found.len() == 2 && found.iter().all(|one| one.contains("a pipe")), "{found:?}");
}

#[test]
fn a_diagnostic_has_its_rule_and_a_fix_that_ignores_it() {
    let mut editor = Editor::with(&[]);
    // A comment before a list's first item would change what libucl reads.
    editor.type_in("a.ucl", "db {\n  ttl = [\n    5¦m,\n  ];\n}\n");
    assert_eq!(editor.published("a.ucl")[0]["code"], "million-for-minutes");
    let actions = editor.list("codeAction");
    let after =
        |at: usize| editor.edited("a.ucl", &actions[at]["edit"]["changes"][editor.uri("a.ucl")]);
    assert!(after(0).contains("5min,"));
    let ignored = after(1);
    assert!(
        ignored.starts_with("db {\n  # confx: ignore[million-for-minutes]\n  ttl"),
        "{ignored}"
    );
    editor.type_in("a.ucl", &ignored);
    assert_start(editor.diagnostics("a.ucl"), &[]);
}

#[test]
fn the_project_file_denies_rules_and_has_its_own_mistakes_underlined() {
    let project = "[[files]]\nmatch = '*.ucl'\ndeny = ['warnings']\n";
    let mut editor = Editor::with(&[(".confx.toml", project)]);
    editor.type_in("a.ucl", "ttl = 5m;");
    assert_start(editor.diagnostics("a.ucl"), &["1 [5m]"]);
    editor.type_in(".confx.toml", &project.replace("warnings", "warning"));
    assert_start(editor.diagnostics(".confx.toml"), &["1 ['warning']"]);
}

#[test]
fn findings_are_placed_and_worded_for_an_editor() {
    let mut editor =
        Editor::with(&[("s.json", r#"{"properties": {"height": {"type": "integer"}}}"#)]);
    editor.type_in("a.ucl", "a = 1;\n.include(try = true) \"x\"\n.include(try = true) \"y\"\n");
    assert_start(editor.diagnostics("a.ucl"), &["4 [\"x\"] `x` and 1 more"]);
    editor.type_in("a.ucl", ".include \"$DIR/x\"\n");
    assert!(editor.diagnostics("a.ucl")[0].ends_with("supply it with `vars` in `.confx.toml`)"));
    editor.type_in("a.corn", "{ $schema = \"s.json\" heigth = 1 }");
    assert_start(editor.diagnostics("a.corn"), &["2 [heigth]"]);
    editor.type_in("a.toml", "#:schema s.json\nheight = true\n");
    assert_start(editor.diagnostics("a.toml"), &["1 [true]"]);
}

#[test]
fn a_file_s_name_decides_its_format_as_it_does_for_check() {
    let mut editor = Editor::with(&[]);
    editor.type_in("pkg.conf", "PKG_DBDIR: \"/var/db/pkg\nSYSLOG: true\n");
    assert_start(editor.diagnostics("pkg.conf"), &["1 [\"]"]);
    editor.type_in("package.json", "{}\n{}\n");
    assert_start(editor.diagnostics("package.json"), &["1 [{] this file has 2 documents"]);
}

#[test]
fn a_doubtful_format_stays_reported_while_the_text_is_typed() {
    let mut editor = Editor::with(&[]);
    for text in ["server_name = \"a\"\nwait = 30s\n", "server_name = \"ab\"\nwait = 30s\n"] {
        editor.type_in("a.conf", text);
        assert_start(editor.diagnostics("a.conf"), &["2 [30s]"]);
    }
}

#[test]
fn a_broken_entry_is_not_reported_as_a_missing_key_too() {
    let mut editor = Editor::with(&[]);
    editor.type_in("mox.conf", "DataDir = x\n");
    assert_start(editor.diagnostics("mox.conf"), &["1 [=]"]);
}

#[test]
fn an_env_file_s_error_does_not_show_a_value_from_the_environment() {
    let files = [(".env", "A=${B:?$SECRET}\n")];
    let mut editor = Editor::start(&files, "lsp --dotenv", &[("SECRET", "hush")]);
    editor.type_in("a.json", "{}");
    let said = json!(editor.published("a.json")).to_string();
    assert!(said.contains("must be set") && !said.contains("hush"), "{said}");
}
