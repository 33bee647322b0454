//! The indentation that a file already keeps to.

use crate::lines::Lines;
use confval::tree::{Node, NodeKind, Tree};
use std::collections::BTreeMap;

/// Fewer indented lines than this show no habit.
const FEWEST: usize = 4;

/// The step by which at least four in five members are indented from their opening bracket's line.
pub(super) fn of(tree: &Tree) -> Option<&str> {
    let text = Lines(tree.source().text());
    let (mut counts, mut total) = (BTreeMap::new(), 0);
    let openings = tree.root().descendants().filter(|node| node.kind() == NodeKind::Open);
    for container in openings.filter_map(Node::parent) {
        let mut lines = container.members().filter(|member| member.starts_line()).peekable();
        let outer = lines.peek().map_or("", |_| text.indent(container.start()));
        for member in lines {
            let step = text.indent(member.start()).strip_prefix(outer);
            *counts.entry(step.filter(|step| !step.is_empty())).or_insert(0) += 1;
            total += 1;
        }
    }
    let (step, count) = counts.into_iter().max_by_key(|(_, count)| *count)?;
    step.filter(|_| count >= FEWEST && count * 5 >= total * 4)
}
