//! The indentation that a file already keeps to.

use confval::Lines;
use confval::tree::{Node, NodeKind, Tree};
use std::collections::BTreeMap;

/// The step by which at least four in five lines are indented from their opening bracket's line.
/// Comment lines count, but cannot outvote the members.
pub(super) fn of(tree: &Tree) -> Option<&str> {
    let text = Lines(tree.source().text());
    let (mut members, mut all) = (Votes::default(), Votes::default());
    let openings = tree.root().descendants().filter(|node| node.kind() == NodeKind::Open);
    for container in openings.filter_map(Node::parent).filter(|node| node.text().contains('\n')) {
        // A key of several lines may stand between the start of its member and the bracket.
        let member =
            container.parent().filter(|it| it.kind().is_member() && !container.starts_line());
        let outer = text.indent(member.unwrap_or(container).start());
        // The indentation of the first of the latest comments.
        let mut margin = None;
        for line in container.children() {
            let is_member = line.kind().is_member();
            if is_member {
                margin = None;
            } else if line.kind() != NodeKind::Comment {
                continue;
            }
            let own = line.starts_line().then(|| text.indent(line.start()));
            // What is commented out keeps its shape, at the left edge or further in, and a comment
            // that continues one at the end of a line is aligned with that.
            let counts = is_member || (own != Some("") && *margin.get_or_insert(own) == own);
            if let Some(own) = own.filter(|_| counts) {
                let step = own.strip_prefix(outer).filter(|step| !step.is_empty());
                *all.0.entry(step).or_default() += 1;
                *members.0.entry(step).or_default() += usize::from(is_member);
            }
        }
    }
    all.winner().or(members.winner())
}

#[derive(Default)]
struct Votes<'t>(BTreeMap<Option<&'t str>, usize>);

impl<'t> Votes<'t> {
    fn winner(&self) -> Option<&'t str> {
        let total: usize = self.0.values().sum();
        *self.0.iter().find(|(_, count)| **count > 0 && **count * 5 >= total * 4)?.0
    }
}
