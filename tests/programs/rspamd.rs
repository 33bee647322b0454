//! rspamd's folder as one configuration.

use crate::rules::assert_finds;
use crate::support::Folder;

/// A section as the stock files have them.
fn section(opening: &str, body: &str, file: &str) -> String {
    format!(
        "{opening} {{\n{body}\n.include(try = true, priority = 5) \"$DBDIR/dynamic/{file}\"\n\
         .include(try = true, priority = 1, duplicate = merge) \"$LOCAL_CONFDIR/local.d/{file}\"\n\
         .include(try = true, priority = 10) \"$LOCAL_CONFDIR/override.d/{file}\"\n}}\n"
    )
}

pub fn stock() -> Vec<(&'static str, String)> {
    let main = [
        ".include \"$CONFDIR/modules.d/limits.conf\"\n".into(),
        section(
            "options",
            "pid = \"$RUNDIR/pid\"; nets = [a]; dns { wait = 1s; tries = 2; }",
            "options.inc",
        ),
        section("group \"one\"", "symbols { A { weight = 1; } }", "one_group.conf"),
        section("group \"two\"", "", "two_group.conf"),
        section("worker \"normal\"", "count = 1;", "worker-normal.inc"),
    ];
    vec![
        ("m/rspamd.conf", main.concat()),
        (
            "m/modules.d/limits.conf",
            section("limits", "window = 5min; prefix = \"l\"; senders = 1;", "limits.conf"),
        ),
        ("m/maps.d/words.inc", "not { ucl\n".into()),
    ]
}

fn tree(own: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(own);
    stock().into_iter().for_each(|(name, text)| folder.write(name, text));
    folder
}

#[test]
fn a_healthy_tree_is_silent_and_is_one_value() {
    let folder = tree(&[
        (
            "m/local.d/limits.conf",
            "map = \"/etc/rspamd/local.d/friends.inc\";\n.include(priority = 1) \"/etc/rspamd/local.d/more.conf\"\n",
        ),
        ("m/local.d/friends.inc", "a.example = {\n"),
        ("m/local.d/more.conf", "senders = 9;\n"),
    ]);
    let outcome = folder.run("check --strict m");
    assert_eq!((outcome.status, outcome.stdout + &outcome.stderr), (0, String::new()));
    for (path, wanted) in [
        ("limits/senders", "9"),
        ("group/one/symbols/A/weight", "1"),
        ("options/pid", "$RUNDIR/pid"),
    ] {
        assert_eq!(folder.run(&format!("get --raw {path} m")).ok().trim(), wanted);
    }
    assert_eq!(folder.run("get --raw options/pid --var RUNDIR=/run m").ok(), "/run/pid\n");
}

#[test]
fn the_rest_is_checked_past_a_broken_file() {
    let folder = tree(&[
        ("m/local.d/limits.conf", "a = ;\nb = 1;\nc = ;\n"),
        ("m/local.d/options.inc", "\n\n\n.include \"$LOCAL_CONFDIR/local.d/gone.inc\"\n"),
        ("m/local.d/worker-normal.inc", "\n\n\n\ncuont = 2;\n"),
    ]);
    let (first, second) = ("1 error invalid-syntax", "3 error invalid-syntax");
    assert_finds(
        &folder,
        "m",
        1,
        &[first, second, "4 error failed-import", "5 warning misspelt-key"],
    );
    assert_finds(&folder, "m/local.d/worker-normal.inc", 0, &["5 warning misspelt-key"]);
}

