mod toml;
mod yaml;

use crate::support::{assert_reads, assert_refuses, read, refusal};
use confx::Format::{Json, Jsonc, Ucl};
use confx::Writer;

#[test]
fn json_is_exact_and_strict() {
    assert_reads(
        Json,
        &[
            (
                "[-18446744073709551617, 1.0, 1E2, \"\\ud83c\\udf3d\"]",
                "[-18446744073709551617, 1.0, 100.0, '🌽']",
            ),
            (" 1 ", "1"),
        ],
    );
    assert_refuses(
        Json,
        &[
            ("", "ends"),
            ("[01]", "`01`"),
            ("[1.]", "`1.`"),
            ("[1e-999]", "does not fit"),
            ("\"\t\"", "control"),
            ("1 2", "end of the file"),
        ],
    );
}

#[test]
fn a_string_ends_at_its_quote_wherever_that_falls() {
    for length in 0..20 {
        let text = "é".repeat(length / 2) + &"x".repeat(length % 2);
        let value = read(Json, &format!(r#"["{text}", "{text}\"{text}", "{text}\\"]"#));
        let wanted = [text.clone(), format!("{text}\"{text}"), format!("{text}\\")];
        assert_eq!(value, wanted.map(confx::Value::from).to_vec().into());
        assert_refuses(Json, &[(&format!("\"{text}\u{1f}{text}\""), "control")]);
        assert_refuses(Json, &[(&format!("[\"{text}\\"), "never closed")]);
    }
}

#[test]
fn the_indentation_shows_which_bracket_is_not_closed() {
    let error = refusal(Json, "{\n  \"a\": {\n    \"b\": \"}\",\n  \"c\": 2\n}\n");
    assert_eq!(error.other_places().map(|(place, _)| place.line()).collect::<Vec<_>>(), [2]);
}

#[test]
fn jsonc_has_comments_and_trailing_commas() {
    assert_reads(
        Jsonc,
        &[
            ("/**/{/* a */\"a\"/* / */:// b\ntrue/***/,\"l\":[1,],}// c", "{'a': true, 'l': [1]}"),
            ("[\"// x\", \"/* y */\" /* /* */]", "['// x', '/* y */']"),
            ("// nothing", "{}"),
        ],
    );
    assert_refuses(
        Jsonc,
        &[("[1 /*/", "never closed"), ("[,]", "a value"), ("[1,,]", "a value"), ("# a\n1", "`//`")],
    );
    assert_refuses(Json, &[("[1] // a", "JSONC"), ("[1,]", "JSONC")]);
}

#[test]
fn jsonc_writes_comments_where_they_were() {
    let text = "// Heading\n{\n  // Above\n  \"a\": 1, // after\n  \"l\": [ // open\n    [], // none\n    {\n      // closing\n    }\n  ],\n  \"z\": 2 // last\n  // The end\n}\n";
    let value = read(Jsonc, text);
    assert_eq!(Writer::new(Jsonc).write(&value).unwrap().text, text);
    assert!(Writer::new(Ucl).write(&value).unwrap().text.contains("a = 1; # after"));
    assert!(!Writer::new(Json).write(&value).unwrap().text.contains("//"));
}
