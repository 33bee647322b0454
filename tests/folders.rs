//! Which files of a folder `check` looks at, and what it says of the others.

use crate::support::{Folder, run};

/// The files that have a finding.
fn blamed(folder: &Folder, arguments: &str) -> Vec<String> {
    let lines = folder.run(&format!("check --output-format short {arguments}")).stdout;
    lines.lines().map(|line| line.split(':').next().unwrap().into()).collect()
}

#[test]
fn ignore_files_count_only_within_their_repository() {
    let folder = Folder::with(&[
        (".gitignore", "*.json\n"),
        (".ignore", "*.yaml\n"),
        ("outer.json", "{"),
        ("repo/.git/x.json", "{"),
        ("repo/.ignore", "skipped.*\nbuild\n"),
        ("repo/sub/a.json", "{"),
        ("repo/sub/b.yaml", "["),
        ("repo/sub/skipped.json", "{"),
        ("repo/build/c.json", "{"),
    ]);
    for start in [".", "repo", "repo/sub"] {
        assert_eq!(blamed(&folder, start), ["repo/sub/a.json", "repo/sub/b.yaml"], "{start}");
    }
    assert_eq!(blamed(&folder, "repo/build"), ["repo/build/c.json"]);
}

#[test]
fn a_hidden_file_is_checked_only_if_it_is_claimed() {
    let project = "[[files]]\nmatch = ['.github/**', 'conf/*', '.apprc', '*']\nfrom = 'json'\n";
    let files =
        [".github/ci.yml", ".other/a.json", "conf/.gitignore", ".apprc"].map(|name| (name, "{"));
    let folder = Folder::with(&files);
    folder.write(".confx.toml", project);
    assert_eq!(blamed(&folder, "."), [".apprc", ".github/ci.yml"]);
}

#[test]
fn a_table_of_choices_claims_nothing() {
    let project = "[[files]]\nmatch = '**'\ndeny = ['warnings']\n";
    Folder::with(&[(".confx.toml", project), ("README.md", "{"), ("a.json", "1")])
        .run("check .")
        .ok();
}

#[test]
fn what_is_excluded_is_checked_only_by_name() {
    let project = "exclude = ['charts', 'old/', '**/*.conf']\n";
    let files = ["charts/t/a.json", "old/a.json", "a.conf", "older/a.json"].map(|name| (name, "{"));
    let folder = Folder::with(&files);
    folder.write(".confx.toml", project);
    assert_eq!(blamed(&folder, ". old/a.json"), ["older/a.json", "old/a.json"]);
    assert!(!folder.run("check .").stderr.contains("not checked"));
}

#[test]
fn what_was_not_looked_at_is_said_in_one_line() {
    let folder = Folder::with(&[("d/notes.txt", "")]);
    let said = || {
        let outcome = folder.run("check d");
        assert_eq!((outcome.status, outcome.stderr.lines().count()), (0, 1), "{outcome:?}");
        outcome.stderr
    };
    assert!(said().starts_with("nothing was checked"));
    folder.write("d/a.conf", "{");
    folder.write("d/b.inc", "b = 1;");
    assert!(said().starts_with("d/a.conf and 1 more were not checked"));
    folder.write("d/c.ucl", ".include \"$CURDIR/b.inc\"");
    assert!(said().starts_with("d/a.conf was not checked"));
}

#[test]
fn a_finding_is_shown_once_under_a_path_that_works() {
    let project = "[[files]]\nmatch = 'r/*.conf'\nfrom = 'ucl'\nvars = { DIR = 'r' }\n";
    let includer = ".include(glob = true) \"$DIR/b*.conf\"\n";
    let folder = Folder::with(&[
        ("r/.confx.toml", project),
        ("r/r/a.conf", includer),
        ("r/r/c.conf", includer),
    ]);
    for text in ["ttl = 1m;", "ttl = ["] {
        folder.write("r/r/b.conf", text);
        assert_eq!(blamed(&folder, "r"), ["r/r/b.conf"]);
    }
}

#[test]
fn piped_input_is_checked_rather_than_the_working_folder() {
    let folder = Folder::with(&[("a.json", "{")]);
    run(&mut folder.command("check --from json"), "{}").ok();
}

#[test]
fn force_exclude_treats_a_named_file_as_a_found_one() {
    let folder = Folder::with(&[
        (".confx.toml", "exclude = ['old']\n[[files]]\nmatch = 'jail.conf'\nfrom = 'ucl'\n"),
        ("old/a.corn", "{"),
        (".hidden/a.corn", "{"),
        ("nginx.conf", "}"),
        ("jail.conf", "}"),
        ("rspamd/rspamd.conf", "a=1\n"),
    ]);
    let all = "old/a.corn .hidden/a.corn nginx.conf ./jail.conf";
    assert_eq!(blamed(&folder, &format!("--force-exclude {all}")), ["./jail.conf"]);
    folder.run("fmt --force-exclude old/a.corn rspamd/rspamd.conf").ok();
    assert_eq!(folder.read("rspamd/rspamd.conf"), "a=1\n");
}
