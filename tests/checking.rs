//! `check`: every error at once, folders, fixes, and output for programs.

use crate::support::{Folder, loader, run};
use confx::Format::{self, Corn, Json, Mconf, Moon, Sconf, Toml, Ucl, Yaml};

#[track_caller]
fn assert_error_lines(cases: &[(Format, &str, &[usize])]) {
    for &(format, text, lines) in cases {
        let error = loader(format, text).check().unwrap_err();
        let found: Vec<usize> = error.iter().map(|one| one.origin().unwrap().line()).collect();
        assert_eq!(found, lines, "{text}\n{error}");
        assert_eq!(format!("{error:#}"), loader(format, text).read().unwrap_err().to_string());
    }
}

#[test]
fn independent_errors_are_all_found() {
    assert_error_lines(&[
        (Corn, "{\n  a = x\n  b = \"\\q\"\n  c = $no\n  d = \"$nor $that\"\n}", &[2, 3, 4, 5, 5]),
        (Moon, "a: @no\nb 1\nc: 99999999999999999999\n", &[2, 1, 3]),
        (Mconf, "a = [1 2]\nb = 1\nc = $NO\nd: }\n", &[1, 3, 4]),
        (Ucl, "a = \"x\" y;\nm {\n  b = ;\n  c = 1;\n}\n.what 1\n", &[1, 3, 6]),
        (Ucl, "a = ;\nb = 1;\n}\nc = 2;\nd = ;\n", &[1, 3, 5]),
        (Corn, "{\n  a = [1 2\n  b = 1\n  c = x\n  d = 2\n}", &[2, 4]),
        (Corn, "{\n  a = x\n  b = 1\n  c = {\n    d =\n  }\n}", &[2, 6]),
        (Sconf, "A 1\nB:\n\tC:2\n\tD: 1\n\tD: 2\n", &[1, 3, 5]),
        (Json, "{\n  \"a\": 1\n  \"b\": 2,\n  \"c\": x,\n  \"d\": [1,]\n}", &[3, 4, 5]),
        (Toml, "a = x\nb = 1\n[t]\nc = \"y\n", &[1, 4]),
        (Yaml, "a: \"\\q\"\nb: 1\nc: 2\nd: x: y\n", &[1, 4]),
    ]);
}

#[test]
fn a_bracket_in_a_string_or_a_comment_hides_no_error() {
    assert_error_lines(&[
        (Ucl, "h = <<E\nif (x) {\nE\na = ;\nb = ;\nc = ;\nd = 1;\n", &[4, 5, 6]),
        (Ucl, "/* {\n*/ s = 'a\n[b';\na = ;\nb = ;\nc = ;\nd = 1;\n", &[4, 5, 6]),
        (Moon, "h: <<E\n{\nE\na 1\nb 2\nc 3\nd: 4\n", &[4, 5, 6]),
        (Corn, "{\n  s = \"a\n  {\"\n  a = x\n  b = y\n  c = z\n  d = 1\n}", &[4, 5, 6]),
        (Toml, "s = '''\n[\n'''\na = x\nb = y\nc = z\nd = 1\n", &[4, 5, 6]),
        (Yaml, "s: |\n  {\na: \"\\q\"\nb: \"\\q\"\nc: \"\\q\"\nd: 1\n", &[3, 4, 5]),
        (Sconf, "S: {\nA 1\nB 2\nC 3\nD: 4\n", &[2, 3, 4]),
        (Mconf, "port = $nope\nb = $port\n", &[1, 2]),
    ]);
}

#[test]
fn a_search_that_stops_says_so_and_keeps_the_tree_above() {
    let text = format!("{{\n{}}}\n", "  good = 1\n  bad = x\n".repeat(50));
    let mut options = confval::ReadOptions::default();
    options.limits.recovery_bytes = 1 << 20;
    let source = confval::Source::verbatim("input", &text);
    let recovered =
        confx_text::recover(confx_core::language(Corn), &source, &options, &confval::host::Nothing);
    let (last, found) = recovered.errors.split_last().unwrap();
    assert!(last.message().contains("stopped looking") && found.len() > 5, "{last}");
    let entries = recovered.tree.root().descendants().filter(|node| node.text() == "good");
    assert_eq!(entries.count(), found.len());
}

#[test]
fn one_slip_gives_one_error() {
    assert_error_lines(&[
        (Corn, "{\n  a = [1, 2, 3]\n  b = 1\n}", &[2]),
        (Corn, "{\n  a = \"open\n  b = \"x\"\n  c = \"y\"\n}", &[2]),
        (Corn, "{\n  a = {\n    b = 1\n  c = 2\n}", &[1]),
        (Corn, "let {\n  $aa = x\n  $bb = $aa\n} in {\n  c = $aa\n  d = \"$bb\"\n}", &[2]),
        (Corn, "{\n  a = 1\n", &[1]),
        (Corn, "\n  a = 1\n  // b\n  b = 2\n  c = 3\n}", &[2]),
        (Corn, "{\n  a =\n    b = 1\n  }\n  c = 2\n  d = 3\n}", &[2]),
        (
            Corn,
            "let {\n  $new =\n  $aa = { x = 1 }\n  $bb = { x = 2 }\n} in { l = [ $aa $bb ] }",
            &[2],
        ),
        (Corn, "{\n  a =\n  b = { x = 1 }\n  c = 2\n}", &[2]),
        (Mconf, "$new =\n$aa = 1\nb =\nc = $aa\n", &[1, 3]),
        (Corn, "let {\n  $aa = [\n    b = 1 }\n  ]\n} in {\n  c = $aa\n}", &[2]),
        (Corn, "{\n  a = 1\n  b = \"open }\n", &[3]),
        (Ucl, "a {\n  b = \"open }\nc = 1;\n", &[2]),
        (Mconf, "@import \"none\"\na = $theirs\n", &[1]),
        (Moon, "a:\n  b: 1\n}\nc: 2\n", &[1]),
        (Moon, "@a: @no\nb: @a\n", &[1]),
        (Ucl, "a {\n  b = 1;\nc {\n  d = 2;\n}\n", &[1]),
        (Ucl, "a = 1;\n}\nb = 2;\n", &[2]),
        (Sconf, "A\n\tB: 1\n\tC: 2\nD: 3\n", &[1]),
        (Json, "{\n  \"a\": [1,\n  \"b\": 2,\n  \"c\": 3\n}", &[3]),
    ]);
}

