//! mconf's imports and UCL's includes.

use crate::support::{Folder, shown};
use confx::{Config, Loader, MemoryHost};

/// Reads the first of `files`.
fn load(files: &[(&str, &str)]) -> confx::Result<Config> {
    let host =
        files.iter().fold(MemoryHost::new(), |host, (path, text)| host.with_file(path, *text));
    Loader::new().host(host).file(files[0].0).read()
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
