//! Encodings and line ends that confx reads, and that a reference parser does not.

use crate::decoding::utf16;
use crate::rules::assert_finds;
use crate::support::Folder;
use confx::Format::{
    self, Confl, Corn, Json, Json5, Jsonc, Mconf, Moon, Nats, Sconf, Toml, Ucl, Yaml,
};
use confx::Loader;

const MARK: &str = "\u{FEFF}";

fn loader(format: Format, bytes: &[u8]) -> Loader {
    Loader::new().format(format).text("input", bytes).strict(true)
}

/// The line of each encoding difference.
fn differences(format: Format, bytes: &[u8]) -> Vec<usize> {
    let config = loader(format, bytes).read().unwrap();
    let notices = config.notices().iter().filter(|notice| notice.rule() == "unportable-encoding");
    notices.map(|notice| notice.origin().unwrap().line()).collect()
}

fn fixed(format: Format, bytes: &[u8]) -> String {
    let mut editor = loader(format, bytes).edit().unwrap();
    String::from_utf8(editor.fix().unwrap().bytes().into()).unwrap()
}

#[test]
fn a_byte_order_mark_is_reported_where_the_reference_parser_trips_over_it() {
    for (format, text, is_reported) in [
        (Ucl, "a = 1;\n", true),
        (Nats, "a: 1\n", true),
        (Sconf, "A: 1\n", true),
        (Corn, "{ a = 1 }\n", true),
        (Moon, "a: 1\n", true),
        (Mconf, "a = 1\n", true),
        (Json, "{}\n", true),
        (Confl, "a = 1\n", false),
        (Confl, "\n# note\na = 1\n", true),
        (Yaml, "a: 1\nb: 2\n", true),
        (Yaml, "# note\na: 1\nb: 2\n", false),
        (Toml, "a = 1\n", false),
        (Jsonc, "{}\n", false),
        (Json5, "{}\n", false),
    ] {
        let marked = format!("{MARK}{text}");
        assert_eq!(differences(format, text.as_bytes()), [0; 0], "{format}");
        assert_eq!(
            differences(format, marked.as_bytes()).len(),
            usize::from(is_reported),
            "{format}"
        );
        assert_eq!(fixed(format, marked.as_bytes()), if is_reported { text } else { &marked });

        let wide = utf16(text, u16::to_le_bytes);
        assert_eq!(differences(format, &wide), [1], "{format}");
        assert_eq!(fixed(format, &wide), text);
    }
}

#[test]
fn crlf_is_reported_only_where_it_changes_what_the_reference_parser_reads() {
    for (format, text, lines) in [
        (Sconf, "A: 1\r\nB: 2\r\n", &[1][..]),
        (Sconf, "A: 1\nB: 2\r\n", &[2]),
        (Ucl, "# note\r\na = word\r\n", &[]),
        (Ucl, "a = 1;\r\nb = <<EOD\r\nx\r\nEOD\r\n", &[2]),
        (Ucl, "a = 1;\r\nb = <<EOD\nx\nEOD\n", &[]),
        (Nats, "a: 1\r\nb: \"x\r\ny\"\r\n", &[2]),
        (Moon, "a: 1\r\nb: \"x\"\r\n", &[]),
        (Moon, "a: 1\r\nb: true\r\n", &[2]),
        (Corn, "{\r\n  a = \"x\r\ny\"\r\n}\r\n", &[]),
        (Yaml, "a: |\r\n  x\r\n", &[]),
        (Ucl, "a = 1;\r# note\rb = 2;\r", &[2]),
        (Toml, "a = 1\rb = 2\r", &[1]),
    ] {
        assert_eq!(differences(format, text.as_bytes()), lines, "{format}: {text:?}");
        let with_lf = text.replace("\r\n", "\n").replace('\r', "\n");
        assert_eq!(fixed(format, text.as_bytes()), if lines.is_empty() { text } else { &with_lf });
    }
}

#[test]
fn a_fix_converts_no_more_than_it_must_and_never_changes_the_text() {
    assert_eq!(fixed(Ucl, format!("{MARK}a = 1;\r\n").as_bytes()), "a = 1;\r\n");
    assert_eq!(fixed(Sconf, b"A: x\r\r\n"), "A: x\r\r\n");
}

#[test]
fn a_known_program_s_file_gets_a_warning_and_any_other_needs_strict() {
    let text = format!("{MARK}SYSLOG = no;\n");
    let folder = Folder::with(&[("pkg.conf", &text), ("other.ucl", &text)]);
    assert_finds(&folder, "pkg.conf", 0, &["1 warning unportable-encoding"]);
    assert_finds(&folder, "other.ucl", 0, &[]);
    assert_finds(&folder, "--strict other.ucl", 1, &["1 warning unportable-encoding"]);

    let outcome = folder.run("check --fix pkg.conf");
    assert!(
        outcome.status == 0 && outcome.stderr.contains("changed, because libucl"),
        "{outcome:?}"
    );
    assert_eq!(folder.read("pkg.conf"), "SYSLOG = no;\n");
}

#[test]
fn rspamd_reads_crlf_but_no_mark() {
    let folder = Folder::with(&[
        ("rspamd/local.d/actions.conf", &format!("{MARK}reject = 20;\n")),
        ("rspamd/local.d/redis.conf", "password = <<EOD\r\nx\r\nEOD\r\n"),
    ]);
    assert_finds(&folder, "rspamd", 0, &["1 warning unportable-encoding"]);
    for command in [
        "get actions/reject rspamd",
        "translate yaml rspamd/local.d/actions.conf",
        "translate ucl rspamd/local.d/actions.conf",
        "set actions/reject 30 rspamd",
        "set reject 20 rspamd/local.d/actions.conf",
    ] {
        let outcome = folder.run(command);
        assert_eq!(
            outcome.stderr.matches("[unportable-encoding]").count(),
            1,
            "{command}: {outcome:?}"
        );
    }
    assert_eq!(folder.run("check --fix rspamd").status, 0);
    assert_eq!(folder.read("rspamd/local.d/actions.conf"), "reject = 20;\n");
    assert!(folder.read("rspamd/local.d/redis.conf").contains('\r'));
}

#[test]
fn other_rewrites_keep_the_encoding_without_a_word() {
    let folder = Folder::with(&[("a.sconf", &format!("{MARK}A: 1\r\nB: 2\r\n"))]);
    folder.run("set A 3 a.sconf").ok();
    folder.run("fmt a.sconf").ok();
    assert_eq!(folder.read("a.sconf"), format!("{MARK}A: 3\r\nB: 2\r\n"));
    assert_eq!(folder.run("translate toml a.sconf").ok(), "A = 3\nB = 2\n");
}

#[test]
fn an_edit_that_brings_a_here_document_into_a_crlf_file_says_so() {
    let mut editor = loader(Ucl, b"a = 1;\r\n").edit().unwrap();
    editor.set_json("b", r#"{"script": "one\ntwo\nthree"}"#).unwrap();
    assert!(editor.text().contains("<<EOD\r\n"), "{}", editor.text());
    let rules: Vec<&str> = editor.notices().iter().map(|notice| notice.rule()).collect();
    assert_eq!(rules, ["unportable-encoding"]);
}
