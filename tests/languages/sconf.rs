use crate::support::{assert_reads, assert_refuses, read};
use confx::Format::Sconf;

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
