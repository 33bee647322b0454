//! Input as people save it.

use crate::support::read;
use confx::{ErrorKind, Format, Loader, Value};

const SAMPLES: [(Format, &str); 9] = [
    (Format::Corn, "// é\n{\n  a = \"\n    x\n    y\n  \"\n}\n"),
    (Format::Moon, "# é\na: <<EOF\nx\nEOF\nb: bare\n"),
    (Format::Mconf, "# é\na = \"x\ny\"\n"),
    (Format::Ucl, "# é\na = <<EOD\nx\ny\nEOD\nb = 1s\n"),
    (Format::Confl, "# é\na (\n  x\n  y\n)\n"),
    (Format::Sconf, "# é\nA:\n\t- x\nB: 1\n"),
    (Format::Json, "{\n\"é\": 1\n}\n"),
    (Format::Yaml, "# é\na: |\n  x\n  y\n"),
    (Format::Toml, "# é\na = '''\nx\ny'''\n"),
];

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(to_bytes).collect()
}

fn decode(format: Format, bytes: Vec<u8>) -> confx::Result<Value> {
    Loader::new().format(format).text("input", bytes).load()
}

#[test]
fn every_way_of_saving_gives_the_clean_value() {
    for (format, text) in SAMPLES {
        let crlf = text.replace('\n', "\r\n");
        let texts = [
            format!("\u{FEFF}{text}"),
            crlf.clone(),
            text.replace('\n', "\r"),
            text.trim_end().into(),
            format!("{text}\n \n"),
        ];
        for bytes in texts
            .map(String::into_bytes)
            .into_iter()
            .chain([utf16(&crlf, u16::to_le_bytes), utf16(text, u16::to_be_bytes)])
        {
            assert_eq!(
                decode(format, bytes.clone()).unwrap(),
                read(format, text),
                "{format}: {bytes:?}"
            );
        }
    }
}

#[test]
fn other_encodings_are_named_with_their_line() {
    let unmarked = utf16("a: 1\n", u16::to_le_bytes)[2..].to_vec();
    for (bytes, words, line) in [
        (b"a: 1\r\nb: caf\xE9\n".to_vec(), "Windows-1252", 2),
        (unmarked, "UTF-16", 1),
        (b"\xFF\xFEa\0\n\0b".to_vec(), "cut short", 2),
    ] {
        let error = decode(Format::Moon, bytes).unwrap_err();
        assert_eq!((error.kind(), error.origin().unwrap().line()), (ErrorKind::Encoding, line));
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn an_empty_file_is_an_empty_map_except_in_corn_and_json() {
    for (format, _) in SAMPLES {
        let value = decode(format, Vec::new()).map(|value| value.to_string()).ok();
        assert_eq!(
            value.as_deref(),
            (!matches!(format, Format::Corn | Format::Json)).then_some("{}"),
            "{format}"
        );
    }
}

#[test]
fn an_invisible_character_is_named_as_a_likely_cause() {
    for (format, text, words) in [
        (Format::Mconf, "a\u{A0}= 1", "U+00A0: replace it with an ordinary space"),
        (Format::Ucl, "a = 1;\u{A0}# c", "U+00A0"),
        (Format::Toml, "a\u{A0}= 1", "U+00A0"),
        (Format::Json, "{\u{200B}}", "U+200B (remove it)"),
        (Format::Sconf, "\u{1B}[32m# c", "U+001B: remove it"),
    ] {
        let error = decode(format, text.into()).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
