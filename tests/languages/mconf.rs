use crate::support::{assert_reads, assert_refuses, loader, shown};
use confx::Format::Mconf;
use confx::MemoryHost;

#[test]
fn data() {
    assert_reads(
        Mconf,
        &[
            ("a = [-.5, 1_0, -0x10, 0b11, 2e1, 007,]", "{'a': [-0.5, 10, -16, 3, 20.0, 7]}"),
            (
                "a = 170141183460469231731687303715884105727",
                "{'a': 170141183460469231731687303715884105727}",
            ),
            ("on: off, ключ = a-b, '' = null", "{'on': false, 'ключ': 'a-b', '': null}"),
            (r#"a = "\e\x41\u00e9\/$ \${x}""#, r"{'a': '\u001bAé/$ ${x}'}"),
            ("{ a = 1 b = 2 }\n{ a = 3 }\nc = 4", "{'a': 3, 'b': 2, 'c': 4}"),
        ],
    );
    assert_refuses(
        Mconf,
        &[("a = 170141183460469231731687303715884105728", "128-bit"), (r#"a = "${""#, "name")],
    );
}

#[test]
fn constants_defaults_and_choices() {
    assert_reads(
        Mconf,
        &[
            ("$a = 1 x = $a $a = 2 y = $a", "{'x': 1, 'y': 2}"),
            ("$a ?= 1 $a ?= $unset x = $p ? $a ? $unset", "{'x': 1}"),
            ("$t = yes x = $p ? $t ~ no ~ 1 | 2 | $unset", "{'x': 2}"),
            (
                r#"$k = 2.0 $l = [0.5, "s", { 'a b' = on }] "k${k}" = "${l}""#,
                r"{'k2': '[0.5, \'s\', { \'a b\' = true }]'}",
            ),
        ],
    );
}

#[test]
fn constants_shadow_variables_and_those_the_environment() {
    let host = MemoryHost::new().with_env("A", "env").with_env("B", "env").with_env("C", "env");
    let loader =
        loader(Mconf, "$A = own x = [$A, $B, $C]").host(host).var("A", "var").var("B", "var");
    assert_eq!(shown(loader.read().unwrap().value()), "{'x': ['own', 'var', 'env']}");
}
