//! The likeliest syntax errors in each language, and the message for each, as a user sees it.
//!
//! After a deliberate change, `INSTA_UPDATE=always cargo test syntax_errors` rewrites the snapshots.

use crate::support::{Folder, repository};
use std::fmt::Write;

#[test]
fn every_syntax_error_has_a_placed_message() {
    for format in ["corn", "moon", "mconf", "ucl", "confl", "nats", "sconf", "json", "json5"] {
        let cases =
            std::fs::read_to_string(repository().join(format!("tests/syntax_errors/{format}.txt")))
                .unwrap();
        let (name, mut messages) = (format!("bad.{format}"), String::new());
        for (title, text) in cases.split("=== ").filter_map(|case| case.split_once('\n')) {
            let outcome = Folder::with(&[(&name, text)]).run(&format!("check {name}"));
            writeln!(messages, "=== {title}\n{}", outcome.stderr.trim_end()).unwrap();
            assert_eq!(outcome.status, 1, "{format}: {title}");
        }
        insta::with_settings!({ snapshot_path => "syntax_errors", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format, messages);
        });
    }
}
