mod writing;

use crate::support::{assert_reads, assert_refuses, loader, shown};
use confx::Format::{Confl, Ucl};

#[test]
fn atoms() {
    assert_reads(
        Ucl,
        &[
            (
                "a = [2K, 2kb, 1.5M, 0.5kb, 0.3kb, 0x10k, -0x10, 010, 1.]",
                "{'a': [2000, 2048, 1500000.0, 512, 307.2, 16000, -16, 10, 1.0]}",
            ),
            ("a = [1.1h, 5MIN, 10ms, 1w, 1e-10s]", "{'a': [1h6m0s, 5m0s, 10ms, 168h0m0s, 1e-10]}"),
            (
                "a = [YES, Off, null, NULL, 1920x1080, 1e, 2 k, -]",
                "{'a': [true, false, null, 'NULL', '1920x1080', '1e', '2 k', '-']}",
            ),
            (
                "a { t = 10s } b = 2001-02-03T04:05:06+01:00",
                "{'a': {'t': 10s}, 'b': 2001-02-03T04:05:06+01:00}",
            ),
        ],
    );
    assert_refuses(
        Ucl,
        &[
            ("a = 9223372036854775807k", "64-bit"),
            (r#""" = 1"#, "empty"),
            (".priority high", "0 to 15"),
            (".include {a", "never closed"),
        ],
    );
}

#[test]
fn strings_and_comments() {
    assert_reads(Ucl, &[("a = x{ y  // note\nb = z[ ;", "{'a': 'x{ y', 'b': 'z['}")]);
    assert_reads(
        Ucl,
        &[
            (
                "a = x{1}[2] y; b = http://h/p // note\nc = //share",
                "{'a': 'x{1}[2] y', 'b': 'http://h/p', 'c': '//share'}",
            ),
            (
                "a = 'x\\n\\\ny' /* p /* q */ \"*/\" */ b = \"\\d\\u00e9\"",
                r"{'a': 'x\\ny', 'b': 'dé'}",
            ),
            (
                "a = <<EOD\n x\nEODD\nEOD; b (\n  y\n    z\n )\n",
                r"{'a': ' x\nEODD', 'b': 'y\n  z'}",
            ),
            ("a\n{\n l = [ # first\n 1\n 2; 3,,]\n}", "{'a': {'l': [1, 2, 3]}}"),
        ],
    );
}

#[test]
fn variables_come_from_the_caller_alone() {
    let text = r#"a = "$AB.$ABC ${AB} $$AB $NO"; b = "$$ $NO"; c = '$AB'; d = "\u0024AB""#;
    let config = loader(Ucl, text).var("AB", "1").var("ABC", "2").read().unwrap();
    assert_eq!(
        shown(config.value()),
        "{'a': '1.2 1 $AB $NO', 'b': '$$ $NO', 'c': '$AB', 'd': '$AB'}"
    );
}

#[test]
fn repeated_keys_sections_and_priorities() {
    assert_reads(
        Ucl,
        &[
            ("a = [1]; b = 0; a = 2; a = 3", "{'a': [[1], 2, 3], 'b': 0}"),
            ("s \"x\" y { k = 1 } s z { }", "{'s': [{'x': {'y': {'k': 1}}}, {'z': {}}]}"),
            ("a = 1\n.priority 2\na = 2\na = 3\n.priority 1\na = 4", "{'a': [2, 3]}"),
            (
                "d { x = 1; y = 2 } e { y = 0; .inherit \"d\"; x = 3; x = 4 }",
                "{'d': {'x': 1, 'y': 2}, 'e': {'y': 0, 'x': [3, 4]}}",
            ),
        ],
    );
    let merged =
        loader(Ucl, "s x y { k = 1 } s x z { } s x y { }").merge_sections(true).read().unwrap();
    assert_eq!(shown(merged.value()), "{'s': {'x': {'y': [{'k': 1}, {}], 'z': {}}}}");
}

#[test]
fn confl_has_its_own_rules() {
    assert_reads(
        Confl,
        &[
            (
                "a = 1; a = on; b = 5s; c = null; d = #fff\ne = x#y /* z # note",
                "{'a': 'on', 'b': '5s', 'c': 'null', 'd': '#fff', 'e': 'x#y /* z'}",
            ),
            (
                "a = \"x\n\\t\\q\"\n'b c' = 'p\\n'\n.d = $E",
                r"{'a': 'x\n\t\\q', 'b c': 'p\\n', '.d': '$E'}",
            ),
        ],
    );
}

#[test]
fn a_brace_that_a_macro_leaves_open_ends_the_parse() {
    assert_refuses(
        Ucl,
        &[(&".include {\n".repeat(100_000), "input:1:10: this `{` is never closed")],
    );
}

#[test]
fn messages_quote_only_the_start_of_a_long_name() {
    for text in [".include \"$L\"", ".include \"L\"", ".inherit \"L\"", "a = << L\nb\nL\n", "L\n"] {
        let error = crate::support::refusal(Ucl, &text.replace('L', &"L".repeat(5000)));
        assert!(error.to_string().len() < 700, "{text}");
    }
}
