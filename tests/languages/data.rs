mod yaml;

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
