//! The grammars' `quick_…` shortcuts change no result.

use crate::support::repository;
use pest_vm::Vm;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

/// A rule to start from, its grammar files, and the rules that key, string, number and word
/// shortcuts stand for.
const GRAMMARS: [(&str, &[&str], [&str; 4]); 5] = [
    ("file", &["corn"], ["keys", "string", "number", ""]),
    ("file", &["mconf"], ["word", "string", "number", ""]),
    ("file", &["moon"], ["key", "quoted", "entry_number", "bare"]),
    ("file", &["ucl"], ["bare_key", "double_quoted", "", "bare"]),
    ("confl_file", &["ucl", "confl"], [""; 4]),
];

const KEYS: &[&str] = &["a", "Ab_1", "a-b", "a.b", "\"k\"", "é", "a b", "let"];
const MARKS: &[&str] = &["", "=", " = ", ":", ": ", "\t:\t", "  =  ", " ", " =\n", " = #c\n", "=="];
const VALUES: &[&str] = &[
    "1",
    "10.",
    "1.50",
    "09",
    "1e3",
    "1x",
    "5 b",
    "-",
    "true",
    "a.B-c",
    "a b",
    "\"s\"",
    "\"s\\\"\"",
    "\"s\nt\"",
    "\"s\" x",
    "\"",
    "[\"s\"]",
    "[\"s\" \"t\"]",
    "[1, a, \"s\"]",
    "[a]b",
    "{",
    "{}",
    "[",
    "$v",
    "@v",
    "//c",
    "/*c*/ 1",
    "a ~ 1 | 2",
    "<<E\nx\nE",
    "(\nx\n)",
    "",
];
const ENDS: &[&str] = &["\n", ";", ",", " ", "}", "]", "}\n", " #c\n", "\n~ 1 | 2\n", "\r\n", ""];

fn machine(files: &[&str], has_shortcuts: bool) -> Vm {
    let read =
        |name: &&str| std::fs::read_to_string(repository().join(format!("grammars/{name}.pest")));
    let text: String = ["common"].iter().chain(files).map(|name| read(name).unwrap()).collect();
    let (_, mut rules) = pest_meta::parse_and_optimize(&text).unwrap();
    for rule in rules.iter_mut().filter(|rule| !has_shortcuts && rule.name.starts_with("quick_")) {
        rule.expr = pest_meta::optimizer::OptimizedExpr::Str("\0".into());
    }
    Vm::new(rules)
}

fn tokens(vm: &Vm, start: &str, text: &str, [key, string, number, word]: [&str; 4]) -> Vec<String> {
    let named = vm.parse(start, text).unwrap().flatten().filter_map(|pair| {
        let name = match pair.as_rule() {
            "quick_entry" | "quick_assign" => return None,
            "quick_key" => key,
            "quick_string" => string,
            "quick_number" => number,
            "quick_word" | "quick_bare" => word,
            other => other,
        };
        Some(format!("{name} {}..{}", pair.as_span().start(), pair.as_span().end()))
    });
    named.collect()
}

#[test]
fn every_text_has_the_same_tokens_without_the_shortcuts() {
    let entry =
        [KEYS, MARKS, VALUES, ENDS].map(proptest::sample::select).prop_map(|parts| parts.concat());
    let texts = proptest::collection::vec(entry, 1..4).prop_map(|entries| entries.concat());
    for (start, files, names) in GRAMMARS {
        let (quick, plain) = (machine(files, true), machine(files, false));
        let (mut runner, mut taken) = (TestRunner::deterministic(), 0);
        for _ in 0..1500 {
            let entries = texts.new_tree(&mut runner).unwrap().current();
            let text = if files == ["corn"] { format!("{{{entries}") } else { entries };
            let mut pairs = quick.parse(start, &text).unwrap().flatten();
            taken += usize::from(pairs.any(|pair| pair.as_rule().starts_with("quick_")));
            let found = tokens(&quick, start, &text, names);
            assert_eq!(found, tokens(&plain, start, &text, names), "{files:?}: {text:?}");
        }
        assert!(taken > 50, "{files:?} took a shortcut only {taken} times");
    }
}
