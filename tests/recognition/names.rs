//! What a file's name and place say about its format.

use crate::rules::assert_finds;
use crate::support::Folder;
use confx::{ErrorKind, Format, Loader};

/// The path of a small file of each program, its format, and its text.
const PROGRAM_FILES: [(&str, &str, &str); 8] = [
    ("nats-a.conf", "nats", "// Ours.\nport: 4222;\nwrite_deadline: 10s;\ntoken: \"$TOKEN\";\n"),
    (
        "pkg.conf",
        "ucl",
        "PKG_DBDIR: \"/var/db/pkg\"\nASSUME_ALWAYS_YES: true\nPKG_ENV: {\n  http_proxy: \"a\",\n}\n",
    ),
    ("pkg/repos/own.conf", "ucl", "own: {\n  url: \"file:///p\",\n  enabled: yes\n}\n"),
    (
        "nats.conf",
        "nats",
        "port: 4333\nserver_name: \"a\"\ncluster {\n  routes: [\"b\", \"c\"]\n}\n",
    ),
    ("nats-server.conf", "nats", "port: 4333\nhttp: \"a\"\ntls {\n  cert_file: \"b\"\n}\n"),
    (
        "mox.conf",
        "sconf",
        "DataDir: ../data\nLogLevel: info\nListeners:\n\tlocal:\n\t\tIPs:\n\t\t\t- a\n",
    ),
    (
        "rspamd/local.d/redis.conf",
        "ucl",
        "servers = [\"a\", \"b\"];\ndb = \"1\"; # main\nown { timeout = 1s; }\n",
    ),
    ("ironbar/config.corn", "corn", "let { $a = \"b\" } in {\n  end = [ { type = $a } ]\n}\n"),
];

const BROKEN_PKG: &str = "PKG_DBDIR: \"/var/db/pkg\nASSUME_ALWAYS_YES: true\n";

#[test]
fn a_missing_punctuation_character_never_makes_a_program_s_file_another_language() {
    let mut broken = 0;
    for (path, format, text) in PROGRAM_FILES {
        for (offset, _) in text.match_indices(|c: char| c.is_ascii_punctuation()) {
            let mutant = [&text[..offset], &text[offset + 1..]].concat();
            broken += usize::from(assert_stays_in_format(path, format, &mutant));
        }
    }
    assert!(broken > 40, "only {broken} of the deletions broke their file");
}

/// Checks that each command treats `text` at `path` as it does with `--from format`. Returns
/// whether the text is invalid.
fn assert_stays_in_format(path: &str, format: &str, text: &str) -> bool {
    let folder = Folder::with(&[(path, text)]);
    let run_both = |command: &str| {
        let by_name = folder.run(&format!("{command} {path}"));
        (by_name, folder.run(&format!("{command} --from {format} {path}")))
    };

    let (by_name, told) = run_both("check --output-format short");
    // The hints may differ, since one of them says where the format came from.
    let without_hints = |output: &str| -> Vec<String> {
        output.lines().map(|line| line.split(" (").next().unwrap().into()).collect()
    };
    assert_eq!(by_name.status, told.status, "{path}:\n{text}");
    assert_eq!(without_hints(&by_name.stdout), without_hints(&told.stdout), "{path}:\n{text}");

    let (by_name, told) = run_both("set --dry-run added 1");
    assert_eq!((by_name.status, by_name.stdout), (told.status, told.stdout), "{path}:\n{text}");

    let (by_name, told) = run_both("to json");
    let is_announced = told.status != 0 && by_name.stderr.contains("[doubtful-format]");
    assert!(by_name.stdout == told.stdout || is_announced, "{path}:\n{text}");
    told.status != 0
}

#[test]
fn another_program_s_file_of_the_same_name_still_opens_with_a_warning() {
    let folder = Folder::with(&[("pkg.conf", "[a]\nb = 1\n")]);
    let outcome = folder.run("get a/b pkg.conf");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (0, "1\n"));
    for words in ["not valid UCL", "read as toml", "pkg.conf:2:1", "[doubtful-format]"] {
        assert!(outcome.stderr.contains(words), "{}", outcome.stderr);
    }
    assert!(folder.run("translate yaml pkg.conf").stderr.contains("[doubtful-format]"));

    for command in ["check", "set a/b 2", "unset a/b", "fmt"] {
        folder.run(&format!("{command} pkg.conf")).fails(1, &["pkg.conf:2:1", "--from"]);
    }
    folder.run("fmt --check pkg.conf").fails(0, &["[doubtful-format]"]);
    folder.run("check --from toml pkg.conf").ok();
    folder.run("check --program none pkg.conf").ok();
    folder.run("get a/b --program pkg pkg.conf").fails(1, &["pkg.conf:2:1"]);
}

