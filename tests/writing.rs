//! What each writer's output looks like, and what it refuses.

use crate::arbitrary::writable_formats;
use crate::support::{Folder, read, repository};
use confx::{DurationStyle, Format, Writer};

fn written(from: Format, text: &str, to: Format) -> String {
    Writer::new(to).write(&read(from, text)).unwrap().text
}

#[test]
fn layout() {
    let sample = read(
        Format::Ucl,
        &std::fs::read_to_string(repository().join("tests/layout/sample.ucl")).unwrap(),
    );
    for format in writable_formats() {
        let text = Writer::new(format).lossy(true).write(&sample).unwrap().text;
        insta::with_settings!({ snapshot_path => "layout", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format.name(), text);
        });
    }
}

#[test]
fn spellings_suit_the_reference_parsers() {
    for (json, format, wanted) in [
        (r#"{"a": [0.9, 0.09, 0.5, true, false]}"#, Format::Moon, "a: [.9 9e-2 0.5 true; false]\n"),
        (r#"{"on": 1e21, "a-b": "$"}"#, Format::Mconf, "\"on\" = 1.0e+21\n\"a-b\" = \"\\$\"\n"),
        (r#"{"a": ["$X", "'$X'"]}"#, Format::Ucl, "a = ['$X', '\\'$X\\''];\n"),
        (r#"{"a": ["\"", [], true, 1e-7]}"#, Format::Confl, "a = ['\"', [], true , 0.0000001]\n"),
        (r#"{"0x10": "☃"}"#, Format::Corn, "{\n    '0x10' = \"☃\"\n}\n"),
        (
            r#"["no", "1_000", "1:30", "2001-01-01", "=", "~", 1e21]"#,
            Format::Yaml,
            "- \"no\"\n- \"1_000\"\n- \"1:30\"\n- \"2001-01-01\"\n- \"=\"\n- \"~\"\n- 1.0e+21\n",
        ),
    ] {
        assert_eq!(written(Format::Json, json, format), wanted);
    }
    assert_eq!(written(Format::Sconf, "Version: 1.10\n", Format::Sconf), "Version: 1.10\n");
}

#[test]
fn a_duration_is_the_number_that_its_own_tool_prints() {
    assert_eq!(written(Format::Moon, "t: 90s", Format::Toml), "t = 90000000000\n");
    assert_eq!(written(Format::Ucl, "t = 90s", Format::Toml), "t = 90.0\n");
    assert_eq!(written(Format::Moon, "t: 90s", Format::Json), "{\n  \"t\": 90000000000\n}\n");
    assert_eq!(written(Format::Ucl, "t = 90s", Format::Json5), "{\n  t: 90.0\n}\n");
    assert_eq!(written(Format::Moon, "t: [2h 1.5ms]", Format::Ucl), "t = [2h, 1.5ms];\n");
    let as_text = Writer::new(Format::Moon)
        .durations(DurationStyle::Text)
        .write(&read(Format::Ucl, "t = 90s"));
    assert_eq!(as_text.unwrap().text, "t: \"1m30s\"\n");
}

#[test]
fn a_refusal_lists_every_path_with_its_line_and_what_lossy_does() {
    let folder = Folder::with(&[("a.yaml", "a b: 1\na_b: 2\nl:\n  - null\n  - .nan\n")]);
    folder.run("to moon a.yaml").fails(
        1,
        &["a.yaml:1:1", "a.yaml:4:5", "l/0", "--lossy drops it", "a.yaml:5:5", "l/1", "`nan`"],
    );
    let lossy = folder.run("to moon --lossy a.yaml");
    assert_eq!((lossy.status, lossy.stdout.as_str()), (0, "a_b_0: 1\na_b: 2\nl: [\"nan\"]\n"));
    assert_eq!(lossy.stderr.matches("--lossy").count(), 3);
}

#[test]
fn what_only_confx_reads_back_is_written_with_a_warning() {
    for (json, format) in [
        (r#"{"a": "7"}"#, Format::Sconf),
        (r#"{"404": 1}"#, Format::Moon),
        (r#"{",": 1}"#, Format::Moon),
        (r#"{"a": " x\n y"}"#, Format::Corn),
        (r#"{"a": "'\""}"#, Format::Confl),
    ] {
        assert_eq!(
            Writer::new(format).write(&read(Format::Json, json)).unwrap().notices.len(),
            1,
            "{format}"
        );
    }
}

#[test]
fn a_root_that_is_not_a_map_goes_under_a_key_only_if_lossy() {
    let list = read(Format::Json, "[1]");
    assert!(Writer::new(Format::Toml).write(&list).is_err());
    assert_eq!(Writer::new(Format::Toml).lossy(true).write(&list).unwrap().text, "value = [1]\n");
}

#[test]
fn output_never_looks_like_utf16() {
    for unit in ["\0", "a\0", "\0a"] {
        let value =
            confx::to_value(&std::collections::BTreeMap::from([(unit.repeat(20), 1)])).unwrap();
        for format in writable_formats() {
            assert_eq!(read(format, &confx::to_string(&value, format).unwrap()), value, "{format}");
        }
    }
}
