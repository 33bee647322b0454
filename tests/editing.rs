//! `set` and `unset`: exactly which bytes change.

use crate::support::{Folder, loader};
use confx::Format::{self, Confl, Corn, Json, Mconf, Moon, Sconf, Toml, Ucl};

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
        (Mconf, "{\n  \"a\": 1,\n  \"b\": 2\n}", "c=3", "{\n  \"a\": 1,\n  \"b\": 2,\n  c: 3\n}"),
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
        (Json, "{\"a\": {}}", "a/b=1", "{\"a\": {\"b\": 1}}"),
        (
            Toml,
            "# top\n\n# t\n[t]\nx = 1\n\n[u]\n",
            "a=1",
            "# top\n\na = 1\n# t\n[t]\nx = 1\n\n[u]\n",
        ),
        (Toml, "[t]\nx = 1\n\n[u]\n", "t/y=2", "[t]\nx = 1\ny = 2\n\n[u]\n"),
        (Toml, "[[t]]\nx = 1\n", r#"t/1={"x": 2}"#, "[[t]]\nx = 1\n\n[[t]]\nx = 2\n"),
    ]);
}

#[test]
fn unset_takes_the_separator_and_the_entry_s_own_comments() {
    assert_edits(&[
        (
            Ucl,
            "# heading\n\n# about a\n/* more\n */\na = 1; # why\n# about b\nb = 2;\n",
            "a",
            "# heading\n\n# about b\nb = 2;\n",
        ),
        (Ucl, "a = 1; b = 2; a = 3\n", "a", "b = 2\n"),
        (Ucl, "s x { }\ns y { }\n", "s/0", "s y { }\n"),
        (Corn, "{\n  a.x = 1\n  b = 2\n  a.y = 3\n}", "a", "{\n  b = 2\n}"),
        (Corn, "{ a.x = 1 }", "a/x", "{ a = {} }"),
        (Mconf, "a = 1\n{ a = 2, b = [1, 2] }", "a", "{ b = [1, 2] }"),
        (Json, "{\n  \"a\": 1,\n  \"b\": 2\n}", "b", "{\n  \"a\": 1\n}"),
        (Sconf, "A:\n\t- x,\n\t# y\n\t- y", "A/1", "A:\n\t- x,"),
        (Toml, "# top\n\n# a\na = 1\n[t]\nx = 1\n", "a", "# top\n\n[t]\nx = 1\n"),
        (Toml, "a = 1\n\n[t]\nx = 1\n", "t", "a = 1\n"),
        (Toml, "# top\n\n# t\n[t]\nx = 1\n\n[u]\n", "t", "# top\n\n[u]\n"),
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
        ("a.yaml", "a: 1\n"),
        ("s.json", r#"{"maxProperties": 3}"#),
    ];
    let folder = Folder::with(&files);
    folder.run("set a 2 a.moon").fails(1, &["other values"]);
    folder.run("set b null a.moon").fails(1, &["cannot hold null"]);
    folder.run("set l/1 2 a.moon").fails(1, &["list of 0"]);
    folder.run("set a/x 2 a.moon").fails(1, &["an integer"]);
    folder.run("unset bb a.moon").fails(1, &["did you mean `b`"]);
    folder.run("set --schema s.json c 1 a.moon").fails(1, &["more than 3"]);
    folder.run("set a 2 a.yaml").fails(1, &["merge", "--set"]);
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
fn a_file_that_changed_meanwhile_is_not_overwritten() {
    let folder = Folder::with(&[("a.json", "[1]")]);
    let mut editor = confx::Editor::open(folder.path("a.json")).unwrap();
    editor.set("0", 2).unwrap();
    folder.write("a.json", "[3]");
    assert_eq!(editor.save().unwrap_err().kind(), confx::ErrorKind::Io);
    assert_eq!(folder.read("a.json"), "[3]");
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_and_the_mode_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real/a.json", "[1]")]);
    std::fs::set_permissions(folder.path("real/a.json"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real/a.json", folder.path("link.json")).unwrap();
    folder.run("set 0 -2 link.json").ok();
    assert!(folder.path("link.json").is_symlink());
    assert_eq!(folder.read("real/a.json"), "[-2]");
    assert_eq!(folder.path("real/a.json").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let folder = Folder::with(&[("a.json", "[1]")]);
    let mut shell = std::process::Command::new("sh");
    shell
        .args([
            "-c",
            "trap '' XFSZ; ulimit -f 0; exec \"$0\" set 0 2 \"$1\"",
            crate::support::CONFX,
        ])
        .arg(folder.path("a.json"));
    crate::support::run(&mut shell, "").fails(2, &["cannot write"]);
    assert_eq!(folder.read("a.json"), "[1]");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
#[cfg(unix)]
fn an_env_file_may_be_a_pipe() {
    let folder = Folder::with(&[("a.mconf", "a = $PIPED\nb = 1\n")]);
    let mut command = folder.command("set b 2 a.mconf --envfile /dev/stdin");
    crate::support::run(&mut command, "PIPED=x\n").ok();
    assert_eq!(folder.read("a.mconf"), "a = $PIPED\nb = 2\n");
}
