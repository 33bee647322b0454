use crate::support::{assert_reads, assert_refuses, read};
use confx::Format::{Json, Toml, Yaml};

#[test]
fn json_is_exact_and_strict() {
    assert_reads(
        Json,
        &[
            (
                "[-18446744073709551617, 1.0, 1E2, \"\\ud83c\\udf3d\"]",
                "[-18446744073709551617, 1.0, 100.0, '🌽']",
            ),
            (" 1 ", "1"),
        ],
    );
    assert_refuses(
        Json,
        &[
            ("", "ends"),
            ("[01]", "`01`"),
            ("[1.]", "`1.`"),
            ("[1e-999]", "does not fit"),
            ("\"\t\"", "control"),
            ("1 2", "end of the file"),
        ],
    );
}

#[test]
fn yaml() {
    assert_reads(
        Yaml,
        &[
            (
                "a: &x {k: 1, m: 2}\nb: {m: 3, <<: [*x, {n: 4, k: 5}]}",
                "{'a': {'k': 1, 'm': 2}, 'b': {'m': 3, 'k': 1, 'n': 4}}",
            ),
            (
                "0x10: no\n1.50: !!str 1\n'<<': 18446744073709551616",
                "{'0x10': 'no', '1.50': '1', '<<': 18446744073709551616}",
            ),
            ("# nothing", "{}"),
        ],
    );
    assert_refuses(
        Yaml,
        &[
            ("1: a\n'1': b", "set twice"),
            ("a: !secret x", "`!secret`"),
            ("[!secret, x]", "tag"),
            ("a: &x [*x]", "anchor"),
            ("[1]: a", "scalar"),
            ("a: 1000000000000000000000000000000000000000000", "128-bit"),
            ("a: 1.0e999", "does not fit"),
            ("a: [1", "input:"),
        ],
    );
}

#[test]
fn yaml_and_toml_values_know_their_place() {
    let place = |value: confx::Value| value.get("b/1").unwrap().origin().unwrap().to_string();
    assert_eq!(place(read(Yaml, "é: &x [1, 2]\nb: *x\n")), "input:1:11");
    assert_eq!(place(read(Toml, "a = 0\nb = [1,\n  2]\n")), "input:3:3");
}

#[test]
fn toml() {
    assert_reads(
        Toml,
        &[(
            "z.y = 07:30:00\n[[a]]\nb = 0.0\n[c]",
            "{'z': {'y': 07:30:00}, 'a': [{'b': 0.0}], 'c': {}}",
        )],
    );
    assert_refuses(Toml, &[("a = 1\na = 2", "set twice"), ("a = 1e-999", "does not fit")]);
}
