//! `translate`: what each format keeps, and how it looks.

mod environment;
mod law;
mod programs;

use crate::support::{Folder, loader};
use confx::Format::{self, Corn, CornNext, Jsonc, Mconf, Moon, MoonLegacy, Toml, Ucl, Yaml};
use confx::{DurationStyle, Loader, MemoryHost, Translator, Value, Writer, Written};

#[track_caller]
fn translated(source: &Loader, writer: Writer) -> Written {
    Translator::new(writer).translate(source).unwrap_or_else(|error| panic!("{error}"))
}

/// Checks texts against their translations, which must have the same value.
#[track_caller]
fn assert_translates(from: Format, to: Format, cases: &[(&str, &str)]) {
    for (text, wanted) in cases {
        assert_eq!(translated(&loader(from, text), Writer::new(to)).text, *wanted, "{text}");
        let value = |format, text| loader(format, text).load::<Value>().ok();
        assert_eq!(value(to, wanted), value(from, text), "{text}");
    }
}

fn messages(written: &Written) -> Vec<&str> {
    written.notices.iter().map(confx::Notice::message).collect()
}

#[test]
fn a_name_that_the_target_rejects_or_has_is_changed() {
    assert_translates(
        Mconf,
        Corn,
        &[
            (
                "$n = 1\n$my-port = 2\n$env_x = 3\na = [$n, $my-port, $env_x]\n",
                "let {\n    $n_ = 1\n    $my_port = 2\n    $my_env_x = 3\n} in {\n    a = [ $n_ $my_port $my_env_x ]\n}\n",
            ),
            (
                "$nn = 1\na = $nn\n$nn = 2\n$nn_2 = 3\nb = [$nn, $nn_2]\n",
                "let {\n    $nn = 1\n    $nn_3 = 2\n    $nn_2 = 3\n} in {\n    a = $nn\n    b = [ $nn_3 $nn_2 ]\n}\n",
            ),
        ],
    );
    assert_translates(Mconf, Moon, &[("$port = 1\nport = $port\n", "@port_2: 1\nport: @port_2\n")]);
    assert_translates(MoonLegacy, Moon, &[(".base: 1\na: .base\n", "@base: 1\na: @base\n")]);
}

#[test]
fn a_value_that_is_named_where_it_stands_gets_a_definition() {
    let yaml = "base: &shared [1]\njobs:\n  first: &job {a: 1}\n  second: *job\nlast: *shared\n";
    assert_translates(
        Yaml,
        Moon,
        &[(
            yaml,
            "base: [1]\n\n@job: {a: 1}\n\njobs: {\n    first: @job\n    second: @job\n}\nlast: @base\n",
        )],
    );
    assert_translates(Moon, Yaml, &[("a: [1]\nb: @a\nc: @b\n", "a: &a [1]\nb: *a\nc: *a\n")]);
    assert_translates(Moon, Mconf, &[("a: 1\nb: @a\n", "$a = 1\n\na = $a\nb = $a\n")]);
}

#[test]
fn a_spread_and_a_merge_each_keep_their_winners() {
    let inputs = "let { $aa = { x = 1 } $bb = { x = 2 } } in";
    assert_translates(
        Corn,
        Yaml,
        &[
            (
                &format!("{inputs} {{ p = $aa q = $bb r = {{ x = 0 ..$aa ..$bb y = 3 }} }}"),
                "p: &aa\n  x: 1\nq: &bb\n  x: 2\nr:\n  <<: [*bb, *aa]\n  \"y\": 3\n",
            ),
            (
                &format!("{inputs} {{ p = {{ ..$aa z = 0 }} q = $aa q.z = 1 }}"),
                "p:\n  <<: &aa\n    x: 1\n  z: 0\nq:\n  <<: *aa\n  z: 1\n",
            ),
        ],
    );
    assert_translates(
        Yaml,
        Corn,
        &[(
            "p: &aa {x: 1, m: {k: 1}}\nq: &bb {x: 2}\nr: {m: {j: 2}, <<: [*aa, *bb]}\n",
            "let {\n    $aa = { x = 1 m.k = 1 }\n    $bb = { x = 2 }\n} in {\n    p = $aa\n    q = $bb\n    r = { ..$bb ..$aa m = { j = 2 } }\n}\n",
        )],
    );
}

#[test]
fn inheritance_is_a_spread_unless_the_parent_grows() {
    assert_translates(
        Ucl,
        Yaml,
        &[
            (
                "base { a = 1; b = 2; }\nheir {\n  # as usual\n  .inherit \"base\"\n  b = 3;\n}\n",
                "base: &base\n  a: 1\n  b: 2\nheir:\n  # as usual\n  <<: *base\n  b: 3\n",
            ),
            ("base { a = 1; in { .inherit \"base\" } }\n", "base:\n  a: 1\n  in:\n    a: 1\n"),
        ],
    );
}

