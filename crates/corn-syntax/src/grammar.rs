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
        Rule::rest_of_line | Rule::EOI => Role::Skip,
        Rule::usual_key => Role::Node(Rule::keys),
        Rule::usual_string => Role::Node(Rule::string),
        Rule::usual_number => Role::Node(Rule::number),
        Rule::usual_object => Role::Node(Rule::object),
        Rule::usual_array => Role::Node(Rule::array),
        _ => Role::Node(rule),
    }
}
