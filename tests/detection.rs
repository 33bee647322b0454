//! Choosing the format from the content.

use crate::support::read;
use confx::{Config, ErrorKind, Format, Loader, MemoryHost};

fn detect(text: &str) -> confx::Result<Config> {
    Loader::new().host(MemoryHost::new().with_env("HOME", "/h")).text("app.conf", text).read()
}

#[test]
fn typical_files_are_read_as_their_own_language_reads_them() {
    for (format, text) in [
        (Format::Json, r#"{"a": "${HOME}", "a": 2}"#),
        (Format::Corn, "{ bar.height = 32 }"),
        (Format::Corn, "{ a = 1 b = 2 }"),
        (Format::Corn, "{\n  sizes = [ 1 2 ]\n}"),
        (Format::Moon, "@t: 10m\nwait: @t"),
        (Format::Moon, "sizes: [1 2]"),
        (Format::Mconf, "$p = 80\nport = $p"),
        (Format::Ucl, "wait = 10s;\nwait = 1min;"),
        (Format::Ucl, "wait = 10s"),
        (Format::Ucl, "repo: {\n  url: \"pkg+https://example.com/${ABI}\",\n  enabled: yes\n}"),
        (Format::Ucl, "repo: { enabled: no }"),
        (Format::Confl, "// note\nowner {\n  name = \"two\nlines\"\n}"),
        (Format::Sconf, "Hosts:\n\t- a # b\n\t- 007"),
        (Format::Sconf, "Mail:\n\tHost: x"),
        (Format::Yaml, "---\nhosts:\n  - name: a\n    port: 1"),
        (Format::Yaml, "hosts:\n  - name: a\n    port: 1"),
        (Format::Yaml, "on: push\nsteps:\n  - name: a\n    run: b = c"),
        (Format::Ucl, "run: <<EOD\nls\nEOD\n"),
        (Format::Ucl, "job: {\n  run: echo \"a: b\",\n  on: yes\n}"),
        (Format::Ucl, "quiet:    true\nlevel:    3\n"),
        (Format::Toml, "[server]\nport = 1_000"),
    ] {
        assert_eq!(
            detect(text).unwrap_or_else(|error| panic!("{text}: {error}")).value(),
            &read(format, text),
            "{text}"
        );
    }
}

#[test]
fn where_readings_differ_it_asks() {
    for text in [
        "a = 1\na = 2",
        "wait: 10m",
        "Pin: 007",
        "Enabled: yes",
        "Dir: /srv # old",
        "Name: \"x\"",
        "a.b = 1",
        "home = \"${HOME}\"",
    ] {
        let error = detect(text).map(|config| config.format()).expect_err(text);
        assert_eq!(error.kind(), ErrorKind::Ambiguous, "{text}: {error}");
        assert!(error.hint().unwrap().contains("`format` option"));
    }
}

#[test]
fn a_broken_file_gets_its_own_language_s_error() {
    for (text, words) in [
        ("Mail:\n\tHost: x\n    Port: 1", "tabs and spaces"),
        ("let { $aa = 1 } in { b = $ab }", "did you mean `$aa`"),
        ("// c\nlet {\n  $aa = 1\n} in {\n  b = top\n}", "`top` is not a value"),
        ("{ token = $env_UNSET }", "UNSET"),
        ("$port = 1\nb = $prot", "did you mean `$port`"),
        ("worker {\n  count = 1;\n", "never closed"),
    ] {
        let error = detect(text).map(|config| config.format()).expect_err(text);
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
}

#[test]
fn an_import_is_not_read_to_decide() {
    let error = detect(".include \"absent.conf\"\n").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Import, "{error}");
}

#[test]
fn no_format_wins_because_the_likelier_ones_reject_the_text() {
    for text in [
        "job {\n  name\": \"a\",\n  level: 1,\n}\n",
        "Job:\n  name: \"a\",\n  level: 1\n",
        "job {\n  name = \"a;\n  user = \"b;\n}\n",
        "job:\n  user: \"a\n  level: 1 # c\n",
    ] {
        assert!(detect(text).map(|config| config.format()).is_err(), "{text}");
    }
    let tagged = detect("job:\n  user: !secret a\n  level: 1 # c\n").unwrap();
    assert_eq!(tagged.format(), Some(Format::Yaml));
}

#[test]
fn a_large_file_gets_the_same_answer_as_a_small_one() {
    let lines = |line: &str| {
        (0..6000).map(|number| line.replace('N', &number.to_string())).collect::<String>()
    };
    for (format, text) in [
        (Format::Ucl, lines("key_N = N;\n")),
        (Format::Sconf, lines("KeyN:\n\tA: N\n")),
        (Format::Corn, format!("{{\n  s = \"{}\"\n  a.b = 1 c = 2\n}}", lines("line N of it\n"))),
    ] {
        assert_eq!(detect(&text).unwrap().format(), Some(format));
    }
    let late = lines("key_N = N\n") + "key_0 = 1\n";
    assert_eq!(detect(&late).unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn a_well_known_name_counts_where_its_format_takes_the_text() {
    let format = |name, text: &str| Loader::new().text(name, text).read().unwrap().format();
    assert_eq!(format("etc/pkg.conf", "WAIT: 10m"), Some(Format::Ucl));
    assert_eq!(format("pkg.conf", "[a]\nb = 1"), Some(Format::Toml));
    assert_eq!(format("tsconfig.app.json", "{/* c */}"), Some(Format::Jsonc));
}

#[test]
fn json_objects_in_a_row_are_never_merged() {
    let mut command = crate::support::Folder::with(&[]).command("to json");
    command.current_dir(std::env::temp_dir());
    crate::support::run(&mut command, "{\"a\":1}\n{\"b\":2}\n").fails(1, &["2 documents"]);
}
