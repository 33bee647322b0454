use crate::support::{Folder, assert_reads, assert_refuses, loader, read, shown};
use confx::Format::{self, Json, Ucl, Yaml};
use confx::{Documents, NoticeKind, Writer};

#[track_caller]
fn written(text: &str, format: Format) -> String {
    Writer::new(format).write(&read(Yaml, text)).unwrap().text
}

fn departures(text: &str) -> Vec<String> {
    let config = loader(Yaml, text).strict(true).read().unwrap();
    let notices = config.notices().iter().filter(|notice| notice.kind() == NoticeKind::Departure);
    notices.map(|notice| notice.message().into()).collect()
}

#[test]
fn scalars() {
    assert_reads(
        Yaml,
        &[
            (
                "[0x1F, -0o17, +5, 0b11, 1., .5, 1e3, -.inf]",
                "[31, -15, 5, 3, 1.0, 0.5, 1000.0, -inf]",
            ),
            (
                "[0644, yes, 1_000, 1:30, 0x, ., -.nan, inf]",
                "['0644', 'yes', '1_000', '1:30', '0x', '.', '-.nan', 'inf']",
            ),
            (
                "[~, NULL, True, '1', !!str 1, ! 1, !!float 1, !!int '2']",
                "[null, null, true, '1', '1', '1', 1.0, 2]",
            ),
            (
                "- 0x52908400098527886E0F7030069857D2E4169EE7",
                "['0x52908400098527886E0F7030069857D2E4169EE7']",
            ),
            ("- \"\\ud83c\\udf3d\"\n- >\n  a\n  b", "['🌽', 'a b\\n']"),
            (
                "0x10: no\n1.50: !!str 1\n'<<': 18446744073709551616",
                "{'0x10': 'no', '1.50': '1', '<<': 18446744073709551616}",
            ),
            (
                "a: !<tag:yaml.org,2002:seq> [1]\nb: {10: x, true: z}",
                "{'a': [1], 'b': {'10': 'x', 'true': 'z'}}",
            ),
            ("a: [\n1,\n]", "{'a': [1]}"),
            ("# nothing", "{}"),
        ],
    );
}

#[test]
fn anchors_and_merges() {
    assert_reads(
        Yaml,
        &[
            ("a: &n 1\nb: &n 2\nc: *n\nd: &m 3", "{'a': 1, 'b': 2, 'c': 2, 'd': 3}"),
            ("- &n [&n 1, *n]\n- *n", "[[1, 1], 1]"),
            ("&k.1 a: &v b\n*v : *k.1", "{'a': 'b', 'b': 'a'}"),
            (
                "a: &x {k: 1, m: 2}\nb: {m: 3, <<: [*x, {n: 4, k: 5}]}",
                "{'a': {'k': 1, 'm': 2}, 'b': {'m': 3, 'k': 1, 'n': 4}}",
            ),
            (
                "- &l [{a: 1}, {a: 2, b: 2}]\n- {!!merge <<: *l, b: 3}",
                "[[{'a': 1}, {'a': 2, 'b': 2}], {'a': 1, 'b': 3}]",
            ),
            ("<<: &x {a: 1}\nb: *x", "{'a': 1, 'b': {'a': 1}}"),
        ],
    );
}

#[test]
fn mistakes() {
    assert_refuses(
        Yaml,
        &[
            ("1: a\n'1': b", "set twice"),
            ("a: 1\n<<: {b: 1}\na: 2", "set twice"),
            ("a: &x [*x]", "inside the value"),
            ("a: &base 1\nb: *bsae", "did you mean `*base`"),
            ("a: &x 1\n---\nb: *x", "in this document"),
            ("<<: [1]", "a list of maps"),
            ("[1]: a", "scalar"),
            ("a: {{ name }}", "in quotes"),
            ("a: !!int x", "`!!int`"),
            ("a: !!seq {}", "`!!seq`"),
            ("a: 1000000000000000000000000000000000000000000", "128-bit"),
            ("a: 1.0e999", "does not fit"),
            ("a: [1", "never closed"),
            ("a: [1, 2\nb: 3", "input:1:4: this `[` is never closed"),
            ("a: {b: 1]", "add `}` before"),
            ("a:1\nb: 2", "needs a space"),
            ("a: 'x", "never closed"),
            ("a: b: c", "in quotes"),
            ("a:\n\t- 1", "tab"),
            ("a: 1\0\nb: 2", "U+0000"),
        ],
    );
}

#[test]
fn values_know_their_place_and_the_aliases_that_brought_them() {
    let text = "é: &x [1, 2]\nb: *x\nc: &m {k: !t 1}\nd:\n  <<: *m\n";
    let place = |path| read(Yaml, text).get(path).unwrap().origin().unwrap().to_string();
    assert_eq!([place("b/1"), place("d/k")], ["input:1:11", "input:3:14"]);
    let folder = Folder::with(&[("a.yaml", text)]);
    assert!(folder.run("explain b/1 a.yaml").ok().contains("a.yaml:2:4"));
    assert!(folder.run("explain d/k a.yaml").ok().contains("a.yaml:5:7"));
}

