//! Every limit from both sides, on a thread with a small stack.

use crate::arbitrary::writable_formats;
use crate::support::{loader, read};
use confx::Format::{self, Confl, Corn, Json, Mconf, Moon, Sconf, Toml, Ucl, Yaml};
use confx::{ErrorKind, Limits, Loader, MemoryHost, Value, Writer};

/// A format, and a way to write a text of some size in it.
type Route = (Format, fn(usize) -> String);

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[track_caller]
fn assert_past_limit(loader: Loader, words: &str) {
    let error = loader.read().map(drop).expect_err(words);
    assert!(error.kind() == ErrorKind::Limit && error.message().contains(words), "{error}");
}

fn wrapped(open: &str, core: &str, close: &str, count: usize) -> String {
    format!("{}{core}{}", open.repeat(count), close.repeat(count))
}

/// Each way to nest, as a text that is `1 + n` levels deep.
const ROUTES: &[Route] = &[
    (Json, |n| wrapped("{\"a\":", "[]", "}", n)),
    (Yaml, |n| wrapped("[", "[]", "]", n)),
    (Yaml, |n| wrapped("- ", "[]", "", n)),
    (Yaml, |n| format!("a: &x {}\nb: [*x]", wrapped("[", "", "]", n - 1))),
    (Corn, |n| wrapped("{a=", "{}", "} ", n)),
    (Corn, |n| format!("{{ {}a = 1 }}", "a.".repeat(n))),
    (Corn, |n| format!("let {{ $vv = 1 {} }} in {{ a = $vv }}", "$vv = [$vv] ".repeat(n))),
    (Moon, |n| format!("a: {}", wrapped("[", "", "]", n))),
    (Moon, |n| format!("a: {}\nb: {{c: @a}}", wrapped("{a: ", "1", "}", n - 1))),
    (Mconf, |n| format!("a = {}", wrapped("{a=", "1", "}", n))),
    (Mconf, |n| format!("a = {}1", "$x ? ".repeat(n))),
    (Mconf, |n| format!("a = {}", wrapped("true ~ ", "1", " | 2", n))),
    (Ucl, |n| wrapped("a { ", "", "}", n)),
    (Ucl, |n| format!("{}{{ }}", "a ".repeat(n))),
    (Ucl, |n| wrapped("/*", "", "*/", n + 1)),
    (Ucl, |n| {
        format!("d {{ {} }} e {{ f {{ .inherit \"d\" }} }}", wrapped("a { ", "", "}", n - 2))
    }),
    (Confl, |n| format!("a = {}", wrapped("[", "", "]", n))),
    (Sconf, |n| (0..=n.min(2000)).map(|level| "\t".repeat(level) + "A:\n").collect()),
];

#[test]
fn nesting_by_every_route() {
    on_small_stack(|| {
        for (format, text) in ROUTES {
            let value = read(*format, &text(127));
            loader(*format, &text(127))
                .strict(true)
                .history(true)
                .load::<serde_json::Value>()
                .unwrap();
            assert_eq!(confx::diff(&value, &value.clone()), []);
            assert_past_limit(loader(*format, &text(128)), "128");
            assert_past_limit(loader(*format, &text(20_000)), "128");
        }
        assert_past_limit(loader(Json, &"[".repeat(20_000)).format(None), "128");
        assert_past_limit(loader(Json, "{}").set(&format!("{}a=1", "a/".repeat(20_000))), "128");
    });
}

#[test]
fn the_deepest_value_can_be_written_and_edited() {
    on_small_stack(|| {
        let value = read(Json, &wrapped("{\"a\":", "1", "}", 128));
        for format in writable_formats() {
            let text = Writer::new(format).write(&value).unwrap().text;
            assert_eq!(read(format, &text), value);
            assert!(
                loader(format, &text).edit().unwrap().set(&["a"; 128].join("/"), 2).is_ok(),
                "{format}"
            );
            assert!(loader(format, &text).edit().unwrap().format(None).is_ok(), "{format}");
        }
    });
}

#[test]
fn toml_s_brackets_and_chains_count_too() {
    on_small_stack(|| {
        assert_past_limit(loader(Toml, &format!("a = {}", "[".repeat(20_000))), "128");
        assert_past_limit(loader(Toml, &format!("{}a = 1", "a.".repeat(20_000))), "128");
    });
}

fn limited(change: impl FnOnce(&mut Limits)) -> Limits {
    let mut limits = Limits::default();
    change(&mut limits);
    limits
}

#[test]
fn a_caller_can_change_the_limits() {
    let deep = loader(Json, &wrapped("[", "", "]", 140));
    assert!(deep.limits(limited(|limits| limits.depth = 140)).read().is_ok());
    let small = limited(|limits| limits.source_bytes = 4);
    assert!(loader(Json, "true").limits(small.clone()).read().is_ok());
    assert_past_limit(loader(Json, "false").limits(small), "4 bytes");
}