#[test]
fn quiet_mistakes_are_warnings() {
    for (file, text, wanted) in [
        ("local.d/limit.conf", "a = 1;", &["1 warning unused-file"][..]),
        ("options.inc", "a = 1;", &["1 warning unused-file"]),
        ("local.d/empty.conf", "# Nothing yet.", &[]),
        ("local.d/one_group.conf", "group \"one\" { a = 1; }", &["1 warning repeated-section"]),
        ("local.d/limits.conf", "window = 5m;", &["1 warning million-for-minutes"]),
        ("local.d/limits.conf", "enable = no;\nsomething_new = 1;", &["1 warning misspelt-key"]),
        ("local.d/options.inc", "dns { triess = 1; tires = 1; }", &["1 warning misspelt-key"]),
        ("override.d/options.inc", "dns { wait = 2s; }", &["1 warning override-drops-keys"]),
        ("override.d/options.inc", "dns { wait = 2s; tries = 1; }", &[]),
        ("local.d/options.inc", "size = 1.5kb;", &["1 warning unportable-value"]),
    ] {
        assert_finds(&tree(&[(&format!("m/{file}"), text)]), "m", 0, wanted);
    }
}

#[test]
fn a_tree_needs_no_stock_files() {
    let folder = Folder::with(&[
        ("rspamd/local.d/logging.inc", ".include \"$CONFDIR/logging.inc\"\n"),
        ("rspamd/local.d/from_a_later_release.conf", "a = 1;\n"),
        ("rspamd/local.d/domains.inc", "a.example\n"),
        ("rspamd/local.d/greylist.conf", "\nkey_prefx = g;\n"),
    ]);
    assert_finds(&folder, "rspamd", 0, &["2 warning misspelt-key"]);
    assert_eq!(folder.run("set worker/controller/count 2 rspamd").status, 0);
    let wanted = r#"{"greylist":{"key_prefx":"g"},"worker":{"controller":{"count":2}}}"#;
    assert_eq!(folder.run("to json --compact rspamd").ok().trim(), wanted);
}

#[test]
fn another_program_s_rspamd_conf_makes_no_tree() {
    let folder = Folder::with(&[
        ("sites/rspamd.conf", "server { listen 80; }\n"),
        ("sites/b.conf", "[a]\nb = 1\n"),
    ]);
    assert_eq!(folder.run("get a/b sites/b.conf").ok(), "1\n");
}

#[test]
fn set_writes_the_administrator_s_file() {
    let folder = tree(&[("m/override.d/worker-normal.inc", "count = 2; # two\n")]);
    assert_eq!(folder.run("set limits/prefix yes options/nets[] b worker/normal/count 3 group/two/max_score 4 m").status, 0);
    assert_eq!(folder.read("m/local.d/limits.conf"), "prefix = \"yes\";\n");
    assert_eq!(folder.read("m/local.d/options.inc"), "nets = [\"b\"];\n");
    assert_eq!(folder.read("m/override.d/worker-normal.inc"), "count = 3; # two\n");
    assert_eq!(folder.read("m/local.d/two_group.conf"), "max_score = 4;\n");

    // `local.d` can only add to a list.
    assert_eq!(folder.run("set options/nets [1] m").status, 0);
    assert_eq!(folder.run("get --compact --to json options/nets m").ok(), "[1]\n");

    folder.run("set limits/senders 2 limts/senders 2 m").fails(1, &["did you mean `limits`"]);
    folder.run("unset limits/senders m").fails(1, &["stock file"]);
    assert!(folder.run("unset limits/prefix m").stderr.contains("limits.conf:2:"));
    assert_eq!(folder.read("m/local.d/limits.conf"), "");
    stock().into_iter().for_each(|(name, text)| assert_eq!(folder.read(name), text));
}

#[test]
fn fmt_and_fix_leave_stock_files_and_maps_alone() {
    let folder =
        tree(&[("m/local.d/limits.conf", "a=1.5kb;\n"), ("m/local.d/words.inc", "one   two\n")]);
    assert_eq!(folder.run("fmt m").status, 0);
    assert_eq!(folder.run("check --fix m").status, 0);
    assert_eq!(
        (folder.read("m/local.d/limits.conf"), folder.read("m/local.d/words.inc")),
        ("a = 1536;\n".into(), "one   two\n".into())
    );
    stock().into_iter().for_each(|(name, text)| assert_eq!(folder.read(name), text));
}
