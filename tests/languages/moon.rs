use crate::support::{assert_reads, assert_refuses};
use confx::Format::{Moon, MoonLegacy};

#[test]
fn strings() {
    assert_reads(
        Moon,
        &[
            (
                "a: two words \t# note\nb: x\\: y\\ \nc: 'p;q'; d: `r`",
                "{'a': 'two words', 'b': 'x: y ', 'c': 'p;q', 'd': 'r'}",
            ),
            (r#"a: "\n\\""#, r"{'a': 'n\\'}"),
            ("a: <<END\n # x\nENDING\nEND", r"{'a': ' # x\nENDING\n'}"),
            ("a: [x y; true; true false]", "{'a': ['x y', true, 'true false']}"),
            (
                "a: null\nb: <i>\nc: ../up\n7: True",
                "{'a': 'null', 'b': '<i>', 'c': '../up', '7': 'True'}",
            ),
        ],
    );
}

#[test]
fn numbers_and_what_only_starts_like_one() {
    assert_reads(
        Moon,
        &[
            ("a: [017 0X1f +3 0.98 .5 2e2]", "{'a': [15, 31, 3, 0.98, 0.5, 200.0]}"),
            (
                "a: [1h30m 1.5s -2µs] b: 1-2.5i c: 3i",
                "{'a': [1h30m0s, 1.5s, -2µs], 'b': 1-2.5i, 'c': 0+3i}",
            ),
            (
                "a: 3 pears\nb: 1.2.3\nc: 09\nd: 1e3s\ne: [3 pears]",
                "{'a': '3 pears', 'b': '1.2.3', 'c': '09', 'd': '1e3s', 'e': [3, 'pears']}",
            ),
        ],
    );
}

#[test]
fn names() {
    assert_reads(
        Moon,
        &[
            (
                "@p: {x: 1}\na: [@p @p]\nb: @a",
                "{'a': [{'x': 1}, {'x': 1}], 'b': [{'x': 1}, {'x': 1}]}",
            ),
            ("a: {x: 1 y: 2 x: 3}", "{'a': {'x': 3, 'y': 2}}"),
            ("# only a comment", "{}"),
        ],
    );
    assert_refuses(
        Moon,
        &[
            ("@a: 1\na: 2", "set twice"),
            ("a: 1\n@a: 2", "set twice"),
            ("a: @a", "not defined"),
            ("a: {x: 1}\nb: @x", "not defined"),
            ("a: 9223372036854775808", "64-bit"),
        ],
    );
}

#[test]
fn the_earlier_syntax_is_recognised_only_when_it_is_certain() {
    assert_reads(
        Moon,
        &[
            (".p: 1\na: [.p true]\nb: a", "{'a': [1, true], 'b': [1, true]}"),
            (".p: 1\na: \"x\"\nb: a", "{'.p': 1, 'a': 'x', 'b': 'a'}"),
            (".p: 1\na: .p\nb: other", "{'.p': 1, 'a': '.p', 'b': 'other'}"),
        ],
    );
    assert_reads(MoonLegacy, &[("a: 1\nb: a", "{'a': 1, 'b': 1}")]);
}
