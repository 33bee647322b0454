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
        Rule::EOI => Role::Skip,
        _ => Role::Node(rule),
    }
}
