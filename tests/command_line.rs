//! The binary in a pipeline: streams, exit statuses and flags.

use crate::support::{Folder, run};
use std::process::Stdio;

#[test]
fn exit_statuses() {
    let folder = Folder::with(&[
        ("bad.corn", "{"),
        ("good.corn", "{ a = null b = false }"),
        ("a.conf", "a = 1\na = 2"),
    ]);
    folder.run("to json bad.corn").fails(1, &["bad.corn:1:1"]);
    folder.run("to json absent.corn").fails(2, &["absent.corn"]);
    folder.run("to json .").fails(2, &["folder"]);
    folder.run("to json a.conf").fails(2, &["--from ucl", "--from mconf"]);
    folder.run("to moon-legacy good.corn").fails(2, &["moon"]);
    folder.run("check absent.corn good.corn bad.corn").fails(2, &["absent.corn", "bad.corn"]);
    folder.run("get c good.corn").fails(1, &["no key `c`"]);
    folder.run("diff - -").fails(2, &["only once"]);
    assert_eq!(
        folder.run("get a good.corn").ok() + &folder.run("get b good.corn").ok(),
        "null\nfalse\n"
    );
}

#[test]
fn standard_input() {
    let folder = Folder::with(&[]);
    assert_eq!(
        run(&mut folder.command("to json --compact --sort-keys"), "{ b = 1 a.z = 2 a.y = 3 }").ok(),
        "{\"a\":{\"y\":3,\"z\":2},\"b\":1}\n"
    );
    assert_eq!(run(&mut folder.command("set a 2 - --from moon"), "a: 1 # x\n").ok(), "a: 2 # x\n");
    run(&mut folder.command("check --from corn"), "\n{").fails(1, &["<stdin>:2:1"]);
}

#[test]
fn an_output_file_is_replaced_only_on_success() {
    let folder = Folder::with(&[("a.json", r#"{"a": null}"#), ("out", "old")]);
    folder.run("to toml a.json -o out").fails(1, &["--lossy"]);
    assert_eq!(folder.read("out"), "old");
    folder.run("to yaml a.json -o out").ok();
    assert_eq!(folder.read("out"), "a: null\n");
    folder.run("to yaml a.json -o absent/out").fails(2, &["cannot write"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[("a.json", &format!("[{}0]", "0,".repeat(50_000)))]);
    let mut child = folder
        .command("to json a.json")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn get() {
    let folder = Folder::with(&[
        ("a.moon", "m: {l: [x; 2 1m] n: \"a\nb\"}\nbroken: [\"a\nb\"]"),
        ("a.sconf", "V: 1.10\nL:\n\t- a"),
    ]);
    assert_eq!(folder.run("get m.l a.moon").ok(), "[\"x\" 2 1m0s]\n");
    assert_eq!(folder.run("get --raw m/l a.moon").ok(), "x\n2\n1m0s\n");
    assert_eq!(folder.run("get --raw --durations seconds m.l[2] a.moon").ok(), "60.0\n");
    assert_eq!(folder.run("get --to json m/n a.moon").ok(), "\"a\\nb\"\n");
    assert_eq!(folder.run("get --raw V a.sconf").ok(), "1.10\n");
    assert_eq!(folder.run("get L a.sconf").ok(), "- a\n");
    folder.run("get --raw broken a.moon").fails(1, &["line break"]);
}

#[test]
fn eval_prints_constants_in_each_language_s_way() {
    let folder = Folder::with(&[
        ("a.corn", "let { $pp = 1 } in { a = $pp }"),
        ("a.moon", "@p: 1\na: @p"),
        ("a.mconf", "$p-q = 1 a = $p-q"),
    ]);
    assert_eq!(folder.run("eval a.corn").ok(), "{\n    a = 1\n}\n");
    assert_eq!(
        folder.run("eval --constants a.corn").ok(),
        "let {\n    $pp = 1\n} in {\n    a = 1\n}\n"
    );
    assert_eq!(folder.run("eval --constants a.moon").ok(), "@p: 1\n\na: 1\n");
    assert_eq!(folder.run("eval --constants a.mconf").ok(), "$p-q = 1\n\na = 1\n");
}

#[test]
fn the_real_environment_wins_over_env_files() {
    let folder = Folder::with(&[
        ("a.mconf", "l = [$A, $B, $C]"),
        (".env", "\u{FEFF}A=file\r\nB='b b'\r\n"),
        ("more.env", "C=c\n"),
        ("bad.env", "A=1\nB='b\n"),
    ]);
    let mut command = folder.command("get --raw l a.mconf --dotenv --envfile more.env");
    assert_eq!(run(command.env("A", "real"), "").ok(), "real\nb b\nc\n");
    folder.run("check a.mconf --envfile bad.env").fails(1, &["bad.env:2:3"]);
    folder.run("check a.mconf --envfile absent.env").fails(2, &["absent.env"]);
}

#[test]
fn messages_escape_control_characters_and_have_no_colour_in_a_pipe() {
    let folder = Folder::with(&[
        ("a.corn", "{ a = x\u{1b}[2J\u{202E} }"),
        ("a.json", r#"{"\u001b": null, "b": "\u009b"}"#),
        ("b.json", "{}"),
    ]);
    for arguments in ["check a.corn", "to toml a.json", "diff a.json b.json", "explain . a.json"] {
        let outcome = folder.run(arguments);
        let text = outcome.stdout + &outcome.stderr;
        assert!(
            text.contains("\\u{1b}") && !text.contains(['\u{1b}', '\u{9b}', '\u{202E}']),
            "{text:?}"
        );
    }
}

#[test]
fn many_errors_and_long_lines_are_cut_short() {
    let folder = Folder::with(&[("a.json", &format!("{{\"l\": [{}null]}}", "null,".repeat(4999)))]);
    let stderr = folder.run("to toml a.json").stderr;
    assert!(stderr.len() < 30_000 && stderr.ends_with("and 4900 more\n"), "{stderr}");
}

#[test]
fn completions_and_man_pages() {
    let folder = Folder::with(&[]);
    assert!(folder.run("completions bash").ok().contains("--merge-sections"));
    folder.run("manpages .").ok();
    assert!(folder.read("confx-to.1").contains("Examples"));
}

#[test]
fn output_into_a_missing_folder_says_so() {
    let folder = Folder::with(&[("a.json", "{}")]);
    folder.run("to yaml a.json -o absent/a.yaml").fails(2, &["its folder does not exist"]);
}

#[test]
fn a_long_text_is_printed_whole_or_not_at_all() {
    let items = vec!["\"some text\""; 20_000].join(", ");
    let folder = Folder::with(&[
        ("a.ucl", &format!("l = [{items}]")),
        ("b.ucl", &format!("l = [{items}, nan]")),
    ]);
    folder.run("to json a.ucl -o a.json").ok();
    assert_eq!(folder.run("to json a.ucl").ok(), folder.read("a.json"));
    folder.run("to json b.ucl").fails(1, &["NaN"]);
}
