//! `fmt`: each language's style, and that only white space and separators change.

use crate::arbitrary::{config, document, plain_scalar, writable_formats};
use crate::support::{Folder, departures, loader, read, run};
use confval::Source;
use confval::tree::NodeKind;
use confx::Format::{self, Confl, Corn, Json, Jsonc, Mconf, Moon, Sconf, Toml, Ucl, Yaml};
use confx::Writer;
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
            "m {\n a = 1;\n#b = 2;\n #c {\n   #d = 3;\n #}\n   e = 4; }",
            "m {\n    a = 1;\n#b = 2;\n    #c {\n      #d = 3;\n    #}\n    e = 4;\n}\n",
        ),
        (Ucl, "# only\n", "# only\n"),
        (Ucl, "", ""),
    ]);
}

#[test]
fn a_file_that_keeps_to_one_indentation_keeps_it() {
    let kept = "m {\n\ta = 1;\n\tn {\n\t\tb = 2;\n\t\tc = 3;\n\t}\n}\n";
    let comments = "m {\n  # a\n  #b = 1;\n}\n";
    assert_formats(&[
        (Ucl, kept, kept),
        (Ucl, "m {\n  a=1\n}", "m {\n  a = 1;\n}\n"),
        (Ucl, comments, comments),
    ]);
    let mut editor = loader(Ucl, kept).edit().unwrap();
    assert_eq!(editor.format(Some("  ")).unwrap().text(), kept.replace('\t', "  "));
}

#[test]
fn aligned_values_stay_aligned() {
    for (format, kept) in [
        (Ucl, "a    = 1;\nlong = 2;\nmuch_longer = 3;\n\n# c\nb    = 4;\n"),
        (Ucl, "a\t= 1;\t# x\nlong\t= 22;\t# y\n"),
        (Ucl, "r: {\n  url:     \"u\",\n  enabled: yes\n}\n"),
        (Corn, "let {\n    $aa   = 1\n    $long = 2\n} in {}\n"),
        (Json, "{\n  \"a\":    1,\n  \"long\": 2\n}\n"),
    ] {
        assert_formats(&[(format, kept, kept)]);
    }
    assert_formats(&[(Ucl, "a   = 1;\nb  =2;\n", "a = 1;\nb = 2;\n")]);
    let mut editor = loader(Ucl, "m {\n\ta\t= 1;\n\tlong\t= 2;\n}\n").edit().unwrap();
    assert_eq!(editor.format(Some(" ")).unwrap().text(), "m {\n a       = 1;\n long    = 2;\n}\n");
}

#[test]
fn the_formatter_finishes_or_says_that_it_stopped() {
    let text = |count: usize| "k \n# c\nx{\n".repeat(count) + "z=1\n";
    assert!(formatted(Ucl, &text(10)).ends_with("z = 1;\n"));
    let error = loader(Ucl, &text(40)).edit().unwrap().format(None).unwrap_err();
    assert!(error.message().starts_with("cannot format") && error.origin().is_some(), "{error}");
    let mut editor = loader(Sconf, "A:\n  B: 1\n").edit().unwrap();
    assert!(editor.format(None).unwrap().notices()[0].message().contains("takes only tabs"));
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
        (Corn, "{c=[{}]a=1}", "{ c=[{}]a=1}\n"),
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

/// `text` with each stretch of white space changed by `change`.
fn with_spaces(format: Format, text: &str, mut change: impl FnMut(&str) -> String) -> String {
    let tree =
        confx_text::recover_syntax(confx_core::language(format), &Source::verbatim("", text)).tree;
    let leaves = tree.root().leaves();
    leaves
        .map(
            |leaf| {
                if leaf.kind() == NodeKind::Space {
                    change(leaf.text())
                } else {
                    leaf.text().into()
                }
            },
        )
        .collect()
}

/// `text` with each stretch of white space swapped for another, in turn.
fn scrambled(format: Format, text: &str, gaps: &[&str]) -> String {
    let mut gaps = gaps.iter().cycle();
    with_spaces(format, text, |space| {
        [*gaps.next().unwrap(), if space.contains('\n') { "\n" } else { "" }].concat()
    })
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
                // sconf's indentation is mended, with a warning.
                let (before, after) = (departures(format, &text), departures(format, &new));
                prop_assert!(after == before || (format == Sconf && after.iter().all(|one| before.contains(one))), "{}:\n{}\n{}", format, text, new);
            }
        }
    }

    #[test]
    fn stray_white_space_is_tidied_away(value in document(plain_scalar())) {
        for format in writable_formats().filter(|format| ![Yaml, Toml, Sconf].contains(format)) {
            let tidy = formatted(format, &Writer::new(format).lossy(true).write(&value).unwrap().text);
            let untidy = with_spaces(format, &format!(" {tidy}"), |space| match space.matches('\n').count() {
                0 => space.into(),
                1 => "  \n ".into(),
                _ => "\n\n \n ".into(),
            });
            // No blank may follow the end of a block of text.
            let is_valid = loader(format, &untidy).read().is_ok_and(|it| *it.value() == read(format, &tidy));
            if is_valid && departures(format, &untidy).is_empty() && departures(format, &tidy).is_empty() {
                let mut editor = loader(format, &untidy).edit().unwrap();
                let indent = Some(confx_core::language(format).punctuation.indent);
                // Comments that came to share a column are kept in one.
                let unaligned = |text: &str| with_spaces(format, text, |space| if space.contains('\n') { space } else { " " }.into());
                prop_assert_eq!(unaligned(&editor.format(indent).unwrap().text()), unaligned(&tidy), "{}:\n{}", format, untidy);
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
