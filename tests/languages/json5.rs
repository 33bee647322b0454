//! JSON5, and JSON values in a row.

use crate::support::{Folder, loader, read, shown};
use confx::{Format, Loader, Writer};

#[test]
fn all_that_json5_adds_is_read() {
    let text = "\u{A0}{$a_1: 'it\\'s \"\\x41\\\n\\v\\0\\q', \\u00e9: [.5, 5., +1e1, -0x1F,], // c\u{2028}z: null}";
    let wanted = r#"{"$a_1": "it's \"A\u000b\u0000q", "é": [0.5, 5.0, 10.0, -31], "z": null}"#;
    assert_eq!(read(Format::Json5, text), read(Format::Json, wanted));
    for wrong in [
        "", "01", "0x", ".", "1e", "{1a: 1}", "{a-b: 1}", "'\\1'", "[,]", "1\n2", "+-1", "infinity",
    ] {
        assert!(loader(Format::Json5, wrong).read().is_err(), "{wrong}");
    }
}

#[test]
fn json5_has_every_float() {
    let value = read(Format::Json5, "{'a b': -Infinity, c: NaN}");
    let written = Writer::new(Format::Json5).compact(true).write(&value).unwrap();
    assert_eq!(written.text, "{\"a b\":-Infinity,c:NaN}\n");
}

#[test]
fn values_in_a_row_are_documents() {
    let two = "{\"a\":1}\n{\"a\":2}\n";
    let folder = Folder::with(&[
        ("a.jsonl", two),
        ("one.ndjson", "{\"a\":1}\n"),
        ("bad.jsonl", "1\n{\"a\":}\n"),
    ]);
    assert_eq!(folder.run("get a --document 1 a.jsonl").ok(), "2\n");
    assert_eq!(folder.run("to json --compact --document all one.ndjson").ok(), "[{\"a\":1}]\n");
    folder.run("to json a.jsonl").fails(1, &["2 documents", "--document all"]);
    folder.run("check bad.jsonl").fails(1, &["bad.jsonl:2:6"]);
    folder.run("fmt a.jsonl one.ndjson").ok();
    folder.run("set --document 1 b 3 a.jsonl").ok();
    assert_eq!(folder.read("a.jsonl"), "{\"a\":1}\n{\"a\":2, \"b\":3}\n");
}

#[test]
fn a_search_prefers_the_extensions_that_it_always_knew() {
    let folder = Folder::with(&[
        ("a.json", "[1]"),
        ("a.json5", "[2]"),
        ("a.jsonl", "[3]"),
        ("b.json5", "[4,]"),
    ]);
    let found = |stem| shown(Loader::new().find(folder.path(stem)).read().unwrap().value());
    assert_eq!([found("a"), found("b")], ["[1]", "[4]"]);
}