#[test]
fn only_strings_stay_variables_in_corn_s_text() {
    let text = "$host = \"h\"\n$port = 80\nurl = \"${host}_1:${port}$\"\n";
    let wanted = |url| format!("let {{\n    $host = \"h\"\n}} in {{\n    url = \"{url}\"\n}}\n");
    assert_translates(Mconf, Corn, &[(text, &wanted("$host\\u005f1:80\\$"))]);
    assert_translates(Mconf, CornNext, &[(text, &wanted("${host}_1:80\\$"))]);
    assert_translates(
        Mconf,
        Corn,
        &[(
            "$host = \"h\"\nmotd = \"at ${host}\\n  now\"\n",
            "let {\n    $host = \"h\"\n} in {\n    motd = \"\n        at $host\n          now\"\n}\n",
        )],
    );
}

#[test]
fn a_number_keeps_a_spelling_that_reads_alike() {
    let mconf = "a = [0x1f, 1_000, 2.50, 0b11, 010]\n";
    assert_translates(Mconf, Toml, &[(mconf, "a = [0x1f, 1_000, 2.50, 0b11, 10]\n")]);
    assert_translates(Mconf, Yaml, &[(mconf, "a: [0x1f, 1000, 2.50, 3, 10]\n")]);
    assert_translates(Moon, Mconf, &[("a: 0644\nb: 1e3\n", "a = 420\nb = 1000.0\n")]);
    assert_translates(Mconf, Moon, &[("a = 0.90\n", "a: .9\n")]);
    assert_translates(Moon, Ucl, &[("a: 90s\nb: 2m\n", "a = 90s;\nb = 2min;\n")]);
}

#[test]
fn comments_move_on_from_what_is_gone() {
    assert_translates(
        Mconf,
        Toml,
        &[
            (
                "# why\n$a = 1 # so\n$b = $a\nx = 0\n# own\ny = $b\n",
                "x = 0\n# why\n# so\n# own\ny = 1\n",
            ),
            (
                "a = 1\n\n# lost\nb = 1\nc = 2\nb = 3\n# end\n",
                "a = 1\nb = 3\n\n# lost\nc = 2\n# end\n",
            ),
        ],
    );
    assert_translates(
        Corn,
        Jsonc,
        &[(
            "let { $base = { a = 1 } } in {\n  m = {\n    // shared\n    ..$base\n    b = 2\n  }\n}",
            "{\n  \"m\": {\n    // shared\n    \"a\": 1,\n    \"b\": 2\n  }\n}\n",
        )],
    );
}

#[test]
fn a_chain_of_keys_is_a_small_map_and_an_anchor_takes_its_definition_s_comment() {
    let text =
        "let {\n  // why\n  $base = { k = 1 }\n} in {\n  a.b = $base\n  c.d = $base\n  c.e = 2\n}";
    assert_translates(
        Corn,
        Moon,
        &[(text, "# why\n@base: {k: 1}\n\na: {b: @base}\nc: {\n    d: @base\n    e: 2\n}\n")],
    );
    assert_translates(
        Corn,
        Yaml,
        &[(text, "a:\n  # why\n  b: &base\n    k: 1\nc:\n  d: *base\n  e: 2\n")],
    );
}

#[test]
fn blank_lines_among_comments_stay() {
    let text = "# head\n\n# more\n\na: 1\n\n# one\n\n# two\nb: 2\n\n# end\n";
    assert_translates(Yaml, Moon, &[(text, text)]);
}

#[test]
fn one_note_tells_what_was_inlined_and_left_out() {
    let host = MemoryHost::new().with_file("more", "# Imported\n$n = 1\n# Its own\nb = 2\n");
    let text = "$spare = 0\n$big = no\n@import \"more\"\na = $big ~ 0 | $n\n";
    let written = translated(&loader(Mconf, text).host(host), Writer::new(Toml));
    assert_eq!(written.text, "# Its own\nb = 2\n# Imported\na = 1\n");
    assert_eq!(
        messages(&written),
        ["inlined: `$big` and `$n`; 1 conditional; `more`. left out: the unused `$spare`"]
    );

    let text = "dir = \"$RUN/a\";\n.include(try = true) \"gone\"\n";
    assert_eq!(
        messages(&translated(&loader(Ucl, text), Writer::new(Yaml))),
        ["nobody supplied `$RUN`, which YAML holds as plain text", "left out: the absent `gone`"]
    );
}