#[test]
fn imports_nested_and_in_all() {
    on_small_stack(|| {
        for (extension, import) in [("ucl", "a {\n.include \"N\"\n}"), ("mconf", "@import \"N\"")] {
            let chain = |length: usize| {
                let file = |host: MemoryHost, n: usize| {
                    host.with_file(n.to_string(), import.replace('N', &(n + 1).to_string()))
                };
                let host = (0..length)
                    .fold(MemoryHost::new(), file)
                    .with_file(length.to_string(), "x = 1");
                Loader::new().host(host).file_as("0", extension.parse().unwrap())
            };
            assert!(chain(32).read().is_ok());
            assert_past_limit(chain(33), "32");
        }
    });
    let many = |count| {
        loader(Ucl, &".include \"empty\"\n".repeat(count))
            .host(MemoryHost::new().with_file("empty", ""))
    };
    assert!(many(10_000).read().is_ok());
    assert_past_limit(many(10_001), "10000");
}

#[test]
fn growth_by_every_route() {
    let limits = limited(|limits| (limits.growth_values, limits.growth_bytes) = (1000, 10_000));
    let host = MemoryHost::new()
        .with_file("list", format!("l = [{}]", "1,".repeat(200)))
        .with_file("text", "#".repeat(2000));
    let routes: &[Route] = &[
        (Corn, |n| format!("let {{ $vv = [1] {} }} in {{ }}", "$vv = [..$vv ..$vv] ".repeat(n))),
        (Corn, |n| {
            format!("let {{ $vv = \"0123456789\" {} }} in {{ }}", "$vv = \"$vv$vv\" ".repeat(n))
        }),
        (Mconf, |n| format!("$v = 1 {}", "$v = [$v, $v] ".repeat(n))),
        (Mconf, |n| "@import \"list\"\n".repeat(n)),
        (Moon, |n| {
            (0..n)
                .fold("v0: 1\n".into(), |text, at| format!("{text}v{}: [@v{at} @v{at}]\n", at + 1))
        }),
        (Yaml, |n| {
            (0..n).fold("v0: &v 1\n".into(), |text, at| {
                format!(
                    "{text}v{0}: &v{0} [*v{1}, *v{1}]\n",
                    at + 1,
                    if at == 0 { String::new() } else { at.to_string() }
                )
            })
        }),
        (Ucl, |n| {
            (0..n).fold("v0 { a = 1 }\n".into(), |text, at| {
                format!(
                    "{text}v{} {{ a {{ .inherit \"v{at}\" }} b {{ .inherit \"v{at}\" }} }}\n",
                    at + 1
                )
            })
        }),
        (Ucl, |n| ".include \"list\"\n".repeat(n)),
        (Ucl, |n| ".include \"text\"\n".repeat(n)),
        (Ucl, |n| (0..n).map(|at| format!(".load(key = k{at}) \"text\"\n")).collect()),
    ];
    for (format, text) in routes {
        let with = |count| loader(*format, &text(count)).host(host.clone()).limits(limits.clone());
        assert!(with(4).read().is_ok(), "{}", text(4));
        assert_past_limit(with(60), "grow");
    }
}

#[test]
fn wildcards_cannot_multiply() {
    let host = (0..30).fold(MemoryHost::new(), |host, n| host.with_file(format!("{n}/x"), ""));
    let pattern = format!(".include(glob = true) \"{}x\"", "*/../".repeat(10));
    let error = loader(Ucl, &pattern)
        .host(host)
        .limits(limited(|limits| limits.imports = 100))
        .read()
        .unwrap_err();
    assert!(error.message().contains("limit"), "{error}");
}

/// A large file is parsed in batches and by two threads, which must change nothing.
#[test]
fn a_large_file_reads_as_a_small_one_does() {
    let decoy = format!("x\n{}", "key = 1\n    key = 1\nkey: 1\n    key: 1\n".repeat(4));
    for text in ["x".repeat(decoy.len()), decoy] {
        let mut entry = Value::from(confx::Map::from_iter([("text", text)]));
        entry.comments_mut().above = vec!["note".into()];
        let value =
            Value::from(confx::Map::from_iter((0..3500).map(|n| (format!("k{n}"), entry.clone()))));
        for format in [Json, Corn, Moon, Mconf, Ucl, Confl, Sconf] {
            let Ok(written) = Writer::new(format).write(&value) else { continue };
            let back = read(format, &written.text);
            assert!(
                back == value && back.as_map().unwrap().keys().eq(value.as_map().unwrap().keys()),
                "{format}"
            );
            let last = back.get("k3499").unwrap();
            assert_eq!(last.comments().above.len(), usize::from(format != Json), "{format}");
            assert!(last.origin().unwrap().text().contains("text"), "{format}");
            let error =
                loader(format, &format!("{}}}\n", written.text)).read().map(drop).unwrap_err();
            assert_eq!(
                error.origin().unwrap().line(),
                written.text.lines().count() + 1,
                "{format}"
            );
        }
    }
}
