use crate::support::{assert_reads, assert_refuses, read};
use confx::Format::{Json, Sconf, Ucl};
use confx::Writer;

#[test]
fn types_are_guessed_and_the_text_is_kept() {
    let text =
        "A: 1.10\nB: 010\nC: +1\nD: true\nE: 1e3\nF:  x # y \nG:\nH: nil\nI:\n\t- nil\n\t-\n";
    assert_reads(
        Sconf,
        &[(
            text,
            "{'A': 1.1, 'B': '010', 'C': '+1', 'D': true, 'E': '1e3', 'F': ' x # y ', 'G': '', 'H': null, 'I': ['nil', '']}",
        )],
    );
    assert_eq!(read(Sconf, text).get("A").unwrap().untyped_text(), Some("1.10"));
}

#[test]
fn nesting() {
    assert_reads(
        Sconf,
        &[
            (
                "A:\n\t-\n\t\t-x y: 1\n\t-\n\t\t- k: v\nB: 2",
                "{'A': [{'-x y': 1}, ['k: v']], 'B': 2}",
            ),
            ("A:\n  B:\n      C: 1\n \n# note\n  D: 2\n", "{'A': {'B': {'C': 1}, 'D': 2}}"),
            ("\n# nothing\n", "{}"),
        ],
    );
    assert_refuses(
        Sconf,
        &[
            ("A:\n\tB: 1\n\tB: 2", "set twice"),
            (": 1", "no key"),
            ("\tA: 1\nB: 2", "matches no block"),
        ],
    );
}

#[test]
fn nil_is_written_with_a_warning_unless_nulls_are_dropped() {
    let value = read(Json, r#"{"A": 1, "B": null}"#);
    let written = Writer::new(Sconf).write(&value).unwrap();
    assert_eq!(written.text, "A: 1\nB: nil\n");
    assert!(written.notices[0].to_string().contains("B: `nil` is null only in a Go map"));
    let dropped = Writer::new(Sconf).drop_nulls(true).write(&value).unwrap();
    assert_eq!((dropped.text.as_str(), dropped.notices.len()), ("A: 1\n", 0));
}

#[test]
fn a_lossy_write_leaves_an_empty_list_out_and_keeps_the_key_of_an_empty_map() {
    let value = read(Json, r#"{"L": [], "M": {"a.example": {}}, "N": [[]]}"#);
    assert!(Writer::new(Sconf).write(&value).is_err());
    assert_eq!(
        Writer::new(Sconf).lossy(true).write(&value).unwrap().text,
        "M:\n\ta.example: nil\n"
    );
}

#[test]
fn a_duration_must_fit_in_go_s() {
    let write = |text, lossy| Writer::new(Sconf).lossy(lossy).write(&read(Ucl, text));
    assert_eq!(write("A = 292y", false).unwrap().text, "A: 2557920h0m0s\n");
    assert!(write("A = -293y", false).unwrap_err().message().contains("292 years"));
    assert_eq!(write("A = 293y", true).unwrap().text, "A: 2562047h47m16.854775807s\n");
}
