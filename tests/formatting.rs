//! `fmt`: each language's style, and that only white space and separators change.

use crate::arbitrary::{config, document, plain_scalar, writable_formats};
use crate::support::{Folder, loader, read, run};
use confval::tree::NodeKind;
use confval::{ReadOptions, Source};
use confx::Format::{self, Confl, Corn, Json, Jsonc, Mconf, Moon, Sconf, Toml, Ucl, Yaml};
use confx::{NoticeKind, Writer};
use proptest::prelude::*;

#[track_caller]
fn formatted(format: Format, text: &str) -> String {
    let mut editor = loader(format, text).edit().unwrap();
    editor.format(None).unwrap_or_else(|error| panic!("{error}\n{text}")).text().into_owned()
}

#[track_caller]
fn assert_formats(cases: &[(Format, &str, &str)]) {
    for &(format, before, after) in cases {
        assert_eq!(formatted(format, before), after, "{before}");
        assert_eq!(formatted(format, after), after, "a second run");
    }
}

#[test]
fn each_language_has_its_style() {
    assert_formats(&[
        (
            Corn,
            "let{$aa=1}in{b.c=[..$aa 2]\nd={}}",
            "let { $aa = 1 } in {\n    b.c = [ ..$aa 2 ]\n    d = {}\n}\n",
        ),
        (
            Corn,
            "{\nl=[{\na=1\n}{\nb=2}]}",
            "{\n    l = [ {\n        a = 1\n    } {\n        b = 2\n    } ]\n}\n",
        ),
        (Moon, "@a:{ x:1 }\nb:[\n1 2\n@a]", "@a: {x: 1}\nb: [\n    1 2\n    @a\n]\n"),
        (
            Mconf,
            "@import{a.b,$c}\"f\"\n$d?=$c?1\ne=$d~[1,2]|{x=1}",
            "@import { a.b, $c } \"f\"\n$d ?= $c ? 1\ne = $d ~ [1, 2] | { x = 1 }\n",
        ),
        (
            Ucl,
            "s   \"n\" {k=1;l [ 1 ,2 ]\n.include(try=true,glob=true)  \"f\"\n}",
            "s \"n\" {\n    k = 1;\n    l [1, 2]\n    .include(try=true,glob=true) \"f\"\n}\n",
        ),
        (
            Ucl,
            "r : {\nurl:\"u\",\non:yes\n}\nh=<<E\n x\nE\n",
            "r: {\n    url: \"u\",\n    on: yes\n}\nh = <<E\n x\nE\n",
        ),
        (Confl, "m {\na=1\n}", "m {\n  a = 1\n}\n"),
        (
            Sconf,
            "\nA:  \n  # c\n  B: x \n\n \n  L:\n    - 1",
            "A:\n\t# c\n\tB: x \n\n\tL:\n\t\t- 1\n",
        ),
        (
            Json,
            "{\"a\":[ ],\n\"b\":{ \"c\":1 }\n,\"d\":2}",
            "{\n  \"a\": [],\n  \"b\": {\"c\": 1},\n  \"d\": 2\n}\n",
        ),
        (Jsonc, "{// c\n\"a\":1,/* d */\n}", "{ // c\n  \"a\": 1, /* d */\n}\n"),
    ]);
}

#[test]
fn blank_lines_and_comments_keep_their_places() {
    assert_formats(&[
        (
            Mconf,
            "\n\n# a  \n\n\n\nm = {\n\n# b\nx=1   # c\n\n}\n\n",
            "# a\n\nm = {\n  # b\n  x = 1 # c\n}\n",
        ),
        (
            Mconf,
            "a=1    # x\nlong=2 # y\n       # z\n",
            "a = 1    # x\nlong = 2 # y\n         # z\n",
        ),
        (
            Mconf,
            "a = 1     # x\nm = {\n  b = 2   # y\n}\n",
            "a = 1     # x\nm = {\n  b = 2   # y\n}\n",
        ),
        (
            Ucl,
            "m {\n a = 1;\n#b = 2;\n #c {\n   #d = 3;\n #}\n}",
            "m {\n    a = 1;\n#b = 2;\n    #c {\n      #d = 3;\n    #}\n}\n",
        ),
        (Ucl, "# only\n", "# only\n"),
        (Ucl, "", ""),
    ]);
}

#[test]
fn a_file_that_keeps_to_one_indentation_keeps_it() {
    let kept = "m {\n\ta = 1;\n\tn {\n\t\tb = 2;\n\t\tc = 3;\n\t}\n}\n";
    assert_formats(&[(Ucl, kept, kept)]);
    let mut editor = loader(Ucl, kept).edit().unwrap();
    assert_eq!(editor.format(Some("  ")).unwrap().text(), kept.replace('\t', "  "));
}

