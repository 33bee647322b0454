//! `set` and `unset`: exactly which bytes change.

use crate::support::{Folder, loader};
use confx::Format::{self, Confl, Corn, Json, Mconf, Moon, Sconf, Toml, Ucl, Yaml};

/// Each edit is `PATH=VALUE`, or a path alone to remove.
#[track_caller]
fn assert_edits(cases: &[(Format, &str, &str, &str)]) {
    for (format, before, edit, after) in cases {
        let mut editor = loader(*format, before).edit().unwrap();
        let outcome = match edit.split_once('=') {
            Some((path, value)) => editor.set_parsed(path, value),
            None => editor.unset(edit),
        };
        assert_eq!(
            outcome.unwrap_or_else(|error| panic!("{before}: {error}")).text(),
            *after,
            "{before} with {edit}"
        );
    }
}

#[test]
fn only_the_value_changes() {
    assert_edits(&[
        (Corn, "{ a.b   =  1 // why\n}", "a/b=x\"", "{ a.b   =  \"x\\\"\" // why\n}"),
        (Corn, r#"{ l=["a""b"1] }"#, "l/1=2", r#"{ l=["a" 2 1] }"#),
        (Moon, "a: {x: 1 y: 2}", "a/x=true", "a: {x: true; y: 2}"),
        (Moon, "a: some text  # why", "a=[1, 2]", "a: [1 2]  # why"),
        (Mconf, "a = $X ? 1 # why", "a=${Y}", "a = \"\\${Y}\" # why"),
        (Ucl, "s \"x\" {\n\tk 1; /* why */\n}", "s/x/k=-2", "s \"x\" {\n\tk -2; /* why */\n}"),
        (Ucl, "m { k = 1 }\nn = 2", "m=3", "m = 3\nn = 2"),
        (Ucl, "s x { }", "s/x=3", "s { x = 3 }"),
        (Sconf, "A:\nB: 1", "A=x # y", "A: x # y\nB: 1"),
        (Sconf, "A: 1\nB: 2\n", r#"A={"k": [1]}"#, "A:\n\tk:\n\t\t- 1\nB: 2\n"),
        (
            Json,
            "{\n    \"a\": 1\n}",
            r#"a={"k": [1]}"#,
            "{\n    \"a\": {\n        \"k\": [\n            1\n        ]\n    }\n}",
        ),
        (Toml, "a.x = 1\nb = 2\na.y = 0x3 # why", "a/y=4", "a.x = 1\nb = 2\na.y = 4 # why"),
    ]);
}

#[test]
fn a_new_entry_follows_its_neighbours() {
    assert_edits(&[
        (Corn, "{\n\ta=1 // why\n}\n", "b=2", "{\n\ta=1 // why\n\tb=2\n}\n"),
        (Corn, "{\n  a.x = 1\n}", "a/y.z=2", "{\n  a.x = 1\n  a.'y.z' = 2\n}"),
        (Corn, "{\n  a = 1\n}", "b.c=2", "{\n  a = 1\n  b = { c = 2 }\n}"),
        (Moon, "a: {x: bare}", "a/y=1", "a: {x: bare; y: 1}"),
        (Moon, "", "a=1", "a: 1\n"),
        (
            Mconf,
            "{\n  \"a\": 1,\n  \"b\": 2\n}",
            "c=3",
            "{\n  \"a\": 1,\n  \"b\": 2,\n  \"c\": 3\n}",
        ),
        (Mconf, "l = [1, 2]", "l/2=3", "l = [1, 2, 3]"),
        (
            Ucl,
            "m {\n    a  : 1;\n    n { }\n}",
            "m/b=2",
            "m {\n    a  : 1;\n    n { }\n    b : 2;\n}",
        ),
        (Ucl, "m {\n  # none\n}\n", "m/b=2", "m {\n  # none\n  b = 2;\n}\n"),
        (Ucl, "a = 1;\na = 2;\n", "a/2=3", "a = 1;\na = 2;\na = 3;\n"),
        (Confl, "l = [\n  1,\n]", "l/1=2", "l = [\n  1,\n  2,\n]"),
        (
            Sconf,
            "A:\n  B:\n    C: 1\n# end\n",
            "A/D/E=2",
            "A:\n  B:\n    C: 1\n  D:\n    E: 2\n# end\n",
        ),
        (Sconf, "A:\n\tx.y: nil\n", "A/x.y/K=1", "A:\n\tx.y:\n\t\tK: 1\n"),
        (Format::Jsonc, "// c\n", "a=1", "// c\n{\n  \"a\": 1\n}\n"),
        (Json, "{\"a\": {}}", "a/b=1", "{\"a\": {\"b\": 1}}"),
        (
            Toml,
            "# top\n\n# t\n[t]\nx = 1\n\n[u]\n",
            "a=1",
            "# top\n\na = 1\n\n# t\n[t]\nx = 1\n\n[u]\n",
        ),
        (Toml, "[t]\nx = 1\n\n[u]\n", "t/y=2", "[t]\nx = 1\ny = 2\n\n[u]\n"),
        (Toml, "[[t]]\nx = 1\n", r#"t/1={"x": 2}"#, "[[t]]\nx = 1\n\n[[t]]\nx = 2\n"),
    ]);
}

#[test]
fn unset_takes_the_separator_and_the_comment_on_the_line_and_no_other() {
    assert_edits(&[
        (
            Ucl,
            "# heading\n\n# about a\n/* more\n */\na = 1; # why\n# about b\nb = 2;\n",
            "a",
            "# heading\n\n# about a\n/* more\n */\n# about b\nb = 2;\n",
        ),
        (Ucl, "a = 1; b = 2; a = 3\n", "a", "b = 2\n"),
        (Ucl, "s x { }\ns y { }\n", "s/0", "s y { }\n"),
        (Corn, "{\n  a.x = 1\n  b = 2\n  a.y = 3\n}", "a", "{\n  b = 2\n}"),
        (Corn, "{ a.x = 1 }", "a/x", "{ a = {} }"),
        (Mconf, "a = 1\n{ a = 2, b = [1, 2] }", "a", "{ b = [1, 2] }"),
        (Json, "{\n  \"a\": 1,\n  \"b\": 2\n}", "b", "{\n  \"a\": 1\n}"),
        (Sconf, "A:\n\t- x,\n\t# y\n\t- y", "A/1", "A:\n\t- x,\n\t# y"),
        (Toml, "# top\n\n# a\na = 1\n[t]\nx = 1\n", "a", "# top\n\n# a\n[t]\nx = 1\n"),
        (Toml, "a = 1\n\n[t]\nx = 1\n", "t", "a = 1\n"),
        (Toml, "# top\n\n# t\n[t]\nx = 1\n\n[u]\n", "t", "# top\n\n# t\n\n[u]\n"),
        (Ucl, "a = 1;\n\nb = 2;\n\nc = 3;\n", "b", "a = 1;\n\nc = 3;\n"),
        (Ucl, "m {\n  a = 1;\n\n  b = 2;\n}\n", "m/b", "m {\n  a = 1;\n}\n"),
        (Yaml, "a: 1\n\nb: 2\n", "a", "b: 2\n"),
    ]);
}

#[test]
fn the_winner_is_edited_and_variables_are_left_alone() {
    assert_edits(&[
        (Mconf, "a = 1\na = 2", "a=3", "a = 1\na = 3"),
        (
            Ucl,
            "a = 1\n.priority 1\na = 2\n.priority 0\na = 3",
            "a=4",
            "a = 1\n.priority 1\na = 4\n.priority 0\na = 3",
        ),
        (Ucl, "a = 1\nb = 0\na = 2\n", "a=3", "a = 3\nb = 0\n"),
        (
            Ucl,
            "d { x = 1; }\ne { .inherit \"d\"; }",
            "e/x=2",
            "d { x = 1; }\ne { .inherit \"d\"; x = 2; }",
        ),
        (Moon, "@v: 1\na: @v", "a=2", "@v: 1\na: 2"),
        (
            Corn,
            "let { $vv = { x = 1 } } in { l = [$vv] }",
            "l/0/x=2",
            "let { $vv = { x = 2 } } in { l = [$vv] }",
        ),
        (
            Corn,
            "let { $vv = { x = 1 } } in { a = $vv b = $vv }",
            "a/x=2",
            "let { $vv = { x = 1 } } in { a = $vv b = $vv a.x = 2 }",
        ),
        (
            Corn,
            "let { $vv = { x = 1 } } in { ..$vv b = $vv }",
            "x=2",
            "let { $vv = { x = 1 } } in { ..$vv b = $vv x = 2 }",
        ),
    ]);
}

#[test]
fn another_file_s_value_is_overridden_or_shown() {
    let folder = Folder::with(&[
        ("a.mconf", "@import \"b.mconf\"\n"),
        ("b.mconf", "x = 1\nm = { y = 1 }\n"),
        ("a.ucl", ".include \"b.mconf\"\n"),
    ]);
    folder.run("set x 2 a.mconf").ok();
    assert_eq!(folder.read("a.mconf"), "@import \"b.mconf\"\nx = 2\n");
    folder.run("set m/y 2 a.mconf").fails(1, &["b.mconf:2:11"]);
    folder.run("unset x a.mconf").fails(1, &["cannot remove"]);
    folder.run("set x 2 a.ucl").fails(1, &["b.mconf:1:5"]);
}

#[test]
fn refusals_leave_the_file_alone() {
    let files = [
        ("a.moon", "a: 1\nb: @a\nl: []\n"),
        ("a.sconf", "A:\n\tB:\n\t\tC: 1\nD: 2\n"),
        ("s.json", r#"{"maxProperties": 3}"#),
    ];
    let folder = Folder::with(&files);
    folder.run("set a 2 a.moon").fails(1, &["other values"]);
    folder.run("set b null a.moon").fails(1, &["cannot hold null"]);
    folder.run("set l/1 2 a.moon").fails(1, &["list of 0"]);
    folder.run("set a/x 2 a.moon").fails(1, &["an integer"]);
    folder.run("unset bb a.moon").fails(1, &["did you mean `b`"]);
    folder.run("set --schema s.json c 1 a.moon").fails(1, &["more than 3"]);
    folder.run("unset A/B/C a.sconf").fails(1, &["remove `A` instead"]);
    folder.run("set l[-1] 2 a.moon").fails(1, &["no item `-1`"]);
    folder.run("set m[-1] 2 a.moon").fails(1, &["`-1`"]);
    folder.run("set --json b x a.moon").fails(1, &["not a JSON value"]);
    assert_eq!(
        folder.run("set --dry-run --string b 7 a.moon").ok(),
        "--- a.moon\n+++ a.moon\n@@ -1,3 +1,3 @@\n a: 1\n-b: @a\n+b: \"7\"\n l: []\n"
    );
    files.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
}

#[test]
fn the_encoding_and_line_ends_stay() {
    let folder = Folder::with(&[]);
    let utf16 = |text| crate::decoding::utf16(text, u16::to_be_bytes);
    folder.write("a.sconf", utf16("É: 1\r\nB: 2\nC: 3\r\n"));
    folder.run("set D 4 a.sconf").ok();
    assert_eq!(
        std::fs::read(folder.path("a.sconf")).unwrap(),
        utf16("É: 1\r\nB: 2\nC: 3\r\nD: 4\r\n")
    );
}

#[test]
fn a_value_is_written_as_typed_and_keeps_its_type() {
    assert_edits(&[
        (Ucl, "a = on;", "a=off", "a = off;"),
        (Ucl, "a = 1min;", "a=2.5h", "a = 2.5h;"),
        (Ucl, "a = 1kb;", "a=0xff", "a = 0xff;"),
        (Ucl, "a = \"on\";", "a=off", "a = \"off\";"),
        (Ucl, "a = host;", "a=other.example", "a = other.example;"),
        (Ucl, "a = host;", "a=5s", "a = \"5s\";"),
        (Ucl, "a = host;", r"a=c:\bin", r#"a = "c:\\bin";"#),
        (Ucl, "a = [1];", "a=[1s, 2k]", "a = [1s, 2k];"),
        (Moon, "a: 1s", "a=2m5s", "a: 2m5s"),
        (Corn, "{ a = 1 }", "a=1_000", "{ a = 1_000 }"),
        (Corn, "{ a = 1.0 }", "b.c=2.50", "{ a = 1.0 b = { c = 2.50 } }"),
        (Corn, "{ a = \"3.9\" }", "a=4", "{ a = \"4\" }"),
        (Corn, "{ a = \"x\" }", "a=3.10", "{ a = \"3.10\" }"),
        (Corn, "{ a = \"x\" }", "a=007", "{ a = \"007\" }"),
        (Corn, "{ a = \"x\" }", "a=7", "{ a = 7 }"),
        (Toml, "a = \"1\"", r#"a={"v": "1"}"#, "a = { v = \"1\" }"),
        (Toml, "a = 2001-01-01", "a=2002-02-02", "a = 2002-02-02"),
        (Toml, "a = 'x'", r"a=c:\bin", r"a = 'c:\bin'"),
        (Sconf, "A: 1\n", "A=2.50", "A: 2.50\n"),
        (Sconf, "A: x\n", "A=\"q\"", "A: \"q\"\n"),
    ]);
}

#[test]
fn a_new_value_may_be_in_the_file_s_own_language() {
    assert_edits(&[
        (Ucl, "r: {\n  a: 1\n}", "r/on=yes", "r: {\n  a: 1\n  on: yes\n}"),
        (Ucl, "", "a=20s", "a = 20s;\n"),
        (Ucl, "l = [1];", "l[]=20mb", "l = [1, 20mb];"),
        (Ucl, "", "a=[1s, 2k]", "a = [1s, 2k];\n"),
        (Ucl, "", "a=007", "a = \"007\";\n"),
        (Moon, "", "a=1h30m", "a: 1h30m\n"),
        (Mconf, "", "a=off", "a = off\n"),
        (Yaml, "", "a=yes", "a: \"yes\"\n"),
        (Yaml, "", "a=[b, c]", "a: [b, c]\n"),
        (Toml, "[[t]]\nx = 1 # why\n", "t[]={x = 2}", "[[t]]\nx = 1 # why\n\n[[t]]\nx = 2\n"),
    ]);
    let folder = Folder::with(&[("a.sconf", "A: 1\n")]);
    folder.run("set B nil a.sconf").ok();
    let json = folder.run("set --json C null a.sconf");
    assert!(json.stderr.contains("Go map") && !json.stderr.contains("--"), "{json:?}");
}

#[test]
fn several_edits_are_all_made_or_none() {
    let schema = r#"{"dependentRequired": {"x": ["y"]}}"#;
    let folder = Folder::with(&[("a.ucl", "a = 1;\n"), ("s.json", schema)]);
    folder.run("set a 2 a/b 3 a.ucl").fails(1, &["an integer"]);
    folder.run("set --schema s.json a 2 x 1 a.ucl").fails(1, &["\"y\""]);
    assert_eq!(folder.read("a.ucl"), "a = 1;\n");
    folder.run("set --schema s.json x -1 y -2 a.ucl").ok();
    assert_eq!(folder.read("a.ucl"), "a = 1;\nx = -1;\ny = -2;\n");
}

#[test]
fn a_shared_value_changes_where_it_is_defined_only_on_request() {
    for (name, before, edit, after) in [
        ("a.yaml", "v: &v 1\nuse: *v\n", "set v 2", "v: &v 2\nuse: *v\n"),
        ("a.yaml", "v: &v\n  a: 1\nuse: *v\n", "set v/b 2", "v: &v\n  a: 1\n  b: 2\nuse: *v\n"),
        ("a.yaml", "v: &v [1, 2]\nuse: *v\n", "unset v/0", "v: &v [2]\nuse: *v\n"),
        ("a.moon", "@x: {k: 1}\nv: @x\nuse: @x\n", "set v/k 2", "@x: {k: 2}\nv: @x\nuse: @x\n"),
    ] {
        let folder = Folder::with(&[(name, before)]);
        folder.run(&format!("{edit} {name}")).fails(1, &["`use", "--shared"]);
        folder.run(&format!("{edit} --shared {name}")).fails(0, &["`use"]);
        assert_eq!(folder.read(name), after);
    }
    let mut editor =
        loader(Corn, r#"let { $hh = "a" } in { v = $hh url = "//$hh" }"#).edit().unwrap();
    editor.shared(true).set("v", "b").unwrap();
    assert_eq!(editor.text(), r#"let { $hh = "b" } in { v = $hh url = "//$hh" }"#);
    assert_eq!(editor.notices()[0].message(), "the value is shared, so `url` changed too");
}

#[test]
fn ucl_variables_stay_live_or_literal() {
    assert_edits(&[
        (Ucl, "a = \"x\";", "a=${DIR}/y", "a = \"${DIR}/y\";"),
        (Ucl, "a = 'x';", "a=${DIR}/y", "a = '${DIR}/y';"),
        (Ucl, "a = <<END\nx\nEND\n", "a=$DIR\ny", "a = <<END\n$DIR\ny\nEND\n"),
        (Confl, "a (\n  x\n)\n", "a=y\nz", "a (\n  y\n  z\n)\n"),
    ]);
    let mut editor = loader(Ucl, "a = \"x\";").var("DIR", "/d").edit().unwrap();
    assert_eq!(editor.set_parsed("a", "$DIR/y").unwrap().text(), "a = \"$DIR/y\";");
    assert_eq!(editor.set("a", "$DIR/z").unwrap().text(), "a = '$DIR/z';");
}

#[test]
fn a_change_of_type_is_noted() {
    let notices = |text: &str, path, value| {
        let mut editor = loader(Ucl, text).edit().unwrap();
        let notices = editor.set_parsed(path, value).unwrap().notices();
        notices.iter().map(|notice| notice.message().to_owned()).collect::<String>()
    };
    assert_eq!(notices("a = auto", "a", "4"), "this was a string, and is now an integer");
    assert_eq!(notices("a = 1", "b", "9s"), "`9s` is written as a duration");
    assert_eq!(notices("a = 1", "b", "5m"), "`5m` is written as an integer, 5000000");
    assert_eq!(notices("a = 1", "b", "0x1f"), "`0x1f` is written as a string, not as an integer");
    assert_eq!(notices("a = 1s", "a", "9s"), "");
}

#[test]
fn paths_append_count_back_and_quote() {
    assert_edits(&[
        (Json, "{\"l\": [1]}", "l[]=2", "{\"l\": [1, 2]}"),
        (Json, "{\"l\": [1]}", ".l[+]=2", "{\"l\": [1, 2]}"),
        (Json, "{\"l\": [1, 2]}", "l[-2]=0", "{\"l\": [0, 2]}"),
        (Json, "{\"l[]\": 1}", "l[]=2", "{\"l[]\": 2}"),
        (Json, "{\"a\": {}}", "a.'b.c/d'=1", "{\"a\": {\"b.c/d\": 1}}"),
        (Json, "{\"a\": {}}", "a/l/0=1", "{\"a\": {\"l\": [1]}}"),
    ]);
}

#[test]
fn an_item_is_picked_by_a_key_s_value() {
    let text = "l:\n- {n: a.b/c, p: 1}\n- {n: 7, p: 1}\n";
    let folder = Folder::with(&[("a.yaml", text), ("a.ucl", "w { t = x; }\n")]);
    folder.run("set l[n=a.b/c].p 2 l[n='7']/q 3 a.yaml").ok();
    assert_eq!(folder.read("a.yaml"), "l:\n- {n: a.b/c, p: 2}\n- {n: 7, p: 1, q: 3}\n");
    folder.run("set l[n=z].p 2 a.yaml").fails(1, &["no item whose `n` is `z`", "`a.b/c`, `7`"]);
    folder.run("set l[0].p 1 l[p=1].p 2 a.yaml").fails(1, &["2 items", "0, 1"]);
    assert_eq!(folder.run("get --raw w[t=x]/t a.ucl").ok(), "x\n");
    assert!(folder.run("merge a.yaml --set l[n=7].p=9 --compact").ok().contains("p: 9"));
}

#[test]
fn a_path_s_syntax_never_becomes_a_key() {
    let text = r#"{"a": {"b.c/d": 1, "e.f": 1, "g": {"h": 1}}, "a.g": {}}"#;
    for path in ["a.b.c/d", r"a.e\.f", "a.g.h"] {
        let mut editor = loader(Json, text).edit().unwrap();
        assert_eq!(editor.set(path, 2).unwrap().text().replace('2', "1"), text, "{path}");
    }
    for path in ["x[n=1].y", "a/*/p", "a(n==1).y", r"a.x\.y", "a.new/key", "a/g.new"] {
        let error = loader(Json, text).edit().unwrap().set(path, 2).unwrap_err();
        assert!(error.message().contains("looks like part of a path"), "{path}: {error}");
    }
    assert_edits(&[(Json, "{\"a\": {}}", "a/'*.x'=1", "{\"a\": {\"*.x\": 1}}")]);
}

#[test]
fn tables_and_sections_are_added_as_such() {
    assert_edits(&[
        (
            Ucl,
            "w \"a\" {\n  n = 1;\n}\n",
            "w/b/n=2",
            "w {\n  \"a\" {\n    n = 1;\n  }\n  b {\n    n = 2;\n  }\n}\n",
        ),
        (Toml, "[a]\nx = 1\n\n[z]\n", "a.b.c.y=2", "[a]\nx = 1\n\n[a.b.c]\ny = 2\n\n[z]\n"),
        (Toml, "[a.b]\nx = 1\n", "a.y=2", "[a]\ny = 2\n\n[a.b]\nx = 1\n"),
        (Toml, "[d]\na = { v = 1 }\n", "d.b.v=2", "[d]\na = { v = 1 }\nb = { v = 2 }\n"),
        (
            Toml,
            "[[t]]\nx = 1\n\n[[t]]\nx = 2\n",
            "t/0/u/y=3",
            "[[t]]\nx = 1\n\n[t.u]\ny = 3\n\n[[t]]\nx = 2\n",
        ),
        (Toml, "a = 1\n\n[t]\nx = 1\n", "t=2", "a = 1\nt = 2\n"),
        (Toml, "[a.b]\nx = 1\n", "a.b", "[a]\n"),
        (
            Ucl,
            "s \"a\" { }\ns \"b\" { }\nz = 1;\n",
            r#"s[]={"c": {"n": 1}}"#,
            "s \"a\" { }\ns \"b\" { }\ns \"c\" { n = 1; }\nz = 1;\n",
        ),
    ]);
    let folder = Folder::with(&[("a.ucl", "s a {\n  n = 1;\n}\n\ns b {\n  n = 2;\n}\n")]);
    folder.run("set s/c/n 3 a.ucl").fails(1, &["--merge-sections"]);
    folder.run("set --merge-sections s/c/n 3 a.ucl").ok();
    assert!(
        folder.read("a.ucl").ends_with("}\n\ns c {\n  n = 3;\n}\n"),
        "{}",
        folder.read("a.ucl")
    );
}

#[test]
fn yaml_keeps_its_styles() {
    assert_edits(&[
        (Yaml, "a:   1 # why\nb: 2\n", "a=0x1f", "a:   0x1f # why\nb: 2\n"),
        (Yaml, "a: # why\nb: 2\n", "a=x", "a: x # why\nb: 2\n"),
        (Yaml, "a: 1 # why\n", "a={\"b\": 1}", "a: # why\n  b: 1\n"),
        (Yaml, "a:\n  b: 1\nc: 2\n", "a=3", "a: 3\nc: 2\n"),
        (Yaml, "a: 'x'\nb: \"x\"\n", "b=y", "a: 'x'\nb: \"y\"\n"),
        (Yaml, "a: yes\n", "a=no", "a: no\n"),
        (Yaml, "a: x\n", "a=no", "a: \"no\"\n"),
        (Yaml, "a: !secret x\n", "a=y", "a: !secret y\n"),
        (Yaml, "a: |\n    x\nb: 1\n", "a=y\nz\n", "a: |\n    y\n    z\nb: 1\n"),
        (Yaml, "a: |\n  x\n", "a=y\n\tz\n", "a: |\n  y\n  \tz\n"),
        (Yaml, "a: [\"x\"]\nb:\n- 'x'\n", "a[]=z", "a: [\"x\", \"z\"]\nb:\n- 'x'\n"),
        (Yaml, "b:\n- 'x'\n", "b[]=z", "b:\n- 'x'\n- 'z'\n"),
        (Yaml, "a: |\n  x\n", "b=1", "a: |\n  x\nb: 1\n"),
        (Yaml, "a: [1, 2]\n", "a[]=3", "a: [1, 2, 3]\n"),
        (Yaml, "a: {x: 1}\n", "a.y=b, c", "a: {x: 1, \"y\": \"b, c\"}\n"),
        (Yaml, "l:\n- a: 1\n", "l[0].b=2", "l:\n- a: 1\n  b: 2\n"),
        (Yaml, "l:\n- a: 1\n", "l[]={\"a\": 2, \"b\": 3}", "l:\n- a: 1\n- a: 2\n  b: 3\n"),
        (Yaml, "l:\n- a: 1 # why\n  b: 2\n", "l[0].a", "l:\n- b: 2\n"),
        (Yaml, "a:\n  # note\n  b: 1\n", "a.b", "a: {}\n  # note\n"),
        (Yaml, "", "a.b=1", "a:\n  b: 1\n"),
    ]);
}

#[test]
fn yaml_overrides_what_is_shared() {
    let base = "base: &b\n  k: 1\n  m:\n    v: 1\n";
    for (before, edit, after) in [
        ("own:\n  <<: *b\n", "own.k=2", "own:\n  <<: *b\n  k: 2\n"),
        ("own:\n  <<: *b\n", "own.m.v=2", "own:\n  <<: *b\n  m:\n    v: 2\n"),
        ("own: *b\n", "own.k=2", "own:\n  <<: *b\n  k: 2\n"),
        ("own: *b\n", "own=2", "own: 2\n"),
    ] {
        assert_edits(&[(Yaml, &format!("{base}{before}"), edit, &format!("{base}{after}"))]);
    }
}

#[test]
fn a_guessed_format_takes_only_what_all_its_rivals_read_alike() {
    let folder = Folder::with(&[("a.conf", "DEBUG: 0\n"), ("pkg.conf", "DEBUG: 0\n")]);
    folder.run("set ENV/a b a.conf").fails(2, &["--from"]);
    folder.run("set DEBUG 1 a.conf").ok();
    folder.run("set ENV/a b pkg.conf").ok();
    assert_eq!(folder.run("get --from ucl ENV/a pkg.conf").ok(), "\"b\"\n");
}

#[test]
fn a_missing_file_is_made_only_on_request() {
    let folder = Folder::with(&[]);
    folder.run("set a 1 a.corn").fails(2, &["a.corn"]);
    folder.run("set --create a 1 a.conf").fails(2, &["--from"]);
    for (name, text) in
        [("a.corn", "{\n    a = 1\n}\n"), ("a.toml", "a = 1\n"), ("a.ucl", "a = 1;\n")]
    {
        folder.run(&format!("set --create a 1 {name}")).ok();
        assert_eq!(folder.read(name), text);
    }
}

#[test]
fn the_include_that_would_override_is_named_in_place_of_the_vendor_s_file() {
    let vendor = "m {\n  k = 1;\n  .include(try=true,priority=9) \"$CURDIR/last.conf\"\n  .include(try=true,priority=1,duplicate=merge) \"$CURDIR/own.conf\"\n}\n";
    let folder =
        Folder::with(&[("a.ucl", ".include \"$CURDIR/vendor.conf\"\n"), ("vendor.conf", vendor)]);
    folder.run("set m/k 2 a.ucl").fails(1, &["set `k` in", "own.conf", "--create"]);
    folder.write("own.conf", "k = 3;\n");
    folder.run("set m/k 2 a.ucl").fails(1, &["own.conf:1:5", "edit that file"]);
}