#[test]
fn documents() {
    let text = "---\n# none\n---\nn: &a 1\nm: *a\n...\n--- [2]\n---\n";
    let chosen =
        |choice| loader(Yaml, text).document(choice).read().map(|config| shown(config.value()));
    assert_eq!(chosen(Documents::One(1)).unwrap(), "[2]");
    assert_eq!(chosen(Documents::All).unwrap(), "[{'n': 1, 'm': 1}, [2]]");
    assert!(chosen(Documents::One(2)).unwrap_err().message().contains("0 to 1"));
    assert_reads(
        Yaml,
        &[("---\n---\na: 1\n---\n", "{'a': 1}"), ("---\n...", "{}"), ("--- ~", "null")],
    );
    let folder = Folder::with(&[("a.yaml", text), ("piped", text)]);
    folder.run("to json a.yaml").fails(1, &["2 documents", "--document"]);
    assert_eq!(folder.run("to json --compact --document 1 piped").ok(), "[2]\n");
}

#[test]
fn the_last_comment_of_a_document_stays_on_its_line() {
    let config = loader(Yaml, "a: 1 # one\n---\nb: 2").document(Documents::One(0)).comments(true);
    assert_eq!(
        config.read().unwrap().value().get("a").unwrap().comments().after.as_deref(),
        Some("one")
    );
}

#[test]
fn an_alias_is_growth_wherever_it_stands() {
    let mut limits = confx::Limits::default();
    (limits.growth_bytes, limits.growth_values) = (20, 20);
    let is_refused = |head: &str, line: &str| {
        let text = format!("- &a {head}\n{}", line.repeat(10));
        loader(Yaml, &text)
            .limits(limits.clone())
            .read()
            .is_err_and(|error| error.kind() == confx::ErrorKind::Limit)
    };
    assert!(is_refused("abc", "- *a : 1\n") && !is_refused("ab", "- *a : 1\n"));
    assert!(is_refused("[{}, {}]", "- <<: *a\n") && !is_refused("{k: }", "- <<: *a\n"));
}

#[test]
fn yaml_keeps_its_spellings_and_tags() {
    for text in [
        "mode: 0644\nbecome: yes\npy: 3.10\nbig: 1e3\nhex: 0xFF\nday: 2001-12-14\nnone: ~\nempty:\n",
        "on: push\n80: http\n\"443\": https\n$ref: ./a\ncheck: a == b\nquoted: \"0644\"\n",
        "ports:\n  - 22:22\n  -\nflags: [-v, no, True]\n",
        "pw: !secret pw\nn: !Ref 1\ns: !Ref \"1\"\nnone: !reset\nb: !!binary 1234\n!k key: 1\n",
        "a: !If [c, 1]\nb: !Sub |\n  x\n  y\nc:\n  - !Point\n    x: 1\n<<: !include base.yaml\n",
        "!Root\na: 1\n",
    ] {
        assert_eq!(written(text, Yaml), text);
    }
    assert_eq!(
        written("on: &x !t {a: &y 010, b: *y}\nc: *x", Yaml),
        "on: !t\n  a: 010\n  b: 010\nc: !t\n  a: 010\n  b: 010\n"
    );
    assert_eq!(
        written("%TAG !e! tag:e.org,2000:\n--- !e!a%21 1", Yaml),
        "!<tag:e.org,2000:a!> 1\n"
    );
    assert_eq!(written("[!!str yes, !!float 1]", Yaml), "- \"yes\"\n- 1.0\n");
    let compact = Writer::new(Yaml).compact(true).write(&read(Yaml, "a:\nb: 1,5\nc: !t\nd: 010"));
    assert_eq!(compact.unwrap().text, "{a: null, b: \"1,5\", c: !t , d: 010}\n");
}

