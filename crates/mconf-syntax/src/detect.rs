//! What tells mconf from the languages that look like it.

use crate::ParseNode;
use crate::grammar::Rule;
use confval::syntax::{Lowering, Score};

pub(crate) fn score(_: &Lowering<'_>, file: ParseNode<'_>, score: &mut Score) {
    score.sign = file.children().any(|part| matches!(part.rule(), Rule::constant | Rule::import))
        || file.descendants().any(|node| matches!(node.rule(), Rule::default | Rule::choice));
}
