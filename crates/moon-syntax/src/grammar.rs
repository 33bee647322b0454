//! The parser that pest derives, and which of its rules become nodes.

use confval::syntax::{Role, Syntax};

#[derive(pest_derive::Parser)]
#[grammar = "common.pest"]
#[grammar = "grammar.pest"]
#[grammar = "legacy.pest"]
pub struct Grammar;

pub(crate) const SYNTAX: Syntax<Grammar, Rule> =
    Syntax::new(Rule::file, role).in_batches(Rule::opening, Rule::batch);
pub(crate) const LEGACY_SYNTAX: Syntax<Grammar, Rule> = Syntax::new(Rule::legacy_file, role);

fn role(rule: Rule) -> Role<Rule> {
    match rule {
        Rule::comment => Role::Comment,
        Rule::quick_entry | Rule::rest_of_line | Rule::EOI => Role::Skip,
        Rule::legacy_object => Role::Node(Rule::object),
        Rule::legacy_list => Role::Node(Rule::list),
        Rule::item_number | Rule::quick_number => Role::Node(Rule::entry_number),
        Rule::quick_key => Role::Node(Rule::key),
        Rule::quick_string => Role::Node(Rule::quoted),
        Rule::quick_bare => Role::Node(Rule::bare),
        _ => Role::Node(rule),
    }
}
