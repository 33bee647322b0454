//! `.confx.toml`.

use crate::support::{Folder, run};

const PROJECT: &str = r#"
[[files]]
match = "**/*.conf"
from = "moon"
indent = 3

[[files]]
match = ["mail/*.conf"]
from = "ucl"
vars = { DIR = "mail", WHO = "project" }
schema = "s.json"
"#;

fn project() -> Folder {
    Folder::with(&[
        (".confx.toml", PROJECT),
        ("s.json", r#"{"properties": {"size": {"maximum": 5000}}}"#),
        ("mail/a.conf", "size: 1k\nwho: \"$WHO\"\n.include \"$DIR/more.inc\"\n"),
        ("mail/more.inc", "more = true;\n"),
        ("mail/deep/b.conf", "m: {\nsize: 1k\n}\n"),
    ])
}

#[test]
fn later_tables_win_and_flags_win_over_them() {
    let folder = project();
    let json = |arguments: &str| folder.run(&format!("to json --compact {arguments}")).ok();
    assert_eq!(json("mail/a.conf"), "{\"size\":1000,\"who\":\"project\",\"more\":true}\n");
    assert!(json("mail/a.conf --var WHO=flag").contains("flag"));
    assert_eq!(json("mail/deep/b.conf"), "{\"m\":{\"size\":\"1k\"}}\n");
    assert_eq!(json("mail/deep/b.conf --from ucl"), "{\"m\":{\"size\":1000}}\n");
    folder.run("set size 6k mail/a.conf").fails(1, &["5000"]);
    folder.run("fmt mail/deep/b.conf").ok();
    assert_eq!(folder.read("mail/deep/b.conf"), "m: {\n   size: 1k\n}\n");
    folder.run("set --create n 1 mail/new.conf").ok();
    assert_eq!(folder.read("mail/new.conf"), "n = 1;\n");
}

#[test]
fn its_folders_are_found_from_any_working_folder() {
    let folder = project();
    let mut command = folder.command("get more ../a.conf");
    assert_eq!(run(command.current_dir(folder.path("mail/deep")), "").ok(), "true\n");
}

#[test]
fn it_is_ignored_on_request_and_above_a_repository() {
    let folder = project();
    for flag in ["--no-project", "--sandbox"] {
        folder.run(&format!("check {flag} mail/a.conf")).fails(1, &["DIR"]);
    }
    folder.write("mail/.git/HEAD", "");
    folder.run("check mail/a.conf").fails(1, &["DIR"]);
}

#[cfg(unix)]
#[test]
fn another_user_s_is_passed_over() {
    let folder = project();
    // Only root can give a file away.
    let is_given = std::os::unix::fs::chown(folder.path(".confx.toml"), Some(54_321), None).is_ok();
    assert_eq!(folder.run("check mail/a.conf").status, i32::from(is_given));
}

#[test]
fn its_own_mistakes_are_placed() {
    for (text, words) in [
        ("[[files]]\nmatch = \"*\"\nform = \"ucl\"", [".confx.toml:3:1", "did you mean `from`"]),
        ("[[files]]\nmatch = \"*\"\nfrom = \"ucll\"", [".confx.toml:3:8", "did you mean `ucl`"]),
        ("[[files]]\nmatch = \"[\"", [".confx.toml:2:9", "pattern"]),
        ("[[files]]\nmatch = \"*\"\nindent = 0", [".confx.toml:3:10", "1 to 16"]),
        ("[[files]]\nmatch = \"*\"\nvars = { A = 1 }", [".confx.toml:3:14", "a string"]),
        ("[[files]]\nmatch = \"*\"\nschema = \"no.json\"", [".confx.toml:3:10", "no.json"]),
        ("[[files]]\nfrom = \"ucl\"", [".confx.toml:1:1", "`match`"]),
        ("[files]\nmatch = \"*\"", [".confx.toml:1:1", "[[files]]"]),
    ] {
        Folder::with(&[(".confx.toml", text), ("a.json", "1")]).run("check .").fails(2, &words);
    }
}