#[test]
fn a_changed_value_loses_its_spelling() {
    let folder = Folder::with(&[("a.yaml", "a: 0x10\nb: yes\n"), ("b.json", r#"{"b": "yes"}"#)]);
    assert_eq!(folder.run("merge a.yaml b.json --set a=17").ok(), "a: 17\nb: \"yes\"\n");
}

#[test]
fn other_formats_refuse_a_tag_and_warn_of_a_leading_zero() {
    let tagged = read(Yaml, "pw: !secret pw\n!k n: 1");
    assert_eq!(Writer::new(Json).write(&tagged).unwrap_err().count(), 2);
    let lossy = Writer::new(Json).compact(true).lossy(true).write(&tagged).unwrap();
    assert_eq!((lossy.text.as_str(), lossy.notices.len()), ("{\"pw\":\"pw\",\"n\":1}\n", 2));
    let warnings = |text| Writer::new(Json).write(&read(Yaml, text)).unwrap().notices.len();
    assert_eq!([warnings("a: 0644"), warnings("a: '0644'"), warnings("on: yes")], [1, 0, 0]);
}

#[test]
fn comments_come_out_where_they_were() {
    let text = "# Heading\n\n# Above\na: 1 # after\nb: # list\n  # first\n  - x#y # one\n  - k: \"# no\" # two\nc: | # block\n  # text\nd: # none\n# The end\n";
    assert_eq!(written(text, Yaml), text);
    assert!(written("a: [ # open\n  1, # one\n  # close\n]", Ucl).contains("1, # one\n"));
}

#[test]
fn strict_reports_what_other_parsers_read_differently() {
    for (text, words) in [
        ("a: 0644", "octal"),
        ("a: 089", "1.2"),
        ("a: no", "false"),
        ("on: 1", "true"),
        ("a: 1_000", "a number"),
        ("a: 22:22", "base 60"),
        ("a: 2001-12-14 21:59:43 -5", "a date"),
        ("a: 0o17", "as text"),
        ("a: 1e3", "as text"),
        ("a: &n 1\nb: &n 2\nc: *n\nd: &m 3", "serde_yaml gives this alias"),
        ("a: \"\\ud83c\\udf3d\"", "serde_yaml rejects"),
        ("a: |\n  x", "serde_yaml reads"),
    ] {
        let found = departures(text);
        assert!(found.len() == 1 && found[0].contains(words), "{text}: {found:?}");
    }
    let sound = "y: ['no', 8080:80, 1.5, 1.2.3, 0, 0xb0, .inf, 1.0e+3]\nb: &b {c: !t x}\nd: {<<: *b}\n---\n";
    assert_eq!(departures(sound), [""; 0]);
}

#[test]
fn the_written_tree_has_each_mark_in_its_member() {
    for (text, wanted) in [
        ("a:\n? b\n", r#"Map(Entry(Key"a" Assign":" Literal"") Entry(Mark"?" Key"b" Literal""))"#),
        (
            "- - &a !t 1\n  -\n- k: *a",
            r#"List(Item(Mark"-" List(Item(Mark"-" Name"&a" Tag"!t" Number"1") Item(Mark"-" Literal""))) Item(Mark"-" Map(Entry(Key"k" Assign":" Reference"*a"))))"#,
        ),
        (
            "[a: b, {'c', : ~}]",
            r#"List(Open"[" Item(Map(Entry(Key"a" Assign":" Bare"b"))) Separator"," Item(Map(Open"{" Entry(Key"'c'" Literal"") Separator"," Entry(Key"" Assign":" Literal"~") Close"}")) Close"]")"#,
        ),
        (
            "%YAML 1.2\n---\n- |\n x \n\n- >+\n y\n\n # z\n...\n",
            r#"Mark"%YAML 1.2" Mark"---" List(Item(Mark"-" TextBlock"|\n x ") Item(Mark"-" TextBlock">+\n y\n\n # z")) Mark"...""#,
        ),
    ] {
        let source = confval::Source::verbatim("input", text);
        let tree = confx_text::recover_syntax(confx_core::language(Yaml), &source).tree;
        assert_eq!(format!("{tree:?}"), format!("File(Document({wanted}))"));
    }
}

#[test]
fn what_libyaml_reads_beyond_the_specification_is_read_with_a_hint() {
    for (text, value, hint) in [
        ("a: [\n\t1,\n\tb\n\tc]\nd: |\n  [\n  \tx", "{'a':[1,'b c'],'d':'[\\n\\tx\\n'}", "a tab"),
        ("a: [1,\n2]", "{'a':[1,2]}", "so far left"),
        ("a: 'x'#c\nb: x'y'#z", "{'a':'x','b':'x'y'#z'}", "no blank"),
        ("- [a,#c\n  b#d]#e\n- >#f\n  g\n", "[['a','b#d'],'g\\n']", "no blank"),
        (
            "a: [tar, -, x, {b: -}, '[-]']\nc: d [-]",
            "{'a':['tar','-','x',{'b':'-'},'[-]'],'c':'d [-]'}",
            "`-` alone",
        ),
    ] {
        let config = crate::support::loader(Yaml, text).strict(true).comments(true).read().unwrap();
        assert_eq!(
            crate::support::shown(config.value()).replace(": ", ":").replace(", ", ","),
            value
        );
        let first = &config.notices()[0];
        assert!(
            first.kind() == confx::NoticeKind::Hint && first.message().contains(hint),
            "{first}"
        );
    }
    assert_eq!(crate::support::read(Yaml, "a: \u{FEFF}b")["a"].as_str(), Some("\u{FEFF}b"));
    crate::support::refusal(Yaml, "a: 1\n\u{FEFF}b: 2");
    let mut editor = crate::support::loader(Yaml, "a: \"x\"#c\n").edit().unwrap();
    assert_eq!(editor.set("a", 1).unwrap().text(), "a: 1 #c\n");
}

#[test]
fn a_decimal_is_printed_raw_as_it_is_spelt_and_a_key_is_only_told_to_take_quotes() {
    let folder = crate::support::Folder::with(&[("a.yaml", "on: 3.10\n")]);
    assert_eq!(folder.run("get --raw on a.yaml").ok(), "3.10\n");
    folder.run("check --strict a.yaml").fails(1, &["help: put the key in quotes"]);
}
