//! The replacements that come with UCL's and confl's departures.

use crate::support::{loader, read};
use confx::Format::{self, Confl, Ucl};

/// `text` with its fixes applied one at a time, until no notice has one.
fn fixed(format: Format, text: &str) -> String {
    let mut text = text.to_owned();
    for _ in 0..10 {
        let config = loader(format, &text).strict(true).read();
        let config = config.unwrap_or_else(|error| panic!("{text}: {error}"));
        let Some((place, new)) = config.notices().iter().find_map(|notice| notice.fix()) else {
            return text;
        };
        text.replace_range(place.range(), new);
    }
    panic!("the fixes of {text} never end");
}

#[track_caller]
fn assert_fixes(format: Format, cases: &[(&str, &str)]) {
    for (departing, portable) in cases {
        assert_eq!(fixed(format, departing), *portable);
        assert_eq!(read(format, departing), read(format, portable), "{departing}");
        assert_eq!(super::notices(format, portable, confx::NoticeKind::Departure), [""; 0]);
    }
}

#[test]
fn ucl() {
    assert_fixes(
        Ucl,
        &[
            ("// c\na = 10s // d\n", "# c\na = 10s; # d\n"),
            ("'a\"' 'b' { }", r#""a\"" "b" { }"#),
            ("a = [1.5kb, 1 /* c */ ]; b = 1k ;", "a = [1536, 1, /* c */ ]; b = 1k;"),
            ("a = 0x10s; b = 16x9; c = ::1;", r#"a = 16s; b = "16x9"; c = "::1";"#),
            ("a{ b\n{ } }", "a { b { } }"),
            ("s x = { } t y\n{ }", "s x { } t y { }"),
            ("s x # c\n{ }", "s x { # c\n }"),
            ("s \"a;b\" c { }", "s { \"a;b\" { c { } } }"),
            ("a x[1]\nb \n= 1", "a = x[1]\nb = 1"),
            ("a = (\n  x\n  y\n) \n", "a = <<EOD\nx\ny\nEOD\n"),
            ("a = (\n  $X\n  y\n)\n", "a = '$X\ny'\n"),
            ("a = <<E\nE\nb = $X\\ ", "a = \"\"\nb = \"$X \""),
            ("a = \"\t\\u0024X\\ud83c\\udf3d\"", r#"a = "\t\u0024X🌽""#),
            ("m {\n  l = [ # c\n    1\n  ]\n}", "m {\n  # c\n  l = [\n    1\n  ]\n}"),
            ("l = [\n  # c\n  ]", "# c\nl = [\n  ]"),
            ("# c\n\n  # d\n\n{ }", "# c\n# d\n{ }"),
            (".try_include \"no\"", ".include(try = true) \"no\""),
            (
                ".try_include(duplicate = Merge) \"no\"",
                ".include(try = true, duplicate = merge) \"no\"",
            ),
        ],
    );
}

#[test]
fn confl() {
    assert_fixes(
        Confl,
        &[
            ("a = x y\nb = say \"x\"", "a = \"x y\"\nb = 'say \"x\"'"),
            ("{\na = 1e3\nb = 0x10\n}", "a = 1000.0\nb = 16"),
            (r#""\u00e9" = "a\"b""#, "\"é\" = 'a\"b'"),
            ("s x { a = 1 }", "s { x { a = 1 } }"),
            ("m{ /k = 1\nc = #fff\nd = x}", "m { \"/k\" = 1\nc = \"#fff\"\nd = x }"),
            ("a =\n  1\nl = [[], true, /x]", "a = 1\nl = [[], true , \"/x\" ]"),
            ("a ( \nx\ny\n )\nb (\n  z\n)\n", "a (\nx\ny\n)\nb \"z\"\n"),
        ],
    );
}
