//! mconf's imports and UCL's includes.

use crate::support::{Folder, shown};
use confx::{Config, Loader, MemoryHost, NoticeKind};

/// A loader of the first of `files`.
fn first_of(files: &[(&str, &str)]) -> Loader {
    let host =
        files.iter().fold(MemoryHost::new(), |host, (path, text)| host.with_file(path, *text));
    Loader::new().host(host).file(files[0].0)
}

fn load(files: &[(&str, &str)]) -> confx::Result<Config> {
    first_of(files).read()
}

#[track_caller]
fn notices(loader: Loader, kind: NoticeKind) -> Vec<String> {
    let config = loader.read().unwrap();
    config
        .notices()
        .iter()
        .filter(|notice| notice.kind() == kind)
        .map(ToString::to_string)
        .collect()
}

#[track_caller]
fn value(files: &[(&str, &str)]) -> String {
    shown(load(files).unwrap().value())
}

#[test]
fn an_import_copies_all_or_some() {
    let other = ("b.mconf", "x = 1 $c = 2 deep = { y = $outer ? 3 }");
    assert_eq!(
        value(&[("a.mconf", "$outer = 0 x = 0 @import 'b.mconf' z = $c"), other]),
        "{'x': 1, 'deep': {'y': 3}, 'z': 2}"
    );
    assert_eq!(
        value(&[("a.mconf", "$f = b @import { deep.y, $c } '${f}.mconf' z = $c"), other]),
        "{'y': 3, 'z': 2}"
    );
    let error = load(&[("a.mconf", "@import { deeep } 'b.mconf'"), other]).unwrap_err();
    assert_eq!(error.hint(), Some("did you mean `deep`?"));
}

#[test]
fn a_cycle_sees_what_was_defined_so_far() {
    let files = [
        ("a.mconf", "$c = 1 x = 1 @import 'b.mconf' y = 2"),
        ("b.mconf", "@import 'a.mconf' z = $c w = $late ? none"),
    ];
    assert_eq!(value(&files), "{'x': 1, 'z': 1, 'w': 'none', 'y': 2}");
    assert!(load(&[("a.mconf", "@import './a.mconf'")]).unwrap_err().message().contains("itself"));
}

#[test]
fn an_import_is_sought_beside_the_first_file_and_then_beside_its_own() {
    let files = [
        ("top/a.mconf", "@import 'sub/b.mconf'"),
        ("top/sub/b.mconf", "@import 'c.mconf'"),
        ("top/sub/c.mconf", "x = near"),
        ("top/c.mconf", "x = first"),
    ];
    assert_eq!(value(&files), "{'x': 'first'}");
    assert_eq!(value(&files[..3]), "{'x': 'near'}");
    assert_eq!(
        load(&files).unwrap().files(),
        ["top/a.mconf", "top/sub/b.mconf", "top/c.mconf"].map(std::path::PathBuf::from)
    );
}

#[test]
fn each_way_with_duplicates() {
    let with = |options: &str| {
        let text = format!("m {{ x = 1 }} l = [1]; s = 1\n.include({options}) \"b.ucl\"");
        load(&[("a.ucl", &text), ("b.ucl", "m { x = 2; y = 2 } l = [2]; s = 2")])
            .map(|config| shown(config.value()))
    };
    assert_eq!(
        with("").unwrap(),
        "{'m': [{'x': 1}, {'x': 2, 'y': 2}], 'l': [[1], [2]], 's': [1, 2]}"
    );
    assert_eq!(with("priority = 1").unwrap(), "{'m': {'x': 2, 'y': 2}, 'l': [2], 's': 2}");
    assert_eq!(with("duplicate = rewrite").unwrap(), "{'m': {'x': 2, 'y': 2}, 'l': [2], 's': 2}");
    assert_eq!(
        with("duplicate = merge").unwrap(),
        "{'m': {'x': [1, 2], 'y': 2}, 'l': [1, 2], 's': [1, 2]}"
    );
    assert_eq!(
        with("duplicate = merge; priority = 1").unwrap(),
        "{'m': {'x': 2, 'y': 2}, 'l': [1, 2], 's': 2}"
    );
    assert!(with("duplicate = error").unwrap_err().message().contains("set twice"));
}

