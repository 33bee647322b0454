//! The written tree: any text has one, and a mistake costs only its own entry.

use crate::arbitrary::{config, document, plain_scalar, writable_formats};
use confval::Source;
use confval::tree::{NodeKind, Tree};
use confx::{Format, Writer};
use proptest::prelude::*;
use proptest::sample::Index;

fn tree(format: Format, text: &str) -> Tree {
    confx_text::recover_syntax(confx_core::language(format), &Source::verbatim("input", text)).tree
}

#[test]
fn every_construct_has_its_node() {
    let cases = [
        (Format::Corn, "let { $aa = 1 } in { b.c = \"x$aa\" ..$aa } // d"),
        (Format::Moon, "@a: [1s x;] b: @a # c"),
        (Format::Mconf, "@import { a } \"f\"\n$b ?= $c ? on\n{ d = $b ~ 1 | x }"),
        (Format::Ucl, ".include(try=true) \"$D/f\"\ns \"n\" { k 'v'; } /* c */ h = <<E\nx\nE\n"),
        (Format::Sconf, "A:\n\t# c\n\t-\n\t\tB:\n"),
        (Format::Json, "{\"a\": [null], \"b\" 1}"),
    ];
    let shown = cases.map(|(format, text)| format!("{text}\n{:?}\n", tree(format, text)));
    insta::with_settings!({ snapshot_path => "layout", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("trees", shown.join("\n"));
    });
}

fn keys(tree: &Tree) -> Vec<String> {
    let keys = tree.root().descendants().filter(|node| node.kind() == NodeKind::Key);
    keys.filter_map(|key| key.name().map(str::to_owned)).collect()
}

const PIECES: [&str; 36] = [
    "{", "}", "[", "]", "(", ")", "\"", "'", "\n", "\n", " ", "\t", "=", ":", ",", ";", "#", "//",
    "/*", "*/", "\\", "$", "@", "..", ".", "-", "- ", "<<E\n", "\nE\n", "key", "1", "é", "let",
    "&a", "*a", "a: ",
];

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn any_text_prints_back(pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..30)) {
        let text = pieces.concat();
        for &format in Format::ALL {
            prop_assert_eq!(tree(format, &text).to_string(), text.clone(), "{}", format);
        }
    }

    #[test]
    fn a_written_value_has_a_tree_with_no_error(value in document(plain_scalar()), compact: bool) {
        for format in writable_formats() {
            let text = Writer::new(format).lossy(true).compact(compact).write(&value).unwrap().text;
            let tree = tree(format, &text);
            prop_assert_eq!(tree.to_string(), text.clone());
            prop_assert!(tree.root().leaves().all(|leaf| !matches!(leaf.kind(), NodeKind::Error | NodeKind::Keyword)), "{}: {:?}", format, tree);
        }
    }

    #[test]
    fn a_broken_entry_leaves_its_neighbours_intact(
        broken in prop::sample::subsequence((0..6).collect::<Vec<_>>(), 1..3),
        slip: Index,
    ) {
        let text = r#"{"k0": 70, "m": {"k1": 71, "k2": 72, "k3": 73, "n": {"k": 0}}, "k4": 74, "z": {"k5": 75}}"#;
        let value: confx::Value = confx::from_str(text, Format::Json).unwrap();
        for format in writable_formats() {
            let mut text = Writer::new(format).write(&value).unwrap().text;
            let whole = keys(&tree(format, &text));
            for number in &broken {
                text = match format {
                    Format::Sconf => text.replace(&format!("k{number}:"), &format!("k{number}")),
                    _ => text.replace(&format!("7{number}"), ["[1", "[1}", "\"x\" \"y\" ]"][slip.index(3)]),
                };
            }
            let tree = tree(format, &text);
            let kept = keys(&tree);
            let mut others = whole.iter().filter(|key| !broken.iter().any(|number| **key == format!("k{number}")));
            prop_assert!(others.all(|key| kept.contains(key)), "{}:\n{}\n{:?}", format, text, tree);
        }
    }
}
