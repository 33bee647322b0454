//! Each file of a command has its own settings, and so has the output.

use crate::support::{Folder, run};

#[test]
fn a_program_s_templates_are_not_run_over_another_layer() {
    let folder = Folder::with(&[
        ("rspamd/local.d/redis.conf", "db = \"1{# gone #}\";\n"),
        ("o.json", "{\"motd\": \"x{# keep #}y\"}"),
    ]);
    let merged = folder.run("merge rspamd/local.d/redis.conf o.json --to json --compact").ok();
    assert_eq!(merged, "{\"db\":\"1\",\"motd\":\"x{# keep #}y\"}\n");
}

#[test]
fn one_file_s_variables_do_not_reach_another_layer_but_a_flag_reaches_all() {
    let folder = Folder::with(&[
        (".confx.toml", "[[files]]\nmatch = \"a.ucl\"\nvars = { ZONE = \"east\" }\n"),
        ("a.ucl", "a = \"$ZONE\";\n"),
        ("b.ucl", "b = \"$ZONE\";\n"),
    ]);
    let merge = |flags: &str| folder.run(&format!("merge a.ucl b.ucl --to json {flags}")).ok();
    assert_eq!(merge("--compact"), "{\"a\":\"east\",\"b\":\"$ZONE\"}\n");
    assert_eq!(merge("--compact --var ZONE=west"), "{\"a\":\"west\",\"b\":\"west\"}\n");

    let piped = run(&mut folder.command("merge a.ucl - --to json --compact"), "b = \"$ZONE\";\n");
    assert_eq!(piped.ok(), "{\"a\":\"east\",\"b\":\"$ZONE\"}\n");
}

#[test]
fn diff_prints_the_warnings_of_both_files() {
    let folder = Folder::with(&[
        ("a.ucl", "a = 1;\n.include(try = true) \"$DIR/site.ucl\"\n"),
        ("b.ucl", "a = 1;\n"),
    ]);
    folder.run("diff a.ucl b.ucl").fails(0, &["[skipped-include]"]);
    folder.run("diff b.ucl a.ucl").fails(0, &["[skipped-include]"]);
}

#[test]
fn an_output_is_resolved_like_any_file() {
    let folder = Folder::with(&[
        (".confx.toml", "[[files]]\nmatch = \"*.cfg\"\nfrom = \"sconf\"\n"),
        ("a.corn", "{ a = 1 }\n"),
    ]);
    for (command, words) in [
        ("to yaml a.corn -o nats.conf", "holds yaml, but its name says nats"),
        ("translate toml a.corn -o b.cfg", "the project file says sconf"),
        ("eval a.corn -o b.yaml", "holds corn, but its name says yaml"),
        ("merge a.corn --to toml -o b.json", "holds toml, but its name says json"),
    ] {
        folder.run(command).fails(0, &[words]);
    }
    for command in [
        "to sconf a.corn -o b.cfg",
        "to json a.corn -o tsconfig.json",
        "to ucl --from corn a.corn -o b.conf",
    ] {
        folder.run(command).ok();
    }
}