#[test]
fn patterns_prefixes_and_search_paths() {
    let with = |text| {
        value(&[
            ("a.ucl", text),
            ("d/2.conf", "n = 2"),
            ("d/1.conf", "n = 1"),
            ("d/.0.conf", "n = 0"),
            ("t", " 7\n"),
        ])
    };
    assert_eq!(with(".include(glob = true) \"d/*.conf\""), "{'n': [1, 2]}");
    assert_eq!(
        with(".include(glob = true, prefix = true) \"$CURDIR/*/?.conf\""),
        "{'1': {'n': 1}, '2': {'n': 2}}"
    );
    assert_eq!(
        with("k = 0\n.include(glob = true, key = k, target = array) \"d/*\""),
        "{'k': [0, {'n': 1}, {'n': 2}]}"
    );
    assert_eq!(
        with(".include(path = [\"x\", \"d\"]) \"1.conf\"\n.include \"2.conf\""),
        "{'n': [1, 2]}"
    );
    assert_eq!(with(".include(key = \"$CURDIR\") \"d/1.conf\""), "{'$CURDIR': {'n': 1}}");
    assert_eq!(with(".try_include \"no\"\n.include(try = true, glob = true) \"no/*\""), "{}");
    assert_eq!(
        with(
            ".load(key = a) \"t\"\n.load(key = b, target = int) \"t\"\n.load(key = c, trim = true) \"t\""
        ),
        r"{'a': ' 7\n', 'b': 7, 'c': '7'}"
    );
}

#[test]
fn an_error_shows_the_chain_of_imports() {
    let folder = Folder::with(&[
        ("a.ucl", "\n.include \"b.ucl\""),
        ("b.ucl", ".include \"c.ucl\""),
        ("c.ucl", "\n\nx = \"open"),
    ]);
    folder.run("check a.ucl").fails(1, &["c.ucl:3:5", "x = \"open", "b.ucl:1:10", "a.ucl:2:10"]);
    folder.write("c.ucl", ".include \"b.ucl\"");
    folder.run("check a.ucl").fails(1, &["b.ucl -> c.ucl -> b.ucl"]);
}

#[test]
fn urls_and_signatures_are_refused() {
    for (text, word) in [
        (".try_include \"https://example.com/a\"", "URL"),
        (".includes \"b\"", "signature"),
        (".include(sign = true) \"b\"", "signature"),
    ] {
        assert!(load(&[("a.ucl", text)]).unwrap_err().message().contains(word), "{text}");
    }
}

#[test]
fn a_priority_keeps_its_low_four_bits() {
    for (priority, wanted) in [(20, "{'a': 1}"), (21, "{'a': [1, 2]}"), (-1, "{'a': 2}")] {
        let text = format!(".priority 5\na = 1\n.include(priority = {priority}) \"b\"");
        let files = [("a.ucl", text.as_str()), ("b", "a = 2")];
        assert_eq!(value(&files), wanted);
        assert!(notices(first_of(&files).strict(true), NoticeKind::Hint)[0].contains("counts as"));
    }
}

#[test]
fn under_merge_a_scalar_takes_the_place_and_priority_of_a_container() {
    for (before, priority, included, wanted) in [
        ("k = [0]", 1, "k = 1; k = 2", "2"),
        ("k { } k { }", 0, "k = 1", "[1, {}]"),
        (".priority 3\nk { }", 1, "k = 1; k = 2", "1"),
        ("d { k = 0 }\n.inherit \"d\"", 0, "k = 1", "[0, 1]"),
    ] {
        let text = format!("{before}\n.include(duplicate = merge, priority = {priority}) \"b\"");
        let config = load(&[("a.ucl", &text), ("b", included)]).unwrap();
        assert_eq!(shown(config.get("k").unwrap()), wanted, "{text}");
    }
}