#[test]
fn a_bracket_added_to_read_on_is_never_blamed() {
    assert_error_lines(&[(Corn, "{ a = [1 2\n b = 3\n c = \"open }\n", &[1])]);
}

#[test]
fn a_folder_s_claimed_files_are_checked_in_order() {
    let folder = Folder::with(&[
        ("z.json", "["),
        ("a/pkg.conf", "x = \"\n"),
        ("a/ok.yaml", "a: 1\n---\na: 2\n"),
        ("a/notes.txt", "{"),
        ("a/other.conf", "{"),
        (".hidden/b.json", "{"),
        ("built/b.json", "{"),
        (".gitignore", "built\n"),
    ]);
    let outcome = folder.run("check --output-format short .");
    let files: Vec<&str> =
        outcome.stdout.lines().filter_map(|line| line.split(':').next()).collect();
    assert_eq!((outcome.status, files), (1, vec!["a/pkg.conf", "z.json"]));
    assert!(outcome.stderr.starts_with("a/other.conf was not checked"), "{}", outcome.stderr);
    assert!(outcome.stderr.ends_with("\n3 files: 2 failed\n"), "{}", outcome.stderr);
    assert_eq!(folder.run("check a/ok.yaml a/ok.yaml").ok(), "");
}

#[test]
fn findings_are_printed_for_programs() {
    let folder = Folder::with(&[("a,b.moon", "x: 0.9\n"), ("c.json", "[100%]")]);
    let github = folder.run("check --strict --output-format github a,b.moon").stdout;
    assert!(
        github.starts_with("::warning file=a%2Cb.moon,line=1,col=4,endColumn=7::Moon's"),
        "{github}"
    );
    let json = folder.run("check --output-format json c.json none.json");
    let found: serde_json::Value = serde_json::from_str(&json.stdout).unwrap();
    assert_eq!((&found[0]["column"], &found[0]["severity"]), (&5.into(), &"error".into()));
    assert_eq!((&found[1]["file"], json.status), (&"none.json".into(), 2));
    assert_eq!(folder.run("check --output-format json a,b.moon").ok(), "[]\n");
}

#[test]
fn fixes_keep_the_value_and_satisfy_strict() {
    for (format, before, after) in [
        (Corn, "{ 1a = \"\\u2603\" }", "{ '1a' = \"☃\" }"),
        (Moon, "a : 'x';\nb: text # c\n", "a: \"x\"\nb: text; # c\n"),
        (Mconf, "$p ?= 1e3,\non = [word, $p]\n", "$p = $p ? 1.0e3\n\"on\" = [\"word\", $p]\n"),
        (Ucl, "// c\na = 1.5kb;\n", "# c\na = 1536;\n"),
        (Sconf, "A:\n  B:\n    C: 1\n \n", "A:\n\tB:\n\t\tC: 1\n\n"),
    ] {
        let mut editor = loader(format, before).edit().unwrap();
        assert_eq!(editor.fix().unwrap().text(), after);
        assert_eq!(editor.loader().strict(true).read().unwrap().notices().len(), 0, "{after}");
    }
}

#[test]
fn what_has_no_fix_is_still_reported() {
    let folder = Folder::with(&[("a.corn", "let { $x = 1 } in { 1a = $x }")]);
    folder.run("check --strict --fix a.corn").fails(1, &["one letter"]);
    assert_eq!(folder.read("a.corn"), "let { $x = 1 } in { '1a' = $x }");
}

#[test]
fn a_fix_tells_the_old_reading_and_the_new() {
    let folder = Folder::with(&[("a.confl", "re = \"[\\\\/]x\"\n")]);
    folder
        .run("check --fix a.confl")
        .fails(0, &[r"so it reads `[\\/]x`", r"it now reads the text `[\/]x`"]);
    let piped = run(&mut folder.command("check --fix --from moon --output-format json"), "a: 0.9");
    assert_eq!((piped.status, &*piped.stdout), (0, "a: .9"));
    assert!(piped.stderr.contains("as a string") && piped.stderr.ends_with("[]\n"), "{piped:?}");
}

#[test]
fn an_imported_file_s_notices_are_given_once() {
    let folder = Folder::with(&[
        ("a.ucl", ".include \"b.ucl\"\n"),
        ("b.ucl", "size = 1.5kb;\n"),
        ("c.mconf", "@import \"d.mconf\"\n"),
        ("d.mconf", "@import \"c.mconf\"\nn = 1e3\n"),
    ]);
    let outcome = folder.run("check --strict --output-format short .");
    assert_eq!((outcome.status, outcome.stdout.matches("b.ucl:1:8").count()), (1, 1));
    assert!(outcome.stdout.contains("d.mconf:2:5"), "{}", outcome.stdout);
}
