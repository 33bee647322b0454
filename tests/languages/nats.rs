//! The NATS server's language.

use crate::support::{Folder, loader, read};
use confx::{Format, Loader, MemoryHost, NoticeKind, Writer};

#[test]
fn words_are_typed_as_the_server_types_them() {
    for (word, wanted) in [
        ("2k", "2000"),
        ("1Gi", "1073741824"),
        ("-3KB", "-3072"),
        ("010", "10"),
        ("1.5", "1.5"),
        ("Off", "false"),
        ("30s", "\"30s\""),
        ("0x1f", "\"0x1f\""),
        ("null", "\"null\""),
        ("$2a$11$abc", "\"$2a$11$abc\""),
        ("\"$HOME \\xC3\\xA9\\t\"", "\"$HOME é\\t\""),
        ("(\n  a\n)\n", "\"\\n  a\\n\""),
    ] {
        assert_eq!(read(Format::Nats, &format!("v: {word}"))["v"].to_string(), wanted, "{word}");
    }
    for wrong in ["v: 9e\nw: 10e", "v: \"\\q\"", "v: \"\\xFF\"", "include = 1"] {
        assert!(loader(Format::Nats, wrong).read().is_err(), "{wrong}");
    }
}

#[test]
fn a_variable_is_the_nearest_earlier_key_or_else_the_environment() {
    let host =
        MemoryHost::new().with_env("A", "env").with_env("SIZE", "1kb").with_env("BAD", "1m2");
    let read = |text: &str| Loader::new().host(host.clone()).text("nats.conf", text).read();
    let config =
        read("first: $A\nA: 1\nin { A: 2, l: [{x: $A}] }\nout: $A\nsize: $SIZE\n").unwrap();
    let found =
        ["first", "in/l/0/x", "out", "size"].map(|path| config.get(path).unwrap().to_string());
    assert_eq!(found, ["\"env\"", "2", "1", "1024"]);
    let error = read("a: $BAD").unwrap_err().to_string();
    assert!(error.contains("`BAD` cannot be read as a value") && !error.contains("1m2"), "{error}");
}

#[test]
fn an_included_file_is_read_alone_from_its_includer_s_folder() {
    let folder = Folder::with(&[
        ("nats.conf", "OUTER: 1\nin { include ./d/a.conf }\n"),
        ("d/a.conf", "include 'b.conf'\nc: $B\n"),
        ("d/b.conf", "B: 2\n"),
        ("b.conf", "B: 3\n"),
    ]);
    assert_eq!(folder.run("get in/c nats.conf").ok(), "2\n");
    folder.write("d/b.conf", "B: $OUTER\n");
    folder.run("check nats.conf").fails(1, &["b.conf:1:4", "not defined"]);
    folder.write("d/b.conf", "include a.conf\n");
    folder.run("check nats.conf").fails(1, &["cycle"]);
}

#[test]
fn what_the_server_reads_otherwise_is_a_difference() {
    let differs = |text: &str| {
        let config = loader(Format::Nats, text).strict(true).read().unwrap();
        config.notices().iter().any(|notice| notice.kind() == NoticeKind::Departure)
    };
    for text in [
        "p: 1m2x",
        "p: 2-fa",
        "p: 1.5k",
        "p: a b",
        "p: it's",
        "l: [1, 2]",
        "a{}",
        "a:\n1",
        "a: (\nx\n)",
    ] {
        assert!(differs(text), "{text}");
    }
    for text in ["p: 2fa", "l: [1, 2 ]", "a: 10.0.0.1:80", "{ a: 1 }", "a { b:\n1 }", "a: 1, b: 2;"]
    {
        assert!(!differs(text), "{text}");
    }
    let value = read(Format::Json, r#"{"include": {"l": [1, 2], "t": "\u0001\"'$x"}}"#);
    assert!(!differs(&Writer::new(Format::Nats).write(&value).unwrap().text));
}

#[test]
fn only_its_own_signs_make_a_file_nats() {
    for (text, wanted) in [
        ("wait: 30s\njetstream: enabled\n", Format::Nats),
        ("wait = 30s;\nauthorization { user = a; }\n", Format::Nats),
        ("A: 1\nb: $A\n", Format::Nats),
        ("wait = 30s;\nserver_name a;\ninclude \"b\";\n", Format::Ucl),
        ("---\nserver_name: a\nlisteners:\n  - port: 4222\n", Format::Yaml),
    ] {
        assert_eq!(
            Loader::new().text("n0.cfg", text).read().unwrap().format(),
            Some(wanted),
            "{text}"
        );
    }
}

#[test]
fn a_translation_writes_nothing_from_the_environment() {
    let folder = Folder::with(&[("nats.conf", "A: 1\nb: $A\ntoken: $PATH\n")]);
    folder.run("translate yaml nats.conf").fails(1, &["`PATH`", "nats.conf:3:8"]);
    assert_eq!(folder.run("translate yaml --var PATH=x nats.conf").ok(), "A: 1\nb: 1\ntoken: x\n");
    assert_eq!(folder.run("translate nats nats.conf").ok(), folder.read("nats.conf"));
}
