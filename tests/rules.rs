//! Named rules: their table, and denying and silencing them.

use crate::support::{Folder, loader, repository};
use confx::Format;
use confx_project::rules;

/// The exit status, and each finding as `line severity rule`.
pub fn found(folder: &Folder, arguments: &str) -> (i32, Vec<String>) {
    let outcome = folder.run(&format!("check --output-format json {arguments}"));
    let all: Vec<serde_json::Value> = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
    let line =
        |one: &serde_json::Value| format!("{} {} {}", one["line"], one["severity"], one["rule"]);
    (outcome.status, all.iter().map(|one| line(one).replace('"', "")).collect())
}

#[track_caller]
pub fn assert_finds(folder: &Folder, arguments: &str, status: i32, wanted: &[&str]) {
    assert_eq!(
        found(folder, arguments),
        (status, wanted.iter().map(|it| it.to_string()).collect())
    );
}

#[test]
fn each_example_breaks_its_rule_and_its_correction_does_not() {
    for rule in rules::all() {
        let Some(example) = rule.example else { continue };
        let (folder, name) = (Folder::with(example.beside), rule.code.0);
        let check = format!("check --strict --output-format json {}", example.file);
        folder.write(example.file, example.wrong);
        let found = folder.run(&check).stdout;
        let wanted = format!("\"level\": \"{}\",\n    \"rule\": \"{name}\"", rule.level.name());
        assert!(found.contains(&wanted), "{name}: {found}");
        folder.write(example.file, example.right);
        let outcome = folder.run(&check);
        assert!(outcome.status == 0 && !outcome.stdout.contains(name), "{name}: {outcome:?}");
    }
}

#[test]
fn every_code_is_one_rule() {
    let mut names: Vec<&str> = rules::all().iter().map(|rule| rule.code.0).collect();
    confval::Code::ALL.iter().for_each(|code| assert!(names.contains(&code.0), "{code:?}"));
    names.sort_unstable();
    assert!(names.array_windows().all(|[first, second]| first != second));
}

/// `INSTA_UPDATE=always` writes the page anew.
#[test]
fn the_manual_is_made_from_the_table() {
    let page = repository().join("docs/rules.md");
    let old = std::fs::read_to_string(&page).unwrap();
    let heading = old.split("\n## ").next().unwrap();
    let new = rules::all().iter().fold(heading.to_owned(), |text, rule| format!("{text}\n{rule}"));
    if std::env::var("INSTA_UPDATE").is_ok_and(|choice| choice == "always") {
        std::fs::write(&page, &new).unwrap();
    }
    assert!(std::fs::read_to_string(&page).unwrap() == new, "docs/rules.md is out of date");
}

#[test]
fn the_library_reads_the_name() {
    let error = loader(Format::Corn, "{ a = $nope }").read().unwrap_err();
    assert_eq!(error.rule(), "undefined-variable");
    let config = loader(Format::Yaml, "on: 1").strict(true).read().unwrap();
    assert_eq!(config.notices()[0].rule(), "yaml-1-1-scalar");
}

#[test]
fn flags_win_over_the_project_file_and_a_name_over_all_warnings() {
    let (warns, fails) = (&["1 warning million-for-minutes"], &["1 error million-for-minutes"]);
    let folder = Folder::with(&[("a.ucl", "ttl = 5m;\n")]);
    assert_finds(&folder, "--strict a.ucl", 0, warns);
    assert_finds(&folder, "--deny warnings a.ucl", 1, fails);
    assert_finds(&folder, "--deny warnings --ignore million-for-minutes a.ucl", 0, &[]);
    folder.write(".confx.toml", "[[files]]\nmatch = '*.ucl'\nignore = ['million-for-minutes']\n");
    assert_finds(&folder, "--deny warnings a.ucl", 0, &[]);
    assert_finds(&folder, "--deny million-for-minutes a.ucl", 1, fails);
    assert_finds(&folder, "--no-project a.ucl", 0, warns);
    folder.run("check --deny warning a.ucl").fails(2, &["did you mean `warnings`?"]);
}

