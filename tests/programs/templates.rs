//! rspamd's templates.

use crate::support::{Folder, Outcome};
use proptest::prelude::*;

const FILE: &str = "rspamd/local.d/redis.conf";

fn run(text: &str, arguments: &str) -> (Outcome, String) {
    let folder = Folder::with(&[(FILE, text)]);
    let mut command = folder.command(&format!("{arguments} {FILE}"));
    (
        crate::support::run(command.env("RSPAMD_SET", "s3cret").env("RSPAMD_EMPTY", ""), ""),
        folder.read(FILE),
    )
}

#[test]
fn they_render_as_rspamd_s_do() {
    for (template, wanted) in [
        ("{= env.SET =}/{= env.GONE =}/{# no #}é", "s3cret//é"),
        (
            "{= env.GONE | default \"a|b\" =}{= env.EMPTY|default('c') =}{= env.GONE | default(1.50) =}",
            "a|b1.5",
        ),
        (
            "{% if env.GONE %}a{% elseif env.EMPTY %}b{% if nil %}c{% else %}d{% endif %}{% else %}e{% endif %}",
            "bd",
        ),
        (
            "{= not env.SET == 'x' =} {= env.SET ~= 1 and 'y' or 'n' =} {= paths.DBDIR =}",
            "false y ${DBDIR}",
        ),
    ] {
        assert_eq!(run(&format!("v = \"{template}\";"), "get --raw v").0.ok().trim(), wanted);
    }
    assert_eq!(run("v = \"{= env.SET =}.\";", "get --raw v --sandbox").0.ok(), ".\n");
    assert_eq!(
        run("v = \"{= env.SET =}\";", "get --raw v --program none").0.ok(),
        "{= env.SET =}\n"
    );
}

#[test]
fn errors_are_placed_as_written() {
    for (text, wanted) in [
        ("a = \"{= env.SET =}\"; b = ;", ["redis.conf:1:22", "no value"]),
        ("\n# {% for a in b %}", ["redis.conf:2:3", "`for`"]),
        ("{% if env.SET %}\na = 1;", ["redis.conf:1:1", "`endif`"]),
        ("a = {= env.hostname =};", ["redis.conf:1:5", "rspamadm template"]),
    ] {
        run(text, "check").0.fails(1, &wanted);
    }
    let elif = run("{% if env.A %}{% elif env.B %}{% endif %}", "check").0;
    assert!(elif.status == 0 && elif.stderr.contains("write `elseif`"), "{elif:?}");
}

#[test]
fn the_tools_keep_them_and_write_no_secret() {
    let block = "{% if env.SET %}\nb=1;\n{% else %}\nb=2;\n{% endif %}\n";
    let (inline, text) = ("a={= env.SET =};\n", format!("a={{= env.SET =}};\n{block}"));
    assert_eq!(run(inline, "fmt").1, "a = {= env.SET =};\n");
    assert_eq!(run(&text, "fmt").1, text);
    let (outcome, after) = run(&text, "set c 3");
    assert!(outcome.status == 0 && after.contains(inline) && after.contains(block), "{after}");
    assert_eq!(run(&text, "set b 3").1, text);
    assert_eq!(
        run("a = '{= env.SET =}'\nb = 1.{= 5 =}kb;", "check --fix").1,
        "a = '{= env.SET =}'\nb = 1.{= 5 =}kb;"
    );

    run("a = \"{= env.SET =}\";", "translate yaml").0.fails(1, &["RSPAMD_SET"]);
    assert!(run(block, "translate yaml --lossy").0.stdout.ends_with("\nb: 2\n"));
    assert_eq!(run(block, "translate ucl").0.stdout, block);
}

proptest! {
    #![proptest_config(crate::arbitrary::config(60))]

    #[test]
    fn any_mixture_is_read_or_refused(pieces in prop::collection::vec(prop::sample::select(&[
        "{% if env.SET %}", "{% else %}", "{% endif %}", "{= env.SET =}", "{= 'x = 1; y {' =}", "{= nil =}", "{# é #}",
        "a = ", "b {", "}", "\"", ";", "\n", "é", "[", "]", "# ", "1",
    ][..]), 0..12)) {
        for command in ["check", "fmt", "set z 1"] {
            let (outcome, after) = run(&pieces.concat(), command);
            prop_assert!(outcome.status < 2, "{outcome:?}");
            for piece in pieces.iter().filter(|piece| piece.starts_with('{')) {
                prop_assert_eq!(after.matches(piece).count(), pieces.concat().matches(piece).count());
            }
        }
    }
}