#[test]
fn fmt_check_passes_such_a_file_only_as_an_earlier_release_formatted_it() {
    let folder = Folder::with(&[("a/mox.conf", "a = 1;\n"), ("b/mox.conf", "a=1;\n")]);
    folder.run("fmt --check a/mox.conf").fails(0, &["not valid sconf"]);
    folder.run("fmt --check b/mox.conf").fails(1, &["[invalid-syntax]"]);
    folder.write("pkg.conf", BROKEN_PKG);
    folder.run("fmt --check pkg.conf").fails(1, &["never closed"]);
}

#[test]
fn program_none_makes_a_name_count_only_for_valid_text() {
    let folder =
        Folder::with(&[("mox.conf", "DataDir = x\n"), ("nats.conf", "[program:nats]\na=b\n")]);
    folder.run("check --program none mox.conf").ok();
    folder.run("set DataDir y --program none mox.conf").ok();
    folder.run("check nats.conf").fails(1, &["read as nats because of its name"]);
}

#[test]
fn the_library_goes_by_the_same_names() {
    let loader = Loader::new().text("pkg.conf", BROKEN_PKG);
    assert_eq!(loader.read().unwrap().notices()[0].rule(), "doubtful-format");
    assert_eq!(loader.check().unwrap_err().rule(), "unclosed-text");
    assert_eq!(loader.edit().unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_file_in_a_program_s_folder_is_read_otherwise_only_if_it_shows_another_format() {
    let folder = Folder::with(&[
        ("pkg/repos/broken.conf", "url: \"a\nenabled: true\n"),
        ("pkg/repos/other.conf", "[a]\nb = 1\n"),
    ]);
    folder.run("to json pkg/repos/broken.conf").fails(1, &["never closed"]);
    let outcome = folder.run("get a/b pkg/repos/other.conf");
    assert!(outcome.stdout == "1\n" && outcome.stderr.contains("[doubtful-format]"));
}

#[test]
fn a_loose_name_counts_only_if_the_content_agrees() {
    for (text, wanted) in [
        ("", Format::Nats),
        ("port: 4333\nping_interval: 30s\n", Format::Nats),
        ("port: 4333;\nping_interval: 30s;\n", Format::Nats),
        ("port = 4222;\nping_interval = 30s;\n", Format::Nats),
        ("size = 1k;\n", Format::Ucl),
        ("upstream nats {\n  server a;\n}\n", Format::Ucl),
        ("[client]\nurl = \"a\"\n", Format::Toml),
    ] {
        let config = Loader::new().text("nats-a.conf", text).read().unwrap();
        assert_eq!((config.format(), config.notices().len()), (Some(wanted), 0), "{text}");
    }

    let overruled = Loader::new().text("nats-a.conf", "timeout = 30s;\n").read().unwrap();
    assert_eq!(overruled.format(), Some(Format::Ucl));
    assert!(overruled.notices()[0].message().contains("may be nats"));

    let folder = Folder::with(&[
        (
            "etc/nats-proxy.conf",
            "server {\n  listen 80;\n  location ~ ^/(a|b) { return 404; }\n}\n",
        ),
        ("etc/nats-worker.conf", "[program:nats]\ncommand=/bin/worker\n"),
        ("etc/nats-server.conf", "port: 4333\ntoken: \"$TOKEN\"\n"),
    ]);
    let outcome = folder.run("check --output-format short etc");
    assert_eq!((outcome.status, outcome.stdout.lines().count()), (0, 1), "{outcome:?}");
    assert!(outcome.stdout.contains("[quoted-variable]"));
    assert!(outcome.stderr.contains("nats-proxy.conf and 1 more were not checked"));
}

#[test]
fn a_json_file_holds_one_value() {
    let two_values = "{\"a\": 1}\n{\"a\": 2}\n";
    let folder = Folder::with(&[
        ("package.json", two_values),
        ("log.jsonl", two_values),
        ("log", two_values),
    ]);
    assert_finds(&folder, "package.json", 1, &["2 error invalid-value"]);
    folder.run("check --from json package.json").fails(1, &["holds one value", "--document"]);
    folder.run("check log.jsonl log").ok();
    folder.run("check --document all package.json").ok();
    assert_eq!(folder.run("get a --document 1 package.json").ok(), "2\n");
}

#[test]
fn maps_d_is_data_only_in_rspamd_s_folder() {
    let folder = Folder::with(&[
        ("other/maps.d/a.conf", "a {\n"),
        ("rspamd/local.d/maps.d/deep/er/still/a.inc", "a {\n"),
        ("rspamd/local.d/actions.conf", "reject = 20;\n"),
    ]);
    folder.run("check rspamd").ok();
    folder.run("check .").fails(0, &["other/maps.d/a.conf was not checked"]);
}
