//! The parser that pest derives, and which of its rules become nodes.

use confval::syntax::{Role, Syntax};

#[derive(pest_derive::Parser)]
#[grammar = "common.pest"]
#[grammar = "grammar.pest"]
pub struct Grammar;

pub(crate) const SYNTAX: Syntax<Grammar, Rule> =
    Syntax::new(Rule::file, role).in_batches(Rule::opening, Rule::batch);

fn role(rule: Rule) -> Role<Rule> {
    match rule {
        Rule::comment => Role::Comment,
        Rule::quick_entry | Rule::rest_of_line | Rule::EOI => Role::Skip,
        Rule::quick_key => Role::Node(Rule::keys),
        Rule::quick_string => Role::Node(Rule::string),
        Rule::quick_number => Role::Node(Rule::number),
        _ => Role::Node(rule),
    }
}