#[test]
fn a_file_in_its_own_language_keeps_its_imports_and_conditionals() {
    let host = MemoryHost::new().with_file("more", "b = 2\n").with_file("etc/more", "b = 2\n");
    let text = "@import \"more\"\n$tls = $TLS ? true\nport = $tls ~ 443 | 80\nuser = $USER\n";
    assert_eq!(translated(&loader(Mconf, text).host(host.clone()), Writer::new(Mconf)).text, text);

    let text = "# note\nwait = 2min; # long\nrun = \"$RUN\"\n.include \"$ETC/more\"\n";
    let writer = Writer::new(Ucl).comments(false).durations(DurationStyle::Seconds);
    assert_eq!(
        translated(&loader(Ucl, text).host(host).var("ETC", "etc"), writer).text,
        "wait = 120.0;\nrun = \"$RUN\";\n.include \"etc/more\"\n"
    );
}

#[test]
fn a_dropped_null_uncovers_nothing_and_leaves_its_comment() {
    let text = "base: &base {a: 1, b: 2}\nheir:\n  <<: *base\n  # off\n  a: null\n  c: {d: null}\n";
    assert_eq!(
        translated(&loader(Yaml, text), Writer::new(Corn).drop_nulls(true)).text,
        "let {\n    $base = { a = 1 b = 2 }\n} in {\n    base = $base\n    heir = {\n        b = 2\n        // off\n        c = {}\n    }\n}\n"
    );
}

#[test]
fn a_list_that_is_put_under_a_key_keeps_its_variables_and_their_comments() {
    let source = loader(Yaml, "- &pair\n  # why\n  x: 1\n- *pair\n");
    assert_eq!(
        translated(&source, Writer::new(Mconf).lossy(true)).text,
        "$pair = {\n  # why\n  x = 1\n}\nvalue = [$pair, $pair]\n"
    );
}

#[test]
fn deep_nesting_and_long_chains_fit_a_small_stack() {
    let test = || {
        let deep = format!("$v = 1\na = {}$v{}", "{ b = [".repeat(63), "] }".repeat(63));
        let link = |n: usize| format!("$v{} = $v{n} $m{} = {{ ..$m{n} }}\n", n + 1, n + 1);
        let links: String = (0..1000).map(link).collect();
        let long = format!(
            "let {{ $v0 = 1 $m0 = {{ k = 1 }} {links} }} in {{ a = $v1000 b = $m1000 c = $m1000 }}"
        );
        for (from, text) in [(Mconf, &deep), (Corn, &long)] {
            let value: Value = loader(from, text).load().unwrap();
            for to in [CornNext, Moon, Yaml, Toml] {
                let written = translated(&loader(from, text), Writer::new(to));
                assert_eq!(loader(to, &written.text).load::<Value>().unwrap(), value, "{to}");
            }
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn the_command_takes_the_options_of_to() {
    let folder =
        Folder::with(&[("a.mconf", "$nn = 1\nb = $nn # one\na = { y = null, x = $nn }\n")]);
    assert_eq!(
        folder.run("translate yaml --sort-keys --drop-nulls --no-comments a.mconf").ok(),
        "a:\n  x: &nn 1\nb: *nn\n"
    );
    assert_eq!(
        folder.run("translate corn --compact a.mconf").ok(),
        "let { $nn = 1 } in { b = $nn a = { y = null x = $nn } }\n"
    );
    folder.run("translate toml a.mconf -o a.toml").fails(1, &["a/y", "null"]);
    assert!(!folder.path("a.toml").exists());
}

#[test]
fn an_output_file_whose_name_says_another_format_is_warned_of() {
    let folder = Folder::with(&[("a.corn", "{ a = 1 }")]);
    for command in ["to", "translate"] {
        folder
            .run(&format!("{command} json a.corn -o out.toml"))
            .fails(0, &["out.toml", "says toml"]);
        assert_eq!(folder.read("out.toml"), "{\n  \"a\": 1\n}\n");
        for quiet in [
            "yaml a.corn -o out.YML",
            "corn-next a.corn -o b.corn",
            "ucl a.corn -o a.conf",
            "json a.corn -o tsconfig.json",
            "jsonc a.corn -o tsconfig.json",
        ] {
            folder.run(&format!("{command} {quiet}")).ok();
        }
    }
}

#[test]
fn a_name_is_not_one_that_a_lossy_key_becomes() {
    let folder = crate::support::Folder::with(&[(
        "a.corn",
        "let { $a_b = 1 } in { 'a b' = $a_b c = $a_b }",
    )]);
    folder.write("a.moon", folder.run("translate moon --lossy a.corn").stdout);
    assert_eq!(folder.run("to json --compact a.moon").ok(), "{\"a_b\":1,\"c\":1}\n");
}