#[test]
fn a_line_that_is_too_long_is_broken() {
    let word = "w".repeat(60);
    let (before, after) = (
        format!("l = [[1], \"{word}\", \"{word}\"]"),
        format!("l = [\n  [1],\n  \"{word}\",\n  \"{word}\"\n]\n"),
    );
    assert_formats(&[(Mconf, &before, &after)]);
}

#[test]
fn white_space_that_the_reference_parser_reads_stays() {
    assert_formats(&[
        (
            Moon,
            "a:text  # kept\nb:tight# kept\nc:1# spaced",
            "a:text  # kept\nb:tight# kept\nc: 1 # spaced\n",
        ),
        (Ucl, "a = 10s # a string to libucl\nb=1", "a = 10s # a string to libucl\nb = 1;\n"),
        (Sconf, "M:\n\t\tk: an extra tab", "M:\n\t\tk: an extra tab\n"),
        (Confl, "l = [[1], 2, word ]\nb=1", "l = [[1], 2, word ]\nb = 1\n"),
    ]);
}

#[test]
fn the_command_rewrites_checks_and_filters() {
    let files = [
        ("d/a.mconf", "m={\r\na=1}"),
        ("d/b.corn", "{a=}"),
        ("d/c.yaml", "a:   1"),
        ("d/e.json", "[]\n"),
    ];
    let folder = Folder::with(&files);
    let check = folder.run("fmt --check d/a.mconf d/e.json");
    assert!(check.stdout.contains("+m = {") && check.status == 1, "{check:?}");
    assert_eq!(check.stderr, "2 files: 1 would change\n");
    folder.run("fmt --indent tab d").fails(1, &["b.corn:1:4", "3 files: 1 changed, 1 failed"]);
    assert_eq!(folder.read("d/a.mconf"), "m = {\r\n\ta = 1\r\n}\r\n");
    files[1..].iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
    folder.run("fmt d/c.yaml").fails(0, &["does not format YAML"]);
    // Of the formats that this may be in, not all take a semicolon.
    assert_eq!(run(&mut folder.command("fmt"), "a=1").ok(), "a = 1\n");
}

/// `text` with each stretch of white space swapped for another, in turn.
fn scrambled(format: Format, text: &str, gaps: &[&str]) -> String {
    let tree = format.language().tree(&Source::verbatim("", text), &ReadOptions::default()).tree;
    let mut gaps = gaps.iter().cycle();
    let mut pieces = String::new();
    for leaf in tree.root().leaves() {
        let is_space = leaf.kind() == NodeKind::Space;
        let gap = if is_space { gaps.next().unwrap() } else { leaf.text() };
        pieces.extend([gap, if is_space && leaf.text().contains('\n') { "\n" } else { "" }]);
    }
    pieces
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn only_white_space_and_separators_change(
        value in document(plain_scalar()),
        compact: bool,
        gaps in prop::collection::vec(prop::sample::select(&[" ", " ", " ", "", "   ", "\t", "\n", "\n\n "][..]), 1..9),
    ) {
        for format in writable_formats().filter(|format| ![Yaml, Toml].contains(format)) {
            let written = Writer::new(format).lossy(true).compact(compact).write(&value).unwrap().text;
            for text in [scrambled(format, &written, &gaps), written] {
                let Ok(old) = loader(format, &text).strict(true).read() else { continue };
                let new = formatted(format, &text);
                prop_assert_eq!(&read(format, &new), old.value(), "{}:\n{}\n{}", format, text, new);
                let words = |text: &str| text.replace(|c: char| c.is_whitespace() || c == ';', "");
                prop_assert_eq!(words(&new), words(&text));
                prop_assert_eq!(&formatted(format, &new), &new, "{}:\n{}", format, text);
                let departures = |text| {
                    let config = loader(format, text).strict(true).read().unwrap();
                    config.notices().iter().filter(|notice| notice.kind() == NoticeKind::Departure).count()
                };
                prop_assert!(departures(&new) <= departures(&text), "{}:\n{}\n{}", format, text, new);
            }
        }
    }
}

#[test]
fn what_the_writers_write_is_formatted() {
    let value = read(Ucl, include_str!("layout/sample.ucl"));
    for format in writable_formats().filter(|format| ![Yaml, Toml].contains(format)) {
        let written = Writer::new(format).lossy(true).write(&value).unwrap().text;
        assert_eq!(formatted(format, &written), written, "{format}");
    }
}
