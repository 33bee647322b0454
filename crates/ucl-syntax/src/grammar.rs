//! The parser that pest derives, and which of its rules become nodes.

use confval::syntax::{Role, Syntax};

#[derive(pest_derive::Parser)]
#[grammar = "common.pest"]
#[grammar = "grammar.pest"]
#[grammar = "confl.pest"]
pub struct Grammar;

pub(crate) const UCL: Syntax<Grammar, Rule> =
    Syntax::new(Rule::file, role).in_batches(Rule::opening, Rule::batch);
pub(crate) const CONFL: Syntax<Grammar, Rule> =
    Syntax::new(Rule::confl_file, role).in_batches(Rule::confl_opening, Rule::confl_batch);

fn role(rule: Rule) -> Role<Rule> {
    Role::Node(match rule {
        Rule::line_comment | Rule::block_comment => return Role::Comment,
        Rule::comment_text | Rule::quick_entry | Rule::rest_of_line | Rule::EOI => {
            return Role::Skip;
        }
        Rule::separators | Rule::quick_assign => return Role::Skip,
        Rule::confl_file => Rule::file,
        Rule::confl_object => Rule::object,
        Rule::confl_array => Rule::array,
        Rule::confl_key | Rule::quick_key => Rule::bare_key,
        Rule::confl_double | Rule::quick_string => Rule::double_quoted,
        Rule::confl_single => Rule::single_quoted,
        Rule::confl_bare | Rule::option_word | Rule::quick_word => Rule::bare,
        _ => rule,
    })
}
