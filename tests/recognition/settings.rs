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
        ("f.ucl", "jetstream { max_age = 30s; }\n"),
    ]);
    for (command, words) in [
        ("to toml a.corn -o mox.conf", "holds toml, but its name says sconf"),
        ("eval f.ucl -o f.conf", "holds ucl, but confx would read it as nats"),
        ("translate toml a.corn -o b.cfg", "confx would read it as sconf"),
        ("eval a.corn -o b.yaml", "holds corn, but its name says yaml"),
        ("merge a.corn --to toml -o b.json", "holds toml, but its name says json"),
    ] {
        folder.run(command).fails(0, &[words]);
    }
    for command in [
        "to sconf a.corn -o b.cfg",
        "to json a.corn -o +MANIFEST",
        "to json a.corn -o b.jsonc",
        "get a a.corn -o value.txt",
        "to json a.corn -o tsconfig.json",
        "to ucl --from corn a.corn -o b.conf",
    ] {
        folder.run(command).ok();
    }
}

#[test]
fn a_shared_schema_is_read_with_the_variables_of_each_file() {
    let table = |file: &str| {
        format!(
            "[[files]]\nmatch = \"{file}.json\"\nschema = \"s.ucl\"\nvars = {{ ZONE = \"{file}\" }}\n"
        )
    };
    let folder = Folder::with(&[
        (".confx.toml", &(table("east") + &table("west"))),
        ("s.ucl", "const = \"$ZONE\";\n"),
        ("east.json", "\"east\""),
        ("west.json", "\"west\""),
    ]);
    folder.run("check east.json west.json").ok();
}

#[test]
fn a_schema_that_a_file_names_does_not_read_the_env_files_again() {
    let folder = Folder::with(&[
        ("a.json", "{\"$schema\": \"s.corn\"}"),
        ("s.corn", "{ type = $env_TYPE }"),
        ("env", "TYPE=object\n"),
    ]);
    folder.run("check --envfile env a.json").fails(0, &["[unusable-schema]", "TYPE"]);
}

#[test]
fn a_schema_is_not_skipped_for_a_file_that_has_no_value_by_itself() {
    let folder = Folder::with(&[
        ("rspamd/rspamd.conf", "base { a = 1; }\n.include \"$CONFDIR/local.d/x.conf\"\n"),
        ("rspamd/local.d/x.conf", "y {\n.inherit \"base\"\n}\n"),
        ("s.json", "{\"type\": \"object\"}"),
    ]);
    folder.run("check rspamd/local.d/x.conf").ok();
    folder.run("check --schema s.json rspamd/local.d/x.conf").fails(1, &["x.conf:2:"]);
}