#[test]
fn a_denied_hint_or_difference_needs_no_strict_and_brings_no_other() {
    let folder = Folder::with(&[("a.mconf", "$idle = 1\na = 1, b = 2\n")]);
    assert_finds(&folder, "a.mconf", 0, &[]);
    assert_finds(&folder, "--deny unused-variable a.mconf", 1, &["1 error unused-variable"]);
    assert_finds(&folder, "--deny unportable-syntax a.mconf", 1, &["2 error unportable-syntax"]);
}

#[test]
fn an_error_cannot_be_silenced() {
    let folder = Folder::with(&[("a.mconf", "a = $nope # confx: ignore[undefined-variable]\n")]);
    assert_finds(
        &folder,
        "--ignore undefined-variable a.mconf",
        1,
        &["1 error undefined-variable"],
    );
}

#[test]
fn a_comment_silences_its_line_or_the_whole_of_the_next_entry() {
    let text = "a_ttl = 1m; # confx: ignore[no-effect, million-for-minutes]\nb_ttl = 1m;\n\
        /* confx: ignore[million-for-minutes] */\n\nc {\n  ttl = 1m;\n  # confx: ignore[million-for-minutes]\n}\n\
        d { # confx: ignore[million-for-minutes]\n  ttl = 1m;\n  # confx: ignore[million-for-minutes]\n}\n\
        e_ttl = 1m; s = \"# confx: ignore[million-for-minutes]\";\n";
    let folder = Folder::with(&[("a.ucl", ".include \"b.ucl\"\n"), ("b.ucl", text)]);
    let (status, lines) = found(&folder, "a.ucl");
    assert_eq!(
        (status, lines.join(",").replace(" warning million-for-minutes", "")),
        (0, "2,10,13".into())
    );
    folder.write("c.yaml", "# confx: ignore[yaml-1-1-scalar]\non:\n  a: no\nb: no\n");
    assert_finds(&folder, "--strict c.yaml", 1, &["4 warning yaml-1-1-scalar"]);
}

#[test]
fn an_imported_file_has_its_own_choices() {
    let project = "[[files]]\nmatch = 'vendor/*'\nignore = 'million-for-minutes'\n";
    let files = [("a.ucl", ".include \"vendor/b\"\nttl = 1m;"), ("vendor/b", "\n\n\nwait = 1m;")];
    let folder = Folder::with(&[files[0], files[1], (".confx.toml", project)]);
    assert_finds(&folder, "a.ucl", 0, &["2 warning million-for-minutes"]);
}

#[test]
fn silencing_does_not_loosen_an_edit() {
    let project = "[[files]]\nmatch = '*'\nignore = ['unportable-comment']\n";
    let folder =
        Folder::with(&[(".confx.toml", project), ("a.ucl", "l = [\n  1,\n  # two\n  2,\n];\n")]);
    folder.run("unset l/0 a.ucl");
    assert_finds(&folder, "--strict --no-project a.ucl", 0, &[]);
}

#[test]
fn million_for_minutes_needs_a_time() {
    for (text, count) in [
        (
            "timeout = 5m; retryDelay = 1.5M; CACHE_TTL = 2m; interval_max = [1m]; readtimeout = 1m;",
            5,
        ),
        (
            "max_rows = 5m; timeout_count = 1m; usage = 1m; timeout = 5min; ttl = 5mb; wait = \"5m\";",
            0,
        ),
        ("watch = 60s;\n.priority 1\nwatch = 5m;", 1),
    ] {
        assert_eq!(found(&Folder::with(&[("a.ucl", text)]), "a.ucl").1.len(), count, "{text}");
    }
    assert_finds(&Folder::with(&[("a.moon", "timeout: 5m")]), "a.moon", 0, &[]);
}

#[test]
fn each_import_of_a_chain_is_one_line() {
    let files = [("a.ucl", ".include \"b\""), ("b", "\n.include \"c\""), ("c", "x = [")];
    let said = Folder::with(&files).run("check a.ucl").stderr;
    assert!(
        said.contains("▶ imported from b:2:10\n") && said.contains("▶ imported from a.ucl:1:10\n")
    );
    assert!(!said.contains("Advice"), "{said}");
}
