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
