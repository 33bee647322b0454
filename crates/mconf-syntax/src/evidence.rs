//! What tells mconf from the languages that look like it.

use crate::Node;
use crate::grammar::Rule;
use confval::syntax::{Evidence, Lowering};

pub(crate) fn weigh(_: &Lowering<'_>, file: Node<'_>, evidence: &mut Evidence) {
    evidence.sign =
        file.children().any(|part| matches!(part.rule(), Rule::constant | Rule::import))
            || file.descendants().any(|node| matches!(node.rule(), Rule::default | Rule::choice));
}