#[test]
fn globs_are_posix_s_and_pass_over_folders() {
    let with = |pattern| {
        value(&[
            ("a.ucl", &format!(".include(glob = true) \"{pattern}\"")),
            ("d/a", "n = a"),
            ("d/9", "n = 9"),
            ("d/sub/x", "n = sub"),
            ("d/sub-2/x", "n = sub-2"),
        ])
    };
    assert_eq!(with("d/[^a]*"), "{'n': 9}");
    assert_eq!(with("d/[[:alpha:]]*"), "{'n': 'a'}");
    assert!(load(&[("a.ucl", ".include(glob = true) \"d/*/\""), ("d/a", "")]).is_err());
    assert_eq!(with("d/*/x"), "{'n': ['sub-2', 'sub']}");
    assert_eq!(
        value(&[("a.ucl", ".try_include(glob = true) \"*.ucl\""), ("b.ucl", "n = 1")]),
        "{'n': 1}"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn names_need_not_be_utf8() {
    use std::os::unix::ffi::OsStrExt;
    let (folder, name) = (Folder::with(&[]), std::ffi::OsStr::from_bytes);
    let inner = folder.path("").join(name(b"caf\xE9"));
    std::fs::create_dir(&inner).unwrap();
    std::fs::write(inner.join(name(b"\xFF.inc")), "n = 1").unwrap();
    std::fs::write(inner.join("a.ucl"), ".include(glob = true) \"$CURDIR/?.inc\"").unwrap();
    for sandbox in [false, true] {
        let config = Loader::new().sandbox(sandbox).file(inner.join("a.ucl")).read().unwrap();
        assert_eq!((shown(config.value()).as_str(), config.notices().len()), ("{'n': 1}", 0));
    }

    std::fs::write(inner.join("b.ucl"), "log = \"$CURDIR/log\"").unwrap();
    let found = notices(Loader::new().file(inner.join("b.ucl")), NoticeKind::Warning);
    assert!(found.len() == 1 && found[0].contains("path is not UTF-8"), "{found:?}");
}

#[test]
fn a_variable_with_no_value_is_named_once() {
    let text = ".include(try = true) \"$LOCAL/a\"\n.include(try = true) \"${LOCAL}/b\"\n\
                .load(try = true, key = k) \"$DB/c\"\n.include(try = true) \"$CURDIR/d\"";
    let files = [("a.ucl", text)];
    let found = notices(first_of(&files), NoticeKind::Warning);
    assert!(found[0].starts_with("a.ucl:1:22: `$LOCAL` has no value, so this file and 1 more"));
    assert!(found.len() == 2 && found[1].contains("`$DB`"), "{found:?}");

    let supplied = first_of(&files).var("LOCAL", "l").var("DB", "db");
    assert_eq!(notices(supplied.clone(), NoticeKind::Warning), [""; 0]);
    let hints = notices(supplied.strict(true), NoticeKind::Hint);
    assert!(hints.len() == 1 && hints[0].contains("and 3 more optional files"), "{hints:?}");

    let error = load(&[("a.ucl", ".include \"$CURDIR/$SITE.conf\"")]).unwrap_err();
    assert!(error.hint().unwrap().starts_with("`$SITE` has no value"), "{error}");
}

#[test]
fn what_libucl_finds_or_copies_otherwise_is_a_departure() {
    let departures = |text| {
        let files = [("a.ucl", text), ("d/1.conf", ""), ("d/2.conf", ""), ("d/e/3", "")];
        notices(first_of(&files).var("D", "d").strict(true), NoticeKind::Departure)
    };
    for (text, words) in [
        (".include(glob = true, prefix = true) \"d/*.conf\"", "the key `2`"),
        (".include(glob = true) \"d/*\"", "the folder `d/e`"),
        (".try_include \"absent\"", "stops reading"),
        (".include(try = true, path = [\"x\", \"d\"]) \"1.conf\"", "only in the first folder"),
        (".include(glob = true, path = [\"d\", \"x\"]) \"*.conf\"", "the last folder"),
        (".include(path = [\"d\"]) \"/d/1.conf\"", "absolute"),
        (".include(path = [\"$D\"]) \"1.conf\"", "variables"),
        ("k = 1; k = 2\n.include(key = k, target = array) \"d/1.conf\"", "only the first value"),
        ("p { m { } m { } } q { .inherit \"p\" }", "only the first value of `m`"),
        ("p { a = 1; q { .inherit \"p\" } }", "from inside it"),
    ] {
        let found = departures(text);
        assert!(found.len() == 1 && found[0].contains(words), "{text}: {found:?}");
    }
    for text in [
        ".include(glob = true, prefix = true) \"d/1*\"",
        ".include(glob = true, try = true) \"d/*\"",
        ".try_include(path = [\"x\", \"d\"]) \"1.conf\"",
        "p { a = 1; a = 2 } p { .inherit \"p\" }",
    ] {
        assert_eq!(departures(text), [""; 0], "{text}");
    }
}

#[test]
fn a_read_with_history_lists_the_includes_that_it_met() {
    let text =
        "w { } w n { .include(try = true, priority = 1) \"no\" }\nl = [0, { .include \"b\" }]";
    let (host, source) =
        (MemoryHost::new().with_file("b", ""), confval::Source::verbatim("a.ucl", text));
    let options = confval::ReadOptions { history: true, ..Default::default() };
    let includes =
        confx_core::language(confx::Format::Ucl).read(&source, &options, &host).unwrap().includes;
    let facts = includes.iter().map(|met| (met.map.to_string(), met.exists, met.priority));
    assert_eq!(Vec::from_iter(facts), [("w/1/n".into(), false, 1), ("l/1".into(), true, 0)]);
}
