use crate::support::{assert_reads, assert_refuses, loader, shown};
use confx::Format::{Corn, CornNext};
use confx::MemoryHost;

#[test]
fn data() {
    assert_reads(
        Corn,
        &[
            (
                "{ a = 1_000 b = 0xff c = -2.50 d = 1. e = 1.5E3 }",
                "{'a': 1000, 'b': 255, 'c': -2.5, 'd': 1.0, 'e': 1500.0}",
            ),
            (r#"{a=[truefalsenull"x""y"[]{}]}"#, "{'a': [true, false, null, 'x', 'y', [], {}]}"),
            ("{ a = 1 b = 2 a = 3 } // end", "{'a': 3, 'b': 2}"),
            ("{ a = -9223372036854775808 }", "{'a': -9223372036854775808}"),
        ],
    );
}

#[test]
fn keys() {
    assert_reads(
        Corn,
        &[
            ("{ a.b = 1 c = 2 a.'d.e'.f = 3 }", "{'a': {'b': 1, 'd.e': {'f': 3}}, 'c': 2}"),
            (
                "{ 404 = 1 0x10 = 2 2fa = 3 007 = 4 ü/$ = 5 }",
                "{'404': 1, '16': 2, '2fa': 3, '007': 4, 'ü/$': 5}",
            ),
            (r"{ 'a b\\' = 1 }", r"{'a b\\': 1}"),
        ],
    );
}

#[test]
fn inputs_and_spreads() {
    assert_reads(
        Corn,
        &[
            ("let { $ab = [1] $cd = [..$ab 2] } in { l = [0 ..$cd] }", "{'l': [0, 1, 2]}"),
            ("let { $ab = { x = 1 y = 2 } } in { y = 0 ..$ab x = 3 }", "{'y': 2, 'x': 3}"),
            (
                "let { $ab = { x = 1 } } in { a = $ab a.y = 2 b = $ab }",
                "{'a': {'x': 1, 'y': 2}, 'b': {'x': 1}}",
            ),
            (
                r#"let { $n = "1" } in { a = "$n-$m \$n ${n} $(n) $1 $" }"#,
                "{'a': '1-$m $n ${n} $(n) $1 $'}",
            ),
        ],
    );
}

#[test]
fn the_environment_wins_over_a_fallback() {
    let text = r#"let { $env_A = 1 $env_B = 2 } in { a = $env_A b = $env_B c = "<$env_A>" }"#;
    let config = loader(Corn, text).host(MemoryHost::new().with_env("A", "x")).read().unwrap();
    assert_eq!(shown(config.value()), "{'a': 'x', 'b': 2, 'c': '<x>'}");
}

#[test]
fn only_written_line_breaks_are_unindented() {
    assert_reads(
        Corn,
        &[
            ("{ a = \"\n    x\n      y\n    \" }", r"{'a': 'x\n  y\n'}"),
            ("{ a = \"x\n  y\" }", r"{'a': 'x\ny'}"),
            ("{ a = \"\n  x\n\n  y\" }", r"{'a': '  x\n\n  y'}"),
            (r#"{ a = "\n x\n" b = "\u2603\ud83c\udf3d" }"#, r"{'a': '\n x\n', 'b': '☃🌽'}"),
        ],
    );
}

#[test]
fn errors() {
    assert_refuses(
        Corn,
        &[
            ("", "expected `{`"),
            ("{ a = 9223372036854775808 }", "64-bit"),
            ("{ a = 1.0e999 }", "does not fit"),
            ("{ a = 0o7 }", "corn-next"),
            ("{ a = [1-2] }", "`1-2`"),
            ("{ '' = 1 }", "empty"),
            ("let { $ab = [1] } in { ..$ab }", "only a map"),
            (r#"{ a = "\ud83c" }"#, "surrogate"),
            (r#"{ a = "$env_UNSET" }"#, "`UNSET` in the environment"),
            ("{} {}", "end of the file"),
        ],
    );
}

#[test]
fn the_next_draft() {
    assert_reads(
        CornNext,
        &[
            (
                "{ a = -0o17 b = 0b1_1 c = -0xA_B d = 1.5e+1 }",
                "{'a': -15, 'b': 3, 'c': -171, 'd': 15.0}",
            ),
            (
                r#"let { $v = "1" } in { a = "${v} $v \${v} \u{1F33D}\n" }"#,
                r"{'a': '1 $v ${v} 🌽\n'}",
            ),
        ],
    );
    assert_refuses(
        CornNext,
        &[
            ("{ a = 1.5e1 }", "sign"),
            ("{ a = [truenull] }", "not a value"),
            ("{ it's = 1 }", "quote"),
            (r#"{ a = "\u0041" }"#, "braces"),
        ],
    );
}
