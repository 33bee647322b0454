//! `check --strict`: each departure from a reference parser, and the spelling that both read alike.

mod fixes;

use crate::support::{Folder, loader, read};
use confx::Format::{self, Confl, Corn, Mconf, Moon, Sconf, Ucl};
use confx::NoticeKind;

fn notices(format: Format, text: &str, kind: NoticeKind) -> Vec<String> {
    let config =
        loader(format, text).strict(true).read().unwrap_or_else(|error| panic!("{text}: {error}"));
    config
        .notices()
        .iter()
        .filter(|notice| notice.kind() == kind)
        .map(ToString::to_string)
        .collect()
}

#[test]
fn each_departure_is_reported_and_its_portable_twin_is_not() {
    for (format, departing, words, portable) in [
        (Moon, "a: 0.9", "reads `0.9` as a string, or rejects it (write `.9`)", "a: .9"),
        (Moon, "a: x # c", "trailing blanks", "a: x; # c"),
        (Moon, "a: 'x'", "single quotes", "a: \"x\""),
        (Moon, "a: <<E\nx\nE", "line break", "a: <<E\nx\nE\n"),
        (Moon, "a: 1.2.3", "one string", "a: \"1.2.3\""),
        (Moon, "a: x\ty", "one string", "a: \"x\ty\""),
        (Moon, "a: [1; 2]", "`;`", "a: [1 2]"),
        (Moon, ".p: 1\na: .p", "earlier syntax", "@p: 1\na: @p"),
        (Corn, "let { $x = 1 } in { a = $x }", "one letter", "let { $xx = 1 } in { a = $xx }"),
        (Corn, r#"{ a = "\u2603" }"#, "first digit", "{ a = \"☃\" }"),
        (Corn, r#"{ a = "x\n" }"#, "line breaks", "{ a = \"\n x\n \" }"),
        (
            Corn,
            "let { $ml = \"\n x\n \" } in { a = \"$ml\" }",
            "again",
            "let { $ml = \"\n x\n \" } in { a = $ml }",
        ),
        (Corn, "{ 2fa = 1 }", "starts like an integer", "{ '2fa' = 1 }"),
        (Corn, "{a={}b=1}", "part of it", "{a={} b=1}"),
        (Mconf, "a = 1e3", "`1.0e3`", "a = 1.0e3"),
        (Mconf, r#"a = "\/""#, "escape", r#"a = "/""#),
        (Mconf, r#"a = "$5""#, "`$`", r#"a = "\$5""#),
        (Mconf, "a = 1, b = 2", "comma", "{ a = 1, b = 2 }"),
        (Mconf, "on = 1", "for a value", "\"on\" = 1"),
        (Mconf, "я = 1", "Latin", "\"я\" = 1"),
        (Ucl, "ip = ::1;", "starts with `:`", "ip = \"::1\";"),
        (Ucl, "// c\na = 1", "`//`", "# c\na = 1"),
        (Ucl, "a (\n x\n)", "text blocks", "a <<E\nx\nE\n"),
        (Ucl, "a = 1.5kb", "`1536`", "a = 1536"),
        (Ucl, "a = 1 /* c */", "as a string", "a = 1; /* c */"),
        (Ucl, "m { a = 1s }", "as a string", "m { a = 1s; }"),
        (Ucl, "a = [ # c\n 1]", "as text", "a = [1, # c\n]"),
        (Ucl, "a = [ # c\n ]", "only a comment", "a = [] # c"),
        (Ucl, "a\n{ }", "space", "a { }"),
        (Ucl, "s x = { }", "section's name", "s x { }"),
        (Ucl, "# c\n\n{ }", "outer bracket", "# c\n{ }"),
        (Ucl, "a = 16x9", "hexadecimal", "a = \"16x9\""),
        (Ucl, "a = x\\ ", "escaped", "a = \"x \""),
        (Ucl, r#"a = "\ud83c\udf3d""#, "surrogate", "a = \"🌽\""),
        (Confl, "m {\n/x = 1\n}", "drops the symbols", "m {\n\"/x\" = 1\n}"),
        (Confl, "a = x y", "first space", "a = \"x y\""),
        (Confl, r#"a = "\"""#, "no escapes", "a = '\"'"),
        (Sconf, "A: 1\n\t\nB: 2", "only blanks", "A: 1\n\nB: 2"),
        (Sconf, "A:\n  B: 1", "only tabs", "A:\n\tB: 1"),
        (Sconf, "A:\n\t\tB: 1", "extra tab", "A:\n\tB: 1"),
    ] {
        let found = notices(format, departing, NoticeKind::Departure);
        assert!(
            found.iter().any(|notice| notice.starts_with("input:") && notice.contains(words)),
            "{departing}: {found:?}"
        );
        assert_eq!(notices(format, portable, NoticeKind::Departure), [""; 0], "{portable}");
        assert_eq!(read(format, departing), read(format, portable), "{departing}");
    }
}

#[test]
fn hints() {
    for (format, text, words) in [
        (Corn, "{ a = 1 a = 2 }", "1:3: `a` is set again later"),
        (Corn, "let { $aa = 1 } in { }", "`$aa` is never used"),
        (Corn, "{ #a = 1 }", "not a comment"),
        (Mconf, "$a = 1 $a = 2 b = $a", "1:1: the constant `$a` is never used"),
        (Mconf, "a = [cpu, true]", "bare word"),
        (Mconf, "a = $X ? cpu", "bare word"),
        (Mconf, "$a ?= 1 b = $a", "`?=`"),
        (Sconf, "A: x # y", "part of the value"),
        (Confl, "a\u{A0}= 1", "includes the invisible character U+00A0"),
        (Ucl, ".try_include \"absent\"", "skipped"),
        (Ucl, "a =\nb = 1", "next line"),
        (Ucl, r#"a = "\n\/\.*\d"; b = x\;; c = '\.'"#, "1:10: `\\.` is read as `.`"),
        (Ucl, ".priority 20", "20 counts as 4"),
        (Ucl, "a = [1]; a = 2; a = 3", "shows only that list"),
    ] {
        let found = notices(format, text, NoticeKind::Hint);
        assert!(found.len() == 1 && found[0].contains(words), "{text}: {found:?}");
    }
    assert_eq!(
        notices(Corn, "let { $aa = { x = 1 } } in { ..$aa x = 2 }", NoticeKind::Hint),
        [""; 0]
    );
    assert_eq!(notices(Mconf, "$a = 1 b = true ~ 0 | $a", NoticeKind::Hint), [""; 0]);
}

#[test]
fn only_departures_fail_the_check() {
    let folder = Folder::with(&[
        ("a.moon", "@unused: 1\n"),
        ("d/a.ucl", ".include \"b.ucl\""),
        ("d/b.ucl", ""),
    ]);
    assert_eq!(folder.run("check a.moon d/a.ucl").ok(), "");
    folder.run("check --strict a.moon").fails(0, &["never used"]);
    folder
        .run("check --strict d/a.ucl a.moon")
        .fails(1, &["only in the working folder", "${CURDIR}", "never used"]);
}

#[test]
fn an_mconf_key_or_condition_is_no_bare_word() {
    let text = "key = yes ~ { inner = null } | off\n$c = on\nlast: $c ~ 1 | 2";
    assert_eq!(notices(Mconf, text, NoticeKind::Hint), [""; 0]);
    let host = confx::MemoryHost::new().with_file("b.mconf", "m = { k = 1 }");
    let config = loader(Mconf, "@import { m.k } 'b.mconf'").host(host).strict(true).read().unwrap();
    assert!(config.notices().is_empty());
}
